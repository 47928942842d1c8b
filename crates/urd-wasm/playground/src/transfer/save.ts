// Saves a world to the writer's computer, so that it opens again as the same world with the same bytes.

import { strToU8, zipSync } from "fflate";
import { download } from "urd-stage/dom";
import type { Contents } from "../files";
import type { World } from "../storage/shelf";
import { withLabel } from "./label";

export function saveFiles({ name, entry, folder = "" }: World, contents: Contents): void {
  const archive: Record<string, Uint8Array> = {};
  for (const [path, content] of withLabel(contents, { name, entry })) {
    archive[folder + path] = typeof content === "string" ? strToU8(content) : content;
  }
  download(`${name}.zip`, new Uint8Array(zipSync(archive)));
}
