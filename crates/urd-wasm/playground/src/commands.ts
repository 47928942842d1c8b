// What a writer can do to the files of the open world.

import { ChangeSet } from "@codemirror/state";
import { messageOf } from "urd-stage/dom";
import type { Edit } from "urd-wasm/web";
import type { Compiler } from "./compiler/client";
import type { Editor } from "./editor/editor";
import type { Contents, Files } from "./files";
import { notice } from "./notices";
import {
  SETTINGS,
  SOURCE,
  binPath,
  binned,
  isSource,
  lineFileOf,
  renamedPath,
  typedPath,
  withEnding,
} from "./paths";
import { offsets } from "./positions";

export class Commands {
  constructor(
    private readonly files: Files,
    private readonly compiler: Compiler,
    private readonly editor: Editor,
  ) {}

  async add(): Promise<void> {
    const typed = prompt("The new file's name, such as places/cave");
    if (!typed?.trim()) return;
    const path = withEnding(typedPath(typed));
    this.ensureFree(path);
    this.files.set(path, "");
    this.editor.show(path);
    this.editor.view.focus();
    await this.importIfPossible(path);
  }

  /** Adds chapters from the writer's computer to the open world, and imports them. */
  async adopt(contents: Contents): Promise<void> {
    const replaced = [...contents]
      .filter(([path, content]) => this.files.replace(path, content))
      .map(([path]) => path);
    const paths = [...contents.keys()];
    this.editor.show(paths.find(isSource) ?? paths[0] ?? this.editor.path);
    // oxlint-disable-next-line no-await-in-loop -- An import may bring in the next file too.
    for (const path of paths) await this.importIfPossible(path);
    const kept =
      replaced.length > 0
        ? ` What ${replaced.join(", ")} held before is under “Deleted and replaced”.`
        : "";
    notice("done", `Added to this world: ${paths.join(", ")}.${kept}`);
  }

  async import(path: string): Promise<void> {
    await this.change(() => this.compiler.language.demand("importEdits", path));
  }

  /** If the compiler cannot import a file that has just come, a notice says why, and the file stays. */
  private async importIfPossible(path: string): Promise<void> {
    await this.change(() => this.compiler.language.ask("importEdits", path));
  }

  /** Asks for a new name for a file, and mends the imports and other mentions of it. */
  async rename(from: string): Promise<void> {
    const typed = prompt(
      "The file's new name",
      isSource(from) ? from.slice(0, -SOURCE.length) : from,
    );
    if (!typed?.trim()) return;
    const to = renamedPath(from, typed);
    if (to === from) return;
    this.ensureFree(to, from);
    if (isSource(from)) {
      try {
        await this.change(() =>
          this.compiler.language.demand("moveEdits", from, to, this.deletedSources()),
        );
      } catch (error) {
        throw new Error(`${from} keeps its name. ${messageOf(error)}`, { cause: error });
      }
      this.files.rename(lineFileOf(from), lineFileOf(to));
    }
    this.files.rename(from, to);
  }

  delete(path: string): void {
    if (!this.files.paths().some((other) => other !== path && isSource(other) && !binned(other))) {
      throw new Error("A world needs one source. To delete the world, press Worlds.");
    }
    this.files.move(path, binPath(path));
    notice("done", `${path} is now under “Deleted and replaced”.`);
  }

  restore(aside: string): void {
    const { path } = binned(aside) ?? { path: aside };
    this.files.move(aside, path);
    this.editor.show(path);
  }

  erase(aside: string): void {
    if (confirm("Erase this version? This cannot be undone.")) this.files.set(aside, undefined);
  }

  /** Makes a file the entry. That goes into `urd.toml`, so that it holds wherever the files are taken. */
  startFrom(path: string): void {
    const line = `entry = ${JSON.stringify(path)}`;
    const settings = this.files.text(SETTINGS)?.toString() ?? 'schema = "full"\n';
    const old = /^[ \t]*entry[ \t]*=.*/m;
    this.files.write(
      SETTINGS,
      old.test(settings) ? settings.replace(old, () => line) : `${line}\n${settings}`,
    );
  }

  /** Makes edits. If one names a file that does not exist, that file is made. */
  apply(edits: Edit[]): void {
    for (const path of new Set(edits.map((edit) => edit.path))) {
      if (!this.files.has(path)) this.files.set(path, "");
      const doc = this.files.text(path);
      if (!doc) continue;
      const changes = edits
        .filter((edit) => edit.path === path)
        .map(({ range, text }) => ({ ...offsets(doc, range), insert: text }));
      this.files.edit(path, ChangeSet.of(changes, doc.length), "command");
    }
  }

  /** The text of each source in the bin, by its path there. */
  private deletedSources(): Map<string, string> {
    const paths = this.files.paths().filter((path) => binned(path) && isSource(path));
    return new Map(paths.map((path) => [path, this.files.text(path)?.toString() ?? ""]));
  }

  /** Asks again if a file changes while the compiler works, because the edits would no longer fit. */
  private async change(ask: () => Promise<Edit[] | undefined>): Promise<void> {
    const changed = new Set<string>();
    let isOtherWorld = false;
    const stopListening = this.files.listen((event) =>
      event.kind === "opened" ? (isOtherWorld = true) : changed.add(event.path),
    );
    const edits = (await ask().finally(stopListening)) ?? [];
    if (isOtherWorld) throw new Error("Another world was opened meanwhile.");
    if (edits.some(({ path }) => changed.has(path))) await this.change(ask);
    else this.apply(edits);
  }

  /** Refuses a name that is taken, even in other capitals, since many computers see no difference there. A file and a
   * folder cannot share a name either. */
  ensureFree(path: string, leaving?: string): void {
    const isInside = (inner: string, outer: string): boolean =>
      `${inner}/`.toLowerCase().startsWith(`${outer}/`.toLowerCase());
    const twin = this.files
      .paths()
      .find((other) => other !== leaving && (isInside(other, path) || isInside(path, other)));
    if (twin !== undefined) throw new Error(`There is a file ${twin} already.`);
  }
}
