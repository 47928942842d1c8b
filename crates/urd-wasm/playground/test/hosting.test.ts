// Plays the script that every binding plays. `test_data/harbour/README.md` describes it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { play } from "../../../urd-build/tests/awkward/use";

const urd = createRequire(import.meta.url)("../../pkg/node");
const HARBOUR = "../../../test_data/harbour";

const read = (word) => (/^(\d+|true|false)$/.test(word) ? JSON.parse(word) : word);
const spellValues = (values) =>
  Object.entries(values)
    .map(([name, value]) => `, ${name}: ${value}`)
    .join("");
const spellTyped = ({ name, type }) => (type ? `${name}: ${type}` : name);

function spellStep(game) {
  const step = game.step();
  if (step.kind === "over") return "over";
  if (step.kind === "menu") {
    return `menu ${game
      .options()
      .map(({ id }) => id)
      .join(" ")}`;
  }
  if (step.kind === "question") return `question ${step.question}${spellValues(step.with)}`;
  const { cue, name, text, cues = [] } = step.beat;
  if (cue) return `cue ${cue}${spellValues(step.beat.with)}`;
  return `line ${name ? `${name}: ` : ""}${text}${cues.map((inner) => ` +${inner.cue}`).join("")}`;
}

function list({ sections, cues, questions, hosted, entities }) {
  const spellCall = ({ name, result, parameters }) =>
    [{ name, type: result }, ...parameters].map(spellTyped).join(", ");
  return [
    ...sections.map((id) => `section ${id}`),
    ...cues.map((cue) => `cue ${spellCall(cue)}`),
    ...questions.map((question) => `question ${spellCall(question)}`),
    ...hosted.map((value) => `hosted ${spellTyped(value)}`),
    ...entities.map((entity) => `entity ${spellTyped(entity)}`),
  ].join("\n  ");
}

function run(game, [command, first, second]) {
  if (command === "list") return list(game.worldInterface());
  if (command === "get") return game.get(first);
  const commands = {
    set: () => game.set(first, read(second)),
    open: () => game.openSection(first),
    aside: () => game.aside(first),
    pick: () => game.pick(first),
    answer: () => game.answer(read(first)),
    next: () => game.advance(),
    reload: () => game.load(game.save()),
  };
  try {
    commands[command]();
  } catch (error) {
    return `refused: ${error.kind.replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`)}`;
  }
  return `${game.isInAside() ? "aside " : ""}${spellStep(game)}`;
}

test("JavaScript plays the script", () => {
  const workspace = new urd.Workspace("main.urd.md");
  workspace.setFile("main.urd.md", readFileSync(`${HARBOUR}/main.urd.md`, "utf8"));
  const game = urd.Game.stepping(workspace.output("full"), 1);
  const script = readFileSync(`${HARBOUR}/script.txt`, "utf8");
  const commands = script.split("\n").filter((line) => /^\S/.test(line));
  assert.equal(
    commands.map((line) => `${line}\n  ${run(game, line.split(" "))}\n`).join(""),
    script,
  );
});

test("a game plays through the bindings of its story", () => {
  const game = urd.Game.stepping(readFileSync("../../urd-build/tests/awkward/story.json", "utf8"));
  assert.deepEqual(play(game), ["tea 赤", "नमस्ते", "Won, under a sky that is rain."]);
});

test("a host sets properties, moves entities, and is told what is wrong with a value", () => {
  const workspace = new urd.Workspace("main.urd.md", "full");
  const front =
    "---\ntypes:\n  Cat [hosted, container]:\n    ~lives: int = 9\nentities:\n  @tom: Cat\n  @kit: Cat\n---\n";
  workspace.setFile("main.urd.md", `${front}# Sill\n`);
  const game = new urd.Game(workspace.output("full"));
  game.setProperty("tom", "lives", 3);
  game.moveToLocation("tom", "sill");
  game.moveIntoEntity("kit", "tom");
  assert.deepEqual(
    [game.property("tom", "lives"), game.isHidden("tom", "lives"), game.isDestroyed("tom")],
    [3, true, false],
  );
  assert.deepEqual(
    [game.container("tom"), game.container("kit")],
    [{ location: "sill" }, { entity: "tom" }],
  );
  game.moveToNowhere("kit");
  assert.equal(game.container("kit"), null);
  for (const value of [Number.NaN, undefined, {}, 1n, "three"]) {
    assert.throws(() => game.set("tom.lives", value), { kind: "wrongValue" });
  }
});
