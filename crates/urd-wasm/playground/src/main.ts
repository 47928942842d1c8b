// The playground: a world's files on one side, and their game on the other. This joins the parts.

import { byId } from "urd-stage/dom";
import { type Place, waiting } from "urd-stage/protocol";
import { Stage } from "urd-stage/stage";
import { Commands } from "./commands";
import { Compiler } from "./compiler/client";
import { Desk } from "./desk";
import { Editor } from "./editor/editor";
import { FileList } from "./file-list";
import { Files, type FilesEvent } from "./files";
import { attempt } from "./notices";
import { oneAtATime } from "./pacing";
import { showPane, toggleGuide } from "./panes";
import { MAIN, binned, isSource } from "./paths";
import { listProblems, underlineProblems } from "./problems";
import { Opener } from "./transfer/open";
import { saveFiles, saveGame } from "./transfer/save";
import { WorldList } from "./world-list";

/** The game waits for a pause in the typing. */
const REPLAY_DELAY = 200;

const address = new URLSearchParams(location.hash.slice(1));
const name = byId("name") as HTMLInputElement;
const files = new Files();
const desk = new Desk(files, showWorld);
const compiler = new Compiler(files, () => desk.world.entry);
const editor = new Editor(byId("editor"), files, compiler.language, showFile);
const commands = new Commands(files, compiler, editor);
const fileList = new FileList(files, commands, edit);
const worldList = new WorldList(desk);
const opener = new Opener(desk, files, compiler.language, commands);
const stage = new Stage(byId("stage"), {
  perform: async (played) => (await compiler.game.ask("perform", played)) ?? waiting("The compiler is not running."),
  reveal,
});
const check = oneAtATime(report);
const replay = oneAtATime(() => stage.refresh());
let replayTimer: ReturnType<typeof setTimeout> | undefined;
/** The file that is shown only until the compiler has said which is the entry. */
let standIn: string | undefined;

function showWorld(): void {
  if (document.activeElement !== name) name.value = desk.world.name;
  document.title = `${desk.world.name} – Urd`;
}

/** The address names the world and the file, so a reload stays there whatever other tabs have open. */
function showFile(): void {
  standIn = undefined;
  history.replaceState(null, "", `#${new URLSearchParams({ world: desk.world.id, file: editor.path })}`);
  fileList.show(editor.path);
  check();
}

function showAnySource(): void {
  const sources = files.paths().filter((path) => isSource(path) && !binned(path));
  editor.show([desk.world.entry, MAIN].find((path) => path && files.has(path)) ?? sources[0] ?? files.paths()[0] ?? MAIN);
  standIn = editor.path;
}

function edit(path: string): void {
  showPane("write");
  standIn = undefined;
  editor.show(path);
  editor.view.focus();
}

/** The game keeps the focus, so that a number key makes a pick, and is not typed into the story. */
function reveal({ path, line }: Place): void {
  const start = { line: line - 1, character: 0 };
  showPane("write");
  if (files.has(path)) editor.point(path, { start, end: start });
}

function follow(event: FilesEvent): void {
  clearTimeout(replayTimer);
  if (event.kind === "opened") void stage.startAfresh();
  else replayTimer = setTimeout(replay, REPLAY_DELAY);
  if (event.kind === "edited") standIn = undefined;
  else if (files.has(editor.path)) fileList.show(editor.path);
  else showAnySource();
  check();
}

async function report(): Promise<void> {
  const { path } = editor;
  const { doc } = editor.view.state;
  const { world } = desk;
  const found = await compiler.language.ask("report", path);
  if (!found || world !== desk.world) return;
  commands.entry = found.entry;
  if (found.entry !== world.entry) void desk.amend({ entry: found.entry });
  if (standIn !== undefined && files.has(found.entry)) editor.show(found.entry);
  fileList.show(editor.path, found);
  listProblems(found, (problem) => (showPane("write"), editor.reveal(problem.path, problem.range)));
  if (editor.view.state.doc === doc) underlineProblems(found, editor, commands);
}

async function newWorld(): Promise<void> {
  await desk.createNew();
  edit(MAIN);
  editor.view.dispatch({ selection: { anchor: editor.view.state.doc.length } });
}

function pick(id: string, open: (picked: File[]) => Promise<void>): () => void {
  const picker = byId(id) as HTMLInputElement;
  picker.addEventListener("change", attempt(async () => {
    const picked = [...(picker.files ?? [])];
    picker.value = "";
    worldList.close();
    if (picked.length > 0) await open(picked);
  }));
  return () => picker.click();
}

const actions: Record<string, () => unknown> = {
  "show-worlds": () => worldList.show(),
  "close-worlds": () => worldList.close(),
  new: newWorld,
  example: () => (worldList.close(), desk.createExample()),
  open: pick("picker", (picked) => opener.openFiles(picked)),
  "open-folder": pick("folder-picker", (picked) => opener.openFolder(picked)),
  save: () => saveFiles(desk.world.name, files.contents()),
  download: () => saveGame(desk.world.name, files, compiler.game),
  "show-guide": toggleGuide,
  add: () => (showPane("write"), commands.add()),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", attempt(action));
name.addEventListener("change", attempt(() => desk.amend({ name: name.value.trim() || desk.world.name })));
name.addEventListener("blur", showWorld);
files.listen(follow);

await desk.start(address.get("world") ?? undefined);
const file = address.get("file");
if (address.get("world") === desk.world.id && file && files.has(file)) {
  editor.show(file);
  standIn = undefined;
}
document.body.inert = false;
