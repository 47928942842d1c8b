// The programmer's tutorial works as it is written.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { eventually, newBrowser, url } from "./writer";

const { Workspace } = createRequire(import.meta.url)("../../pkg/node");
const PAGE = readFileSync("../../../docs/dialogue-box.md", "utf8");
const fenced = (info) => PAGE.split(`\n\`\`\`${info}\n`)[1].split("\n```")[0];

test("its page plays its story, with a cue, a question and a hosted value", async (t) => {
  const workspace = new Workspace("main.urd.md", "full");
  workspace.setFile("main.urd.md", fenced("urd full"));
  const page = await (await newBrowser(t)).newPage();
  const sounds = [];
  page.on("console", (message) => sounds.push(message.text()));
  await page.route("**/box/", (route) =>
    route.fulfill({ contentType: "text/html", body: fenced("html") }),
  );
  await page.route("**/main.urd.json", (route) =>
    route.fulfill({ body: workspace.output("full") }),
  );
  await page.route("**/node_modules/urd-wasm/**", (route) =>
    route.fulfill({
      path: route
        .request()
        .url()
        .replace(/.*urd-wasm/, "../pkg"),
    }),
  );
  await page.goto(`${url}box/`);

  await eventually(() => page.innerText("#line"), "Mara: You have 5 coins, I see.");
  for (const name of ["Next", "Play dice for the lamp", "Lose", "Next", "Walk on"]) {
    await page.getByRole("button", { name }).click();
  }
  await eventually(() => page.innerText("#line"), "The talk is over, and the player has 4 coins.");
  assert.deepEqual(
    sounds.filter((text) => text.startsWith("Play")),
    ["Play the sound bell", "Play the sound coins"],
  );
});
