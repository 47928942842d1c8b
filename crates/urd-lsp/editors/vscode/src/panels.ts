// What the play panel and the map's panel both do.

import type { SourcePlace } from "urd-stage/protocol";
import {
  Range,
  TabInputWebview,
  Uri,
  ViewColumn,
  type WebviewPanel,
  commands,
  window,
} from "vscode";

export interface Page {
  /** The ID of the element that its script draws in. */
  root: string;
  script: string;
}

export function newPanel(type: string, title: string): WebviewPanel {
  return window.createWebviewPanel(
    type,
    title,
    { viewColumn: ViewColumn.Beside, preserveFocus: true },
    { retainContextWhenHidden: true },
  );
}

/** Puts a page into a panel, which may be new or come from before a reload. */
export function fill(panel: WebviewPanel, extensionUri: Uri, { root, script }: Page): void {
  const { webview } = panel;
  const assets = Uri.joinPath(extensionUri, "dist", "panel");
  const asset = (name: string): string =>
    webview.asWebviewUri(Uri.joinPath(assets, name)).toString();
  webview.options = { enableScripts: true, localResourceRoots: [assets] };
  webview.html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}">
<link rel="stylesheet" href="${asset("page.css")}">
<main id="${root}"></main>
<script src="${asset(script)}"></script>
</html>`;
  keepFilesAway(panel);
}

/**
 * A file opens in the group that was last clicked, and there it would cover the panel. So a group that has only
 * panels is locked, once, when it is first clicked. The writer can unlock it.
 */
function keepFilesAway(panel: WebviewPanel): void {
  const listener = panel.onDidChangeViewState(() => {
    if (!panel.active) return;
    listener.dispose();
    const { all, activeTabGroup } = window.tabGroups;
    const hasOnlyPanels = activeTabGroup.tabs.every(
      ({ input }) => input instanceof TabInputWebview,
    );
    if (all.length > 1 && hasOnlyPanels) {
      void commands.executeCommand("workbench.action.lockEditorGroup");
    }
  });
}

export async function reveal({ path, line }: SourcePlace): Promise<void> {
  const uri = Uri.file(path);
  const shown = window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
  await window.showTextDocument(uri, {
    viewColumn: shown?.viewColumn ?? ViewColumn.One,
    selection: new Range(line - 1, 0, line - 1, 0),
  });
}
