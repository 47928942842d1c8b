// The play panel, Explore, the Testing view and New world, in VS Code.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { eventually } from "urd-stage/testing";
import { startVsCode } from "./vscode";

const { open, stop } = await startVsCode();
after(stop);

const HOSTILE = `<img src="x" onerror="document.body.remove()">`;
const MAIN = `---
world: ferry
types:
  Boat:
    holed: bool = false
    gilded: bool = false
entities:
  @boat: Boat
---
== quay
Fog. ${HOSTILE}
+ Wait
  A gull lands.
* Hole the boat
  > @boat.holed = true
  Water comes in.
+ Cross
  ? @boat.holed == false
  ! It would sink.
  -> end
+ Sell the boat
  ? @boat.gilded == true
`;
const WORLD = { "main.urd.md": MAIN, "urd.toml": 'entry = "main.urd.md"\nschema = "full"\n' };

test("the panel follows unsaved edits, undoes, shows the state, and leads to the source", async (t) => {
  const code = await open(t, WORLD, { user: { "workbench.colorTheme": "Default Dark Modern" } });
  const press = (name) => code.panel.getByRole("button", { name, exact: true }).click();
  const picked = () => code.panel.locator(".picked").allInnerTexts();
  await code.edit("main.urd.md");
  await code.page.getByRole("button", { name: "Play", exact: true }).click();
  await code.sees(HOSTILE);
  assert.equal(await code.panel.locator("img").count(), 0);
  assert.match(
    await code.panel.locator("meta[http-equiv]").getAttribute("content"),
    /^default-src 'none'/,
  );
  await code.pick("Wait");
  await code.panel.getByText("A gull lands.").click();
  await eventually(code.position, "Ln 13, Col 1");
  await code.press("End");
  await code.type(" It stares.");
  await code.sees("A gull lands. It stares.");
  assert.equal(code.read("main.urd.md"), MAIN);

  await code.pick("Hole the boat");
  await code.panel.getByText("State: 1 changed").click();
  await eventually(
    () => code.panel.locator("tr.changed").innerText(),
    /@boat\.holed\s+true\s+was false/,
  );
  await press("Restart");
  await eventually(picked, []);
  await press("Undo");
  await eventually(picked, ["Wait", "Hole the boat"]);
  await press("Undo");
  await eventually(picked, ["Wait"]);
});

test("a way is found to a line, kept as a test, and run in the Testing view", async (t) => {
  const code = await open(t, { ...WORLD, "wrong.urd.test": "* Wait\n| A heron lands.\n" });
  await code.edit("main.urd.md");
  await code.goTo(19);
  await code.command("Urd: Play to here");
  await code.sees("It would sink.");
  await code.panel.getByRole("button", { name: "Save as a test" }).click();
  await code.answer("Save as a test", "../out");
  await code.page
    .locator(".quick-input-message", { hasText: "A test stays in its world's folder" })
    .waitFor();
  await code.answer("Save as a test", "holed");
  await eventually(
    () => code.read("holed.urd.test"),
    /\n\* Hole the boat\n\| Water comes in\.\n\* Cross\n\| It would sink\.\n$/,
  );

  await code.command("Testing: Focus on Test Explorer View");
  await code.page.locator(".test-explorer").getByText("wrong").waitFor();
  await code.command("Test: Run All Tests");
  await code.page
    .getByRole("treeitem", { name: /^holed \(Passed\)/ })
    .first()
    .waitFor();
  await code.page
    .getByRole("treeitem", { name: /^wrong \(Failed\)/ })
    .first()
    .waitFor();
});

test("what Explore finds becomes problems, and a click plays the way into a trap", async (t) => {
  const code = await open(t, WORLD);
  await code.edit("main.urd.md");
  await code.command("Urd: Explore");
  const problems = code.page.locator(".markers-panel");
  await problems.getByText("No player can reach the choice 'Sell the boat'").waitFor();
  await problems.getByText("After the choice 'Hole the boat', the story can never end").waitFor();
  await problems.getByText("Play the way here").click();
  await code.sees("Water comes in.");

  await code.edit("main.urd.md");
  await code.goTo(18);
  await code.press("Home", "Shift+End");
  await code.type("? @boat.gilded == false");
  await problems.getByText("After the choice 'Hole the boat'").waitFor({ state: "detached" });
  await code.press("Control+s");
  await code.inExplorer("main.urd.md").click();
  await code.press("F2");
  await code.page.locator(".explorer-item input").fill("ferry.urd.md");
  await code.press("Enter");
  await code.page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
  await eventually(() => problems.locator(".label-name").allInnerTexts(), ["ferry.urd.md"]);
});

test("the game outlasts a reload, and a file that is opened after a pick does not cover it", async (t) => {
  const code = await open(t, WORLD);
  await code.edit("main.urd.md");
  await code.command("Urd: Play");
  await code.pick("Wait");
  await code.sees("A gull lands.");
  await code.page.locator(".editor-group-container.locked").waitFor();
  await code.edit("urd.toml");
  await code.pick("Hole the boat");
  await code.sees("Water comes in.");
  await code.command("Developer: Reload Window");
  await code.page.waitForEvent("load");
  await eventually(() => code.panel.locator(".picked").allInnerTexts(), ["Wait", "Hole the boat"]);
});

test("a lens plays from its section, and the map leads to the source", async (t) => {
  const story = "== quay\n+ Board -> deck\n+ Swim -> deck\n== deck\nGulls wheel.\n+ Wave\n";
  const code = await open(t, { ...WORLD, "main.urd.md": story });
  await code.edit("main.urd.md");
  // The page has the lenses in any order, and a click is lost if they are drawn again just then.
  const lens = code.page.locator(".codelens-decoration", { hasText: "2 ways in" });
  const clickUntilPanel = (title) =>
    eventually(async () => {
      await lens.getByText(title).click();
      await code.page.locator("iframe.webview").waitFor({ timeout: 5000 });
    }, undefined);
  await clickUntilPanel("Play from here");
  await code.sees("Gulls wheel.");
  await code.command("View: Close Editors in Other Groups");
  await code.page.locator("iframe.webview").waitFor({ state: "detached" });
  await clickUntilPanel("2 ways in");
  await code.panel.getByRole("button", { name: "deck" }).click();
  await eventually(code.position, "Ln 4, Col 1");
});

test("Explore shows its progress, and when it is cancelled, what it has proved", async (t) => {
  // Every dial stays even, which no proof sees, and there are too many states to try.
  const dials = [..."abcdefgh"];
  const turn = (dial, index) =>
    `+ Turn ${dial}\n  > @safe.${dial} = @safe.${dial} + @safe.${dials.at(index - 1)} + 2\n`;
  const safe = `---\nworld: safe\ntypes:\n  Safe:\n${dials.map((dial) => `    ${dial}: int(0, 1000000000) = 0\n`).join("")}entities:\n  @safe: Safe\n---\n== door\n`;
  const opening = `+ Open\n${dials.map((dial) => `  ? @safe.${dial} == 501\n`).join("")}  -> end\n`;
  const code = await open(t, {
    ...WORLD,
    "main.urd.md": safe + dials.map(turn).join("") + opening,
  });
  await code.edit("main.urd.md");
  await code.command("Urd: Explore");
  await eventually(code.notifications, /^Exploring: .*\d/);
  await code.page.getByRole("button", { name: "Cancel" }).click();
  await eventually(code.notifications, /^9 reached, 0 never, 1 unknown/);
});

test("New world makes a world that plays", async (t) => {
  const code = await open(t);
  await code.command("Urd: New world");
  await code.answer("New world", "The Mill");
  await code.panel.locator(".options button").first().waitFor();
  await code.page.getByRole("tab", { name: /Play: The Mill/ }).waitFor();
  assert.match(code.read("The Mill/urd.toml"), /entry = "main.urd.md"/);
  await eventually(code.problems, [0, 0]);
});

test("with no folder open, New world shows the text and the game too", async (t) => {
  const code = await open(t, null);
  await code.command("Urd: New world");
  await code.answer("Where to put the new world", `${code.folder}/`);
  // The dialog takes the path only once it has listed that folder.
  await eventually(async () => {
    if (await code.page.getByText("Where to put the new world").isVisible()) {
      await code.page.locator(".quick-input-action").getByText("OK").click({ timeout: 2000 });
    }
    await code.page.getByText("It gets a folder").waitFor({ timeout: 2000 });
  }, undefined);
  await code.answer("New world", "The Mill");
  await code.line("gatehouse").waitFor();
  await code.panel.locator(".options button").first().waitFor();
});
