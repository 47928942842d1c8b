// The files of the open world. The editor, the compiler and the storage each listen to this one copy.

import { ChangeSet, Text } from "@codemirror/state";
import { type Content, decode } from "./encoding";
import { binPath, binned } from "./paths";

/** The content of each file, by its path. */
export type Contents = Map<string, Content>;
export type Origin = "editor" | "command" | "other tab";

export type FilesEvent =
  /** All files are those of another world. */
  | { kind: "opened" }
  | { kind: "edited"; path: string; origin: Origin; before: Text; changes: ChangeSet }
  /** The file has come or gone, or is no text and has changed. */
  | { kind: "replaced"; path: string; origin: Origin }
  /** The file at `from` is now at `path`, and is otherwise the same. */
  | { kind: "renamed"; from: string; path: string; origin: Origin };

interface TextFile {
  doc: Text;
  mark: string;
  lineEnding: string;
  /** The file as it came, until it is edited. It may be in UTF-16, or have several kinds of line ending. */
  untouched?: Content;
}

export class Files {
  private all = new Map<string, TextFile | Uint8Array>();
  private readonly listeners = new Set<(event: FilesEvent) => void>();

  /** Returns a function that ends the listening. */
  listen(listener: (event: FilesEvent) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** The paths of all files, including those in the bin. */
  paths(): string[] {
    return [...this.all.keys()];
  }

  has(path: string): boolean {
    return this.all.has(path);
  }

  text(path: string): Text | undefined {
    return this.textFile(path)?.doc;
  }

  /** The text of each file that has one and is not in the bin, with `\n` between its lines. */
  texts(): Map<string, string> {
    const texts = new Map<string, string>();
    for (const path of this.paths()) {
      const doc = this.text(path);
      if (doc && !binned(path)) texts.set(path, doc.toString());
    }
    return texts;
  }

  content(path: string): Content | undefined {
    const found = this.all.get(path);
    if (found === undefined || found instanceof Uint8Array) return found;
    return (
      found.untouched ?? found.mark + found.doc.sliceString(0, found.doc.length, found.lineEnding)
    );
  }

  /** The contents of all files, except those in the bin. */
  contents(): Contents {
    return new Map(
      this.paths()
        .filter((path) => !binned(path))
        .map((path) => [path, this.content(path) ?? ""]),
    );
  }

  open(contents: Contents): void {
    this.all = new Map([...contents].map(([path, content]) => [path, held(path, content)]));
    this.emit({ kind: "opened" });
  }

  edit(path: string, changes: ChangeSet, origin: Origin): void {
    const file = this.textFile(path);
    if (!file || changes.empty) return;
    this.all.set(path, { ...file, doc: changes.apply(file.doc), untouched: undefined });
    this.emit({ kind: "edited", path, origin, before: file.doc, changes });
  }

  /** Gives a file a new text, which has `\n` between its lines. The file keeps its own line endings. */
  write(path: string, text: string): void {
    const before = this.text(path);
    if (before) this.edit(path, difference(before.toString(), text), "command");
    else this.replace(path, text);
  }

  /** Gives a file just this content. Without any, the file is removed for good. */
  set(path: string, content: Content | undefined, origin: Origin = "command"): void {
    if (isSame(this.content(path), content)) return;
    const before = this.text(path);
    if (content === undefined) this.all.delete(path);
    else this.all.set(path, held(path, content));
    const after = this.text(path);
    if (before && after) {
      this.emit({
        kind: "edited",
        path,
        origin,
        before,
        changes: difference(before.toString(), after.toString()),
      });
    } else this.emit({ kind: "replaced", path, origin });
  }

  /** What was at `path` goes to the bin. Returns whether there was something else. */
  replace(path: string, content: Content): boolean {
    const before = this.content(path);
    const isOther = before !== undefined && !isSame(before, content);
    if (isOther) this.set(binPath(path), before);
    this.set(path, content);
    return isOther;
  }

  move(from: string, to: string): void {
    const content = this.content(from);
    if (content === undefined) return;
    this.replace(to, content);
    this.set(from, undefined);
  }

  /** Unlike `move`, this lets the editor and other tabs follow the file. What was at `to` goes to the bin. */
  rename(from: string, to: string, origin: Origin = "command"): void {
    const file = this.all.get(from);
    if (!file) return;
    this.move(to, binPath(to));
    this.all.delete(from);
    this.all.set(to, file);
    this.emit({ kind: "renamed", from, path: to, origin });
  }

  private textFile(path: string): TextFile | undefined {
    const found = this.all.get(path);
    return found instanceof Uint8Array ? undefined : found;
  }

  private emit(event: FilesEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}

export function isSame(a: Content | undefined, b: Content | undefined): boolean {
  return a instanceof Uint8Array && b instanceof Uint8Array ? indexedDB.cmp(a, b) === 0 : a === b;
}

function held(path: string, content: Content): TextFile | Uint8Array {
  const decoded = decode(path, content);
  if (!decoded) return content as Uint8Array;
  return {
    doc: Text.of(decoded.lines),
    mark: decoded.mark,
    lineEnding: decoded.lineEnding,
    untouched: content,
  };
}

/** One change that spares the common start and end, so that a cursor there stays. */
function difference(before: string, after: string): ChangeSet {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  let end = 0;
  // The texts are compared by code points, so that no change begins or ends inside of one.
  while (start < shorter && before.codePointAt(start) === after.codePointAt(start)) start += 1;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  if (end > 0 && /[\udc00-\udfff]/.test(before.at(-end) ?? "")) end -= 1;
  return ChangeSet.of(
    { from: start, to: before.length - end, insert: after.slice(start, after.length - end) },
    before.length,
  );
}
