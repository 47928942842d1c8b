// The playground, and the game that it makes, in Chromium.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { start } from "./site";

const { browser, url, stop } = await start();
after(stop);
const folder = mkdtempSync(join(tmpdir(), "urd-playground-"));
const HOSTILE = `</script><img src=x onerror="document.title='taken'"> $& <!--`;

async function open(prepare = async (_page) => {}) {
  const page = await (await browser.newContext()).newPage();
  const [elsewhere, errors] = [[], []];
  page.on("request", (it) => void (it.url().startsWith(url) || elsewhere.push(it.url())));
  page.on("pageerror", (it) => void errors.push(it.message));
  page.on("dialog", (it) => void it.accept());
  await prepare(page);
  await page.goto(url);
  return { page, assertQuiet: () => assert.deepEqual([elsewhere, errors], [[], []]) };
}

async function write(page, text) {
  await page.click("#new");
  await page.click(".cm-content");
  await page.keyboard.type(text);
}

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  const path = join(folder, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

const sees = (page, text) => page.locator("#stage").getByText(text).first().waitFor();
const source = (page) => page.locator(".cm-content").innerText();

test("a world is typed, mended, played, downloaded, and played with no server", async () => {
  const { page, assertQuiet } = await open();
  await write(page, `# Quay\n${HOSTILE}\n-> aboard: Dekc\n# Deck\nGulls wheel.\n-> ashore: Quay\n* Wave\n  Nobody waves back.`);
  await page.locator(".cm-lintRange-error", { hasText: "Dekc" }).hover();
  assert.match(await page.innerText("#problems"), /main.urd.md:3 .*Did you mean 'Deck'/);
  await page.getByRole("button", { name: "Change to 'Deck'" }).click();
  await page.getByRole("button", { name: "Go: aboard" }).click();
  await sees(page, "Gulls wheel.");
  assert.equal(await page.innerText("#problems"), "");
  const path = await download(page, "#download");
  assertQuiet();

  const game = await (await browser.newContext({ offline: true, viewport: { width: 360, height: 640 } })).newPage();
  await game.goto(pathToFileURL(path).href);
  await sees(game, HOSTILE);
  await game.keyboard.press("Enter");
  await sees(game, "Gulls wheel.");
  await game.keyboard.press("1");
  await game.reload();
  await sees(game, "Nobody waves back.");
  assert.deepEqual([await game.title(), await game.locator("img").count()], ["main", 0]);
  assert.ok(await game.evaluate("document.documentElement.scrollWidth <= 360"));
});

test("the example has colours and completion, and an edit is played again from the picks", async () => {
  const { page, assertQuiet } = await open();
  await page.locator(".urd-location").first().waitFor();
  await page.locator(".options button").first().waitFor();
  await write(page, "---\ntypes:\n  Cat:\n");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.type("entities:\n  @tabby: Cat\n");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.type("---\n# Yard\n+ Listen\n  @ta");
  await page.locator(".cm-tooltip-autocomplete", { hasText: "tabby" }).waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.type(": Mew");
  await page.getByRole("button", { name: "Listen", exact: false }).last().click();
  await sees(page, "Tabby: Mew");
  await page.click(".cm-content");
  await page.keyboard.press("Control+End");
  await page.keyboard.type(", mew 🐈.");
  await sees(page, "Tabby: Mew, mew 🐈.");
  await page.getByRole("button", { name: "Undo" }).click();
  assert.doesNotMatch(await page.innerText("#stage"), /Mew/);
  assertQuiet();
});

test("work survives a reload, and goes to files and back", async () => {
  const { page } = await open();
  const archive = await download(page, "#save");
  await write(page, "# Attic");
  await page.reload();
  assert.equal(await source(page), "# Attic");
  await page.setInputFiles("#picker", archive);
  await page.getByRole("button", { name: "places/tower.urd.md" }).waitFor();
  writeFileSync(join(folder, "old.urd.md"), "\ufeff# Café\r\nSteam.\r\n", "utf16le");
  await page.setInputFiles("#picker", join(folder, "old.urd.md"));
  await sees(page, "Café");
});

test("with full storage and no compiler, the writer is told and can still save", async () => {
  const { page } = await open(async (it) => {
    await it.route("**/*.wasm", (route) => route.abort());
    await it.addInitScript("Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError') }");
  });
  await write(page, "# Cellar");
  await page.getByText("cannot keep your latest changes").waitFor();
  await page.getByText("The compiler is not running").waitFor();
  assert.equal(readFileSync(await download(page, "#save"), "utf8"), "# Cellar");
});
