// Finds words in all the files of the open world.

import { button, byId, element } from "urd-stage/dom";
import type { Range } from "urd-wasm/web";
import type { Files } from "./files";
import { afterPause } from "./pacing";
import { binned, isLineFile } from "./paths";

const MAX_MATCHES = 200;
const DELAY = 150;
/** After this many milliseconds of work, a search lets the page take keys and paint. */
const SLICE = 8;
/** How many letters are shown before a match, and after it. */
const BEFORE = 20;
const AFTER = 50;

export class Search {
  readonly field = byId("search") as HTMLInputElement;
  /** A search that finds a later one to have begun gives up. */
  private searches = 0;

  constructor(
    private readonly files: Files,
    private readonly onPick: (path: string, range: Range) => void,
  ) {
    const searchSoon = afterPause(DELAY, () => void this.run());
    this.field.addEventListener("input", searchSoon);
    files.listen(({ kind }) => {
      if (kind === "opened") this.field.value = "";
      searchSoon();
    });
  }

  private async run(): Promise<void> {
    const search = (this.searches += 1);
    const wanted = this.field.value;
    const rows = wanted === "" ? [] : await this.rowsFor(wanted, () => search !== this.searches);
    if (search !== this.searches) return;
    byId("matches").replaceChildren(...rows);
    byId("matches").hidden = wanted === "";
    byId("file-list").hidden = wanted !== "";
  }

  private async rowsFor(wanted: string, isOutdated: () => boolean): Promise<HTMLElement[]> {
    const pattern = new RegExp(wanted.replaceAll(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "iu");
    const rows: HTMLElement[] = [];
    let matches = 0;
    let sliceEnd = performance.now() + SLICE;
    for (const path of this.files
      .paths()
      .filter((each) => !binned(each) && !isLineFile(each))
      .toSorted()) {
      const found = this.rowsOfFile(path, pattern, MAX_MATCHES - matches);
      if (found.length > 0) rows.push(element("li", "folder", path), ...found);
      matches += found.length;
      if (matches === MAX_MATCHES) {
        return [
          ...rows,
          element("li", "folder", `Only the first ${MAX_MATCHES} lines are listed.`),
        ];
      }
      if (performance.now() > sliceEnd) {
        // oxlint-disable-next-line no-await-in-loop -- The pause is what this is for.
        await new Promise((resolve) => setTimeout(resolve));
        if (isOutdated()) break;
        sliceEnd = performance.now() + SLICE;
      }
    }
    return rows.length > 0 ? rows : [element("li", "folder", "No file has that.")];
  }

  private rowsOfFile(path: string, pattern: RegExp, limit: number): HTMLElement[] {
    const rows: HTMLElement[] = [];
    let line = 0;
    for (const text of this.files.text(path)?.iterLines() ?? []) {
      const match = pattern.exec(text);
      if (match) rows.push(this.row(path, line, match));
      if (rows.length === limit) break;
      line += 1;
    }
    return rows;
  }

  private row(
    path: string,
    line: number,
    { input, index, 0: words }: RegExpExecArray,
  ): HTMLElement {
    const end = index + words.length;
    const made = button("", () =>
      this.onPick(path, { start: { line, character: index }, end: { line, character: end } }),
    );
    const before = input.slice(Math.max(0, index - BEFORE), index);
    made.append(
      element("small", "", `${line + 1} `),
      before,
      element("mark", "", words),
      input.slice(end, end + AFTER),
    );
    return element("li", "", made);
  }
}
