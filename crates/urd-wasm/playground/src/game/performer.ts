// Plays a downloaded game for the stage, with the runtime alone.

import type { Game } from "urd-wasm/player";
import type { Performance, Playthrough } from "urd-stage/protocol";

interface Replayed {
  replay: Pick<Performance, "turns" | "options" | "hasEnded" | "made">;
  error: string | null;
}

/** Plays from the start or from the save, and leaves the game where the picks lead. */
export function perform(game: Game, { seed, save, picks }: Playthrough): Performance {
  game.restart(game.hasSeed ? undefined : seed);
  if (save !== undefined) game.load(save);
  const { replay, error } = game.replay(picks.join("\n"), save !== undefined) as Replayed;
  return { ...replay, note: error === null ? undefined : { text: error }, state: [], isHosted: false };
}
