// The New world command: `urd init`, without a terminal.

import { isPortableName } from "urd-stage/names";
import { type Memento, Uri, commands, window, workspace } from "vscode";
import { run } from "./program";
import type { Server } from "./server";

/** Opening a folder starts the extension again. This key tells it which world has just been made. */
const JUST_MADE = "urd.justMade";

export async function newWorld(server: Server, memory: Memento): Promise<void> {
  const { urd } = (await server.running()).program;
  if (urd === undefined) throw new Error("The program urd was not found beside urd-lsp.");
  const parent = await chooseParent();
  if (!parent) return;
  const validateInput = (name: string): string | undefined =>
    isPortableName(name.trim())
      ? undefined
      : "Type a name that a folder can have: no slash or colon, and no dot at either end.";
  const name = (
    await window.showInputBox({
      title: "New world",
      prompt: `It gets a folder of this name in ${parent.fsPath}.`,
      validateInput,
    })
  )?.trim();
  if (!name) return;
  await run(urd, ["init", `--name=${name}`, "--", name], { cwd: parent.fsPath });
  const folder = Uri.joinPath(parent, name);
  if (!workspace.getWorkspaceFolder(folder)) {
    await memory.update(JUST_MADE, folder.fsPath);
    await commands.executeCommand("vscode.openFolder", folder);
    return;
  }
  await showWorld(folder);
}

/** Shows the text and the game of a world, if this window has been opened for it by New world. */
export async function showIfJustMade(memory: Memento): Promise<void> {
  const folder = workspace.workspaceFolders?.find(
    ({ uri }) => uri.fsPath === memory.get(JUST_MADE),
  );
  if (!folder) return;
  await memory.update(JUST_MADE, undefined);
  await showWorld(folder.uri);
}

async function showWorld(folder: Uri): Promise<void> {
  await window.showTextDocument(Uri.joinPath(folder, "main.urd.md"), { preview: false });
  await commands.executeCommand("urd.play");
}

async function chooseParent(): Promise<Uri | undefined> {
  const folders = workspace.workspaceFolders ?? [];
  if (folders.length === 1) return folders[0]?.uri;
  if (folders.length > 1) return (await window.showWorkspaceFolderPick())?.uri;
  return (
    await window.showOpenDialog({
      title: "Where to put the new world",
      canSelectFiles: false,
      canSelectFolders: true,
    })
  )?.[0];
}
