// The map of a file: its sections and places as boxes, and the ways between them as arrows.

import { type EdgeLabel, Graph, type GraphLabel, type NodeLabel, layout } from "@dagrejs/dagre";
import { element, redraw, svgElement } from "./dom";
import type { Explored, MapLink, MapNode, Mark, SourcePlace, StoryMap } from "./protocol";

const MAX_LETTERS = 26;
/** The names are set in letters of one width, so a box can be sized before it is drawn. */
const LETTER_WIDTH = 8;
const LINE_HEIGHT = 16;
const PADDING = 8;
/** A wide map shrinks to fit, but no further than to this share of its size. Then it scrolls. */
const SMALLEST_SCALE = 0.7;

const MEANINGS: Record<Mark, string> = {
  never: "never reached",
  partlyNever: "has lines that are never reached",
  trap: "has a trap or a dead end",
};

export class StoryMapView {
  /** The nodes as they were last given. Their lines move with each edit, which needs no new drawing. */
  private nodes = new Map<string, MapNode>();
  private readonly caption = element("p", "caption");
  private readonly drawing = element("div", "drawing");

  constructor(
    root: HTMLElement,
    private readonly reveal: (place: SourcePlace) => void,
  ) {
    root.replaceChildren(this.caption, this.drawing);
  }

  show({ nodes, links, leftOut }: StoryMap, marks: Explored["marks"]): void {
    this.nodes = new Map(nodes.map((node) => [node.id, node]));
    const shape = nodes.map((node) => [node.id, linesOf(node), node.isEntrance]);
    redraw(this.drawing, [shape, links], () => (nodes.length > 0 ? [this.draw(nodes, links)] : []));

    const used = new Set<Mark>();
    for (const box of this.drawing.querySelectorAll<SVGElement>(".node")) {
      const id = box.dataset.id ?? "";
      const mark = marks[id];
      box.dataset.mark = mark ?? "";
      box.ariaLabel = [this.nodes.get(id)?.name, mark && MEANINGS[mark]].filter(Boolean).join(", ");
      if (mark) used.add(mark);
    }
    redraw(this.caption, [nodes.length === 0, leftOut, [...used]], () =>
      captionOf(nodes.length, leftOut, used),
    );
  }

  private draw(nodes: MapNode[], links: MapLink[]): SVGElement {
    const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
    graph.setGraph({ nodesep: 18, ranksep: 34, marginx: 12, marginy: 12, ranker: "tight-tree" });
    for (const node of nodes) {
      const lines = linesOf(node);
      const letters = Math.max(...lines.map((line) => line.length));
      graph.setNode(node.id, {
        width: letters * LETTER_WIDTH + 2 * PADDING,
        height: lines.length * LINE_HEIGHT + 2 * PADDING,
      });
    }
    for (const { from, to, isCall } of links) graph.setEdge(from, to, {}, String(isCall));
    layout(graph);

    const { width = 0, height = 0 } = graph.graph();
    const arrows = links.map(({ from, to, isCall }) =>
      arrow(graph.edge(from, to, String(isCall)), isCall),
    );
    const boxes = nodes.map((node) => this.box(node, graph.node(node.id)));
    const svg = svgElement(
      "svg",
      { viewBox: `0 0 ${width} ${height}` },
      arrowhead(),
      ...arrows,
      ...boxes,
    );
    svg.style.width = `clamp(${width * SMALLEST_SCALE}px, 100%, ${width}px)`;
    return svg;
  }

  private box(node: MapNode, { x = 0, y = 0, width, height }: NodeLabel): SVGElement {
    const kind = node.id.split(":")[0];
    const classes = `node ${kind} ${node.isElsewhere ? "elsewhere" : ""} ${node.isEntrance ? "entrance" : ""}`;
    const transform = `translate(${x - width / 2} ${y - height / 2})`;
    const texts = linesOf(node).map((line, index) =>
      svgElement("text", { x: width / 2, y: PADDING + (index + 0.5) * LINE_HEIGHT }, line),
    );
    const outline = svgElement("rect", { width, height, rx: kind === "section" ? 10 : 0 });
    const box = svgElement(
      "g",
      { class: classes, transform, role: "button", tabindex: 0, "data-id": node.id },
      svgElement("title", {}, node.name),
      outline,
      ...texts,
    );
    const goToSource = (): void => this.reveal((this.nodes.get(node.id) ?? node).place);
    box.addEventListener("click", goToSource);
    box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      // The focus may go to the source, and the key must not be typed there.
      event.preventDefault();
      goToSource();
    });
    return box;
  }
}

/** The name of a node, and below it the name of its file if that is another. */
function linesOf({ name, place, isElsewhere }: MapNode): string[] {
  const file = place.path.split(/[\\/]/).at(-1) ?? "";
  return (isElsewhere ? [name, file] : [name]).map((line) => {
    const letters = [...line];
    return letters.length > MAX_LETTERS ? `${letters.slice(0, MAX_LETTERS - 1).join("")}…` : line;
  });
}

function arrow({ points = [] }: EdgeLabel, isCall: boolean): SVGElement {
  const corners = points.map(({ x, y }) => `${x},${y}`).join(" ");
  return svgElement("polyline", {
    class: isCall ? "link call" : "link",
    points: corners,
    "marker-end": "url(#arrowhead)",
  });
}

function arrowhead(): SVGElement {
  const attributes = {
    id: "arrowhead",
    viewBox: "0 0 8 8",
    refX: 8,
    refY: 4,
    markerWidth: 7,
    markerHeight: 7,
    orient: "auto",
  };
  return svgElement("marker", attributes, svgElement("path", { d: "M0 0 L8 4 L0 8 Z" }));
}

function captionOf(count: number, leftOut: number, marks: Set<Mark>): HTMLElement[] {
  if (count === 0) return [element("span", "", "This file has no section, location or phase.")];
  const parts = [
    element("span", "", "A click on a box goes to its source. A dashed arrow is a call."),
  ];
  if (leftOut > 0) {
    parts.push(
      element("span", "", `There is no room for ${leftOut} more. The map follows the cursor.`),
    );
  }
  for (const mark of marks) {
    const key = element("span", "", MEANINGS[mark]);
    key.dataset.mark = mark;
    parts.push(key);
  }
  return parts;
}
