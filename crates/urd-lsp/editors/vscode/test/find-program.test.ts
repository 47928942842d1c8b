import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { findProgram } from "../src/find-program";

const home = mkdtempSync(join(tmpdir(), "urd-"));
after(() => rmSync(home, { recursive: true }));

function install(...parts: string[]) {
  const path = join(home, ...parts);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "");
  return path;
}

const system = { env: { PATH: join(home, "tools") }, home, isWindows: false };

test("a name is looked for on the PATH, and then where Cargo installs", () => {
  assert.equal(findProgram("urd-lsp", system), undefined);
  const cargo = install(".cargo", "bin", "urd-lsp");
  assert.equal(findProgram("urd-lsp", system), cargo);
  const onPath = install("tools", "urd-lsp");
  assert.equal(findProgram("urd-lsp", system), onPath);
});

test("a path must be a file, and may start at home or leave out .exe", () => {
  const program = install("own", "server.exe");
  assert.equal(findProgram("~/own/server", { ...system, isWindows: true }), program);
  assert.equal(findProgram(dirname(program), system), undefined);
});
