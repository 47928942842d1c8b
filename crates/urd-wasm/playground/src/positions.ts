// Between the editor's offsets and the compiler's lines and columns.

import type { Text } from "@codemirror/state";
import type { Position, Range } from "urd-wasm/web";

export function offsets(doc: Text, { start, end }: Range): { from: number; to: number } {
  const offset = ({ line, character }: Position): number =>
    line < doc.lines
      ? Math.min(doc.line(line + 1).from + character, doc.line(line + 1).to)
      : doc.length;
  return { from: offset(start), to: offset(end) };
}

export function position(doc: Text, offset: number): [line: number, character: number] {
  const line = doc.lineAt(offset);
  return [line.number - 1, offset - line.from];
}
