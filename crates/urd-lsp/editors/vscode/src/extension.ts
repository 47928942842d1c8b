// Joins VS Code to the language server, which knows Urd.

import { commands, type ExtensionContext, type TextEditor, Uri, window } from "vscode";
import { messageOf } from "urd-stage/dom";
import { Explorer, PLAY_WAY } from "./explorer";
import { keepFileEndings } from "./file-endings";
import { newWorld, showIfJustMade } from "./new-world";
import { plain } from "./notify";
import { Player } from "./player";
import { Server } from "./server";
import { MapPanel } from "./story-map";
import { offerTests } from "./tests";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const started = (server = new Server(context.extensionPath));
  const player = new Player(started, context.extensionUri);
  const map = new MapPanel(started, context.extensionUri);
  const explorer = new Explorer(started, player, map);
  const actions: Record<string, (...args: never[]) => Promise<unknown>> = {
    "urd.play": async () => player.open(activeSource().document.uri),
    "urd.playToHere": () => player.playTo(activeSource()),
    "urd.playFromHere": async (source: string, section: string) =>
      player.playFrom(Uri.parse(source), section),
    "urd.showMap": async () => map.open(activeSource()),
    "urd.explore": () => explorer.run(activeSource().document.uri),
    "urd.newWorld": () => newWorld(started, context.globalState),
    [PLAY_WAY]: async (problem: number) => explorer.playWay(problem),
  };
  for (const [name, action] of Object.entries(actions)) {
    const run = (...args: never[]): Promise<unknown> =>
      action(...args).catch(
        (error: unknown) => void window.showErrorMessage(plain(messageOf(error))),
      );
    context.subscriptions.push(commands.registerCommand(name, run));
  }
  context.subscriptions.push(
    started,
    player,
    map,
    explorer,
    offerTests(started),
    keepFileEndings(),
  );
  await started.restart();
  await showIfJustMade(context.globalState);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

/** The editor of the source that a command is about. If the play panel has the focus, that is the source beside it. */
function activeSource(): TextEditor {
  const editor = [window.activeTextEditor, ...window.visibleTextEditors].find(
    (shown) => shown?.document.languageId === "urd",
  );
  if (!editor) throw new Error("Open one of the world's .urd.md files first.");
  return editor;
}
