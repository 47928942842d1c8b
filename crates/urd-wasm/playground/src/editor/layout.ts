// How a line lies on the screen: wrapped under its own text, and from the right if its words run so.

import { type Extension, type Line, Prec, type Range } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  Direction,
  EditorView,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";

/** What is Urd's own in a line of the story: a name, or a value in braces. */
const CODE = /@[\w.]*\w|\{[^}]*\}|^\s*-> /g;
const RIGHT_TO_LEFT =
  /^[^\p{L}?>]*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;
const ISOLATE = Decoration.mark({ attributes: { dir: "ltr" }, bidiIsolate: Direction.LTR });

class Layout {
  lines: DecorationSet = Decoration.none;
  isolates: DecorationSet = Decoration.none;

  constructor(view: EditorView) {
    this.arrange(view);
  }

  update({ docChanged, viewportChanged, view }: ViewUpdate): void {
    if (docChanged || viewportChanged) this.arrange(view);
  }

  private arrange({ state: { doc }, viewport }: EditorView): void {
    const lines: Range<Decoration>[] = [];
    const isolates: Range<Decoration>[] = [];
    for (
      let number = doc.lineAt(viewport.from).number;
      number <= doc.lineAt(viewport.to).number;
      number += 1
    ) {
      const line = doc.line(number);
      const hang = /^ *([*+?>!|] |-> )?/.exec(line.text)?.[0].length ?? 0;
      const isRightToLeft = RIGHT_TO_LEFT.test(line.text.replaceAll(CODE, ""));
      const attributes = { style: `--hang: ${hang}ch`, dir: isRightToLeft ? "rtl" : "ltr" };
      if (hang > 0 || isRightToLeft) lines.push(Decoration.line({ attributes }).range(line.from));
      if (isRightToLeft) isolates.push(...codeIn(line));
    }
    this.lines = Decoration.set(lines);
    this.isolates = Decoration.set(isolates);
  }
}

/** Marks the code in a right-to-left line, so that it still reads from the left. An arrow is left out, to be mirrored. */
function codeIn({ from, text }: Line): Range<Decoration>[] {
  const found = [...text.matchAll(CODE)].filter(([code]) => !code.endsWith("-> "));
  return found.map(({ index, 0: code }) => ISOLATE.range(from + index, from + index + code.length));
}

const plugin = ViewPlugin.fromClass(Layout, { decorations: ({ lines }) => lines });
const isolates = (view: EditorView): DecorationSet =>
  view.plugin(plugin)?.isolates ?? Decoration.none;

export const layout: Extension = [
  EditorView.lineWrapping,
  EditorView.perLineTextDirection.of(true),
  plugin,
  Prec.lowest([
    EditorView.outerDecorations.of(isolates),
    EditorView.bidiIsolatedRanges.of(isolates),
  ]),
];
