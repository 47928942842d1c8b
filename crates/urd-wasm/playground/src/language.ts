// Gives CodeMirror the compiler's answers for one file.

import { type Completion, type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import { type Extension, type Text, RangeSetBuilder, StateEffect } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, type Tooltip, type ViewUpdate, ViewPlugin, hoverTooltip } from "@codemirror/view";
import type { Position, Range } from "../../pkg/web/urd";
import type { Compiler } from "./compiler";
import { element } from "./dom";

/** The colours may have changed, though the text has not. */
export const recolour = StateEffect.define();

export function offsets(doc: Text, { start, end }: Range): { from: number; to: number } {
  const offset = ({ line, character }: Position): number =>
    line < doc.lines ? Math.min(doc.line(line + 1).from + character, doc.line(line + 1).to) : doc.length;
  return { from: offset(start), to: offset(end) };
}

export function position(doc: Text, offset: number): [line: number, character: number] {
  const line = doc.lineAt(offset);
  return [line.number - 1, offset - line.from];
}

export function language(compiler: Compiler, path: string): Extension {
  return [
    ViewPlugin.define((view) => new Colours(compiler, path, view), { decorations: (it) => it.decorations }),
    autocompletion({ override: [(context) => complete(compiler, path, context)], icons: false, interactionDelay: 0 }),
    hoverTooltip((view, offset) => describe(compiler, path, view.state.doc, offset)),
  ];
}

class Colours {
  decorations: DecorationSet;

  constructor(
    private readonly compiler: Compiler,
    private readonly path: string,
    view: EditorView,
  ) {
    this.decorations = this.ofScreen(view);
  }

  update({ docChanged, viewportChanged, transactions, view }: ViewUpdate): void {
    const isAsked = transactions.some(({ effects }) => effects.some((it) => it.is(recolour)));
    if (docChanged || viewportChanged || isAsked) this.decorations = this.ofScreen(view);
  }

  private ofScreen({ state: { doc }, viewport }: EditorView): DecorationSet {
    const [[first], [last]] = [position(doc, viewport.from), position(doc, viewport.to)];
    const marks = new RangeSetBuilder<Decoration>();
    for (const { range, kind } of this.compiler.ask((it) => it.highlights(this.path, first, last)) ?? []) {
      const { from, to } = offsets(doc, range);
      if (from < to) marks.add(from, to, Decoration.mark({ class: `urd-${kind}` }));
    }
    return marks.finish();
  }
}

function complete(compiler: Compiler, path: string, { state, pos, explicit }: CompletionContext): CompletionResult | null {
  // After a space or on a new line, Enter must make a line, and not take a suggestion.
  if (!explicit && !/[^\s:]/.test(state.sliceDoc(pos - 1, pos))) return null;
  const found = compiler.ask((it) => it.completions(path, ...position(state.doc, pos)));
  if (!found?.items.length) return null;
  const { from, to } = offsets(state.doc, found.range);
  if (!explicit && found.items.some((it) => it.label === state.sliceDoc(from, to))) return null;
  const options = found.items.map((item): Completion => {
    const apply = (view: EditorView): void => {
      const more = item.import ? [{ ...offsets(view.state.doc, item.import.range), insert: item.import.text }] : [];
      const changes = view.state.changes([{ from, to, insert: item.text }, ...more]);
      view.dispatch({ changes, selection: { anchor: changes.mapPos(to, 1) }, userEvent: "input.complete" });
    };
    return { label: item.label, detail: item.detail ?? undefined, apply };
  });
  return { from, to: pos, options };
}

function describe(compiler: Compiler, path: string, doc: Text, offset: number): Tooltip | null {
  const hover = compiler.ask((it) => it.hover(path, ...position(doc, offset)));
  if (!hover) return null;
  const { from, to } = offsets(doc, hover.range);
  return { pos: from, end: to, create: () => ({ dom: element("div", "about", hover.lines.join("\n")) }) };
}
