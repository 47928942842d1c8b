// The script of a downloaded game: the runtime, the world and the player's place, all on one page.

import init, { Game } from "urd-wasm/player";
import { byId, element, messageOf } from "urd-stage/dom";
import type { History } from "urd-stage/history";
import { Stage } from "urd-stage/stage";
import { perform } from "./performer";
import { type About, Place } from "./place";

async function play(about: About, game: Game): Promise<void> {
  const place = new Place(about, game);
  const title = Object.assign(element("h1", "title", about.title), { dir: "auto" });
  const stage = new Stage(byId("stage"), { perform: async (played) => perform(game, played), keep }, title);

  function keep(history: History): void {
    try {
      place.keep(history);
    } catch {
      stage.tell({ text: "This browser cannot keep your place." });
    }
  }

  async function resume(): Promise<void> {
    const { history, note } = place.resume();
    await stage.open(history);
    if (note) stage.tell({ text: note });
  }

  // The same game in another tab.
  addEventListener("storage", ({ key }) => key === place.key && void resume());
  await resume();
  stage.focus();
}

try {
  await init({ module_or_path: Uint8Array.from(atob(byId("runtime").textContent), (byte) => byte.charCodeAt(0)) });
  await play(JSON.parse(byId("about").textContent) as About, new Game(byId("world").textContent));
} catch (error) {
  byId("stage").replaceChildren(element("p", "page", `The game cannot start: ${messageOf(error)}`));
}
