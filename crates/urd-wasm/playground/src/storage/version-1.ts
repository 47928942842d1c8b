// Version 1 of the storage: one world, as one item of `localStorage`.

import type { Contents } from "../files";
import { notice } from "../notices";
import { MAIN } from "../paths";

const KEY = "urd-playground";

export interface OldWorld {
  contents: Contents;
  entry?: string;
  /** To be called once the world is kept elsewhere. */
  forget: () => void;
}

export function oldWorld(): OldWorld | undefined {
  const text = stored();
  if (text === null) return undefined;
  const contents = parse(text);
  // A page of that version may still be open, and have written more.
  const forget = (): void => void (stored() === text && localStorage.removeItem(KEY));
  return { contents, entry: contents.has(MAIN) ? MAIN : undefined, forget };
}

function stored(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

function parse(text: string): Contents {
  try {
    const { files } = JSON.parse(text) as { files: [string, string][] };
    if (
      files.length === 0 ||
      files.some((file) => file.length !== 2 || file.some((part) => typeof part !== "string"))
    ) {
      throw new Error("no files");
    }
    return new Map(files);
  } catch {
    notice("files", "What this browser had kept is damaged. It is in the file recovered.txt.");
    return new Map([
      [MAIN, ""],
      ["recovered.txt", text],
    ]);
  }
}
