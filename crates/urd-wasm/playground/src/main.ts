// The playground: a world's files on one side, and their game on the other. This joins the parts.

import { byId } from "urd-stage/dom";
import type { SourcePlace } from "urd-stage/protocol";
import type { Range } from "urd-wasm/web";
import { Explorer } from "./checks/explorer";
import { TestList } from "./checks/tests";
import { Commands } from "./commands";
import { Compiler } from "./compiler/client";
import { Desk } from "./desk";
import { Editor } from "./editor/editor";
import { FileList } from "./file-list";
import { Files, type FilesEvent } from "./files";
import { GamePane } from "./game-pane";
import { LineFiles } from "./line-files";
import { MapPane } from "./map-pane";
import { attempt, notice } from "./notices";
import { oneAtATime } from "./pacing";
import { showPane } from "./panes";
import { MAIN, binned, folderOf, isLineFile, isSource } from "./paths";
import { Problems } from "./problems";
import { Search } from "./search";
import { GameSaver } from "./transfer/game";
import { Opener } from "./transfer/open";
import { saveFiles } from "./transfer/save";
import { WorldList } from "./world-list";

const name = byId("name") as HTMLInputElement;
const files = new Files();
const desk = new Desk(files, showWorld);
const compiler = new Compiler(files, () => desk.world.entry);
const editor = new Editor(byId("editor"), files, compiler.language, showFile);
const commands = new Commands(files, compiler, editor);
const check = oneAtATime(report);
const problems = new Problems(editor, commands);
const fileList = new FileList(files, commands, edit);
const search = new Search(files, select);
const worldList = new WorldList(desk);
const opener = new Opener(desk, files, compiler.language, commands);
const lineFiles = new LineFiles(files, compiler.game);
const gameSaver = new GameSaver(files, compiler.game, lineFiles);
const game = new GamePane(compiler, { reveal, addTest, onLanguage: check });
const map = new MapPane(compiler.language, editor, reveal);
const tests = new TestList(compiler.game, ({ path, line }) =>
  reveal({ path: folderOf(entry) + path, line }),
);
const explorer = new Explorer(compiler, {
  reveal,
  setMarks: (marks) => map.setMarks(marks),
  play(way) {
    showPane("play");
    game.play(way);
  },
});
/** The entry file, as the compiler last reported it. */
let entry = "";
/** The file that is shown only until the compiler has said which is the entry. */
let standIn: string | undefined;

function showWorld(): void {
  if (document.activeElement !== name) name.value = desk.world.name;
  document.title = `${desk.world.name} – Urd`;
}

/** The address names the world and the file, so a reload stays there whatever other tabs have open. */
function showAddress(): void {
  history.replaceState(
    null,
    "",
    `#${new URLSearchParams({ world: desk.world.id, file: editor.path })}`,
  );
}

function showFile(): void {
  standIn = undefined;
  showAddress();
  fileList.show(editor.path);
  map.follow();
  check();
}

/** Shows the file that an address names, if its world is the open one. */
function showFileAt(address: URLSearchParams): void {
  const file = address.get("file");
  if (address.get("world") !== desk.world.id || !file || !files.has(file)) return;
  editor.show(file);
  standIn = undefined;
}

/** The writer has gone to another address in this tab, which does not load the page again. */
async function followAddress(): Promise<void> {
  const address = new URLSearchParams(location.hash.slice(1));
  // No key may go to the world that is being left.
  document.body.inert = true;
  try {
    if (!(await desk.openById(address.get("world") ?? desk.world.id))) {
      throw new Error(
        `This browser has no world at that address, so '${desk.world.name}' stays open.`,
      );
    }
    showFileAt(address);
  } finally {
    document.body.inert = false;
    showAddress();
  }
}

function showAnySource(): void {
  const sources = files.paths().filter((path) => isSource(path) && !binned(path));
  editor.show(
    [desk.world.entry, MAIN].find((path) => path && files.has(path)) ??
      sources[0] ??
      files.paths()[0] ??
      MAIN,
  );
  standIn = editor.path;
}

function edit(path: string): void {
  showPane("write");
  standIn = undefined;
  editor.show(path);
  editor.view.focus();
}

/** The game keeps the focus, so that a number key makes a pick, and is not typed into the story. */
function reveal({ path, line }: SourcePlace): void {
  const start = { line: line - 1, character: 0 };
  showPane("write");
  if (files.has(path)) editor.point(path, { start, end: start });
}

function select(path: string, range: Range): void {
  showPane("write");
  editor.select(path, range);
}

function addTest(path: string, text: string): void {
  const whole = folderOf(entry) + path;
  commands.ensureFree(whole);
  files.set(whole, text);
  edit(whole);
}

function follow(event: FilesEvent): void {
  if (event.kind === "opened") {
    game.open(desk.world.id);
    explorer.clear();
  } else if (!isLineFile(event.path)) {
    game.followEdit();
    if (isSource(event.path) || event.path.endsWith(".toml")) explorer.followEdit();
  }
  if (
    event.kind === "replaced" &&
    event.origin === "other tab" &&
    event.path === editor.path &&
    !files.has(event.path)
  ) {
    // The next keys must not go into whichever file is shown in its place.
    editor.view.contentDOM.blur();
    notice("tabs", `${binned(event.path)?.path ?? event.path} was removed in another tab.`);
  }
  if (event.kind === "edited") standIn = undefined;
  else if (files.has(editor.path)) fileList.show(editor.path);
  else showAnySource();
  map.follow();
  tests.followEdit();
  check();
}

async function report(): Promise<void> {
  const { path } = editor;
  const { doc } = editor.view.state;
  const { world } = desk;
  const found = await compiler.language.ask("report", path);
  if (!found || world !== desk.world) return;
  entry = found.entry;
  if (found.wantedEntry !== world.entry) void desk.amend({ entry: found.wantedEntry });
  if (standIn !== undefined && files.has(entry)) editor.show(entry);
  lineFiles.hasTranslations = found.languages.length > 1;
  game.offer(found.languages);
  fileList.show(editor.path, found);
  problems.show(found, doc);
}

async function newWorld(): Promise<void> {
  await desk.createNew();
  edit(MAIN);
  editor.view.dispatch({ selection: { anchor: editor.view.state.doc.length } });
}

function pick(id: string, open: (picked: File[]) => Promise<void>): () => void {
  const picker = byId(id) as HTMLInputElement;
  picker.addEventListener(
    "change",
    attempt(async () => {
      const picked = [...(picker.files ?? [])];
      picker.value = "";
      worldList.close();
      if (picked.length > 0) await open(picked);
    }),
  );
  return () => picker.click();
}

const actions: Record<string, () => unknown> = {
  "show-worlds": () => worldList.show(),
  "close-worlds": () => worldList.close(),
  new: newWorld,
  example: () => (worldList.close(), desk.createExample()),
  open: pick("picker", (picked) => opener.openFiles(picked)),
  "open-folder": pick("folder-picker", (picked) => opener.openFolder(picked)),
  save: () => saveFiles(desk.world, files.contents()),
  download: () => gameSaver.save(desk.world.name),
  add: () => (showPane("write"), commands.add()),
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).addEventListener("click", attempt(action));
}
name.addEventListener(
  "input",
  () => name.value.trim() !== "" && void desk.rename(name.value.trim()),
);
name.addEventListener("blur", showWorld);
addEventListener("hashchange", attempt(followAddress));
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || !event.shiftKey || event.key.toLowerCase() !== "f") {
    return;
  }
  event.preventDefault();
  showPane("files");
  search.field.select();
});
editor.onMove = map.follow;
files.listen(follow);

const firstAddress = new URLSearchParams(location.hash.slice(1));
await desk.start(firstAddress.get("world") ?? undefined);
showFileAt(firstAddress);
document.body.inert = false;
