// A writer's game on a stage. It is played again from its picks after each edit, and shows its state.

import { messageOf } from "./dom";
import { type History, continued, newGame, newHistory, replaced, undone } from "./history";
import type { Performance, Playthrough, SourcePlace } from "./protocol";
import { Stage } from "./stage";
import { StateView } from "./state-view";

export interface Host {
  perform(played: Playthrough): Promise<Performance>;
  reveal(place: SourcePlace): void;
  /** Keeps the history, so that the game outlasts a reload. */
  keep(history: History): void;
}

/** A performance that has no game, and says why. */
export function waiting(why: string): Performance {
  return {
    turns: [],
    options: [],
    hasEnded: false,
    made: 0,
    endsBlocked: false,
    note: { text: why },
    state: [],
    isHosted: false,
  };
}

export class Rehearsal {
  private history = newHistory();
  private shown = waiting("");
  /** Only the answer to the latest request is shown. */
  private requests = 0;
  private readonly stage: Stage;
  private readonly state = new StateView(
    (step) => void this.pick(step).then(() => this.stage.scrollToLatest()),
  );

  constructor(
    root: HTMLElement,
    private readonly host: Host,
    ...buttons: HTMLElement[]
  ) {
    this.stage = new Stage(root, {
      pick: (id) => this.pick(id),
      undo: () => this.show(undone(this.history, this.picksShown()) ?? this.history),
      restart: () => this.play(newGame()),
      reveal: (place) => host.reveal(place),
    });
    this.stage.bar.prepend(...buttons);
    root.append(this.state.root);
  }

  /** The playthrough as far as it is shown. Its last pick may be a blocked one. */
  playthrough(): Playthrough {
    return continued(this.history, this.picksShown()).now;
  }

  /** Shows the history of another world. Nothing of the last one stays while the answer is awaited. */
  async open(history: History): Promise<void> {
    this.shown = waiting("");
    this.stage.show(this.shown, false);
    this.stage.tell();
    await this.show(history);
    this.stage.scrollToLatest();
  }

  /** Shows another game. Undo leads back to the one that it replaces. */
  async play(played: Playthrough): Promise<void> {
    await this.show(replaced(this.history, played));
    this.stage.scrollToLatest();
  }

  /** Makes the picks again, for a world that has changed. */
  async refresh(): Promise<void> {
    const { made } = this.shown;
    await this.show(this.history);
    if (made !== this.shown.made) this.stage.scrollToLatest();
  }

  private picksShown(): number {
    return this.shown.made + Number(this.shown.endsBlocked);
  }

  /** An answer or a step of the game's code that is refused is not kept. The note says why. */
  private async pick(id: string): Promise<void> {
    const { made } = this.shown;
    await this.show(continued(this.history, made, id));
    if (/^[=>]/.test(id) && this.shown.made === made) {
      this.history = continued(this.history, made);
      this.host.keep(this.history);
    }
  }

  private async show(history: History): Promise<void> {
    this.history = history;
    const request = (this.requests += 1);
    const performance = await this.host
      .perform(history.now)
      .catch((error: unknown) => waiting(messageOf(error)));
    if (request !== this.requests) return;
    this.shown = performance;
    this.history = { ...history, now: performance.playthrough ?? history.now };
    this.stage.show(performance, undone(this.history, this.picksShown()) !== undefined);
    this.stage.tell(performance.note);
    this.state.show(performance);
    this.host.keep(this.history);
  }
}
