// The game beside the text: in any of the world's languages, and kept through a reload.

import { button, byId, element, redraw } from "urd-stage/dom";
import { type History, readHistory } from "urd-stage/history";
import { testFileName, testNameProblem } from "urd-stage/names";
import type { Performance, Playthrough, SourcePlace } from "urd-stage/protocol";
import { Rehearsal } from "urd-stage/rehearsal";
import { nameOfLanguage } from "urd-stage/words";
import type { Compiler } from "./compiler/client";
import { attempt } from "./notices";
import { afterPause, oneAtATime } from "./pacing";

/** The game waits for a pause in the typing. */
const REPLAY_DELAY = 200;

export interface GameHost {
  reveal(place: SourcePlace): void;
  /** Adds a test. Its path counts from the entry's folder. */
  addTest(path: string, text: string): void;
  /** Another language is shown, which has problems of its own. */
  onLanguage(): void;
}

export class GamePane {
  private key = "";
  private readonly languages = Object.assign(element("select", ""), {
    ariaLabel: "Language",
    hidden: true,
  });
  private readonly rehearsal: Rehearsal;
  private readonly refresh = oneAtATime(() => this.rehearsal.refresh());
  readonly followEdit = afterPause(REPLAY_DELAY, this.refresh);

  constructor(
    private readonly compiler: Compiler,
    private readonly host: GameHost,
  ) {
    const perform = (played: Playthrough): Promise<Performance> =>
      compiler.game.demand("perform", played);
    const saveTest = button(
      "Save as a test",
      attempt(() => this.saveTest()),
    );
    this.rehearsal = new Rehearsal(
      byId("stage"),
      { perform, reveal: (place) => host.reveal(place), keep: (history) => this.keep(history) },
      this.languages,
      saveTest,
    );
    this.languages.addEventListener("change", () => this.useLanguage());
  }

  /** Shows the game of the world with this ID. Each tab has its own. */
  open(world: string): void {
    this.key = `urd-playground-game:${world}`;
    this.languages.value = "";
    void this.rehearsal.open(this.kept());
  }

  play(way: Playthrough): void {
    void this.rehearsal.play(way);
  }

  /** The first language is that of the sources. */
  offer(languages: string[]): void {
    const chosen = this.languages.value;
    redraw(this.languages, languages, () =>
      languages.map(
        (code, index) =>
          new Option(nameOfLanguage(code), index === 0 ? "" : code, false, code === chosen),
      ),
    );
    this.languages.hidden = languages.length < 2;
    if (this.languages.value !== chosen) this.useLanguage();
  }

  private useLanguage(): void {
    this.compiler.tell("setLanguage", this.languages.value || undefined);
    this.refresh();
    this.host.onLanguage();
  }

  private async saveTest(): Promise<void> {
    const text = await this.compiler.game.demand("asTest", this.rehearsal.playthrough());
    const typed = prompt("The test's name, such as happy-ending");
    if (typed === null) return;
    const problem = testNameProblem(typed);
    if (problem) throw new Error(problem);
    this.host.addTest(testFileName(typed), text);
  }

  private kept(): History {
    try {
      return readHistory(JSON.parse(sessionStorage.getItem(this.key) ?? "null"));
    } catch {
      return readHistory(undefined);
    }
  }

  private keep(history: History): void {
    try {
      sessionStorage.setItem(this.key, JSON.stringify(history));
    } catch {
      // The game goes on, and only a reload would start it again.
    }
  }
}
