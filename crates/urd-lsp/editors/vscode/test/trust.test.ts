// A folder from a stranger, in VS Code.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { eventually } from "urd-stage/testing";
import { startVsCode } from "./vscode";

const { open, stop } = await startVsCode({ asksForTrust: true });
after(stop);

test("a program that the folder names runs only once the folder is trusted", async (t) => {
  const files = { "main.urd.md": "# Quay\nFog.\n", ".vscode/settings.json": "{}" };
  const code = await open(t, files, {
    user: { "security.workspace.trust.startupPrompt": "never" },
  });
  const program = join(code.folder, "program");
  writeFileSync(program, `#!/bin/sh\ntouch '${code.folder}/ran'\n`, { mode: 0o755 });
  writeFileSync(
    join(code.folder, ".vscode/settings.json"),
    JSON.stringify({ "urd.server.path": program }),
  );
  await code.page.reload();
  await code.edit("main.urd.md");
  await code.command("Urd: Play");
  await code.sees("Fog.");
  assert.equal(code.has("ran"), false);

  await code.page.locator(".statusbar").getByText("Restricted Mode").click();
  await code.page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await eventually(() => code.has("ran"), true);
});
