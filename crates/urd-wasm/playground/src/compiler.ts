// The package's workspace. The editor goes on without it if it cannot load, or fails.

import init, { Workspace } from "../../pkg/web/urd";
import { messageOf } from "./dom";
import { notice } from "./notices";
import type { Files } from "./storage";

export class Compiler {
  private isLoaded = false;
  private workspace?: Workspace;

  async load(): Promise<void> {
    try {
      await init({ module_or_path: "urd_bg.wasm" });
      this.isLoaded = true;
    } catch (error) {
      this.fail(error);
    }
  }

  open(files: Files): void {
    if (!this.isLoaded) return;
    this.workspace?.free();
    this.workspace = new Workspace(entryOf(files), "full");
    this.ask((workspace) => files.forEach((text, path) => workspace.setFile(path, text)));
  }

  /** Nothing if there is no compiler to ask. */
  ask<T>(question: (workspace: Workspace) => T): T | undefined {
    try {
      return this.workspace && question(this.workspace);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) this.fail(error);
      else notice("files", messageOf(error));
      return undefined;
    }
  }

  private fail(error: unknown): void {
    this.isLoaded = false;
    this.workspace = undefined;
    notice("module", `The compiler is not running (${messageOf(error)}). You can still write and save. Reload to try again.`);
  }
}

/** The file that the world starts from. */
export function entryOf(files: Files): string {
  const sources = [...files.keys()].filter((path) => path.endsWith(".urd.md"));
  const named = /^\s*entry\s*=\s*["'](?:\.\/)?([^"']+)/m.exec(files.get("urd.toml") ?? "")?.[1];
  const isImported = (path: string): boolean => sources.some((other) => other !== path && files.get(other)?.includes(path));
  return [named, "main.urd.md"].find((it) => it && files.has(it)) ?? sources.find((it) => !it.includes("/") && !isImported(it)) ?? sources[0] ?? "main.urd.md";
}
