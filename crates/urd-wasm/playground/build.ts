// Writes the playground to dist/. With --serve, it then serves that on this computer alone.

import { copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import * as esbuild from "esbuild";

const EXAMPLE = "../../../test_data/lighthouse";
const shared: esbuild.BuildOptions = {
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
};

function bundle(entry: string): string {
  return (
    esbuild.buildSync({ ...shared, entryPoints: [entry], write: false }).outputFiles?.[0]?.text ??
    ""
  );
}

function example(): Record<string, string> {
  const paths = readdirSync(EXAMPLE, { recursive: true, encoding: "utf8" }).filter((path) =>
    /\.(md|lines|test|toml|po)$/.test(path),
  );
  return Object.fromEntries(
    paths
      .sort()
      .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(EXAMPLE, path), "utf8")]),
  );
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync(
  "dist/index.html",
  readFileSync("src/index.html", "utf8").replace("%GUIDE%", () =>
    readFileSync("src/guide.html", "utf8"),
  ),
);
copyFileSync("../pkg/web/urd_bg.wasm", "dist/urd_bg.wasm");

const parts: Record<string, string> = {
  STYLE: bundle("../stage/src/stage.css"),
  RUNTIME: readFileSync("../pkg/player/urd_runtime_bg.wasm").toString("base64"),
  SCRIPT: bundle("src/game/player.ts"),
};
const game = readFileSync("src/game/game.html", "utf8").replace(
  /%(STYLE|RUNTIME|SCRIPT)%/g,
  (_, name: string) => parts[name] ?? "",
);
// Not .html: a server may add its own scripts to a page.
writeFileSync("dist/game.txt", game);

const context = await esbuild.context({
  ...shared,
  entryPoints: {
    main: "src/main.ts",
    worker: "src/compiler/worker.ts",
    playground: "src/playground.css",
  },
  outdir: "dist",
  define: { EXAMPLE_FILES: JSON.stringify(JSON.stringify(example())) },
});
await context.rebuild();
if (process.argv.includes("--serve")) {
  const { port } = await context.serve({ servedir: "dist", host: "127.0.0.1" });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
} else {
  await context.dispose();
}
