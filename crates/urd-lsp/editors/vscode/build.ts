// Writes dist/, and packs it as urd.vsix with the `urd` of this computer. $URD names one that is built already.

import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import { extname } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { buildSync } from "esbuild";

function buildUrd(): string {
  const args = [
    "build",
    "--release",
    "--locked",
    "--package",
    "urd-cli",
    "--bin",
    "urd",
    "--message-format",
    "json-render-diagnostics",
  ];
  const output = execFileSync("cargo", args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: Infinity,
  });
  const messages = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as { executable?: string });
  const program = messages.findLast(({ executable }) => executable)?.executable;
  if (!program) throw new Error("Cargo built no program.");
  return program;
}

rmSync("dist", { recursive: true, force: true });
const shared = { bundle: true, minify: true, target: "es2022" };
buildSync({
  ...shared,
  entryPoints: ["src/extension.ts"],
  platform: "node",
  external: ["vscode"],
  outdir: "dist",
});
buildSync({
  ...shared,
  entryPoints: ["src/panel/page.ts", "src/panel/map-page.ts", "src/panel/page.css"],
  outdir: "dist/panel",
});
const program = process.env.URD ?? buildUrd();
copyFileSync(program, `dist/urd${extname(program)}`);
void createVSIX({
  packagePath: "urd.vsix",
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
