// Shows a game, and keeps the picks that led to it, so that it can be undone and played again.

import type { Game, GameEvent, GameOption } from "../../pkg/runtime/urd_runtime";
import { button, element, messageOf } from "./dom";

/** Earlier turns than these leave the page. */
const MAX_TURNS = 60;

export interface Playthrough {
  seed: number;
  /** If there is one, the picks start from it. */
  save?: string;
  picks: string[];
}

export class Stage {
  private game?: Game;
  private played: Playthrough = { seed: newSeed(), picks: [] };
  /** The later picks that an edit has cut off. Another edit may bring them back. */
  private cutOff: string[] = [];
  private readonly note = element("span", "note");
  private readonly log = element("div", "log");
  private readonly options = element("ol", "options");
  private readonly page = element("div", "page", this.log, this.options);
  private readonly undo = button("Undo", () => this.rewind({ ...this.played, picks: this.played.picks.slice(0, -1) }));

  constructor(
    root: HTMLElement,
    private readonly onPlay: (played: Playthrough, game: Game) => void = () => {},
  ) {
    const restart = button("Restart", () => this.rewind({ seed: newSeed(), picks: [] }));
    this.note.role = "status";
    this.log.role = "log";
    root.replaceChildren(element("div", "bar", this.note, this.undo, restart), this.page);
    root.addEventListener("keydown", (event) => {
      const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
      if (isPlain && /^[1-9]$/.test(event.key)) this.options.querySelectorAll("button")[Number(event.key) - 1]?.click();
    });
  }

  tell(text: string): void {
    this.note.textContent = text;
  }

  focus(): void {
    (this.options.querySelector("button") ?? this.undo).focus({ preventScroll: true });
  }

  /** The next world starts from its beginning. */
  forget(): void {
    this.played = { seed: newSeed(), picks: [] };
    this.cutOff = [];
  }

  /** Takes over `game`, and makes the picks in it. Returns whether all were still open. */
  show(game: Game, played: Playthrough = { ...this.played, picks: [...this.played.picks, ...this.cutOff] }): boolean {
    if (game !== this.game) this.game?.free();
    this.game = game;
    game.restart(game.hasSeed ? undefined : played.seed);
    this.tell(played.save === undefined ? "" : game.load(played.save).join(" "));
    this.played = { ...played, picks: [] };
    this.log.replaceChildren(played.save === undefined ? describeTurn(game) : describeScene(game));
    let stop: string | undefined;
    for (const id of played.picks) {
      const option = game.options().find((it) => it.id === id && !it.blocked);
      stop = option ? this.pick(game, option) : `'${id}' is no longer offered`;
      if (stop) break;
    }
    this.cutOff = played.picks.slice(this.played.picks.length);
    if (stop) this.tell(`Played again up to pick ${this.played.picks.length + 1}: ${stop}.`);
    this.offer(game);
    return !stop;
  }

  private rewind(played: Playthrough): void {
    if (!this.game) return;
    try {
      this.show(this.game, played);
      this.onPlay(this.played, this.game);
    } catch (error) {
      this.tell(messageOf(error));
    }
    this.focus();
  }

  /** Returns why the pick was refused, if it was. */
  private pick(game: Game, option: GameOption): string | undefined {
    try {
      game.pick(option.id);
    } catch (error) {
      return messageOf(error);
    }
    if (!option.blocked) this.played.picks.push(option.id);
    this.log.append(describeTurn(game, option));
    if (this.log.childElementCount > MAX_TURNS) this.log.firstChild?.remove();
    return undefined;
  }

  private offer(game: Game): void {
    const choose = (option: GameOption): void => {
      this.cutOff = [];
      this.tell(this.pick(game, option) ?? "");
      this.offer(game);
      this.focus();
      this.onPlay(this.played, game);
    };
    const item = (it: GameOption): HTMLElement =>
      element("li", "", it.blocked ? button(`${caption(it)} (blocked)`, () => choose(it), "blocked") : button(caption(it), () => choose(it)));
    this.options.replaceChildren(...game.options().map(item));
    if (game.hasEnded()) this.options.append(element("li", "end", "The end."));
    this.undo.disabled = this.played.picks.length === 0;
    const top = this.log.lastElementChild?.getBoundingClientRect().top ?? 0;
    this.page.scrollTop += top - this.page.getBoundingClientRect().top - 12;
  }
}

function newSeed(): number {
  return Math.floor(Math.random() * 1e6);
}

function caption({ id, label }: GameOption): string {
  if (id.startsWith("talk:")) return `Talk: ${label}`;
  if (id.startsWith("exit:")) return `Go: ${label}`;
  return label;
}

function describeTurn(game: Game, picked?: GameOption): HTMLElement {
  const echo = picked ? [element("p", "picked", caption(picked))] : [];
  return element("div", "turn", ...echo, ...game.events().flatMap((event) => describe(game, event) ?? []));
}

function describeScene(game: Game): HTMLElement {
  return element("div", "turn", ...game.scene().flatMap((event) => describe(game, event) ?? []));
}

function describe(game: Game, event: GameEvent): HTMLElement | undefined {
  if ("entered" in event) return element("h2", "", game.locationName(event.entered) ?? event.entered);
  if ("phase" in event) return element("h3", "", game.phaseName(event.phase) ?? event.phase);
  if ("blocked" in event) return element("p", "blocked", event.blocked);
  if ("cue" in event) return element("p", "cue", `[${[event.cue, Object.values(event.with).join(", ")].join(" ").trim()}]`);
  if (!("text" in event)) return undefined;
  if (event.speaker) {
    const manner = event.manner === undefined ? "" : ` (${event.manner})`;
    return element("p", "", element("b", "", `${game.displayName(event.speaker)}${manner}: `), event.text);
  }
  return element("p", "", event.actor ? game.stageDirection(event.actor, event.text) : event.text);
}
