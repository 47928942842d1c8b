// The list of files, and the bar that says what can be done with the one that is shown.

import { button, byId, element, redraw } from "urd-stage/dom";
import type { Commands } from "./commands";
import type { Report } from "./compiler/service";
import type { Files } from "./files";
import { attempt } from "./notices";
import { binned, folderOf, hasFixedName, isLineFile, isSource, nameOf } from "./paths";

type Standing = Pick<Report, "entry" | "strays" | "faulty">;

const order = new Intl.Collator(undefined, { numeric: true });

export class FileList {
  private standing: Standing = { entry: "", strays: [], faulty: [] };
  private current = "";
  private readonly filter = byId("filter") as HTMLInputElement;

  constructor(
    private readonly files: Files,
    private readonly commands: Commands,
    private readonly onPick: (path: string) => void,
  ) {
    this.filter.addEventListener("input", () => this.draw());
    this.filter.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      byId("file-list").querySelector("button")?.click();
    });
    files.listen(({ kind }) => {
      if (kind !== "opened") return;
      this.standing = { entry: "", strays: [], faulty: [] };
      this.filter.value = "";
    });
  }

  /** Without a `standing`, the last one holds. */
  show(current: string, { entry, strays, faulty }: Standing = this.standing): void {
    const isOther = current !== this.current;
    this.current = current;
    this.standing = { entry, strays, faulty };
    this.draw();
    if (isOther) {
      byId("files").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
    }
  }

  private draw(): void {
    const {
      current,
      standing: { entry, strays, faulty },
    } = this;
    const wanted = this.filter.value.trim().toLowerCase();
    const paths = this.files.paths().filter((path) => path.toLowerCase().includes(wanted));
    // The playground keeps the line files by itself, so they are listed only for someone who asks for them.
    const live = paths.filter(
      (path) => !binned(path) && (!isLineFile(path) || wanted.includes("lines")),
    );
    const aside = paths.filter(binned).toSorted().toReversed();
    redraw(byId("file-list"), [live, entry, strays], () => this.byFolder(live));
    redraw(byId("bin-list"), aside, () =>
      aside.map((path) =>
        this.row(path, binned(path)?.path ?? path, binned(path)?.time.toLocaleString()),
      ),
    );
    redraw(byId("file-bar"), [current, entry, strays.includes(current)], () => this.bar(current));
    byId("bin").hidden = aside.length === 0;
    // These change as the writer types, and a large world has hundreds of rows.
    for (const row of byId("files").querySelectorAll<HTMLButtonElement>("li button")) {
      row.classList.toggle("error", faulty.includes(row.value));
      if (row.ariaCurrent !== String(row.value === current)) {
        row.ariaCurrent = String(row.value === current);
      }
    }
  }

  /** The entry comes first, and then the files that are in no folder. */
  private byFolder(paths: string[]): HTMLElement[] {
    const { entry, strays } = this.standing;
    const sorted = paths.toSorted(
      (a, b) =>
        order.compare(folderOf(a), folderOf(b)) ||
        Number(b === entry) - Number(a === entry) ||
        order.compare(a, b),
    );
    return sorted.flatMap((path, index) => {
      const heading =
        folderOf(path) === folderOf(sorted[index - 1] ?? "")
          ? []
          : [element("li", "folder", folderOf(path))];
      return [
        ...heading,
        this.row(
          path,
          nameOf(path),
          path === entry ? "start" : strays.includes(path) ? "not imported" : undefined,
        ),
      ];
    });
  }

  private row(path: string, name: string, remark?: string): HTMLElement {
    const made = button(name, () => this.onPick(path));
    if (remark) made.append(" ", element("small", "", remark));
    made.title = binned(path)?.path ?? path;
    made.value = path;
    return element("li", "", made);
  }

  private bar(path: string): HTMLElement[] {
    const { commands, standing } = this;
    const action = (label: string, act: () => unknown): HTMLElement => button(label, attempt(act));
    const aside = binned(path);
    if (aside) {
      const title = element("span", "path", `${aside.path}, until ${aside.time.toLocaleString()}`);
      return [
        title,
        action("Bring back", () => commands.restore(path)),
        action("Erase", () => commands.erase(path)),
      ];
    }
    const start =
      isSource(path) && path !== standing.entry
        ? [action("Start from here", () => commands.startFrom(path))]
        : [];
    const warning = element(
      "p",
      "stray",
      element("span", "", "Nothing imports this file, so it is not in the game."),
      action("Import it", () => commands.import(path)),
    );
    const rename = hasFixedName(path) ? [] : [action("Rename", () => commands.rename(path))];
    const actions = [...start, ...rename, action("Delete", () => commands.delete(path))];
    return [
      element("span", "path", path),
      ...actions,
      ...(standing.strays.includes(path) ? [warning] : []),
    ];
  }
}
