// Real VS Code, as code-server in Chromium, with urd.vsix installed and nothing else.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { chromium } from "playwright-core";
import { PATIENCE, eventually, findChromium } from "urd-stage/testing";

const BRIEFLY = { timeout: 3000 };
const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
};

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

export async function startVsCode({ asksForTrust = false } = {}) {
  const entry = join(
    execFileSync("test/install-vscode", { encoding: "utf8" }).trim(),
    "out/node/entry.js",
  );
  const home = realpathSync(mkdtempSync(join(tmpdir(), "urd-vscode-")));
  // With no Cargo and no urd on the PATH, only what the extension brings can serve.
  const env = { PATH: "/usr/bin:/bin", HOME: home, EXTENSIONS_GALLERY: "{}" };
  execFileSync(process.execPath, [entry, "--install-extension", "urd.vsix"], { env });
  const flags = [
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
  ];
  const server = spawn(
    process.execPath,
    [entry, ...flags, ...(asksForTrust ? [] : ["--disable-workspace-trust"])],
    { env, detached: true },
  );
  let log = "";
  server.stdout.on("data", (data) => (log += data));
  await eventually(() => log, /listening on http:\S+/);
  const url = /listening on (http:\S+)/.exec(log)[1];
  const browser = await chromium.launch({ executablePath: findChromium() });
  const configure = (scope, settings) =>
    write(join(home, ".local/share/code-server", scope, "settings.json"), JSON.stringify(settings));

  /** A window on a new folder that has `files`, or with `null` on no folder. It closes when the test ends. */
  async function open(test, files = {}, { user = {}, machine = {} } = {}) {
    const folder = mkdtempSync(join(home, "story-"));
    for (const [path, text] of Object.entries(files ?? {})) write(join(folder, path), text);
    configure("User", { ...QUIET, ...user });
    configure("Machine", machine);
    const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
    page.setDefaultTimeout(PATIENCE);
    test.after(async () => {
      if (process.env.SCREENSHOTS) {
        await page.screenshot({
          path: join(
            process.env.SCREENSHOTS,
            `${test.name.slice(0, 30).replaceAll(/\W+/g, "-")}.png`,
          ),
        });
      }
      await page.close();
    });
    await page.goto(files === null ? `${url}?ew=true` : `${url}?folder=${folder}`);
    await page
      .locator(files === null ? ".monaco-workbench .statusbar" : ".explorer-folders-view")
      .waitFor();
    return windowOf(page, folder);
  }

  async function stop() {
    await browser.close();
    process.kill(-server.pid);
    await once(server, "exit");
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }
  return { open, stop };
}

function windowOf(page, folder) {
  const panel = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  const input = page.locator(".quick-input-widget input");
  const inExplorer = (name) =>
    page.locator(".explorer-folders-view").getByText(name, { exact: true });
  const self = {
    page,
    panel,
    folder,
    inExplorer,
    read: (path) => readFileSync(join(folder, path), "utf8"),
    has: (path) => existsSync(join(folder, path)),
    press: async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    },
    type: (text) => page.keyboard.type(text),
    sees: (text) => panel.getByText(text).first().waitFor(),
    pick: (label) => panel.locator(".options").getByRole("button", { name: label }).click(),
    notifications: async () =>
      (await page.locator(".notification-list-item-message").allInnerTexts()).join("\n"),
    /** As the status bar counts them. */
    problems: async () =>
      (await page.locator("#status\\.problems").innerText()).match(/\d+/g).slice(0, 2).map(Number),
    line: (text) => page.locator(".view-line", { hasText: text }).first(),
    position: async () => (await page.locator("#status\\.editor\\.selection").innerText()).trim(),

    /** The palette lists an extension's commands only once it has loaded, and closes if an editor takes the focus. */
    async command(title) {
      await eventually(async () => {
        if (!(await input.isVisible())) await self.press("F1");
        await input.fill("", BRIEFLY);
        await input.fill(`>${title}`, BRIEFLY);
        await page
          .locator(".quick-input-list .label-name")
          .getByText(title, { exact: true })
          .first()
          .click(BRIEFLY);
      }, undefined);
    },

    async suggests(name) {
      await eventually(async () => {
        await self.press("Escape", "Control+Space");
        await page.locator(".suggest-widget.visible").getByText(name).first().waitFor(BRIEFLY);
      }, undefined);
    },

    /** Fills the box that has this title. */
    async answer(title, text) {
      await page.locator(".quick-input-title", { hasText: title }).waitFor();
      await input.fill(text);
      await self.press("Enter");
    },

    async edit(name) {
      await inExplorer(name).dblclick();
      await page.locator(`.editor-instance [data-uri$="${name}"].focused`).waitFor();
    },

    /** Types over what the explorer selects of the name, and accepts the edits that follow from it. */
    async renameSource(from, to) {
      await inExplorer(`${from}.urd.md`).click();
      await self.press("F2");
      await page.locator(".explorer-item input").waitFor();
      await self.type(`${to}\n`);
      await page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
      await inExplorer(`${to}.urd.md`).waitFor();
    },

    async goTo(line, column = 1) {
      await self.press("Control+g");
      await input.fill(`:${line}:${column}`);
      await self.press("Enter");
      await eventually(self.position, new RegExp(`^Ln ${line},`));
    },
  };
  return self;
}
