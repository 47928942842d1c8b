// The editor and the stage beside it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { eventually, newBrowser, openTab, savedTexts, visit, zip } from "./writer";

test("a mistake is underlined, and its fix makes the world play", async (t) => {
  const writer = await visit(t);
  await writer.newWorld("# Quay\n-> aboard: Dekc\n# Deck\nGulls wheel.\n-> ashore: Quay");
  await writer.page.locator(".cm-lintRange-error", { hasText: "Dekc" }).hover();
  assert.match(await writer.problems(), /main.urd.md:2 .*Did you mean 'Deck'/);
  await writer.page.locator(".cm-diagnosticAction", { hasText: "Change to 'Deck'" }).click();
  await writer.page.getByRole("button", { name: "Go: aboard" }).click();
  await writer.sees("Gulls wheel.");
  assert.equal(await writer.problems(), "");
});

test("a new world has a few lines with the focus in them, and the guide is a world without a fault", async (t) => {
  const writer = await visit(t);
  await writer.page.locator(".urd-location").first().waitFor();
  await writer.click("New world");
  await writer.sees("The gate is open.");
  await writer.type("# Field\n-> on: Feild");
  await eventually(writer.problems, /'Feild'/);
  await writer.click("Guide");
  await writer.newWorld((await writer.page.locator("#guide pre").allInnerTexts()).join("\n"));
  await writer.click("Play");
  await writer.sees("The wheel turns slowly.");
  await eventually(writer.problems, "");
});

test("Tab accepts a suggestion, and Enter makes a line, indented where a block begins", async (t) => {
  const writer = await visit(t);
  const start = "---\ntypes:\n  Cat:\nentities:\n  @tabby: Cat\n---\n# Harbour Wall\n";
  const suggests = (name) =>
    writer.page
      .locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)", { hasText: name })
      .waitFor();
  await writer.newWorld(start);
  await writer.type("-> down: Harbour");
  await suggests("Harbour Wall");
  await writer.type("\n\n# Harbour\n+ Bye -> end\n+ Listen\n@ta");
  await suggests("tabby");
  await writer.press("Tab");
  await writer.type(": Mew\n\n+ Stay");
  assert.equal(
    await writer.source(),
    `${start}-> down: Harbour\n\n# Harbour\n+ Bye -> end\n+ Listen\n  @tabby: Mew\n\n+ Stay`,
  );
});

test("an edit is played again from the picks, and a played line leads to its source", async (t) => {
  const writer = await visit(t);
  await writer.newWorld(
    "---\ntypes:\n  Cat:\n    fed: bool = false\nentities:\n  @tabby: Cat\n---\n# Yard\nMud.\n+ Feed\n  > @tabby.fed = true\n  @tabby: Mew\n+ Spin -> spin\n== spin\n-> spin",
  );
  await writer.page.locator("#stage").getByText("Mud.").click();
  assert.equal(await writer.page.innerText(".cm-activeLine"), "Mud.");
  await writer.press("1");
  await writer.page.locator("#stage").getByText("Tabby: Mew").click();
  await writer.page.click(".cm-activeLine");
  await writer.type(", mew 🐈.");
  await writer.sees("Tabby: Mew, mew 🐈.");
  await writer.page.getByText("State: 1 changed").click();
  await eventually(() => writer.page.innerText("tr.changed"), /@tabby\.fed\s+true\s+was false/);
  await writer.click("Undo");
  await eventually(() => writer.page.locator(".picked").count(), 0);
  await writer.page.getByRole("button", { name: /^2\. Spin|^Spin/ }).click();
  await writer.sees(/never ends.* See line 14 of main\.urd\.md\./);
});

test("find and replace, the comment key, and each file keeps its place", async (t) => {
  const writer = await visit(t);
  await writer.newWorld(`---\nseed: 1\n---\n# Yard\n${"A hen.\n".repeat(200)}A cat. A cat.`);
  await writer.press("Control+f");
  await writer.page.getByPlaceholder("Find", { exact: true }).pressSequentially("cat");
  await writer.page.getByPlaceholder("Replace").pressSequentially("dog");
  await writer.click("replace all");
  await writer.answer("Add a file", "barn");
  await eventually(writer.source, "");
  await writer.show("main.urd.md");
  await eventually(
    () => writer.page.locator(".cm-scroller").evaluate((it) => it.scrollTop > 3000),
    true,
  );
  await writer.press("Control+/");
  assert.match(await writer.source(), /\n\/\/ A dog\. A dog\.$/);
  await writer.press("Control+Home", "ArrowDown", "Control+/");
  assert.match(await writer.source(), /^---\n# \w+: /);
});

test("a line runs as its words do, and wraps under its own text", async (t) => {
  const writer = await visit(t);
  await writer.newWorld(
    `---\ntypes:\n  Cat:\nentities:\n  @tabby: Cat\n---\n# Yard\n@tabby: שלום לך.\n+ Wait\n  ${"Time passes. ".repeat(20)}`,
  );
  const direction = (selector, hasText) =>
    writer.page.locator(selector, { hasText }).evaluate((it) => getComputedStyle(it).direction);
  assert.deepEqual(
    [
      await direction(".cm-line", "שלום"),
      await direction("#stage p", "שלום"),
      await direction(".cm-line", "Wait"),
    ],
    ["rtl", "rtl", "ltr"],
  );
  const [first, second] = await writer.page
    .locator(".cm-line", { hasText: "Time passes" })
    .evaluate((line) => {
      const range = new Range();
      range.setStart(line.firstChild, 2);
      range.setEnd(line.firstChild, 200);
      return [
        ...new Map(
          [...range.getClientRects()].toReversed().map(({ top, left }) => [top, left]),
        ).values(),
      ];
    });
  assert.ok(Math.abs(first - second) < 1, `${first} and ${second}`);
  assert.equal(await writer.page.getAttribute(".cm-content", "spellcheck"), "true");
});

test("a file that was too large, or had a byte order mark, is checked as it is now", async (t) => {
  const writer = await visit(t);
  await writer.newWorld(
    `\ufeff# Yard\n${"// Long ago, and far away, and then some more.\n".repeat(24_000)}`,
  );
  await eventually(writer.problems, /large|size/);
  await writer.press("Control+Home", "End", "Control+Shift+End", "Delete");
  await writer.type("s\nHens.");
  await writer.sees(/^Yards$/);
  await writer.sees(/^Hens\.$/);
});

test("with a phone's keyboard open, the editor has most of what is left", async (t) => {
  const writer = await visit(t, {
    viewport: { width: 360, height: 640 },
    isMobile: true,
    hasTouch: true,
  });
  await writer.click("New world");
  await writer.page.locator(".cm-focused").waitFor();
  await writer.page.setViewportSize({ width: 360, height: 330 });
  await eventually(
    async () => (await writer.page.locator("#editor").boundingBox()).height > 280,
    true,
  );
  await writer.click("Play");
  await writer.sees("The gate is open.");
  assert.equal(await writer.page.evaluate("document.documentElement.scrollWidth"), 360);
});

test("with no storage and no compiler, the writer is told and can still save", async (t) => {
  const context = await newBrowser(t);
  await context.route("**/*.wasm", (route) => route.abort());
  await context.addInitScript(
    "IDBFactory.prototype.open = Storage.prototype.setItem = () => { throw new DOMException('', 'SecurityError') }",
  );
  const writer = await openTab(context);
  await writer.newWorld("# Cellar");
  await eventually(writer.notices, /cannot keep your latest changes/);
  await eventually(writer.notices, /The compiler is not running/);
  await writer.answer("Rename", "vault");
  await eventually(writer.notices, /main\.urd\.md keeps its name\. The compiler is not running/);
  assert.deepEqual(savedTexts(await writer.download("Save files")), { "main.urd.md": "# Cellar" });
});

test("each story of the tutorial comes out right when it is typed key for key, with its spaces", async (t) => {
  const blocks = [
    ...readFileSync("../../../docs/tutorial.md", "utf8").matchAll(
      /^```urd(?: full)?\n([^]*?)^```/gm,
    ),
  ].map(([, text]) => text);
  assert.equal(blocks.length, 3);
  const writer = await visit(t);
  for (const text of blocks) {
    await writer.reload();
    await writer.newWorld("x");
    await writer.press("Backspace");
    await writer.type(text);
    assert.deepEqual(savedTexts(await writer.download("Save files")), { "main.urd.md": text });
  }
  await writer.append("+ Wait\n");
  await writer.press("Tab");
  await writer.type("One.\nTwo.");
  assert.match(await writer.source(), /\n\+ Wait\n {2}One\.\n {2}Two\.$/);
});

test("on a phone, the list of problems offers the fixes, also for another file", async (t) => {
  const writer = await visit(t, {
    viewport: { width: 360, height: 640 },
    isMobile: true,
    hasTouch: true,
  });
  await writer.open({
    "w.zip": zip({
      "main.urd.md": "---\nimport: ./deck.urd.md\n---\n# Quay",
      "deck.urd.md": "# Deck\n-> on: Dekc",
    }),
  });
  await writer.page.locator("#problems .error").tap();
  await writer.page.locator("#problems").getByRole("button", { name: "Change to 'Deck'" }).tap();
  await eventually(writer.source, "# Deck\n-> on: Deck");
});
