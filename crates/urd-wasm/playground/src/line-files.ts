// Does what `urd lines` does, so that each line keeps its ID from one version of a game to the next.

import type { Remote } from "./compiler/client";
import type { Files } from "./files";
import { afterPause } from "./pacing";
import { SETTINGS, binned, isLineFile, isSource } from "./paths";

/** A line that is still being typed needs no ID yet. */
const DELAY = 2000;

export class LineFiles {
  /** Whether `urd.toml` lists a language to translate into. */
  hasTranslations = false;
  private changes = 0;

  constructor(
    private readonly files: Files,
    private readonly compiler: Remote,
  ) {
    const updateSoon = afterPause(DELAY, () => this.areInUse() && void this.update());
    files.listen((event) => {
      this.changes += 1;
      // The tab in which an edit is made is the one that follows it up.
      if (
        event.kind !== "opened" &&
        event.origin !== "other tab" &&
        (isSource(event.path) || event.path.endsWith(SETTINGS))
      ) {
        updateSoon();
      }
    });
  }

  /** Brings the line files and the PO files up to date. Returns `false` if a file has changed meanwhile, and then does nothing. */
  async update(): Promise<boolean> {
    const { changes, files } = this;
    const updates = Object.entries((await this.compiler.ask("lineUpdates")) ?? {});
    if (changes !== this.changes) return false;
    for (const [path, text] of updates) {
      // The compiler has not seen a file in another encoding, so it must not write over one.
      if (files.has(path) && !files.text(path)) continue;
      if (text === null) files.set(path, undefined);
      else files.write(path, text);
    }
    return true;
  }

  /** A world gets line files when it is first translated, or downloaded as a game. */
  private areInUse(): boolean {
    return (
      this.hasTranslations || this.files.paths().some((path) => isLineFile(path) && !binned(path))
    );
  }
}
