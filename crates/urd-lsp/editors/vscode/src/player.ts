// The play panel. It passes the stage's questions to the server.

import { messageOf } from "urd-stage/dom";
import { newGame } from "urd-stage/history";
import { titleOf } from "urd-stage/names";
import type { Performance, Playthrough } from "urd-stage/protocol";
import { waiting } from "urd-stage/rehearsal";
import {
  Disposable,
  type FileRenameEvent,
  ProgressLocation,
  type TextEditor,
  Uri,
  type WebviewPanel,
  window,
  workspace,
} from "vscode";
import { plain } from "./notify";
import type { FromPanel, PanelState, ToPanel } from "./panel/messages";
import { fill, newPanel, reveal } from "./panels";
import { afterRename } from "./renames";
import type { Server } from "./server";
import { saveTest } from "./tests";

const PANEL = "urd.play";

export class Player extends Disposable {
  private panel?: WebviewPanel;
  /** A file of the world that is played. */
  private source = "";
  /** The game that the page is to show, until it has loaded and been told. */
  private pending?: Playthrough;
  private isPageReady = false;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: Uri,
  ) {
    // The panel is not closed here, since VS Code brings it back after a reload.
    super(() => Disposable.from(...listeners).dispose());
    const listeners = [
      server.onChange(() => this.send({ kind: "changed" })),
      workspace.onDidRenameFiles((renames) => this.follow(renames)),
      window.registerWebviewPanelSerializer(PANEL, {
        deserializeWebviewPanel: async (panel, state: PanelState | undefined) =>
          this.revive(panel, state?.source),
      }),
    ];
  }

  open(source: Uri, playthrough?: Playthrough): void {
    this.source = source.toString();
    this.pending = playthrough;
    if (!this.panel) return this.adopt(newPanel(PANEL, "Play"));
    this.panel.reveal(undefined, true);
    if (this.isPageReady) this.sendOpening();
  }

  /** Starts a new game at a section, with nothing played before it. */
  playFrom(source: Uri, section: string): void {
    this.open(source, { ...newGame(), start: section });
  }

  async playTo({ document: { uri }, selection }: TextEditor): Promise<void> {
    const line = selection.active.line + 1;
    const options = {
      location: ProgressLocation.Notification,
      title: `Looking for a way to line ${line}`,
      cancellable: true,
    };
    await window.withProgress(options, async (_, cancel) => {
      try {
        this.open(uri, await this.server.ask("urd/wayTo", { uri: uri.toString(), line }, cancel));
      } catch (error) {
        if (!cancel.isCancellationRequested) throw error;
      }
    });
  }

  private revive(panel: WebviewPanel, source: string | undefined): void {
    if (this.panel || source === undefined) return void panel.dispose();
    this.source = source;
    this.adopt(panel);
  }

  private adopt(panel: WebviewPanel): void {
    this.panel = panel;
    this.isPageReady = false;
    panel.webview.onDidReceiveMessage((message: FromPanel) =>
      this.answer(message).catch((error: unknown) =>
        window.showErrorMessage(plain(messageOf(error))),
      ),
    );
    panel.onDidDispose(() => (this.panel = undefined));
    fill(panel, this.extensionUri, { root: "stage", script: "page.js" });
  }

  private follow(renames: FileRenameEvent): void {
    if (!this.panel) return;
    this.source = afterRename(Uri.parse(this.source), renames).toString();
    this.send({ kind: "renamed", source: this.source });
  }

  private sendOpening(): void {
    this.send({ kind: "open", source: this.source, playthrough: this.pending });
    this.pending = undefined;
  }

  private send(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private async answer(message: FromPanel): Promise<void> {
    if (message.kind === "ready") {
      this.isPageReady = true;
      this.sendOpening();
    }
    if (message.kind === "reveal") await reveal(message.place);
    if (message.kind === "record") {
      await saveTest(
        await this.server.ask("urd/record", { uri: this.source, playthrough: message.playthrough }),
      );
    }
    if (message.kind === "perform") {
      const performance = await this.server
        .ask<Performance>("urd/perform", { uri: this.source, playthrough: message.playthrough })
        .catch((error: unknown) => waiting(messageOf(error)));
      if (this.panel) {
        this.panel.title = performance.title ? `Play: ${titleOf(performance.title)}` : "Play";
      }
      this.send({ kind: "performed", id: message.id, performance });
    }
  }
}
