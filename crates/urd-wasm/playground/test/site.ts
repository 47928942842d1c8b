// The built playground on a local port, and a browser to open it in. That is Chromium, unless $BROWSER is `firefox`.
//
// Playwright drives an unpatched Firefox by WebDriver BiDi. Its versions after 1.61 send a command that Firefox ESR lacks.

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium, firefox } from "playwright-core";
import { findChromium, findFirefox } from "urd-stage/testing";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

export const isFirefox = process.env.BROWSER === "firefox";

/** The browser saves its downloads in the folder `downloadsPath`, if one is given. */
export async function start(downloadsPath) {
  const server = createServer((request, response) => {
    const path = join("dist", request.url === "/" ? "index.html" : request.url);
    if (!existsSync(path)) return void response.writeHead(404).end();
    response
      .writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain" })
      .end(readFileSync(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = isFirefox
    ? await firefox.launch({
        channel: "moz-firefox",
        executablePath: findFirefox(),
        // Tools for testing turn this off. A player has it on, which gives each file a storage of its own.
        firefoxUserPrefs: { "security.fileuri.strict_origin_policy": true },
        downloadsPath,
      })
    : await chromium.launch({ executablePath: findChromium() });
  const stop = () => browser.close().then(() => server.close());
  return { browser, url: `http://127.0.0.1:${server.address().port}/`, stop };
}
