// The first two forms in which a downloaded game kept its player's place. They are read, and never changed.
//
// Each has a list of picks, and a save of where those led. The save is the place. The picks only give it
// its earlier turns, and only if they still lead to the same state.

import type { Game } from "urd-wasm/player";
import {
  type Edition,
  MAX_MOMENTS,
  type Moment,
  bareMoment,
  firstMoment,
  load,
  momentOf,
  replay,
} from "./moments";

interface Picks {
  seed: number;
  /** The picks start from this save, if there is one. */
  save?: string;
  picks: string[];
}

interface FirstForm {
  played: Picks;
  latest: string;
}

interface SecondForm {
  history: { now: Picks; earlier: Picks[] };
  latest: string;
}

export interface EarlierPlace {
  moments: Moment[];
  /** It may be that of another game, so a new game comes after it. */
  isDoubtful: boolean;
}

export function earlierPlace(id: string, edition: Edition): EarlierPlace | undefined {
  const second = localStorage.getItem(`urd-game-2:${id}`);
  if (second !== null) {
    const { history, latest } = JSON.parse(second) as SecondForm;
    const endsOfEarlierGames = history.earlier.flatMap((played) =>
      replayed(edition, played).slice(-1),
    );
    const moments = endsOfEarlierGames.map((moment) => Object.assign(moment, { opensPage: true }));
    return { moments: [...moments, ...leadingTo(latest, edition, history.now)], isDoubtful: false };
  }

  // The key of the first form is the world's name, which games may share.
  const first = localStorage.getItem(`urd-game:${edition.game.worldName}`);
  if (first === null) return undefined;
  const { played, latest } = JSON.parse(first) as FirstForm;
  const isDoubtful = lacksThePlace(edition.game, latest) && replayed(edition, played).length <= 1;
  return { moments: leadingTo(latest, edition, played), isDoubtful };
}

function lacksThePlace(game: Game, save: string): boolean {
  return game
    .misfits(save)
    .some(({ kind, name }) => kind === "section" || (kind === "container" && name === "player"));
}

function leadingTo(save: string, edition: Edition, played: Picks): Moment[] {
  const moments = replayed(edition, played);
  const last = moments.at(-1);
  return last && stateOf(last.save) === stateOf(save) ? moments : [bareMoment(save)];
}

/** The last moments of a game, as far as its picks can be made. */
function replayed(edition: Edition, { seed, save, picks }: Picks): Moment[] {
  const { game } = edition;
  const start = firstMoment(edition, seed);
  if (save !== undefined) load(game, save);
  const skipped = picks.slice(0, -MAX_MOMENTS);
  const opening = replay(game, skipped);
  const moments = [
    save === undefined && skipped.length === 0 ? start : momentOf(edition, opening.replay, true),
  ];
  if (opening.replay.made < skipped.length) return moments;
  for (const pick of picks.slice(skipped.length)) {
    const next = replay(game, [pick]).replay;
    if (next.made === 0) break;
    moments.push(momentOf(edition, next, false));
  }
  return moments;
}

/** The parts of a save that each release has written alike. */
function stateOf(save: string): string {
  const { random, properties, containers, destroyed, used, menu, sequence } = JSON.parse(
    save,
  ) as Record<string, unknown>;
  return JSON.stringify([random, properties, containers, destroyed, used, menu, sequence]);
}
