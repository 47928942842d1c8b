// The compiler's messages: a list for the world, and underlines for the file that is shown. Both offer the fixes.

import type { Diagnostic as Underline } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { button, byId, element, redraw } from "urd-stage/dom";
import type { Diagnostic, Fix } from "urd-wasm/web";
import type { Commands } from "./commands";
import type { Report } from "./compiler/service";
import type { Editor } from "./editor/editor";
import { showPane } from "./panes";
import { offsets } from "./positions";

export class Problems {
  /** The text that the fixes are for. */
  private doc?: Text;

  constructor(
    private readonly editor: Editor,
    private readonly commands: Commands,
  ) {}

  /** `doc` is the text that the editor had when the report was asked for. */
  show({ listed, unlisted, own }: Report, doc: Text): void {
    this.doc = doc;
    // Only the problems of the shown file come with fixes. A click on another shows its file, and so its fixes.
    const ownListed = listed.filter(({ path }) => path === own[0]?.diagnostic.path);
    const rows = listed.map((diagnostic) => ({
      diagnostic,
      fixes: own[ownListed.indexOf(diagnostic)]?.fixes ?? [],
    }));
    redraw(byId("problems"), [rows, unlisted], () => {
      const items = rows.map(({ diagnostic, fixes }) => this.row(diagnostic, fixes));
      return unlisted > 0 ? [...items, element("li", "more", `and ${unlisted} more`)] : items;
    });
    if (this.editor.view.state.doc !== doc) return;
    this.editor.underline(
      own.map(({ diagnostic: { range, severity, code, message, help }, fixes }): Underline => {
        const actions = fixes.map((fix) => ({ name: fix.title, apply: () => this.apply(fix) }));
        return {
          ...offsets(doc, range),
          severity,
          message: help ? `${message}\n${help}` : message,
          source: code,
          actions,
        };
      }),
    );
  }

  private row({ path, range, message, help, severity }: Diagnostic, fixes: Fix[]): HTMLElement {
    const reveal = (): void => {
      showPane("write");
      this.editor.reveal(path, range);
    };
    const buttons = fixes.map((fix) => button(fix.title, () => this.apply(fix), "fix"));
    return element(
      "li",
      "",
      button(`${path}:${range.start.line + 1}  ${message} ${help ?? ""}`, reveal, severity),
      ...buttons,
    );
  }

  private apply({ edit }: Fix): void {
    // A key since then may have moved the place, and new fixes are on their way.
    if (this.editor.view.state.doc !== this.doc) return;
    this.commands.apply([edit]);
    this.editor.reveal(edit.path, edit.range);
  }
}
