// Shows a game, in VS Code's panel, the playground and a downloaded game. Its host does the playing.

import { button, element, redraw } from "./dom";
import type { Note, Replay } from "./protocol";
import { type Reveal, noteElement, optionElement, questionElement, turnElement } from "./script";
import { type Translations, translate } from "./words";

/** What the person who plays can do. The host calls `show` before each of these is over. */
export interface Controls {
  /** Takes the ID of an option, or an answer that starts with `=`. */
  pick(id: string): Promise<void> | void;
  undo(): Promise<void> | void;
  restart(): Promise<void> | void;
  /** With this, each line leads to its source. */
  reveal?: Reveal;
}

export class Stage {
  /** The host may add buttons of its own to this. */
  readonly bar = element("div", "bar");
  private words: Translations = {};
  /** A step is under way, so the options that are shown may be gone already. */
  private isBusy = false;
  private readonly note = Object.assign(element("div", "note"), { role: "status" });
  private readonly earlier = element("div", "earlier");
  private readonly latest = Object.assign(element("div", "latest"), { ariaLive: "polite" });
  private readonly options = element("ol", "options");
  private readonly page = Object.assign(
    element("div", "page", this.earlier, this.latest, this.options),
    { tabIndex: -1 },
  );
  private readonly undo = button("Undo", () => void this.step(() => this.controls.undo()));
  private readonly restart = button("Restart", () => void this.step(() => this.controls.restart()));

  constructor(
    root: HTMLElement,
    private readonly controls: Controls,
  ) {
    this.bar.append(this.undo, this.restart);
    root.replaceChildren(this.bar, this.note, this.page);
    root.tabIndex = -1;
    root.addEventListener("keydown", (event) => this.onKey(event));
  }

  /** The words hold from the next `show` on. */
  setWords(words: Translations): void {
    this.words = words;
    this.undo.textContent = translate("Undo", words);
    this.restart.textContent = translate("Restart", words);
  }

  show({ turns, options, question, hasEnded, made }: Replay, canUndo: boolean): void {
    const { words } = this;
    const focused = document.hasFocus() ? document.activeElement : null;
    const hadFocusOnOption = this.options.contains(focused);
    for (const [parent, some] of [
      [this.earlier, turns.slice(0, -1)],
      [this.latest, turns.slice(-1)],
    ] as const) {
      redraw(parent, [some, words], () =>
        some.map((turn) => turnElement(turn, this.controls.reveal, words)),
      );
    }
    redraw(this.options, [options, question && [question, made], hasEnded, words], () => {
      const items = options.map((option) =>
        optionElement(option, words, () => this.pick(option.id)),
      );
      if (question) {
        items.unshift(
          questionElement(question, options.length > 0, words, (answer) =>
            this.pick(`= ${answer}`),
          ),
        );
      }
      if (hasEnded) items.push(element("li", "end", translate("The end.", words)));
      return items;
    });
    this.undo.disabled = !canUndo;
    const hasLostFocus = hadFocusOnOption
      ? !this.options.contains(document.activeElement)
      : focused === this.undo && !canUndo;
    if (hasLostFocus) this.focus();
  }

  tell(note?: Note): void {
    redraw(this.note, note, () => (note ? [noteElement(note, this.controls.reveal)] : []));
  }

  /** The page gets the focus, and no option does, so that a key which is meant to scroll picks nothing. */
  focus(): void {
    (this.options.querySelector("input") ?? this.page).focus({ preventScroll: true });
  }

  scrollToLatest(): void {
    this.page.scrollTop +=
      this.latest.getBoundingClientRect().top - this.page.getBoundingClientRect().top - 12;
  }

  private pick(id: string): void {
    void this.step(async () => {
      await this.controls.pick(id);
      this.focus();
    });
  }

  /** After Undo or Restart the focus stays on that button, so that the same key does the same again. */
  private async step(take: () => Promise<void> | void): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      await take();
    } finally {
      this.isBusy = false;
    }
    this.scrollToLatest();
  }

  private onKey(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey, repeat, target } = event;
    if (
      ctrlKey ||
      metaKey ||
      altKey ||
      target instanceof HTMLInputElement ||
      target instanceof HTMLSelectElement
    ) {
      return;
    }
    const buttons = [...this.options.querySelectorAll("button")];
    const focused = buttons.find((option) => option === target);
    if (/^[1-9]$/.test(key) && !repeat) {
      buttons[Number(key) - 1]?.click();
    } else if (key === "Enter" && target === this.page) {
      event.preventDefault();
      if (!repeat) this.goToOptions(buttons);
    } else if (focused && (key === " " || key === "Enter") && (repeat || !this.isInView(focused))) {
      event.preventDefault();
      if (!repeat) focused.scrollIntoView({ block: "nearest" });
    }
  }

  /** An only option is picked at once, if it can be seen. */
  private goToOptions([first, ...others]: HTMLButtonElement[]): void {
    if (first && others.length === 0 && this.isInView(first)) first.click();
    else first?.focus();
  }

  private isInView(option: HTMLElement): boolean {
    const own = option.getBoundingClientRect();
    const page = this.page.getBoundingClientRect();
    return own.top < page.bottom && own.bottom > page.top;
  }
}
