// Typing and renaming, in VS Code.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { eventually } from "urd-stage/testing";
import { startVsCode } from "./vscode";

const { open, stop } = await startVsCode();
after(stop);

const CAST =
  "---\ntypes:\n  Person [interactable]:\n    paid: bool = false\nentities:\n  @ferryman: Person\n---\n";
const MAIN =
  "---\nworld: ferry\nstart: Harbour Wall\nimport: ./cast.urd.md\n---\n# Harbour Wall\n[@ferryman]\n== fare\n@ferryman: Two coins.\n+ Pay\n  ? @ferryman.paid == false\n  > @ferryman.paid = true\n";
const TEST = "* Ferryman\n* Pay\n? @ferryman.paid == true\n";
const WORLD = {
  "main.urd.md": MAIN,
  "cast.urd.md": CAST,
  "fare.urd.test": TEST,
  "urd.toml": 'entry = "main.urd.md"\nschema = "full"\n',
};

test("the tutorial is typed key by key into an empty folder, and played", async (t) => {
  const blocks = [
    ...readFileSync("../../../../docs/tutorial.md", "utf8").matchAll(
      /^```(urd.*|toml)\n([^]*?)^```/gm,
    ),
  ];
  const of = (kind) => blocks.filter(([, info]) => info.startsWith(kind)).map(([, , text]) => text);
  const continued = blocks.findIndex(([, info]) => info.startsWith("urd continued"));
  const story = blocks[continued - 1][2] + blocks[continued][2];
  const code = await open(t);
  async function create(name, text) {
    await code.page.locator(".explorer-folders-view").hover();
    await code.page.getByRole("button", { name: "New File..." }).click();
    await code.page.locator(".explorer-item input").fill(name);
    await code.press("Enter");
    await code.page.locator(`[data-uri$="${name}"].focused`).waitFor();
    for (const line of text.trimEnd().split("\n")) {
      await code.type(line);
      // Whatever Enter has indented is typed over, or taken away on a blank line.
      await code.press("Enter", "Shift+Home", "Delete");
    }
    await code.press("Control+s");
    await eventually(() => code.read(name), text);
  }
  await create("urd.toml", of("toml")[0]);
  await create("bread.urd.test", of("urd-test")[0]);
  await create("main.urd.md", story);
  await code.command("Urd: Play");
  for (const label of [
    "Offer to sweep",
    "Look at the window",
    "Let it sleep",
    "Offer to sweep",
    "Ask for bread",
  ]) {
    const turns = await code.panel
      .locator(".options")
      .waitFor()
      .then(() => code.panel.locator(".picked").count());
    await code.pick(label);
    await eventually(() => code.panel.locator(".picked").count(), turns + 1);
  }
  await code.sees("You have earned it.");
  await code.sees("A cat is asleep among the trays.");
  await eventually(code.problems, [0, 0]);
});

test("Tab accepts a suggestion, and Enter makes a line, indented where a block begins", async (t) => {
  const code = await open(t, WORLD);
  // VS Code only keeps the indentation if Enter comes before it has coloured the line above.
  const type = (text) => code.page.keyboard.type(text, { delay: 150 });
  await code.edit("main.urd.md");
  await code.press("Control+End");
  await type("+ Ask\n@fer");
  await code.suggests("ferryman");
  await code.press("Tab");
  await type(": No.\n\n+ Bye -> end\n+ Stay\nYou stay.\n? if @ferryman.paid == true\nHe nods.\n");
  await code.press("Shift+Tab", "Shift+Tab");
  await type("# Harbour\n-> up: Harbour");
  await code.suggests("Harbour Wall");
  await type("\n\nGulls.\n");
  await code.press("Control+s");
  const typed =
    "+ Ask\n  @ferryman: No.\n\n+ Bye -> end\n+ Stay\n  You stay.\n  ? if @ferryman.paid == true\n    He nods.\n# Harbour\n-> up: Harbour\n\nGulls.\n";
  await eventually(() => code.read("main.urd.md"), MAIN + typed);
});

test("a renamed file keeps its ending and its import, and a renamed name reaches the tests", async (t) => {
  const code = await open(t, WORLD);
  await code.edit("fare.urd.test");
  await code.press("Control+End");
  await code.type("* Swim");
  await eventually(code.problems, [1, 0]);
  await code.press("Shift+Home", "Delete");
  await eventually(code.problems, [0, 0]);
  assert.equal((await code.page.locator("#status\\.editor\\.mode").innerText()).trim(), "Urd test");

  for (const [from, to] of [
    ["cast", "people"],
    ["people", "folk"],
  ]) {
    await code.renameSource(from, to);
  }
  await code.edit("main.urd.md");
  for (const [line, column, name] of [
    [9, 3, "boatman"],
    [10, 4, "Hand over the coins"],
  ]) {
    await code.goTo(line, column);
    await code.press("F2");
    await code.page.locator(".rename-box input").fill(name);
    await code.press("Enter");
    await code.line(name.split(" ")[0]).waitFor();
  }
  await code.command("File: Save All");
  await eventually(
    () => code.read("fare.urd.test"),
    "* Boatman\n* Hand over the coins\n? @boatman.paid == true\n",
  );
  await eventually(() => code.read("main.urd.md"), /^import: \.\/folk\.urd\.md$/m);
  await eventually(code.problems, [0, 0]);
});

test("Home and Enter move an indented line down as it is, and a cue shows its values", async (t) => {
  const story =
    "---\ncues:\n  sound:\n    name: string\n    volume: num = 1\n---\n== a\n+ Pay\n  > sound bell\n";
  const code = await open(t, { ...WORLD, "main.urd.md": story });
  await code.edit("main.urd.md");
  await code.page.getByText("Play from here").waitFor();
  await code.goTo(9, 8);
  await code.press("Home", "Enter", "End");
  await code.type(", ");
  await eventually(
    () => code.page.locator(".parameter-hints-widget .parameter.active").innerText(),
    "volume: num = 1",
  );
  await code.press("Control+s");
  await eventually(() => code.read("main.urd.md"), /\+ Pay\n *\n {2}> sound bell, \n$/);
});

test("a line file follows its source, and urd.toml follows the entry through its unsaved text", async (t) => {
  const files = {
    "main.urd.md": "== a\nHi.\n",
    "main.urd.lines": "urd-lines 1\n",
    "urd.toml": 'schema = "full"\n',
  };
  const code = await open(t, files, { user: { "files.refactoring.autoSave": false } });
  await code.edit("main.urd.md");
  await code.page.getByText("Play from here").waitFor();
  await code.edit("urd.toml");
  await code.type("# Ours.\n");
  for (const [from, to] of [
    ["main", "tale"],
    ["tale", "saga"],
  ]) {
    await code.renameSource(from, to);
    await code.inExplorer(`${to}.urd.lines`).waitFor();
  }
  await code.command("File: Save All");
  await eventually(
    () => code.read("urd.toml"),
    'entry = "saga.urd.md"\n# Ours.\nschema = "full"\n',
  );
});

test("markers keep their colour in the light theme, and no letter gets a box", async (t) => {
  const prose = "It’s late – “да”, said Борис, с a shrug.";
  const code = await open(
    t,
    { "main.urd.md": `# Quay\n${prose}\n== talk\n* Wave\n  -> nowhere\n+ Go -> end\n` },
    { user: { "workbench.colorTheme": "Default Light Modern" } },
  );
  const colour = (text) =>
    code.page
      .locator(".view-line span span", { hasText: text })
      .first()
      .evaluate((span) => getComputedStyle(span).color);
  await code.edit("main.urd.md");
  await eventually(code.problems, [1, 0]);
  // Only the server's colours set a choice's label apart.
  await eventually(async () => (await colour("Wave")) === (await colour("shrug")), false);
  const grey = /^rgb\((\d+), \1, \1\)$/;
  assert.match(await colour("shrug"), grey);
  for (const marker of ["#", "==", "*", "->"]) {
    assert.doesNotMatch(await colour(marker), grey, marker);
  }
  assert.equal(await code.page.locator(".unicode-highlight").count(), 0);
});

test("the message about a missing program says what to do, and goes when that is done", async (t) => {
  const code = await open(
    t,
    { "main.urd.md": "# Quay\n-> up: Nowhere\n" },
    { machine: { "urd.server.path": "/nowhere/urd" } },
  );
  await code.edit("main.urd.md");
  await eventually(
    code.notifications,
    /there is no program '\/nowhere\/urd'\. Empty the setting urd\.server\.path/,
  );
  await code.page.locator(".notification-list-item-message a").click();
  await code.page.locator('.setting-item-contents[data-key="urd.server.path"] input').fill("");
  await code.press("Tab");
  await eventually(code.problems, [1, 0]);
  await eventually(code.notifications, "");
});
