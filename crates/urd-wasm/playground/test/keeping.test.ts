// No step of a writer's loses work.

import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { eventually, newBrowser, openTab, savedTexts, url, visit } from "./writer";

const IGNORE_THE_JOURNAL =
  "addEventListener('storage', (event) => event.stopImmediatePropagation())";
const worlds = (writer, list = "#kept-worlds") =>
  writer.page.locator(`${list} .name`).allTextContents();

test("two tabs follow each other, through reloads too", async (t) => {
  const first = await visit(t);
  await first.newWorld("# Attic");
  await first.reload();
  const second = await openTab(first.context);
  await first.append("\nDust.");
  await eventually(second.source, "# Attic\nDust.");
  await second.append(" Moths.");
  await second.reload();
  await eventually(first.source, "# Attic\nDust. Moths.");
  await first.answer("Add a file", "roof");
  await eventually(second.files, ["main.urd.md start", "roof.urd.md"]);
  assert.match(await second.source(), /Dust\. Moths\.$/);
  assert.deepEqual([await first.notices(), await second.notices()], ["", ""]);
});

test("when a tab has missed a change, both versions are kept", async (t) => {
  const first = await visit(t);
  await first.newWorld("# Attic");
  await first.reload();
  await first.context.addInitScript("BroadcastChannel.prototype.addEventListener = () => {}");
  await first.context.addInitScript(IGNORE_THE_JOURNAL);
  const [deaf, witness] = [await openTab(first.context), first];
  await witness.append("\nA long chapter.");
  await witness.reload();
  await deaf.append("!");
  await eventually(deaf.notices, /Two tabs changed main\.urd\.md at once/);
  await deaf.showReplaced();
  assert.equal(await deaf.source(), "# Attic\nA long chapter.");
  await deaf.click("Bring back", "#file-bar");
  await deaf.sees("A long chapter.");
  await deaf.showReplaced();
  assert.equal(await deaf.source(), "# Attic!");
});

async function closeWithLastWords(writer, text) {
  // The database never answers this page again.
  await writer.page.evaluate(
    "void (IDBDatabase.prototype.transaction = () => { throw new Error('closing') })",
  );
  await writer.append(text);
  await Promise.all([
    writer.page.waitForEvent("close"),
    writer.page.close({ runBeforeUnload: true }),
  ]);
}

test("the last keys before a tab closes are kept", async (t) => {
  const writer = await visit(t);
  await writer.newWorld("# Attic");
  await writer.reload();
  await closeWithLastWords(writer, "\nDust.");
  assert.equal(await (await openTab(writer.context)).source(), "# Attic\nDust.");
});

test("they reach a tab that is open at once", async (t) => {
  const closing = await visit(t);
  await closing.newWorld("# Attic");
  await closing.reload();
  const staying = await openTab(closing.context);
  await closeWithLastWords(closing, "\nDust.");
  await eventually(staying.source, "# Attic\nDust.");
});

test("those keys never push aside what another tab has written since", async (t) => {
  const closing = await visit(t);
  await closing.newWorld("# Attic");
  await closing.reload();
  await closing.context.addInitScript(IGNORE_THE_JOURNAL);
  const staying = await openTab(closing.context);
  await closeWithLastWords(closing, "\nDust.");
  await staying.append("\nA long chapter.");
  await staying.click("New world");
  await staying.sees("Garden");
  await staying.click("Worlds");
  await staying.click("New world", "#kept-worlds");
  await eventually(staying.source, "# Attic\nA long chapter.");
  await staying.reload();
  await eventually(staying.notices, /Two tabs changed/);
  assert.equal(await staying.source(), "# Attic\nA long chapter.");
  await staying.showReplaced();
  assert.equal(await staying.source(), "# Attic\nDust.");
});

test("a tab follows a file that another renames, and says when its world is erased", async (t) => {
  const first = await visit(t);
  await first.openWorld({
    "main.urd.md": "---\nimport: ./attic.urd.md\n---\n",
    "attic.urd.md": "# Attic",
  });
  await first.reload();
  const second = await openTab(first.context);
  await second.show("attic.urd.md");
  await second.append("\nDust.");
  await first.show("attic.urd.md");
  await eventually(first.source, "# Attic\nDust.");
  await first.answer("Rename", "loft");
  await eventually(second.files, ["main.urd.md start", "loft.urd.md"]);
  await second.type(" Moths.");
  await eventually(first.source, "# Attic\nDust. Moths.");
  assert.deepEqual([await first.notices(), await second.notices()], ["", ""]);

  await first.click("Worlds");
  await first.page.locator("#kept-worlds li", { hasText: "World" }).getByText("Delete").click();
  await eventually(second.notices, /'World' was deleted in another tab/);
  await first.click("Erase", "#deleted-worlds");
  await eventually(second.notices, /'World' was erased in another tab/);
  await second.append("!");
  await eventually(second.notices, "");
  await second.reload();
  assert.deepEqual(
    [await second.name(), await second.source()],
    ["World", "# Attic\nDust. Moths.!"],
  );
});

test("another world's address opens that world, and a name is kept as it is typed", async (t) => {
  const writer = await visit(t);
  await writer.newWorld("# Attic");
  const attic = writer.page.url();
  await writer.newWorld("# Cellar");
  await writer.page.evaluate((address) => (location.href = address), attic);
  await eventually(writer.source, "# Attic");
  await writer.page.evaluate(() => (location.hash = "world=none"));
  await eventually(writer.notices, /no world at that address/);
  assert.equal(await writer.page.evaluate("location.href"), attic);

  await writer.page.focus("#name");
  await writer.press("Control+a");
  await writer.type("Upstairs");
  await writer.reload();
  assert.equal(await writer.name(), "Upstairs");
});

test("worlds stay side by side, by name, and a deleted one comes back", async (t) => {
  const writer = await visit(t);
  await writer.newWorld("# Attic");
  await writer.page.fill("#name", "Upstairs");
  await writer.newWorld("# Cellar");
  await writer.click("Worlds");
  await writer.click("Example", "#worlds footer");
  await eventually(writer.name, "Example 2");
  await writer.reload();
  await writer.click("Worlds");
  await eventually(() => worlds(writer), ["Example 2", "New world", "Upstairs", "Example"]);
  await writer.page.locator("#kept-worlds li", { hasText: "Upstairs" }).getByText("Delete").click();
  await eventually(() => worlds(writer, "#deleted-worlds"), ["Upstairs"]);
  await writer.reload();
  await writer.click("Worlds");
  await writer.click("Bring back");
  await writer.click("Upstairs");
  await eventually(writer.source, "# Attic");
});

async function withVersion1(t, text) {
  const context = await newBrowser(t, {
    storageState: {
      cookies: [],
      origins: [
        { origin: url.slice(0, -1), localStorage: [{ name: "urd-playground", value: text }] },
      ],
    },
  });
  return openTab(context);
}

test("what version 1 of the storage holds opens whole, once", async (t) => {
  const files = [
    ["main.urd.md", "---\nimport: ./rooms/hall.urd.md\n---\n# Café 🐈\n"],
    ["rooms/hall.urd.md", "# Hall"],
    ["a.urd.test", "| x"],
    ["urd.toml", 'entry = "main.urd.md"\n'],
    ["notes.rtf", "Mine."],
  ];
  const writer = await withVersion1(t, JSON.stringify({ version: 1, files }));
  await writer.reload();
  assert.deepEqual(savedTexts(await writer.download("Save files")), Object.fromEntries(files));
  await writer.click("Worlds");
  await eventually(() => worlds(writer), ["My world"]);
});

test("a damaged version 1 is shown as it is", async (t) => {
  const writer = await withVersion1(t, '{"version":1,"files":[["main.urd.md","# Att');
  assert.match(await writer.notices(), /damaged/);
  await writer.show("recovered.txt");
  assert.match(await writer.source(), /# Att$/);
});

test("a world far larger than version 1 could hold is kept", async (t) => {
  const writer = await visit(t);
  const chapters = Array.from({ length: 9 }, (_, index) => [
    `part-${index}.urd.md`,
    `// ${"Long ago. ".repeat(90)}\n`.repeat(1000),
  ]);
  await writer.open({ "main.urd.md": "# Attic", ...Object.fromEntries(chapters) });
  await eventually(writer.source, "# Attic");
  await writer.sees("Attic");
  await writer.click("New world");
  await writer.sees("Garden");
  await writer.reload();
  await writer.click("Worlds");
  await writer.click("Opened world");
  await eventually(writer.source, "# Attic");
  assert.equal(
    strFromU8(unzipSync((await writer.download("Save files")).bytes)["part-8.urd.md"]),
    chapters[8][1],
  );
});
