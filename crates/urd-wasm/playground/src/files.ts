// The files of the open world. The editor, the compiler and the storage each listen to this one copy.

import { ChangeSet, Text } from "@codemirror/state";
import { binPath, binned } from "./paths";

export type Content = string | Uint8Array;
/** The content of each file, by its path. */
export type Contents = Map<string, Content>;
export type Origin = "editor" | "command" | "other tab";

export type FilesEvent =
  /** All files are those of another world. */
  | { kind: "opened" }
  | { kind: "edited"; path: string; origin: Origin; before: Text; changes: ChangeSet }
  /** The file has come or gone, or is no text and has changed. */
  | { kind: "replaced"; path: string; origin: Origin };

export class Files {
  private all = new Map<string, Text | Uint8Array>();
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
    const found = this.all.get(path);
    return found instanceof Text ? found : undefined;
  }

  content(path: string): Content | undefined {
    const found = this.all.get(path);
    return found instanceof Text ? found.toString() : found;
  }

  /** The contents of all files, except those in the bin. */
  contents(): Contents {
    return new Map(this.paths().filter((path) => !binned(path)).map((path) => [path, this.content(path) ?? ""]));
  }

  open(contents: Contents): void {
    this.all = new Map([...contents].map(([path, content]) => [path, held(content)]));
    this.emit({ kind: "opened" });
  }

  edit(path: string, changes: ChangeSet, origin: Origin): void {
    const before = this.text(path);
    if (!before || changes.empty) return;
    this.all.set(path, changes.apply(before));
    this.emit({ kind: "edited", path, origin, before, changes });
  }

  /** Gives a file new content. Without any, the file is removed for good. */
  set(path: string, content: Content | undefined, origin: Origin = "command"): void {
    const before = this.text(path);
    if (before && typeof content === "string") return this.edit(path, difference(before.toString(), content), origin);
    if (content === undefined) this.all.delete(path);
    else this.all.set(path, held(content));
    this.emit({ kind: "replaced", path, origin });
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

  private emit(event: FilesEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}

export function isSame(a: Content | undefined, b: Content | undefined): boolean {
  return a instanceof Uint8Array && b instanceof Uint8Array ? indexedDB.cmp(a, b) === 0 : a === b;
}

function held(content: Content): Text | Uint8Array {
  return typeof content === "string" ? Text.of(content.split(/\r\n?|\n/)) : content;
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
  return ChangeSet.of({ from: start, to: before.length - end, insert: after.slice(start, after.length - end) }, before.length);
}
