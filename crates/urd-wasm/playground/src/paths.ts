// What a file's path says of it. Paths are relative to the world's folder, with `/` between their parts.

export const SOURCE = ".urd.md";
export const MAIN = `main${SOURCE}`;
export const SETTINGS = "urd.toml";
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
  return `${source.slice(0, -SOURCE.length)}.urd.lines`;
}

export function staysInside(path: string): boolean {
  return path.split("/").every((part) => !["", ".", ".."].includes(part));
}

export function typedPath(typed: string): string {
  const path = typed.trim().replaceAll("\\", "/").normalize();
  if (!staysInside(path) || binned(path) || /[:*?"<>|#]/.test(path)) throw new Error(`'${typed}' cannot be a file's name. Try one like places/cave.`);
  return path;
}

/** A name is that of a source, unless it has the ending of another kind of text. */
export function withEnding(path: string): string {
  return isText(path) && !path.endsWith(".md") ? path : path.replace(/(\.urd)?(\.md)?$/, SOURCE);
}

export function binPath(path: string): string {
  return `${BIN}/${Date.now()}-${randomId().slice(0, 4)}/${path}`;
}

/** For a path in the bin, where the file was, and until when. */
export function binned(path: string): { path: string; time: Date } | undefined {
  const [folder, stamp, ...rest] = path.split("/");
  return folder === BIN && stamp ? { path: rest.join("/"), time: new Date(Number.parseInt(stamp, 10)) } : undefined;
}

/** Makes a random ID. It avoids `randomUUID`, which a page that is served without HTTPS lacks. */
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
