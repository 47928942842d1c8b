// What a writer does with the playground's page.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { strToU8, unzipSync, zipSync } from "fflate";
import { PATIENCE, eventually } from "urd-stage/testing";
import { isFirefox, start } from "./site";

export { eventually };
const downloads = mkdtempSync(join(tmpdir(), "urd-playground-"));
const inbox = mkdtempSync(join(downloads, "inbox-"));
export const { browser, url, stop } = await start(inbox);
after(() => stop().then(() => rmSync(downloads, { recursive: true })));

const bytes = (content) => (typeof content === "string" ? strToU8(content) : content);
/** The texts in an archive that Save files has made, without its label. */
export const savedTexts = ({ bytes: archive }) =>
  Object.fromEntries(
    Object.entries(unzipSync(archive))
      .filter(([path]) => !path.endsWith(".urd-playground.json"))
      .map(([path, data]) => [path, Buffer.from(data).toString()]),
  );
export const zip = (files) =>
  zipSync(
    Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytes(content)])),
  );

/** A browser with nothing stored. No page of it may fail, or ask anything of another host. */
export async function newBrowser(test, options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(PATIENCE);
  const trouble = [];
  context.on(
    "request",
    (request) =>
      void (
        /^(file|blob):/.test(request.url()) ||
        request.url().startsWith(url) ||
        trouble.push(request.url())
      ),
  );
  context.on("weberror", (error) => void trouble.push(error.error().stack));
  test.after(async () => {
    await context.close();
    assert.deepEqual(trouble, []);
  });
  return context;
}

/** The file that `act` has a page download. */
export async function downloadedBy(page, act) {
  const folder = mkdtempSync(join(downloads, "one-"));
  let name;
  if (isFirefox) {
    // Playwright does not hear of Firefox's downloads. The file is empty until it is whole.
    await act();
    await eventually(
      () =>
        readdirSync(inbox).map(
          (file) => !file.endsWith(".part") && statSync(join(inbox, file)).size > 0,
        ),
      [true],
    );
    [name] = readdirSync(inbox);
    renameSync(join(inbox, name), join(folder, name));
  } else {
    const [file] = await Promise.all([page.waitForEvent("download"), act()]);
    name = file.suggestedFilename();
    await file.saveAs(join(folder, name));
  }
  return { path: join(folder, name), name, bytes: readFileSync(join(folder, name)) };
}

export async function visit(test, options) {
  return openTab(await newBrowser(test, options));
}

export async function openTab(context) {
  const page = await context.newPage();
  let answer;
  page.on("dialog", (dialog) => void dialog.accept(answer));
  await page.goto(url);
  await page.locator("body:not([inert])").waitFor();
  const self = {
    page,
    context,
    click: (name, within = "body") =>
      page.locator(within).getByRole("button", { name, exact: true }).click(),
    type: (text) => page.keyboard.type(text),
    press: async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    },
    sees: (text) => page.locator("#stage").getByText(text).first().waitFor(),
    pick: (label) => page.locator(".options").getByRole("button", { name: label }).click(),
    picked: () => page.locator(".picked").allInnerTexts(),
    source: async () => (await page.locator(".cm-line").allTextContents()).join("\n"),
    files: () =>
      page
        .locator("#file-list button")
        .evaluateAll((all) =>
          all.map((it) => `${it.title} ${it.querySelector("small")?.textContent ?? ""}`.trim()),
        ),
    notices: () => page.innerText("#notices"),
    problems: () => page.innerText("#problems"),
    name: () => page.inputValue("#name"),
    reload: () => page.reload().then(() => page.locator("body:not([inert])").waitFor()),

    /** The rows change places when the compiler has found the entry, so a click just then may miss. */
    async show(path) {
      const row = page.locator(`#file-list [title="${path}"]`);
      await eventually(async () => {
        await row.click();
        return row.getAttribute("aria-current");
      }, "true");
    },

    async showReplaced() {
      if (!(await page.locator("#bin").evaluate((bin) => bin.open))) {
        await page.click("#bin summary");
      }
      await page.click("#bin-list button");
    },

    /** Presses a button that asks for a name. */
    async answer(button, text) {
      answer = text;
      await self.click(button);
    },

    async newWorld(text) {
      const before = page.url();
      await self.click("New world");
      await eventually(() => page.url() === before, false);
      await eventually(
        () => page.evaluate(() => document.activeElement.matches(".cm-content")),
        true,
      );
      await self.pasteOverAll(text);
    },

    async pasteOverAll(text) {
      await page.focus(".cm-content");
      await self.press("Control+a");
      await page.locator(".cm-content").evaluate((content, pasted) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", pasted);
        // Firefox ignores the data that a ClipboardEvent is made with.
        content.dispatchEvent(Object.assign(new Event("paste"), { clipboardData }));
      }, text);
    },

    /** Opens these files as a new world, and waits until the compiler has found its entry. */
    async openWorld(files, name = "World") {
      await self.open({ [`${name}.zip`]: zip(files) });
      await eventually(self.name, name);
      await page.locator("#file-list small", { hasText: "start" }).waitFor();
    },

    async append(text) {
      await page.focus(".cm-content");
      await self.press("Control+End");
      await self.type(text);
    },

    open: (files) =>
      page.setInputFiles(
        "#picker",
        Object.entries(files).map(([name, content]) => ({
          name,
          mimeType: "",
          buffer: Buffer.from(content),
        })),
      ),

    download: (button) => downloadedBy(page, () => self.click(button)),
  };
  return self;
}
