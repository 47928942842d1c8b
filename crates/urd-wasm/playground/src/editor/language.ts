// Gives CodeMirror the compiler's answers for one source. No key waits for them.

import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  autocompletion,
} from "@codemirror/autocomplete";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  type Tooltip,
  ViewPlugin,
  type ViewUpdate,
  hoverTooltip,
} from "@codemirror/view";
import { element } from "urd-stage/dom";
import type { Remote } from "../compiler/client";
import { oneAtATime } from "../pacing";
import { offsets, position } from "../positions";

/** The colours may have changed, though the text has not. */
export const recolour = StateEffect.define();
const setColours = StateEffect.define<DecorationSet>();

/** Until new ones come, the colours move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (before, { effects, changes }) =>
    effects.find((effect) => effect.is(setColours))?.value ?? before.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** The kinds of token that are words of the story, and so are checked for spelling. */
const PROSE = new Set(["choice", "comment", "string", "location"]);

export function language(compiler: Remote, path: string): Extension {
  return [
    colours,
    ViewPlugin.define((view) => new Painter(compiler, path, view)),
    autocompletion({
      override: [(context) => complete(compiler, path, context)],
      icons: false,
      defaultKeymap: false,
      interactionDelay: 0,
    }),
    hoverTooltip((view, offset) => describe(compiler, path, view, offset)),
  ];
}

class Painter {
  private isShown = true;
  private readonly paint = oneAtATime(() => this.paintScreen());

  constructor(
    private readonly compiler: Remote,
    private readonly path: string,
    private readonly view: EditorView,
  ) {
    this.paint();
  }

  update({ docChanged, viewportChanged, transactions }: ViewUpdate): void {
    const isAsked = transactions.some(({ effects }) =>
      effects.some((effect) => effect.is(recolour)),
    );
    if (docChanged || viewportChanged || isAsked) this.paint();
  }

  destroy(): void {
    this.isShown = false;
  }

  private async paintScreen(): Promise<void> {
    const {
      state: { doc },
      viewport,
    } = this.view;
    const highlights = await this.compiler.ask(
      "highlights",
      this.path,
      position(doc, viewport.from)[0],
      position(doc, viewport.to)[0],
    );
    if (!highlights || !this.isShown || this.view.state.doc !== doc) return;
    const marks = highlights.flatMap(({ range, kind }) => {
      const { from, to } = offsets(doc, range);
      const attributes = PROSE.has(kind) ? undefined : { spellcheck: "false" };
      return from < to ? Decoration.mark({ class: `urd-${kind}`, attributes }).range(from, to) : [];
    });
    this.view.dispatch({ effects: setColours.of(Decoration.set(marks, true)) });
  }
}

async function complete(
  compiler: Remote,
  path: string,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  // After a space or on a new line, Tab must indent, and not take a suggestion.
  if (!explicit && !/[^\s:]/.test(state.sliceDoc(pos - 1, pos))) return null;
  // The answer has places in this text, so another key asks again.
  context.addEventListener("abort", () => undefined, { onDocChange: true });
  const found = await compiler.ask("completions", path, ...position(state.doc, pos));
  if (!found?.items.length) return null;
  const { from, to } = offsets(state.doc, found.range);
  if (!explicit && found.items.some(({ label }) => label === state.sliceDoc(from, to))) return null;
  const options = found.items.map((item): Completion => {
    const apply = (view: EditorView, _: Completion, start: number, cursor: number): void => {
      const end = cursor + (to - pos);
      const more = item.import
        ? [{ ...offsets(view.state.doc, item.import.range), insert: item.import.text }]
        : [];
      const changes = view.state.changes([{ from: start, to: end, insert: item.text }, ...more]);
      view.dispatch({
        changes,
        selection: { anchor: changes.mapPos(end, 1) },
        userEvent: "input.complete",
      });
    };
    return { label: item.label, detail: item.detail ?? undefined, apply };
  });
  return {
    from,
    to: pos,
    options,
    validFor: found.isIncomplete
      ? undefined
      : (typed) => /^@?\w+$/.test(typed) && typed.length >= pos - from,
  };
}

async function describe(
  compiler: Remote,
  path: string,
  view: EditorView,
  offset: number,
): Promise<Tooltip | null> {
  const { doc } = view.state;
  const hover = await compiler.ask("hover", path, ...position(doc, offset));
  if (!hover || view.state.doc !== doc) return null;
  const { from, to } = offsets(doc, hover.range);
  return {
    pos: from,
    end: to,
    create: () => ({ dom: element("div", "about", hover.lines.join("\n")) }),
  };
}
