// The packed npm package works in a project outside this repository, with Vite and with TypeScript.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";
import { build, createServer, preview } from "vite";
import { eventually, findChromium } from "urd-stage/testing";

const root = mkdtempSync(join(tmpdir(), "urd-bundler-"));
const npm = (...args) => execFileSync("npm", args, { cwd: root, encoding: "utf8", stdio: "pipe" });
const vite = {
  root,
  logLevel: "error",
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" },
};

const MAIN = String.raw`
import initCompiler, { Workspace } from "urd-wasm";
import initRuntime, { Game } from "urd-wasm/runtime";

await Promise.all([initCompiler(), initRuntime()]);
const workspace = new Workspace("main.urd.md", "full");
workspace.setFile("main.urd.md", "== pier\n+ Wait\n  More gulls.\n");
const game = new Game(workspace.output("full")!);
game.pick(game.options()[0].id);
document.title = JSON.stringify(game.events());
`;

before(() => {
  writeFileSync(join(root, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(root, "index.html"), '<script type="module" src="/main.ts"></script>');
  writeFileSync(join(root, "main.ts"), MAIN);
  const packed = npm("pack", resolve("../pkg")).trim();
  npm("install", "--offline", "--no-audit", "--no-fund", `./${packed}`);
});
after(() => rmSync(root, { recursive: true }));

async function assertPlays(server) {
  const browser = await chromium.launch({ executablePath: findChromium() });
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await eventually(() => page.title(), '[{"text":"More gulls."}]');
  } finally {
    await browser.close();
    await server.close();
  }
}

test("it plays in Vite's development server", async () => {
  const server = await createServer(vite);
  await assertPlays(await server.listen());
});

test("it plays in what Vite builds", async () => {
  await build(vite);
  await assertPlays(await preview(vite));
});

test("its types compile for es2022", () => {
  const flags =
    "--noEmit --strict --target es2022 --module esnext --moduleResolution bundler".split(" ");
  const run = spawnSync(resolve("../../node_modules/.bin/tsc"), [...flags, "main.ts"], {
    cwd: root,
    encoding: "utf8",
  });
  assert.deepEqual([run.stdout, run.status], ["", 0]);
});

test("Node.js needs no init", () => {
  const { compile_source } = createRequire(join(root, "main.cjs"))("urd-wasm");
  assert.equal(JSON.parse(compile_source("# Yard\nMud.\n")).success, true);
});
