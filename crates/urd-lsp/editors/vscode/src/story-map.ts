// The map's panel. It shows the source that the writer was last in.

import { basename } from "node:path";
import type { Explored, StoryMap } from "urd-stage/protocol";
import {
  Disposable,
  type TextEditor,
  type Uri,
  type WebviewPanel,
  window,
  workspace,
} from "vscode";
import type { FromPanel, ToMap } from "./panel/messages";
import { fill, newPanel, reveal } from "./panels";
import type { Server } from "./server";

/** The map waits for a pause in the typing. */
const DELAY = 300;

export class MapPanel extends Disposable {
  private panel?: WebviewPanel;
  private editor?: TextEditor;
  private marks: Explored["marks"] = {};
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: Uri,
  ) {
    super(() => Disposable.from(...listeners, ...(this.panel ? [this.panel] : [])).dispose());
    const listeners = [
      window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      workspace.onDidChangeTextDocument(
        ({ document }) => document.languageId === "urd" && this.follow(this.editor),
      ),
    ];
  }

  open(editor: TextEditor): void {
    if (this.panel) {
      this.panel.reveal(undefined, true);
    } else {
      this.panel = newPanel("urd.map", "Map");
      this.panel.onDidDispose(() => (this.panel = undefined));
      this.panel.onDidChangeViewState(() => this.follow(this.editor));
      this.panel.webview.onDidReceiveMessage((message: FromPanel) =>
        message.kind === "reveal" ? reveal(message.place) : this.draw(),
      );
      fill(this.panel, this.extensionUri, { root: "map", script: "map-page.js" });
    }
    this.follow(editor);
  }

  setMarks(marks: Explored["marks"]): void {
    this.marks = marks;
    this.follow(this.editor);
  }

  private follow(editor: TextEditor | undefined): void {
    if (editor?.document.languageId !== "urd" || !this.panel) return;
    this.editor = editor;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.draw(), DELAY);
  }

  private async draw(): Promise<void> {
    if (!this.editor || !this.panel?.visible) return;
    const {
      document: { uri },
      selection,
    } = this.editor;
    const map = await this.server
      .ask<StoryMap | null>("urd/map", { uri: uri.toString(), line: selection.active.line + 1 })
      .catch(() => null);
    if (!map || !this.panel) return;
    this.panel.title = `Map: ${basename(uri.path)}`;
    // oxlint-disable-next-line unicorn/require-post-message-target-origin -- A webview takes none.
    await this.panel.webview.postMessage({ map, marks: this.marks } satisfies ToMap);
  }
}
