// Reads a world from files on the writer's computer.

import { type UnzipFileInfo, strFromU8, strToU8, unzipSync } from "fflate";
import { messageOf } from "urd-stage/dom";
import { type Content, contentOf, decode } from "../encoding";
import type { Contents } from "../files";
import { SOURCE, isSource, staysInside } from "../paths";

const MAX_BYTES = 500e6;
/** What a computer puts into folders and archives by itself. */
const LITTER = /(^|\/)(__MACOSX\/|\.DS_Store$|Thumbs\.db$|\._)/;
const HISTORY = /(^|\/)\.git\//;

/** An archive or a folder. */
export interface Bundle {
  name: string;
  /** The outer folders that held all of the files, with a final `/`. */
  folder: string;
  contents: Contents;
  /** Git's own folder was left out. */
  hadHistory: boolean;
}

export function isArchive({ name }: File): boolean {
  return name.toLowerCase().endsWith(".zip");
}

/** Whether a file is a part of an ink or a Yarn story. */
export function isImportable(path: string): boolean {
  return /\.(ink|yarn|yarnproject)$/i.test(path);
}

export async function readArchive(file: File): Promise<Bundle> {
  let bytes = 0;
  let hadHistory = false;
  const filter = ({ name, originalSize }: UnzipFileInfo): boolean => {
    hadHistory ||= HISTORY.test(pathIn(name));
    if (!isWanted(pathIn(name))) return false;
    bytes += originalSize;
    if (bytes > MAX_BYTES) throw new Error(`it holds more than ${MAX_BYTES / 1e6} MB`);
    return true;
  };
  let entries: Record<string, Uint8Array>;
  try {
    entries = unzipSync(await bytesOf(file), { filter });
  } catch (error) {
    throw new Error(`${file.name} cannot be unpacked: ${messageOf(error)}`, { cause: error });
  }
  const name = file.name.replace(/( ?\(\d+\))?\.zip$/i, "");
  return bundle(
    name,
    Object.entries(entries).map(([path, data]) => [pathIn(path), data]),
    hadHistory,
  );
}

export async function readFolder(picked: File[]): Promise<Bundle> {
  const wanted = picked.filter((file) => isWanted(file.webkitRelativePath));
  const name = picked[0]?.webkitRelativePath.split("/")[0] ?? "";
  if (wanted.reduce((bytes, { size }) => bytes + size, 0) > MAX_BYTES) {
    throw new Error(`${name} holds more than ${MAX_BYTES / 1e6} MB`);
  }
  const entries = await Promise.all(
    wanted.map(async (file): Promise<[string, Uint8Array]> => [
      file.webkitRelativePath.normalize(),
      await bytesOf(file),
    ]),
  );
  return bundle(
    name,
    entries,
    picked.some((file) => HISTORY.test(file.webkitRelativePath)),
  );
}

/** Reads single files, by their names. Of two copies of a file, the newer gets the name. */
export async function readLoose(picked: File[]): Promise<Contents> {
  const newestFirst = picked.toSorted((a, b) => b.lastModified - a.lastModified);
  const data = await Promise.all(newestFirst.map(bytesOf));
  const hasSource = picked.some(({ name }) => isSource(meantName(name)) || isImportable(name));
  const contents: Contents = new Map();
  for (const [index, file] of newestFirst.entries()) {
    const meant = hasSource
      ? meantName(file.name)
      : meantName(file.name).replace(/\.(md|txt)$/i, SOURCE);
    const name = contents.has(meant) ? meant.replace(/^[^.]*/, `$&-${index + 1}`) : meant;
    contents.set(name, checkedContent(name, data[index] ?? new Uint8Array()));
  }
  return contents;
}

/** A file's name without the number that a browser gives a second download, or the `.txt` that a text editor adds. */
function meantName(name: string): string {
  return name
    .normalize()
    .replace(
      /(^|\.)urd(?: ?\(\d+\)|[- ]\d+)?\.(md|test|lines|toml)(?:\.txt)?$/i,
      (_, dot: string, ending: string) => `${dot}urd.${ending.toLowerCase()}`,
    );
}

async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

function isWanted(path: string): boolean {
  return !path.endsWith("/") && !LITTER.test(path) && !HISTORY.test(path);
}

/** Mends a path from an archive. Windows may write `\`, and macOS writes UTF-8 without saying so. */
function pathIn(name: string): string {
  const asUtf8 = strFromU8(strToU8(name, true));
  const isMisread = !/[\u0100-\uffff]/.test(name) && !asUtf8.includes("\ufffd");
  return (isMisread ? asUtf8 : name).replaceAll("\\", "/").replace(/^\.\//, "").normalize();
}

/** Makes a bundle of files, and takes off any outer folders that hold all of them. */
function bundle(
  name: string,
  entries: [string, Uint8Array][],
  hadHistory: boolean,
  outer = "",
): Bundle {
  const stray = entries.find(([path]) => !staysInside(path));
  if (stray) throw new Error(`'${stray[0]}' lies outside of ${name}`);
  if (!entries.some(([path]) => isSource(path) || isImportable(path))) {
    throw new Error(`there is no ${SOURCE}, .ink or .yarn file in ${name}`);
  }
  const folder = /^[^/]+\//.exec(entries[0]?.[0] ?? "")?.[0];
  if (folder && entries.every(([path]) => path.startsWith(folder))) {
    return bundle(
      name,
      entries.map(([path, bytes]) => [path.slice(folder.length), bytes]),
      hadHistory,
      outer + folder,
    );
  }
  return {
    name,
    folder: outer,
    contents: new Map(entries.map(([path, bytes]) => [path, checkedContent(path, bytes)])),
    hadHistory,
  };
}

/** A source must be text. Any other file that is none stays as it is. */
function checkedContent(path: string, bytes: Uint8Array): Content {
  const content = contentOf(path, bytes);
  if (isSource(path) && content instanceof Uint8Array && !decode(path, content)) {
    throw new Error(`${path} is not text in UTF-8`);
  }
  return content;
}
