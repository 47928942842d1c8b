// The game that is being played, and those that a restart put aside. No step loses one.

import type { Playthrough } from "./protocol";

const MAX_EARLIER = 10;

export interface History {
  /** It keeps the picks that an edit has cut off, because another edit may bring them back. */
  now: Playthrough;
  /** The latest is last. */
  earlier: Playthrough[];
}

export function newGame(): Playthrough {
  return { seed: Math.floor(Math.random() * 1e6), picks: [] };
}

export function newHistory(): History {
  return { now: newGame(), earlier: [] };
}

/** The history with only the first `made` picks of its game, followed by `more`. */
export function continued({ now, earlier }: History, made: number, ...more: string[]): History {
  return { now: { ...now, picks: [...now.picks.slice(0, made), ...more] }, earlier };
}

export function replaced({ now, earlier }: History, next: Playthrough): History {
  const isBegun = now.picks.length > 0 || now.save !== undefined;
  return { now: next, earlier: isBegun ? [...earlier, now].slice(-MAX_EARLIER) : earlier };
}

/** Takes back the last pick that was made, or else the last restart. */
export function undone(history: History, made: number): History | undefined {
  if (made > 0) return continued(history, made - 1);
  const now = history.earlier.at(-1);
  return now && { now, earlier: history.earlier.slice(0, -1) };
}
