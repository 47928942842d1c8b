// Saves a world, or a game, to files on the writer's computer.

import { strToU8, zipSync } from "fflate";
import { titleOf } from "urd-stage/protocol";
import type { Remote } from "../compiler/client";
import type { Contents, Files } from "../files";
import type { About } from "../game/place";
import { randomId } from "../paths";

const IDENTITY = "game-id.txt";
const IDENTITY_NOTE = `A downloaded game keeps its player's place under the name above, so a new version goes on from there.
Keep this file with the story. If you start another game from a copy, delete it there.`;

function download(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Several files go into a zip archive, which keeps their folders. */
export function saveFiles(name: string, contents: Contents): void {
  const [first, ...others] = contents;
  if (typeof first?.[1] === "string" && others.length === 0 && !first[0].includes("/")) return download(first[0], first[1]);
  const entries = [...contents].map(([path, content]): [string, Uint8Array] => [path, typeof content === "string" ? strToU8(content) : content]);
  download(`${name}.zip`, new Uint8Array(zipSync(Object.fromEntries(entries))));
}

/** `name` is the title of a world that has no `world:` line. */
export async function saveGame(name: string, files: Files, compiler: Remote): Promise<void> {
  const [game, response] = await Promise.all([compiler.ask("game"), fetch("game.txt")]);
  if (!game) throw new Error("No game was downloaded: the world must compile first.");
  if (!response.ok) throw new Error(`No game was downloaded: its page could not be fetched (${response.status}).`);
  const about: About = { id: identity(files), title: game.title ? titleOf(game.title) : name };
  // With no '<', nothing in the world can end its element. Indentation is only ever outside of texts.
  const parts: Record<string, string> = {
    WORLD: game.json.replaceAll(/\n */g, "").replaceAll("<", "\\u003c"),
    ABOUT: JSON.stringify(about).replaceAll("<", "\\u003c"),
    TITLE: about.title.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  };
  download(`${about.title}.html`, (await response.text()).replaceAll(/%(WORLD|ABOUT|TITLE)%/g, (_, part: string) => parts[part] ?? ""));
}

/** The ID under which a downloaded game keeps its player's place. It is in a file, so that it goes wherever the story goes. */
function identity(files: Files): string {
  const kept = files.text(IDENTITY)?.line(1).text.trim();
  if (kept) return kept;
  const id = randomId();
  files.replace(IDENTITY, `${id}\n\n${IDENTITY_NOTE}\n`);
  return id;
}
