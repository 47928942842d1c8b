// What the keys do.

import { acceptCompletion, completionKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, historyKeymap, indentWithTab } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorSelection, EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { onEnterRules } from "urd/language-configuration.json";
import { isSource } from "../paths";

const INDENT = "  ";

export function typing(path: string): Extension {
  const commentMark = ({ doc }: EditorState, offset: number): string => (path.endsWith(".urd.test") || (isSource(path) && !isInFrontmatter(doc, offset)) ? "//" : "#");
  return [
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      ...completionKeymap.filter(({ key }) => key !== "Enter"),
      ...(isSource(path) ? [{ key: "Enter", run: newLine }] : []),
      ...searchKeymap,
      ...defaultKeymap,
      ...historyKeymap,
      ...lintKeymap,
      indentWithTab,
    ]),
    search({ top: true }),
    EditorState.languageData.of((state, offset) => [{ commentTokens: { line: commentMark(state, offset) } }]),
    EditorView.contentAttributes.of({ spellcheck: String(isSource(path)) }),
  ];
}

function isInFrontmatter(doc: Text, offset: number): boolean {
  const { number } = doc.lineAt(offset);
  if (number === 1 || doc.line(1).text.trim() !== "---") return false;
  for (const line of doc.iterLines(2, number)) if (line.trim() === "---") return false;
  return true;
}

function newLine(view: EditorView): boolean {
  const { state } = view;
  if (state.readOnly) return false;
  const breaks = state.changeByRange(({ from, to }) => {
    const line = state.doc.lineAt(from);
    const before = state.sliceDoc(line.from, from);
    // With only spaces before the cursor and text after it, the text moves down as it is.
    const isPushed = before.trim() === "" && to < line.to;
    const indent = isPushed ? before : indentAfter(before, line.number > 1 ? state.doc.line(line.number - 1).text : "");
    const start = before.trim() === "" ? line.from : from;
    return { changes: { from: start, to, insert: `\n${indent}` }, range: EditorSelection.cursor(start + 1 + indent.length) };
  });
  view.dispatch(breaks, { scrollIntoView: true, userEvent: "input" });
  return true;
}

/** The indentation of a new line. It follows the rules of the VS Code extension, so that Enter does the same in both. */
function indentAfter(line: string, previous: string): string {
  const own = line.slice(0, line.length - line.trimStart().length);
  const rule = onEnterRules.find(({ beforeText, previousLineText }) => new RegExp(beforeText).test(line) && new RegExp(previousLineText ?? "").test(previous));
  if (rule?.action.indent === "indent") return own + INDENT;
  return rule?.action.indent === "outdent" ? own.slice(INDENT.length) : own;
}
