// The script of a downloaded game: the runtime, the world and the player's save, all on one page.

import init, { Game } from "../../pkg/runtime/urd_runtime";
import { byId, messageOf } from "./dom";
import { type Playthrough, Stage } from "./stage";

interface Stored {
  played: Playthrough;
  /** For a newer version of the game, in which the picks may no longer be open. */
  latest: string;
}

const stage = new Stage(byId("stage"), (played: Playthrough, game: Game) => {
  try {
    localStorage.setItem(keyOf(game), JSON.stringify({ played, latest: game.save() } satisfies Stored));
  } catch {
    stage.tell("This browser cannot keep your place.");
  }
});

function keyOf(game: Game): string {
  return `urd-game:${game.worldName}`;
}

function resume(game: Game): void {
  const stored = localStorage.getItem(keyOf(game));
  if (stored === null) {
    stage.show(game);
    return;
  }
  const { played, latest } = JSON.parse(stored) as Stored;
  if (!stage.show(game, played)) stage.show(game, { seed: played.seed, save: latest, picks: [] });
}

try {
  await init({ module_or_path: Uint8Array.from(atob(byId("runtime").textContent), (it) => it.charCodeAt(0)) });
  const game = new Game(byId("world").textContent);
  document.title = game.worldName;
  try {
    resume(game);
  } catch {
    stage.forget();
    stage.show(game);
    stage.tell("Your place could not be read, so this is the start.");
  }
  stage.focus();
} catch (error) {
  stage.tell(`The game cannot start: ${messageOf(error)}`);
}
