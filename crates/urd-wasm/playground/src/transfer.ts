// Between the page and files on the writer's computer.

import { strToU8, unzipSync, zipSync } from "fflate";
import type { Files } from "./storage";

function download(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Several files go into a zip archive, which keeps their folders. */
export function saveFiles(files: Files): void {
  const [first, ...others] = files;
  if (first && others.length === 0 && !first[0].includes("/")) {
    download(...first);
    return;
  }
  const archive = zipSync(Object.fromEntries([...files].map(([path, text]) => [path, strToU8(text)])));
  download("world.zip", new Uint8Array(archive));
}

export async function saveGame(world: string): Promise<void> {
  const response = await fetch("game.txt");
  if (!response.ok) throw new Error(`its page could not be fetched (${response.status})`);
  // With no '<', nothing in the world can end its element. Indentation is only ever outside of texts.
  const safe = world.replaceAll(/\n */g, "").replaceAll("<", "\\u003c");
  const name = /"name": "([a-z0-9-]+)"/.exec(world)?.[1] ?? "world";
  download(`${name}.html`, (await response.text()).replace("%WORLD%", () => safe));
}

function decode(name: string, bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replaceAll(/\r\n?/g, "\n");
  } catch {
    throw new Error(`${name} is not text in UTF-8`);
  }
}

function unpack(archive: Uint8Array): [string, string][] {
  const isSource = ({ name }: { name: string }): boolean => /(\.urd\.md|\.urd\.test|urd\.toml)$/.test(name) && !/(^|\/)(\.|__MACOSX)/.test(name);
  const entries = Object.entries(unzipSync(archive, { filter: isSource }));
  const folder = /^[^/]+\//.exec(entries[0]?.[0] ?? "")?.[0] ?? "";
  const start = entries.every(([path]) => path.startsWith(folder)) ? folder.length : 0;
  return entries.map(([path, bytes]) => [path.slice(start), decode(path, bytes)]);
}

export async function readFiles(picked: File[]): Promise<Files> {
  const read = async (file: File): Promise<[string, string][]> => {
    const bytes = new Uint8Array(await file.arrayBuffer());
    return file.name.toLowerCase().endsWith(".zip") ? unpack(bytes) : [[file.name, decode(file.name, bytes)]];
  };
  const files = new Map((await Promise.all(picked.map(read))).flat());
  if (![...files.keys()].some((path) => path.endsWith(".urd.md"))) throw new Error("there is no .urd.md file among them");
  return files;
}
