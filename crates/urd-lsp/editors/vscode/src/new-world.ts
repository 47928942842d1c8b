// The New world command: `urd init`, without a terminal.

import { Uri, commands, window, workspace } from "vscode";
import { run } from "./program";
import type { Server } from "./server";

export async function newWorld(server: Server): Promise<void> {
  const { urd } = (await server.running()).program;
  if (urd === undefined) throw new Error("The program urd was not found beside urd-lsp.");
  const parent = await chooseParent();
  if (!parent) return;
  const validateInput = (name: string): string | undefined => (/^[^\\/]*[^\\/.\s][^\\/]*$/.test(name) ? undefined : "Type a name, without a slash.");
  const name = (await window.showInputBox({ title: "New world", prompt: `It gets a folder of this name in ${parent.fsPath}.`, validateInput }))?.trim();
  if (!name) return;
  await run(urd, ["init", "--", name], { cwd: parent.fsPath });
  const folder = Uri.joinPath(parent, name);
  if (!workspace.getWorkspaceFolder(folder)) {
    await commands.executeCommand("vscode.openFolder", folder);
    return;
  }
  await window.showTextDocument(Uri.joinPath(folder, "main.urd.md"), { preview: false });
  await commands.executeCommand("urd.play");
}

async function chooseParent(): Promise<Uri | undefined> {
  const folders = workspace.workspaceFolders ?? [];
  if (folders.length === 1) return folders[0]?.uri;
  if (folders.length > 1) return (await window.showWorkspaceFolderPick())?.uri;
  return (await window.showOpenDialog({ title: "Where to put the new world", canSelectFiles: false, canSelectFolders: true }))?.[0];
}
