// `npm run bench -- DIR` opens the world in DIR, and times keystrokes in a condition of its middle file.
// Then it times the map of that file and of each after it, up to 20, and a search.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { start } from "./site";

const dir = process.argv[2];
const paths = readdirSync(dir, { recursive: true })
  .filter((path) => path.endsWith(".urd.md"))
  .sort();
const path = paths[Math.floor(paths.length / 2)];
const { browser, url, stop } = await start();
const page = await browser.newPage();
await page.goto(url);
await page.locator(".options button").first().waitFor();
await page.setInputFiles("#folder-picker", dir);
await page.locator(`#file-list [title="${path}"]`).click();
await page.locator(".options button").first().waitFor();
const condition = /\? @.*/.exec(readFileSync(join(dir, path), "utf8"))[0];
await page.keyboard.press("Control+f");
await page.keyboard.type(`${condition}\n`);
await page.keyboard.press("Escape");
await page
  .locator(".cm-line", { hasText: condition })
  .first()
  .locator(".urd-entity")
  .first()
  .click();

// Each time starts with the key's event, and ends when the change is in the page and laid out.
await page.evaluate(`
  window.times = { text: [], problems: [] };
  let waiting = {};
  addEventListener("keydown", ({ timeStamp }) => (waiting = { text: timeStamp, problems: timeStamp }), true);
  const watch = (what, selector, options) => new MutationObserver(() => {
    document.body.offsetHeight;
    if (what in waiting) times[what].push(performance.now() - waiting[what]);
    delete waiting[what];
  }).observe(document.querySelector(selector), options);
  watch("text", ".cm-content", { characterData: true, childList: true, subtree: true });
  watch("problems", "#problems", { childList: true });
`);
// Each word ends with a pause in which the game starts to load again, so that the next is typed while it does.
for (let count = 0; count < 300; count += 1) {
  await page.keyboard.press(count % 2 ? "Backspace" : "x", { delay: count % 6 === 5 ? 250 : 100 });
}
for (const [what, times] of Object.entries(await page.evaluate("times"))) {
  const at = (share) =>
    times.toSorted((a, b) => a - b)[Math.floor(times.length * share)].toFixed(1);
  console.log(`${what}: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, of ${times.length}`);
}
// The map is timed from a click on its tab, until it is laid out.
const maps = [];
for (const other of paths.slice(paths.indexOf(path)).slice(0, 20)) {
  await page.click("#sides [value=play]");
  await page.locator(`#file-list [title="${other}"]`).click();
  await page.waitForTimeout(400);
  maps.push(
    await timeUntilChanged("#map .drawing", `document.querySelector("#sides [value=map]").click()`),
  );
}
maps.sort((a, b) => a - b);
console.log(
  `map: median ${maps[maps.length >> 1].toFixed(0)} ms, slowest ${maps.at(-1).toFixed(0)} ms`,
);
const search = await timeUntilChanged(
  "#matches",
  `search.value = "no such words"; search.dispatchEvent(new Event("input"))`,
);
console.log(`search, with its pause of 150 ms: ${search.toFixed(0)} ms`);
await stop();

function timeUntilChanged(selector, action) {
  return page.evaluate(`new Promise((resolve) => {
    const started = performance.now();
    new MutationObserver(() => (document.body.offsetHeight, resolve(performance.now() - started))).observe(document.querySelector("${selector}"), { childList: true });
    ${action};
  })`);
}
