// The playground: sources on one side, and their game on the other.

import { Game } from "../../pkg/web/urd";
import { Compiler } from "./compiler";
import { byId, messageOf } from "./dom";
import { Editor } from "./editor";
import { notice } from "./notices";
import { Stage } from "./stage";
import { type Files, Keeper, stored } from "./storage";
import { readFiles, saveFiles, saveGame } from "./transfer";

/** As JSON. The build puts it in. */
declare const EXAMPLE_FILES: string;

/** The game waits for a pause in the typing. */
const REPLAY_DELAY = 200;

const example = (): Files => new Map(Object.entries(JSON.parse(EXAMPLE_FILES) as Record<string, string>));
const compiler = new Compiler();
const stage = new Stage(byId("stage"));
const keeper = new Keeper(() => editor.files());
const editor: Editor = new Editor(compiler, changed);
let replayTimer: ReturnType<typeof setTimeout> | undefined;

function changed(): void {
  keeper.changed();
  notice("files");
  clearTimeout(replayTimer);
  replayTimer = setTimeout(replay, REPLAY_DELAY);
}

function replay(): void {
  const world = compiler.ask((it) => it.output("full") ?? null);
  if (world === null) stage.tell("The game waits until the errors are mended.");
  try {
    if (world) stage.show(new Game(world));
  } catch (error) {
    stage.tell(`The game cannot start: ${messageOf(error)}.`);
  }
}

function replaceWorld(files: Files): void {
  const untouched = example();
  const hasWork = [...editor.files()].some(([path, text]) => text.trim() !== "" && untouched.get(path) !== text);
  if (hasWork && !confirm("This replaces the files that are here now. To keep them, cancel and use Save files first.")) return;
  editor.open(files);
  stage.forget();
  changed();
}

function addFile(): void {
  const typed = prompt("The new file's name, such as places/cave")?.trim().replaceAll("\\", "/");
  if (!typed) return;
  if (typed.split("/").some((part) => ["", ".", ".."].includes(part))) notice("files", `'${typed}' is no name for a file of this world.`);
  else editor.add(typed === "urd.toml" ? typed : `${typed.replace(/(\.urd)?(\.md)?$/, "")}.urd.md`);
}

async function openFiles(picker: HTMLInputElement): Promise<void> {
  try {
    if (picker.files?.length) replaceWorld(await readFiles([...picker.files]));
  } catch (error) {
    notice("files", `Nothing was opened: ${messageOf(error)}.`);
  }
  picker.value = "";
}

async function downloadGame(): Promise<void> {
  try {
    const world = compiler.ask((it) => it.output("full"));
    if (!world) throw new Error("the world must compile first");
    await saveGame(world);
  } catch (error) {
    notice("files", `No game was downloaded: ${messageOf(error)}.`);
  }
}

const picker = byId("picker") as HTMLInputElement;
picker.addEventListener("change", () => void openFiles(picker));
const actions: Record<string, () => unknown> = {
  new: () => replaceWorld(new Map([["main.urd.md", ""]])),
  example: () => replaceWorld(example()),
  open: () => picker.click(),
  save: () => saveFiles(editor.files()),
  download: downloadGame,
  add: addFile,
  remove: () => confirm(`Delete ${editor.path}? This cannot be undone.`) && editor.removeCurrent(),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);

editor.open(stored() ?? example());
await compiler.load();
editor.recompile();
replay();
