// The play panel. It passes the stage's questions to the server.

import { Disposable, ProgressLocation, Range, type TextEditor, Uri, ViewColumn, type Webview, type WebviewPanel, window, workspace } from "vscode";
import { messageOf } from "urd-stage/dom";
import { type Performance, type Place, type Playthrough, titleOf, waiting } from "urd-stage/protocol";
import { plain } from "./notify";
import type { FromPanel, ToPanel } from "./panel/messages";
import type { Server } from "./server";
import { saveTest } from "./tests";

export class Player extends Disposable {
  private panel?: WebviewPanel;
  /** A file of the world that is played. */
  private source = "";
  /** What the page is told as soon as it has loaded. */
  private opening?: ToPanel;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: Uri,
  ) {
    super(() => Disposable.from(...listeners, ...(this.panel ? [this.panel] : [])).dispose());
    const listeners = [
      server.onChange(() => this.send({ kind: "changed" })),
      workspace.onDidRenameFiles(({ files }) => files.forEach(({ oldUri, newUri }) => this.follow(oldUri.toString(), newUri.toString()))),
    ];
  }

  open(source: Uri, playthrough?: Playthrough): void {
    this.source = source.toString();
    this.opening = { kind: "open", playthrough };
    this.panel?.reveal(undefined, true);
    this.send(this.opening);
    this.panel ??= this.newPanel();
  }

  async playTo({ document: { uri }, selection }: TextEditor): Promise<void> {
    const line = selection.active.line + 1;
    const options = { location: ProgressLocation.Notification, title: `Looking for a way to line ${line}`, cancellable: true };
    await window.withProgress(options, async (_, cancel) => {
      try {
        this.open(uri, await this.server.ask("urd/wayTo", { uri: uri.toString(), line }, cancel));
      } catch (error) {
        if (!cancel.isCancellationRequested) throw error;
      }
    });
  }

  private newPanel(): WebviewPanel {
    const assets = Uri.joinPath(this.extensionUri, "dist", "panel");
    const options = { enableScripts: true, localResourceRoots: [assets], retainContextWhenHidden: true };
    const panel = window.createWebviewPanel("urd.play", "Play", { viewColumn: ViewColumn.Beside, preserveFocus: true }, options);
    panel.webview.html = page(panel.webview, assets);
    panel.webview.onDidReceiveMessage((message: FromPanel) => this.answer(message).catch((error: unknown) => window.showErrorMessage(plain(messageOf(error)))));
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }

  private follow(from: string, to: string): void {
    if (this.source === from || this.source.startsWith(`${from}/`)) this.source = to + this.source.slice(from.length);
  }

  private send(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private async answer(message: FromPanel): Promise<void> {
    if (message.kind === "ready" && this.opening) this.send(this.opening);
    if (message.kind === "reveal") await reveal(message.place);
    if (message.kind === "record") await saveTest(await this.server.ask("urd/record", { uri: this.source, playthrough: message.playthrough }));
    if (message.kind === "perform") {
      const performance = await this.server
        .ask<Performance>("urd/perform", { uri: this.source, playthrough: message.playthrough })
        .catch((error: unknown) => waiting(messageOf(error)));
      if (this.panel) this.panel.title = performance.title ? `Play: ${titleOf(performance.title)}` : "Play";
      this.send({ kind: "performed", id: message.id, performance });
    }
  }
}

async function reveal({ path, line }: Place): Promise<void> {
  const uri = Uri.file(path);
  const shown = window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
  await window.showTextDocument(uri, { viewColumn: shown?.viewColumn ?? ViewColumn.One, selection: new Range(line - 1, 0, line - 1, 0) });
}

function page(webview: Webview, assets: Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(Uri.joinPath(assets, name)).toString();
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}">
<link rel="stylesheet" href="${asset("page.css")}">
<main id="stage"></main>
<script src="${asset("page.js")}"></script>
</html>`;
}
