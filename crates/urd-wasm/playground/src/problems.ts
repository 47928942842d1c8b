// The compiler's messages: a list for the world, and underlines for the file that is shown.

import type { Diagnostic as Underline } from "@codemirror/lint";
import type { Diagnostic, Edit } from "urd-wasm/web";
import { button, byId, element, redraw } from "urd-stage/dom";
import type { Commands } from "./commands";
import type { Report } from "./compiler/service";
import type { Editor } from "./editor/editor";
import { offsets } from "./positions";

export function listProblems({ listed, unlisted }: Report, onPick: (diagnostic: Diagnostic) => void): void {
  const row = (diagnostic: Diagnostic): HTMLElement => {
    const { path, range, message, help, severity } = diagnostic;
    return element("li", "", button(`${path}:${range.start.line + 1}  ${message} ${help ?? ""}`, () => onPick(diagnostic), severity));
  };
  redraw(byId("problems"), [listed, unlisted], () => [...listed.map(row), ...(unlisted > 0 ? [element("li", "more", `and ${unlisted} more`)] : [])]);
}

/** The report must be of the text as it is. */
export function underlineProblems({ own }: Report, editor: Editor, commands: Commands): void {
  const { doc } = editor.view.state;
  const mend = (edit: Edit): void => {
    // A key since then may have moved the place, and new fixes are on their way.
    if (editor.view.state.doc !== doc) return;
    commands.apply([edit]);
    editor.reveal(edit.path, edit.range);
  };
  editor.underline(own.map(({ diagnostic: { range, severity, code, message, help }, fixes }): Underline => {
    const actions = fixes.map(({ title, edit }) => ({ name: title, apply: () => mend(edit) }));
    return { ...offsets(doc, range), severity, message: help ? `${message}\n${help}` : message, source: code, actions };
  }));
}
