// A writer's game, and those that a restart put aside. No step loses one.

import type { Playthrough } from "./protocol";

const MAX_EARLIER = 10;

export interface History {
  /** It keeps the picks that an edit has cut off, because another edit may bring them back. */
  now: Playthrough;
  /** The latest is last. */
  earlier: Playthrough[];
}

export function newGame(): Playthrough {
  return { seed: Math.floor(Math.random() * 1e6), picks: [], menus: [] };
}

export function newHistory(): History {
  return { now: newGame(), earlier: [] };
}

/** The history with only the first `made` picks of its game, followed by `more`. */
export function continued({ now, earlier }: History, made: number, ...more: string[]): History {
  return {
    now: { ...now, picks: [...now.picks.slice(0, made), ...more], menus: now.menus.slice(0, made) },
    earlier,
  };
}

export function replaced({ now, earlier }: History, next: Playthrough): History {
  const isBegun = now.picks.length > 0;
  return { now: next, earlier: isBegun ? [...earlier, now].slice(-MAX_EARLIER) : earlier };
}

/** Takes back the last pick that was made, or else the last restart. */
export function undone(history: History, made: number): History | undefined {
  if (made > 0) return continued(history, made - 1);
  const now = history.earlier.at(-1);
  return now && { now, earlier: history.earlier.slice(0, -1) };
}

/** Reads a history that a host has kept. Anything else gives a new one. */
export function readHistory(kept: unknown): History {
  const { now, earlier } = (kept ?? {}) as Partial<History>;
  const isWhole =
    now &&
    Array.isArray(earlier) &&
    [now, ...earlier].every((game) => Array.isArray(game?.picks) && Array.isArray(game.menus));
  return isWhole ? { now, earlier } : newHistory();
}
