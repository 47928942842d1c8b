// Explores the world in a worker of its own, so that the game and the underlines go on meanwhile.

import { button, byId, element, messageOf } from "urd-stage/dom";
import { EXPLORE_AGAIN_DELAY, OUTDATED, isQuickEnoughToRepeat } from "urd-stage/exploring";
import type { Explored, Playthrough, Problem, SourcePlace } from "urd-stage/protocol";
import type { Compiler, Remote } from "../compiler/client";
import { afterPause } from "../pacing";

const MAX_LISTED = 200;

export interface ExplorerHost {
  reveal(place: SourcePlace): void;
  play(way: Playthrough): void;
  setMarks(marks: Explored["marks"]): void;
}

export class Explorer {
  private worker?: Remote;
  private found?: Explored;
  private repeatsByItself = false;
  private readonly repeat = afterPause(
    EXPLORE_AGAIN_DELAY,
    () => this.repeatsByItself && void this.run(),
  );

  constructor(
    private readonly compiler: Compiler,
    private readonly host: ExplorerHost,
  ) {
    byId("explore").addEventListener("click", () =>
      this.worker ? this.stop("Exploring was stopped.") : void this.run(),
    );
  }

  /** Another world has been opened. */
  clear(): void {
    this.repeatsByItself = false;
    this.show(undefined);
    this.stop("");
  }

  followEdit(): void {
    if (!this.found) return;
    this.stop(`${OUTDATED} ${this.found.summary}`);
    this.repeat();
  }

  private async run(): Promise<void> {
    this.stop("Exploring. This takes up to ten seconds.");
    const worker = this.compiler.newWorker();
    const started = performance.now();
    this.worker = worker;
    byId("explore").textContent = "Stop";
    try {
      const found = await worker.demand("explore");
      this.repeatsByItself = isQuickEnoughToRepeat(performance.now() - started);
      this.show(found);
      this.stop(found.summary);
    } catch (error) {
      if (this.worker === worker) {
        this.stop(`${this.found ? OUTDATED : "Nothing was explored."} ${messageOf(error)}`);
      }
    }
  }

  private stop(summary: string): void {
    this.worker?.stop();
    this.worker = undefined;
    byId("explore").textContent = "Explore";
    byId("explore-summary").textContent = summary;
  }

  private show(found: Explored | undefined): void {
    this.found = found;
    const problems = found?.problems ?? [];
    const rows = problems.slice(0, MAX_LISTED).map((problem) => this.row(problem));
    if (problems.length > MAX_LISTED) {
      rows.push(element("li", "", `and ${problems.length - MAX_LISTED} more`));
    }
    byId("findings").replaceChildren(...rows);
    this.host.setMarks(found?.marks ?? {});
  }

  private row({ place, message, way }: Problem): HTMLElement {
    const row = element(
      "li",
      "",
      button(`${place.path}:${place.line}`, () => this.host.reveal(place)),
    );
    if (way) row.append(button("Play the way here", () => this.host.play(way)));
    row.append(element("p", "", message));
    return row;
  }
}
