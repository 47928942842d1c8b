// The player's place in a downloaded game, in the browser's storage.

import type { Game } from "urd-wasm/player";
import { type History, newHistory, replaced } from "urd-stage/history";
import type { Playthrough } from "urd-stage/protocol";
import { perform } from "./performer";

/** What the playground puts into a game's page. */
export interface About {
  /** The same for each version of one game. */
  id: string;
  title: string;
}

interface Stored {
  history: History;
  /** A save, for a newer version of the game, in which the picks may no longer be open. */
  latest: string;
}

/** The first form of a stored place. Its key is the world's name, which games may share, so it is read and never changed. */
interface StoredVersion1 {
  played: Playthrough;
  latest: string;
}

export interface Resumed {
  history: History;
  note?: string;
}

export class Place {
  readonly key: string;

  constructor(
    { id }: About,
    private readonly game: Game,
  ) {
    this.key = `urd-game-2:${id}`;
  }

  /** Stores the player's place. The game must be where `history` leads. */
  keep(history: History): void {
    localStorage.setItem(this.key, JSON.stringify({ history, latest: this.game.save() } satisfies Stored));
  }

  resume(): Resumed {
    try {
      const own = localStorage.getItem(this.key);
      const old = localStorage.getItem(`urd-game:${this.game.worldName}`);
      if (own !== null) return this.goOn(JSON.parse(own) as Stored);
      return old === null ? { history: newHistory() } : this.adopt(JSON.parse(old) as StoredVersion1);
    } catch {
      return { history: newHistory(), note: "Your place could not be read, so this is the start." };
    }
  }

  private goOn({ history, latest }: Stored): Resumed {
    const { now, earlier } = history;
    if (perform(this.game, now).made === now.picks.length) return { history: { now, earlier: [...earlier] } };
    // It is this game's save, even if the world has been renamed since.
    const save = JSON.stringify({ ...(JSON.parse(latest) as object), world: this.game.worldName });
    const saved = { seed: now.seed, save, picks: [] };
    perform(this.game, saved);
    return { history: replaced(history, saved), note: "This is a new version of the game. It goes on from where you were." };
  }

  private adopt({ played, latest }: StoredVersion1): Resumed {
    const lacksThePlace = this.game.misfits(latest).some(({ kind, name }) => kind === "section" || (kind === "container" && name === "player"));
    if (!lacksThePlace || perform(this.game, played).made > 0) return this.goOn({ history: { now: played, earlier: [] }, latest });
    const history = { ...newHistory(), earlier: [{ seed: played.seed, save: latest, picks: [] }] };
    return { history, note: "This browser has a place from another game of this name, or from a very different version. Undo goes there." };
  }
}
