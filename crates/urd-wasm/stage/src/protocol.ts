// What the stage asks for, and what it is given. The other side is `replay.rs` in `urd-engine`, and `rehearsal.rs` in `urd-playtest`.

/** All that makes one game. */
export interface Playthrough {
  /** For a world that has none of its own. */
  seed: number;
  /** In decimal digits. It wins over the world's. */
  exactSeed?: string;
  /** In a downloaded game, the picks may start from a save. */
  save?: string;
  /** The IDs of options, and steps of the game's code, which start with `>`. Only the last may be blocked. */
  picks: string[];
}

export interface Place {
  path: string;
  /** From 1. */
  line: number;
}

export interface Option {
  id: string;
  label: string;
  isBlocked: boolean;
  place?: Place;
}

export interface Line {
  kind: "text" | "blocked" | "location" | "phase" | "cue";
  text: string;
  speaker?: string;
  manner?: string;
  place?: Place;
}

export interface Turn {
  picked?: Option;
  lines: Line[];
}

export interface Fact {
  name: string;
  value: string;
  /** At the start, if that differs. */
  was?: string;
}

export interface Note {
  text: string;
  place?: Place;
}

/** A playthrough as it turns out in the world as it is now. */
export interface Performance {
  title?: string;
  /** The latest ones. */
  turns: Turn[];
  options: Option[];
  hasEnded: boolean;
  /** How many of the picks have changed the game. */
  made: number;
  note?: Note;
  state: Fact[];
  isHosted: boolean;
}

/** With no game. */
export function waiting(why: string): Performance {
  return { turns: [], options: [], hasEnded: false, made: 0, note: { text: why }, state: [], isHosted: false };
}

/** A name that is typed as a slug, such as `the-last-ferry`, is shown as `The last ferry`. */
export function titleOf(name: string): string {
  if (/[\s\p{Lu}]/u.test(name)) return name;
  return name.replaceAll(/[-_]+/g, " ").replace(/^./u, (first) => first.toUpperCase());
}
