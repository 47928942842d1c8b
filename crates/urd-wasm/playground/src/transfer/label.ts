// A saved archive has one file beside the world's own. It says what those files do not: the name, and the entry.

import type { Contents } from "../files";

const PATH = ".urd-playground.json";

export interface Label {
  name?: string;
  entry?: string;
}

export function withLabel(contents: Contents, { name, entry }: Label): Contents {
  return new Map([...contents, [PATH, `${JSON.stringify({ name, entry })}\n`]]);
}

/** Takes the label out of the files. One that cannot be read counts as empty. */
export function takeLabel(contents: Contents): Label {
  const content = contents.get(PATH);
  contents.delete(PATH);
  try {
    const { name, entry } = JSON.parse(
      content instanceof Uint8Array ? new TextDecoder().decode(content) : (content ?? ""),
    ) as Label;
    return {
      name: typeof name === "string" ? name : undefined,
      entry: typeof entry === "string" ? entry : undefined,
    };
  } catch {
    return {};
  }
}
