// `npm run bench -- DIR` opens the world in DIR, and times keystrokes in a condition of its middle file.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { start } from "./site";

const dir = process.argv[2];
const paths = readdirSync(dir, { recursive: true }).filter((it) => it.endsWith(".urd.md")).sort();
const files = paths.map((path) => [path, readFileSync(join(dir, path), "utf8")]);
const [path, text] = files[Math.floor(files.length / 2)];
const { browser, url, stop } = await start();
const page = await browser.newPage();
await page.addInitScript((it) => localStorage.setItem("urd-playground", it), JSON.stringify({ files }));
await page.goto(url);
await page.locator(".options button").first().waitFor();
await page.getByRole("button", { name: path, exact: true }).click();
const line = text.slice(0, text.indexOf("? @")).split("\n").length;
await page.locator(".cm-line", { hasText: text.split("\n")[line - 1].trim() }).first().locator(".urd-entity").first().click();

// From the key's event until the edit, its colours and its diagnostics are in the page, and laid out.
await page.evaluate(`
  window.times = [];
  addEventListener("keydown", ({ timeStamp }) => (window.pressed = timeStamp), true);
  new MutationObserver(() => (document.body.offsetHeight, times.push(performance.now() - pressed)))
    .observe(document.getElementById("problems"), { childList: true });
`);
for (let count = 0; count < 200; count += 1) await page.keyboard.press(count % 2 ? "Backspace" : "x", { delay: 30 });
const times = (await page.evaluate("times")).sort((a, b) => a - b);
const at = (share) => times[Math.floor(times.length * share)].toFixed(1);
console.log(`${times.length} keystrokes: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`);
await stop();
