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

/**
 * Whether the writer types the spaces at the start of a line, as someone does who copies from the tutorial.
 * Enter then indents nothing, until they indent with Tab.
 */
let indentsByHand = false;

export function typing(path: string): Extension {
  const commentMark = ({ doc }: EditorState, offset: number): string =>
    path.endsWith(".urd.test") || (isSource(path) && !isInFrontmatter(doc, offset)) ? "//" : "#";
  return [
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      ...completionKeymap.filter(({ key }) => key !== "Enter"),
      { key: "Tab", run: () => (indentsByHand = false) },
      { key: "Enter", run: (view) => newLine(view, isSource(path)) },
      ...searchKeymap,
      ...defaultKeymap,
      ...historyKeymap,
      ...lintKeymap,
      indentWithTab,
    ]),
    EditorView.inputHandler.of(typeOverIndentation),
    search({ top: true }),
    EditorState.languageData.of((state, offset) => [
      { commentTokens: { line: commentMark(state, offset) } },
    ]),
    EditorView.contentAttributes.of({ spellcheck: String(isSource(path)) }),
  ];
}

function isInFrontmatter(doc: Text, offset: number): boolean {
  const { number } = doc.lineAt(offset);
  if (number === 1 || doc.line(1).text.trim() !== "---") return false;
  for (const line of doc.iterLines(2, number)) if (line.trim() === "---") return false;
  return true;
}

/** The first space that is typed on a blank line takes the place of the indentation that Enter has made. */
function typeOverIndentation(view: EditorView, from: number, _to: number, text: string): boolean {
  const line = view.state.doc.lineAt(from);
  if (indentsByHand || text !== " " || line.text.trim() !== "") return false;
  indentsByHand = true;
  view.dispatch({
    changes: { from: line.from, to: line.to, insert: text },
    selection: { anchor: line.from + 1 },
    userEvent: "input.type",
  });
  return true;
}

function newLine(view: EditorView, followsRules: boolean): boolean {
  const { state } = view;
  if (state.readOnly) return false;
  const breaks = state.changeByRange(({ from, to }) => {
    const line = state.doc.lineAt(from);
    const before = state.sliceDoc(line.from, from);
    // With only spaces before the cursor and text after it, the text moves down as it is.
    const isPushed = before.trim() === "" && to < line.to;
    const previous = line.number > 1 ? state.doc.line(line.number - 1).text : "";
    let indent = "";
    if (isPushed) indent = before;
    else if (!indentsByHand) {
      indent = followsRules ? indentAfter(before, previous) : indentOf(before);
    }
    const start = before.trim() === "" ? line.from : from;
    return {
      changes: { from: start, to, insert: `\n${indent}` },
      range: EditorSelection.cursor(start + 1 + indent.length),
    };
  });
  view.dispatch(breaks, { scrollIntoView: true, userEvent: "input" });
  return true;
}

/** The indentation of a new line. It follows the rules of the VS Code extension, so that Enter does the same in both. */
function indentAfter(line: string, previous: string): string {
  const own = indentOf(line);
  const rule = onEnterRules.find(
    ({ beforeText, previousLineText }) =>
      new RegExp(beforeText).test(line) && new RegExp(previousLineText ?? "").test(previous),
  );
  if (rule?.action.indent === "indent") return own + INDENT;
  return rule?.action.indent === "outdent" ? own.slice(INDENT.length) : own;
}

function indentOf(line: string): string {
  return line.slice(0, line.length - line.trimStart().length);
}
