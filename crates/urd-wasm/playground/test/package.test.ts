// Under Node, the package gives what the native programs give.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

const urd = createRequire(import.meta.url)("../../pkg/node");
const EXAMPLE = "../../../test_data/lighthouse";
const native = (args, input = "") =>
  execFileSync("cargo", ["run", "--quiet", "-p", "urd-cli", "--", ...args], {
    input,
    encoding: "utf8",
    stdio: "pipe",
  });

function example() {
  const workspace = new urd.Workspace("main.urd.md");
  for (const path of readdirSync(EXAMPLE, { recursive: true }).filter((it) =>
    /\.(md|toml|lines|po)$/.test(it),
  )) {
    workspace.setFile(path, readFileSync(join(EXAMPLE, path), "utf8"));
  }
  return workspace;
}

test("the output is the same, in both schemas", () => {
  assert.equal(example().output("full"), native([`${EXAMPLE}/main.urd.md`, "--schema", "full"]));
  const [text, path] = [
    "# Yard\n== talk\n* Wave\n  Hello.\n",
    join(mkdtempSync(join(tmpdir(), "urd-")), "main.urd.md"),
  ];
  writeFileSync(path, text);
  const plain = new urd.Workspace("main.urd.md");
  plain.setFile("main.urd.md", text);
  assert.equal(plain.output("v1"), native([path, "--schema", "v1"]));
});

test("games are the same", () => {
  for (const seed of [0, 7, 123456]) {
    const game = new urd.Game(example().output("full"), seed);
    const [turns, picks] = [[{ events: game.events(), options: game.options() }], []];
    while (picks.length < 200 && !game.hasEnded()) {
      picks.push(game.options()[(picks.length * picks.length + seed) % game.options().length].id);
      game.pick(picks.at(-1));
      turns.push({ events: game.events(), options: game.options() });
    }
    const lines = native(
      ["play", `${EXAMPLE}/main.urd.md`, "--json", `--seed=${seed}`],
      picks.join("\n"),
    );
    assert.deepEqual(
      turns,
      lines
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    );
  }
});

test("a host gets cues, manners and values", () => {
  const workspace = new urd.Workspace("main.urd.md", "full");
  const front =
    "---\ntypes:\n  Cat:\n    lives: int = 9\nentities:\n  @tom: Cat\ncues:\n  purr:\n    times: int\n---\n";
  workspace.setFile(
    "main.urd.md",
    `${front}== sill\n> purr @tom.lives - 7\n@tom (smug): {@tom.lives} left.\n`,
  );
  assert.deepEqual(new urd.Game(workspace.output("full")).events(), [
    { cue: "purr", with: { times: 2 } },
    { speaker: "tom", name: "Tom", text: "9 left.", manner: "smug" },
  ]);
});

test("a host reads a variable, and finds a cue's place in a JavaScript string", () => {
  const workspace = new urd.Workspace("main.urd.md");
  const front = "---\nvariables:\n  lives: 9\ncues:\n  purr:\n---\n";
  workspace.setFile(
    "main.urd.md",
    `${front}== sill\n> lives - 1\n🐈é{> purr} sleeps.\n+ 🐈{> purr} wakes\n`,
  );
  const game = new urd.Game(workspace.output("full"));
  const { text, cues } = game.events().at(-1);
  const [option] = game.options();
  assert.equal(text.slice(0, cues[0].at), "🐈é");
  assert.equal(option.label.slice(0, option.cues[0].at), "🐈");
  assert.equal(game.get("lives"), 8);
  assert.throws(() => game.get("tails"), /tails/);
});

test("a host gets a world in a language, and the ID of each line and option", () => {
  const workspace = example();
  workspace.setLanguage("fr");
  assert.equal(workspace.output("full"), native([`${EXAMPLE}/main.urd.md`, "--language", "fr"]));
  const game = new urd.Game(workspace.output("full"));
  const translation = readFileSync(`${EXAMPLE}/locale/fr.po`, "utf8");
  const [event, [option]] = [game.events().find((it) => it.text), game.options()];
  for (const [id, text] of [
    [event.line, event.text],
    [option.line, option.label],
  ]) {
    assert.equal(translation.split(`msgctxt "${id}"`)[1].split("\n")[2], `msgstr "${text}"`);
  }
  workspace.setFile("locale/fr.po", "\nmsgid");
  assert.deepEqual(
    workspace.diagnostics().map((it) => [it.code, it.path, it.range.start.line]),
    [["URD703", "locale/fr.po", 1]],
  );
});

test("the three functions keep their shape", () => {
  const [text, path] = [
    "# Yard\n-> on: Yard\n",
    join(mkdtempSync(join(tmpdir(), "urd-")), "playground.urd.md"),
  ];
  writeFileSync(path, text);
  assert.deepEqual(JSON.parse(urd.compile_source(text)), {
    ...JSON.parse(native(["facts", path])),
    world: native([path]),
  });
  assert.equal(JSON.parse(urd.compile_source("# Yard\n-> on: Nowhere\n")).world, null);
  assert.deepEqual(JSON.parse(urd.parse_only("# Yard\n-> on: Nowhere\n")), {
    success: true,
    diagnostics: [],
  });
  assert.equal(JSON.parse(urd.parse_only("---\n")).diagnostics[0].code, "URD101");
  assert.equal(`urd ${urd.compiler_version()}\n`, native(["--version"]));
});

test("positions count UTF-16 units, and an edit checks one file", () => {
  const workspace = example();
  workspace.setFile(
    "cast.urd.md",
    `${readFileSync(`${EXAMPLE}/cast.urd.md`, "utf8")}\n== aside\n+ 🐈 Go -> asid\n`,
  );
  const [{ range, path }] = workspace.diagnostics();
  const { line, character } = range.start;
  assert.deepEqual([path, character, range.end.character], ["cast.urd.md", 11, 15]);
  assert.equal(workspace.completions(path, line, 13).items[0].label, "aside");
  const before = workspace.filesChecked();
  workspace.edit(path, line, 15, line, 15, "e");
  assert.deepEqual([workspace.diagnostics(), workspace.filesChecked() - before], [[], 1]);
  assert.equal(workspace.hover(path, line, 12).lines[0], "Section: cast/aside");
});

test("bad input throws, and the module goes on", () => {
  assert.throws(() => new urd.Game("{"), /JSON|line/);
  assert.throws(() => new urd.Game(example().output("full")).pick("fly"), /fly/);
  assert.throws(() => example().edit("gone.urd.md", 0, 0, 0, 0, "x"), /gone.urd.md/);
  const deep = Array.from(
    { length: 200 },
    (_, depth) => `${" ".repeat(depth)}? player.x == 1\n${" ".repeat(depth + 1)}Text.\n`,
  );
  assert.equal(JSON.parse(urd.compile_source(`# Yard\n${deep.join("")}`)).success, false);
});

test("what is no string is refused by name", () => {
  const world = example().output("full");
  assert.throws(
    () => new urd.Game(JSON.parse(world)),
    /^TypeError: Urd expects a string here, and was given an object. Give a world/,
  );
  assert.throws(() => new urd.Game(Buffer.from(world)), /as its text/);
  const game = new urd.Game(world);
  assert.throws(() => game.pick(0), /expects a string here, and was given 0\.$/);
  assert.throws(() => game.pick(), /was given undefined\.$/);
  game.pick(game.options()[0].id);
});

test("the runtime alone is under 265 kB gzipped", () => {
  const sizes = ["urd_runtime_bg.wasm", "urd_runtime.js"].map(
    (name) => gzipSync(readFileSync(`../pkg/runtime/${name}`)).length,
  );
  assert.ok(sizes[0] + sizes[1] < 265_000, String(sizes));
});
