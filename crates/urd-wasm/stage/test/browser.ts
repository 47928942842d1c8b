// For the tests of both of the stage's hosts.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const PATIENCE = Number(process.env.PATIENCE ?? 60_000);

const onPath = (name) =>
  process.env.PATH.split(delimiter)
    .map((dir) => join(dir, name))
    .find(existsSync);

export const findChromium = () => process.env.CHROMIUM ?? onPath("chromium");
export const findFirefox = () => process.env.FIREFOX ?? onPath("firefox-esr") ?? onPath("firefox");

/** Asks again until the answer is `expected`, or matches it. */
export async function eventually(ask, expected) {
  for (const deadline = Date.now() + PATIENCE; ; await sleep(50)) {
    try {
      return (expected instanceof RegExp ? assert.match : assert.deepEqual)(await ask(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
