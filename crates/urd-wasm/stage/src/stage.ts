// Shows a game, in VS Code's panel, the playground and a downloaded game. Its host does the playing.

import { button, element, messageOf, redraw } from "./dom";
import { type History, continued, newGame, newHistory, replaced, undone } from "./history";
import { type Note, type Option, type Performance, type Playthrough, waiting } from "./protocol";
import { type Reveal, noteElement, optionElement, questionElement, turnElement } from "./script";
import { StateView } from "./state-view";

export interface Host {
  perform(played: Playthrough): Promise<Performance>;
  /** With it, the stage is a writer's: lines lead to their source, and the state is shown. */
  reveal?: Reveal;
  /** Called after each of the player's steps. */
  keep?(history: History): void;
}

export class Stage {
  private history = newHistory();
  private made = 0;
  /** Only the answer to the latest question is shown. */
  private questions = 0;
  private readonly note = Object.assign(element("div", "note"), { role: "status" });
  private readonly earlier = element("div", "earlier");
  private readonly latest = Object.assign(element("div", "latest"), { ariaLive: "polite" });
  private readonly options = element("ol", "options");
  private readonly page = Object.assign(element("div", "page", this.earlier, this.latest, this.options), { tabIndex: -1 });
  private readonly undo = button("Undo", () => void this.step(undone(this.history, this.made) ?? this.history));
  private readonly state = new StateView((step) => void this.tryStep(step));

  constructor(
    root: HTMLElement,
    private readonly host: Host,
    ...buttons: HTMLElement[]
  ) {
    const bar = element("div", "bar", ...buttons, this.undo, button("Restart", () => void this.play(newGame())));
    root.replaceChildren(bar, this.note, this.page, ...(host.reveal ? [this.state.root] : []));
    root.tabIndex = -1;
    root.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey, target }) => {
      const isPlain = !ctrlKey && !metaKey && !altKey && !(target instanceof HTMLInputElement);
      if (isPlain && /^[1-9]$/.test(key)) this.options.querySelectorAll("button")[Number(key) - 1]?.click();
    });
  }

  /** The playthrough, as far as its picks could be made. */
  playthrough(): Playthrough {
    return continued(this.history, this.made).now;
  }

  /** Shows this history in place of all that was played. */
  async open(history: History): Promise<void> {
    this.history = history;
    if (await this.ask(history.now)) this.scrollToLatest();
  }

  /** Starts a game in another world. Nothing of the last one stays while the answer is awaited. */
  async startAfresh(): Promise<void> {
    this.show(waiting(""));
    this.tell();
    await this.open(newHistory());
  }

  /** Shows another game. Undo leads back to the one that it replaces. */
  async play(played: Playthrough): Promise<void> {
    await this.step(replaced(this.history, played));
  }

  /** Makes the picks again, for a world that has changed. */
  async refresh(): Promise<void> {
    const made = this.made;
    if ((await this.ask(this.history.now)) && made !== this.made) this.scrollToLatest();
  }

  tell(note?: Note): void {
    redraw(this.note, note, () => (note ? [noteElement(note, this.host.reveal)] : []));
  }

  focus(): void {
    (this.options.querySelector<HTMLElement>("input, button") ?? this.page).focus({ preventScroll: true });
  }

  private async step(history: History): Promise<void> {
    await this.open(history);
    this.focus();
    this.host.keep?.(continued(this.history, this.made));
  }

  private async choose({ id, isBlocked }: Option): Promise<void> {
    const next = continued(this.history, this.made, id);
    if (!isBlocked) return this.step(next);
    // It says why it is blocked, and changes nothing.
    if (await this.ask(next.now)) this.scrollToLatest();
    this.focus();
  }

  /** An answer that is typed, or a step of the game's code, is kept only if it can be made. */
  private async tryStep(step: string): Promise<void> {
    const next = continued(this.history, this.made, step);
    if ((await this.ask(next.now)) && this.made === next.now.picks.length) await this.step(next);
  }

  /** Returns whether the answer was shown. */
  private async ask(played: Playthrough): Promise<boolean> {
    const question = (this.questions += 1);
    const performance = await this.host.perform(played).catch((error: unknown) => waiting(messageOf(error)));
    if (question === this.questions) this.show(performance);
    return question === this.questions;
  }

  private show(performance: Performance): void {
    const hadFocus = document.hasFocus() && this.options.contains(document.activeElement);
    const { turns, options, question, hasEnded } = performance;
    for (const [parent, some] of [[this.earlier, turns.slice(0, -1)], [this.latest, turns.slice(-1)]] as const) {
      redraw(parent, some, () => some.map((turn) => turnElement(turn, this.host.reveal)));
    }
    redraw(this.options, [options, question && [question, performance.made], hasEnded], () => [
      ...(question ? [questionElement(question, options.length > 0, (answer) => void this.tryStep(`= ${answer}`))] : []),
      ...options.map((option) => optionElement(option, () => void this.choose(option))),
      ...(hasEnded ? [element("li", "end", "The end.")] : []),
    ]);
    this.made = performance.made;
    this.undo.disabled = undone(this.history, this.made) === undefined;
    this.tell(performance.note);
    this.state.show(performance);
    if (hadFocus && !this.options.contains(document.activeElement)) this.focus();
  }

  private scrollToLatest(): void {
    this.page.scrollTop += this.latest.getBoundingClientRect().top - this.page.getBoundingClientRect().top - 12;
  }
}
