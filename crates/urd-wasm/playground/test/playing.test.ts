// The game beside the text, the map, the tests, Explore, the search and the importer.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, savedTexts, visit } from "./writer";

const FERRY = `---
variables:
  holed: false
  gilded: false
cues:
  splash:
---
== quay
Fog.
+ Wait
  A gull lands.
* Hole the boat
  > holed = true
  > splash
+ Cross
  ? not holed
  ! It would sink.
  -> shore
+ Sell the boat
  ? gilded
  -> market
== shore
Land.
-> end
== market
Coins.
`;

test("the picks outlast a rewording, a rename and a reload, and lines lead to their source through errors", async (t) => {
  const writer = await visit(t);
  await writer.newWorld(FERRY);
  await writer.pick("Wait");
  await writer.pick("Hole the boat");
  await writer.pasteOverAll(FERRY.replace("+ Wait", "+ Linger").replace("quay", "pier"));
  await eventually(writer.picked, ["Linger", "Hole the boat"]);
  await writer.answer("Rename", "ferry");
  await eventually(writer.files, ["ferry.urd.md start"]);
  await writer.reload();
  await eventually(writer.picked, ["Linger", "Hole the boat"]);

  await writer.pasteOverAll(
    FERRY.replace("Fog.", "-> nowhere\nMist.\nFog.").replace("+ Wait", "+ Linger"),
  );
  await writer.sees("since the world has errors");
  for (const [played, source] of [
    ["A gull lands.", "  A gull lands."],
    ["splash", "  > splash"],
  ]) {
    await writer.page.locator("#stage").getByText(played).click();
    assert.equal(await writer.page.textContent(".cm-activeLine"), source);
  }
});

test("a double click makes one pick, Enter on Undo only undoes, and Space only scrolls", async (t) => {
  const writer = await visit(t);
  await writer.newWorld(`== a\n+ Again\n+ Read\n${"  On and on.\n".repeat(60)}`);
  await writer.sees("Again");
  await writer.page
    .locator(".options button")
    .first()
    .evaluate((option) => {
      option.dispatchEvent(new MouseEvent("click", { detail: 1 }));
      option.dispatchEvent(new MouseEvent("click", { detail: 1 }));
    });
  await eventually(writer.picked, ["Again"]);
  await writer.page.locator(".options button").first().dispatchEvent("click", { detail: 2 });
  await writer.pick("Read");
  await eventually(writer.picked, ["Again", "Read"]);
  const scrolled = () => writer.page.locator(".page").evaluate((page) => page.scrollTop);
  const before = await scrolled();
  await writer.press("Space");
  await eventually(async () => (await scrolled()) > before, true);

  await writer.page.getByRole("button", { name: "Undo" }).focus();
  await writer.press("Enter");
  await eventually(writer.picked, ["Again"]);
  await writer.press("Enter");
  await eventually(writer.picked, []);
  await writer.press("Enter", "2");
  await eventually(writer.picked, ["Read"]);
});

test("a saved test has the last, blocked pick, and fails without the lock", async (t) => {
  const writer = await visit(t);
  await writer.newWorld(FERRY);
  await writer.pick("Hole the boat");
  await writer.pick("Cross");
  await writer.sees("It would sink.");
  await writer.answer("Save as a test", "../out");
  await eventually(writer.notices, /A test stays in its world's folder/);
  await writer.answer("Save as a test", "holed");
  await eventually(writer.source, /\* Cross\n\| It would sink\.\n$/);
  await writer.click("Check");
  await eventually(() => writer.page.innerText("#test-summary"), "1 of 1 pass.");
  await writer.show("main.urd.md");
  await writer.pasteOverAll(FERRY.replace("  ? not holed\n  ! It would sink.\n", ""));
  await writer.click("holed.urd.test fails at line 5");
  assert.equal(await writer.page.textContent(".cm-activeLine"), "| It would sink.");
});

test("Explore finds a trap, the map shows it, and it goes when it is mended", async (t) => {
  const writer = await visit(t);
  const nodes = () =>
    writer.page.locator("#map .node").evaluateAll((all) => all.map((node) => node.ariaLabel));
  await writer.newWorld(FERRY);
  await writer.click("Map");
  await eventually(nodes, ["quay", "shore", "market"]);
  assert.equal(await writer.page.locator("#map .link").count(), 2);
  await writer.click("shore");
  assert.equal(await writer.page.textContent(".cm-activeLine"), "== shore");

  await writer.click("Check");
  await writer.click("Explore");
  await eventually(
    () => writer.page.textContent("#findings"),
    /After the choice 'Hole the boat', the story can never end/,
  );
  await writer.click("Play the way here");
  await eventually(writer.picked, ["Hole the boat"]);
  await writer.click("Map");
  await eventually(nodes, ["quay, has a trap or a dead end", "shore", "market, never reached"]);
  await writer.pasteOverAll(
    FERRY.replace("holed = true", "gilded = true").replace("Coins.", "-> end"),
  );
  await eventually(nodes, ["quay", "shore", "market"]);
});

test("a translation can be played, and its files are kept by the playground", async (t) => {
  const writer = await visit(t);
  await writer.openWorld({
    "main.urd.md": "== quay\n+ Wait\n  Fog.\n",
    "urd.toml": 'languages = ["fr"]\n',
  });
  await writer.show("main.urd.md");
  await writer.append("  Gulls.");
  await writer.show("locale/fr.po");
  const po = savedTexts(await writer.download("Save files"))["locale/fr.po"];
  await writer.pasteOverAll(po.replace('"Gulls."\nmsgstr ""', '"Gulls."\nmsgstr "Mouettes."'));
  await writer.pick("Wait");
  await writer.page.getByLabel("Language").selectOption("fr");
  await writer.sees("Mouettes.");
  assert.deepEqual(await writer.files(), ["main.urd.md start", "urd.toml", "locale/fr.po"]);
});

test("words are found in all files, as they are typed", async (t) => {
  const writer = await visit(t);
  await writer.openWorld({
    "main.urd.md": "# Quay\nA lamp (lit).",
    "b.urd.md": "# Deck\n\nNo LAMP (here).\nlamp x",
  });
  await writer.press("Control+Shift+F");
  await writer.type("lamp (");
  await eventually(
    () => writer.page.locator("#matches li").allTextContents(),
    ["b.urd.md", "3 No LAMP (here).", "main.urd.md", "2 A lamp (lit)."],
  );
  await writer.page.locator("#matches button").first().click();
  await writer.type("light (");
  assert.equal(await writer.source(), "# Deck\n\nNo light (here).\nlamp x");
});

test("ink and Yarn files open through the importer", async (t) => {
  const writer = await visit(t);
  await writer.open({
    "deck.ink": "=== deck\nGulls wheel.\n-> END\n",
    "ferry.ink": "INCLUDE parts/deck.ink\nFog.\n* [Board] -> deck\n",
  });
  await eventually(writer.notices, /The story is imported\. Nothing was left out/);
  assert.equal(await writer.name(), "ferry");
  await writer.pick("Board");
  await writer.sees("Gulls wheel.");

  await writer.open({ "mill.yarn": "title: Start\n---\nThe wheel turns.\n-> Wait\n===\n" });
  await writer.pick(/start/i);
  await writer.sees("The wheel turns.");
  await writer.open({ "broken.ink": "INCLUDE gone.ink\n" });
  await eventually(writer.notices, /Nothing was imported\. Broken\.ink:1: /i);
});
