// A player's game is a list of saves, one after each turn. No pick is ever made again, so no die is rolled again.

import type { Replay, ShownTurn } from "urd-stage/protocol";
import type { Game } from "urd-wasm/player";

/** Undo goes back this far. */
export const MAX_MOMENTS = 40;

/** One version of a game, in one language. */
export interface Edition {
  game: Game;
  version: string;
  language: string;
}

export interface Moment {
  save: string;
  /** The turn that led here, as the player read it. */
  turn: ShownTurn;
  /** The turns before it are not shown with it. A restart and a new version each begin a page. */
  opensPage: boolean;
  /** These two are those of the edition that has worded the turn. */
  version: string;
  language: string;
}

interface Replayed {
  replay: Replay;
  error: string | null;
}

/** Makes some picks, or none. If the game was just loaded, its first turn is the scene that the save remembers. */
export function replay(game: Game, picks: string[], isJustLoaded = true): Replayed {
  return game.replay(picks.join("\n"), isJustLoaded) as Replayed;
}

/** The moment that a game is at, after the last of these turns. */
export function momentOf(
  { game, version, language }: Edition,
  { turns }: Replay,
  opensPage: boolean,
): Moment {
  // A save has line breaks only outside of its texts.
  const save = game.save().replaceAll(/\n */g, "");
  return { save, turn: turns.at(-1) ?? { lines: [] }, opensPage, version, language };
}

/** Starts the game again. */
export function firstMoment(edition: Edition, seed = Math.floor(Math.random() * 1e6)): Moment {
  const { game } = edition;
  game.restart(game.hasSeed ? undefined : seed);
  return momentOf(edition, replay(game, [], false).replay, true);
}

/** A moment of which only the save is known. It gets its turn when it is loaded. */
export function bareMoment(save: string): Moment {
  return { save, turn: { lines: [] }, opensPage: true, version: "", language: "" };
}

/** Loads a save, and gives what in it no longer fits, in sentences. It is this game's, even if the world has been renamed. */
export function load(game: Game, save: string): string[] {
  return game.load(
    save.replace(/("world":\s*)"[^"]*"/, (_, key: string) => key + JSON.stringify(game.worldName)),
  );
}
