// Starts the language server, which does all of the work.

import { homedir } from "node:os";
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findServer } from "./find-server";

const SETTING = "urd.server.path";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const restart = workspace.onDidChangeConfiguration(async (change) => {
    if (change.affectsConfiguration(SETTING)) {
      await deactivate();
      await start();
    }
  });
  context.subscriptions.push(restart);
  await start();
}

export async function deactivate(): Promise<void> {
  const running = client?.isRunning() ? client : undefined;
  client = undefined;
  await running?.stop();
}

async function start(): Promise<void> {
  const setting = workspace.getConfiguration().get<string>(SETTING) || "urd-lsp";
  const system = { env: process.env, home: homedir(), isWindows: process.platform === "win32" };
  const command = findServer(setting, system);
  if (command === undefined) {
    void explainMissing(setting);
    return;
  }
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "urd" }));
  client = new LanguageClient("urd", "Urd", { command }, { documentSelector });
  await client.start();
}

async function explainMissing(setting: string): Promise<void> {
  const message =
    `The Urd language server '${setting}' was not found, so errors will not be shown. ` +
    `Install Urd, or put the full path of urd-lsp in the setting '${SETTING}'.`;
  if (await window.showErrorMessage(message, "Open the setting")) {
    await commands.executeCommand("workbench.action.openSettings", SETTING);
  }
}
