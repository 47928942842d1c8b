// What a file's path says of it. Paths are relative to the world's folder, with `/` between their parts.

import { TEST_ENDING, isPortableName, testFileName } from "urd-stage/names";

export const SOURCE = ".urd.md";
export const MAIN = `main${SOURCE}`;
export const SETTINGS = "urd.toml";
export const GAME_ID = "game-id.txt";
const LINE_FILE = ".urd.lines";
/** What is deleted or replaced stays in the world, in `BIN/TIME/PATH`. So it is kept as safely as any file. */
const BIN = ".deleted";

export function isSource(path: string): boolean {
  return path.endsWith(SOURCE);
}

/** Whether a file is a kind of text that the editor shows. Any other is kept byte for byte. */
export function isText(path: string): boolean {
  return /\.(md|urd\.test|urd\.lines|toml|po|txt)$/i.test(path);
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function lineFileOf(source: string): string {
  return source.slice(0, -SOURCE.length) + LINE_FILE;
}

export function isLineFile(path: string): boolean {
  return path.endsWith(LINE_FILE);
}

/** Whether a file is found by its name, and would lose its meaning under another. */
export function hasFixedName(path: string): boolean {
  return (
    nameOf(path) === SETTINGS ||
    path === GAME_ID ||
    isLineFile(path) ||
    /(^|\/)locale\/.*\.po$/.test(path)
  );
}

export function folderOf(path: string): string {
  return path.slice(0, path.length - nameOf(path).length);
}

export function staysInside(path: string): boolean {
  return path.split("/").every((part) => !["", ".", ".."].includes(part));
}

export function typedPath(typed: string): string {
  const path = typed.trim().replaceAll("\\", "/").normalize();
  if (!path.split("/").every(isPortableName) || path.includes("#")) {
    throw new Error(`'${typed}' cannot be a file's name. Try one like places/cave.`);
  }
  return path;
}

/** A name is that of a source, unless it has the ending of another kind of text. */
export function withEnding(path: string): string {
  return isText(path) && !path.endsWith(".md") ? path : path.replace(/(\.urd)?(\.md)?$/, SOURCE);
}

/** The path that a writer means who types a new name for a file. A source stays a source, and a test a test. */
export function renamedPath(from: string, typed: string): string {
  const path = typedPath(typed);
  if (isSource(from)) return path.replace(/(\.urd)?(\.md)?$/, SOURCE);
  if (from.endsWith(TEST_ENDING)) return testFileName(path);
  if (hasFixedName(path)) {
    throw new Error(`Urd reads a file of the name ${path} as one of its own. Choose another.`);
  }
  return path;
}

export function binPath(path: string): string {
  return `${BIN}/${Date.now()}-${randomId().slice(0, 4)}/${path}`;
}

/** For a path in the bin, where the file was, and until when. */
export function binned(path: string): { path: string; time: Date } | undefined {
  const [folder, stamp, ...rest] = path.split("/");
  return folder === BIN && stamp
    ? { path: rest.join("/"), time: new Date(Number.parseInt(stamp, 10)) }
    : undefined;
}

/** Makes a random ID. It avoids `randomUUID`, which a page that is served without HTTPS lacks. */
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
}
