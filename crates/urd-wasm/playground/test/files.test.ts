// Files come in, go out and move, and the story that plays is the one that is meant.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { unzipSync } from "fflate";
import { eventually, savedTexts, visit, zip } from "./writer";

const MAIN =
  "---\nworld: Caves\nstart: Shore\nimport: ./places/cave.urd.md\n---\n# Shore\nWaves.\n-> in: Cave\n";
const CAVE = "---\nimport: ./deep/pool.urd.md\n---\n# Cave\nDrips.\n-> down: Pool\n";
const POOL = "# Pool\nStill water.\n";

test("a backup opens by whatever name a browser gave it, as people's computers save it", async (t) => {
  const writer = await visit(t);
  for (const [name, content] of [
    ["main.urd (1).md", "# One"],
    ["main.urd(2).md", Buffer.from("\ufeff# Café\r\nSteam.", "utf16le")],
    ["main.urd-3.md", "\ufeff# Three\r"],
    ["main.urd.md.txt", "# Four"],
  ]) {
    await writer.open({ [name]: content });
    await writer.sees(String(content).includes("\0") ? "Steam." : /\w+/.exec(content)[0]);
    await eventually(writer.files, ["main.urd.md start"]);
  }
  await writer.open({ "main.urd.md": Buffer.from("# Café", "latin1") });
  await eventually(writer.notices, /Nothing was opened: main\.urd\.md is not text in UTF-8/);
  await writer.open({ "world.zip": "no archive" });
  await eventually(writer.notices, /Nothing was opened: world\.zip cannot be unpacked/);
  assert.equal(await writer.source(), "# Four");
});

test("loose files get their folders back, and one chapter joins the open world", async (t) => {
  const writer = await visit(t);
  await writer.open({ "pool.urd.md": POOL, "cave.urd (1).md": CAVE, "story.urd.md": MAIN });
  await eventually(writer.files, [
    "story.urd.md start",
    "places/cave.urd.md",
    "places/deep/pool.urd.md",
  ]);
  await writer.sees("Waves.");
  await writer.open({ "cliff.urd.md": "# Cliff", "pool.urd.md": "# Pool\nRipples.\n" });
  await eventually(writer.notices, /What places\/deep\/pool\.urd\.md held before/);
  await eventually(writer.files, [
    "story.urd.md start",
    "cliff.urd.md",
    "places/cave.urd.md",
    "places/deep/pool.urd.md",
  ]);
  await writer.showReplaced();
  assert.equal(await writer.source(), POOL);
});

test("all that an archive or a folder holds comes out again", async (t) => {
  const writer = await visit(t);
  const own = {
    "main.urd.md": "\ufeff# Shore\r\nWaves.\n",
    "old.urd.md": new Uint8Array(Buffer.from("\ufeff# Café\r\n", "utf16le")),
    "art/map.png": new Uint8Array([137, 80, 0, 255, 13, 10]),
    "README.md": "Ours.",
    ".gitattributes": "* text\r\n",
    "locale/fr.po": "",
  };
  const inFolder = Object.fromEntries(
    Object.entries(own).map(([path, content]) => [`caves/${path}`, content]),
  );
  await writer.open({
    "Caves (1).zip": zip({
      ...inFolder,
      "caves/.git/HEAD": "x",
      "__MACOSX/caves/._main.urd.md": "x",
    }),
  });
  await eventually(writer.notices, /All is here but the folder \.git/);
  await writer.reload();
  const saved = await writer.download("Save files");
  const { "caves/.urd-playground.json": label, ...files } = unzipSync(saved.bytes);
  assert.deepEqual(
    [saved.name, label.length > 0, files],
    ["Caves.zip", true, { ...unzipSync(zip(inFolder)) }],
  );

  const folder = mkdtempSync(join(tmpdir(), "urd-folder-"));
  t.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "extra"));
  for (const path of ["main.urd.md", "extra/notes.txt"]) {
    writeFileSync(join(folder, path), "# Shore");
  }
  await writer.page.setInputFiles("#folder-picker", folder);
  await eventually(writer.files, ["main.urd.md start", "extra/notes.txt"]);
});

test("an added file is imported, and one that nothing imports says so and is checked", async (t) => {
  const writer = await visit(t);
  const shore = "---\nstart: Shore\n---\n# Shore\n-> in: Cave";
  await writer.newWorld(shore);
  await writer.answer("Add a file", "places/cave");
  await writer.type("# Cave\nDrips.");
  await writer.page.getByRole("button", { name: "Go: in" }).click();
  await writer.sees("Drips.");

  await writer.show("main.urd.md");
  await writer.pasteOverAll(shore);
  await eventually(writer.files, ["main.urd.md start", "places/cave.urd.md not imported"]);
  await writer.page.locator(".cm-lintRange-error").hover();
  await eventually(
    () => writer.page.locator(".cm-diagnosticAction").allInnerTexts(),
    ["Import ./places/cave.urd.md"],
  );
  await writer.show("places/cave.urd.md");
  await writer.append("\n-> on: Nowhere");
  await eventually(writer.problems, /places\/cave\.urd\.md:3 .*'Nowhere'/);
  await writer.click("Import it");
  await eventually(writer.files, ["main.urd.md start", "places/cave.urd.md"]);
});

test("the entry is the file that leads to the rest, or the one that the writer chooses", async (t) => {
  const writer = await visit(t);
  await writer.open({
    "w.zip": zip({
      "a-draft.urd.md": "# Draft\nScraps.",
      "story/tale.urd.md": MAIN,
      "story/places/cave.urd.md": CAVE,
      "story/places/deep/pool.urd.md": POOL,
    }),
  });
  await writer.sees("Waves.");
  await eventually(writer.source, MAIN);
  await writer.show("a-draft.urd.md");
  await writer.click("Start from here");
  await writer.sees("Scraps.");
  await writer.show("urd.toml");
  assert.match(await writer.source(), /^entry = "a-draft\.urd\.md"\n/);
  await writer.append("entry =");
  await eventually(writer.problems, /^urd\.toml:/);

  await writer.open({ "broken.zip": zip({ "main.urd.md": "# Yard\n-> out: Nowhere" }) });
  await writer.sees("There is no game yet, since the world has errors.");
  assert.equal(await writer.page.innerText("#stage .page"), "");
});

test("a renamed file takes its imports along, a deleted one comes back, and the list finds both", async (t) => {
  const writer = await visit(t);
  await writer.open({
    "w.zip": zip({
      "main.urd.md": MAIN,
      "places/cave.urd.md": CAVE,
      "places/deep/pool.urd.md": POOL,
    }),
  });
  await writer.sees("Waves.");
  await writer.page.fill("#filter", "CAV");
  assert.deepEqual(await writer.files(), ["places/cave.urd.md"]);
  await writer.press("Enter");
  await writer.page.fill("#filter", "");
  await writer.answer("Rename", "main");
  await eventually(writer.notices, /There is a file main\.urd\.md already/);
  await writer.answer("Rename", "grotto");
  await eventually(writer.source, CAVE.replace("./deep", "./places/deep"));
  await writer.show("main.urd.md");
  await writer.answer("Rename", "tale");
  await eventually(writer.files, ["tale.urd.md start", "grotto.urd.md", "places/deep/pool.urd.md"]);
  assert.equal(await writer.source(), MAIN.replace("places/cave", "grotto"));

  await writer.show("grotto.urd.md");
  await writer.click("Delete", "#file-bar");
  await eventually(writer.problems, /grotto\.urd\.md/);
  await writer.reload();
  await writer.showReplaced();
  await writer.click("Bring back", "#file-bar");
  await eventually(writer.files, ["tale.urd.md start", "grotto.urd.md", "places/deep/pool.urd.md"]);
});

test("what is saved opens as the same world: with its name, its entry and its line endings", async (t) => {
  const [writer, elsewhere] = [await visit(t), await visit(t)];
  await writer.openWorld({ "main.urd.md": "== tale\r\nOnce.\r\n" });
  await writer.answer("Rename", "tale");
  await eventually(writer.files, ["tale.urd.md start"]);
  await writer.append("Twice.\n");
  await writer.open({ "draft.urd.md": "# Draft" });
  await eventually(writer.notices, /Added to this world/);
  await writer.show("tale.urd.md");
  await writer.pasteOverAll("== tale\nOnce.\nTwice.\n");
  await writer.show("draft.urd.md");
  await writer.pasteOverAll("---\nworld: draft\n---\n# Draft");
  await writer.page.fill("#name", "What? A tale");
  const saved = await writer.download("Save files");
  assert.equal(savedTexts(saved)["tale.urd.md"], "== tale\r\nOnce.\r\nTwice.\r\n");

  await elsewhere.open({ "renamed by hand.zip": saved.bytes });
  await eventually(elsewhere.name, "What? A tale");
  await eventually(elsewhere.files, ["tale.urd.md start", "draft.urd.md not imported"]);
  assert.deepEqual(savedTexts(await elsewhere.download("Save files")), savedTexts(saved));
});

test("a deleted entry is the entry again when it comes back, with the imports that it needs by then", async (t) => {
  const writer = await visit(t);
  await writer.openWorld({
    "main.urd.md": MAIN,
    "places/cave.urd.md": CAVE,
    "places/deep/pool.urd.md": POOL,
  });
  await writer.show("main.urd.md");
  await writer.click("Delete", "#file-bar");
  await writer.sees("Still water.");
  await writer.reload();
  await writer.show("places/cave.urd.md");
  await writer.answer("Rename", "places/grotto");
  await eventually(writer.files, ["places/grotto.urd.md start", "places/deep/pool.urd.md"]);
  await writer.showReplaced();
  await writer.click("Bring back", "#file-bar");
  await eventually(writer.files, [
    "main.urd.md start",
    "places/grotto.urd.md",
    "places/deep/pool.urd.md",
  ]);
  assert.equal(await writer.source(), MAIN.replace("places/cave", "places/grotto"));
  await writer.sees("Waves.");
});

test("Import it makes no circle", async (t) => {
  const writer = await visit(t);
  await writer.openWorld({
    "urd.toml": 'entry = "pool.urd.md"',
    "pool.urd.md": POOL,
    "top.urd.md": "---\nimport: ./pool.urd.md\n---\n",
  });
  await writer.show("top.urd.md");
  await writer.click("Import it");
  await eventually(
    writer.notices,
    /op\.urd\.md imports pool\.urd\.md, so that file cannot import it/,
  );
});

test("a rename that would break the world is refused, and one that is made keeps the undo history and the tests", async (t) => {
  const writer = await visit(t);
  const main = "---\nimport: ./inn.urd.md\n---\n== start\n-> inn/bar\n";
  await writer.openWorld({
    "main.urd.md": main,
    "inn.urd.md": "== bar\n+ Drink\n",
    "a.urd.test": "* inn/bar/drink\n",
  });
  await writer.show("inn.urd.md");
  for (const [name, why] of [
    ["town/main", /inn\.urd\.md keeps its name/],
    ["aux", /cannot be a file's name/],
    [".hidden/inn", /cannot be a file's name/],
  ]) {
    await writer.answer("Rename", name);
    await eventually(writer.notices, why);
  }
  await writer.append("+ Sing");
  await writer.answer("Rename", "tavern.txt");
  await eventually(writer.files, ["main.urd.md start", "a.urd.test", "tavern.txt.urd.md"]);
  await writer.answer("Rename", "tavern");
  await eventually(writer.files, ["main.urd.md start", "a.urd.test", "tavern.urd.md"]);
  await writer.page.focus(".cm-content");
  await writer.press("Control+z");
  assert.deepEqual(savedTexts(await writer.download("Save files")), {
    "main.urd.md": main.replaceAll("inn", "tavern"),
    "tavern.urd.md": "== bar\n+ Drink\n",
    "a.urd.test": "* tavern/bar/drink\n",
  });
});
