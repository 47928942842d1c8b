// What the stage asks for, and what it is given. The other side is `replay.rs` in `urd-engine`, and `rehearsal.rs` in `urd-playtest`.

/** All that makes one game. */
export interface Playthrough {
  /** The seed for a world that has none of its own. */
  seed: number;
  /** A seed that wins over the world's own, in decimal digits. */
  exactSeed?: string;
  /** In a downloaded game, the picks may start from a save. */
  save?: string;
  /** The IDs of options, answers, which start with `=`, and steps of the game's code, which start with `>`. Only the last may be blocked. */
  picks: string[];
}

export interface Place {
  path: string;
  /** The line, counted from 1. */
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
  /** The value at the start, if that was another. */
  was?: string;
}

export interface Note {
  text: string;
  place?: Place;
}

/** What the story asks the game. On a stage, the person who plays answers it. */
export interface Question {
  /** Its name and its values, such as `duel 4`. */
  text: string;
  /** What the answer must be, such as `a whole number from 0 to 180`. */
  takes: string;
}

/** A playthrough as it turns out in the world as it is now. */
export interface Performance {
  title?: string;
  /** The latest turns. Earlier ones are played, and not shown. */
  turns: Turn[];
  /** While a question waits, these are its answers, unless it has too many to list. */
  options: Option[];
  question?: Question;
  hasEnded: boolean;
  /** How many of the picks have changed the game. */
  made: number;
  note?: Note;
  state: Fact[];
  isHosted: boolean;
}

/** A performance that has no game, and says why. */
export function waiting(why: string): Performance {
  return { turns: [], options: [], hasEnded: false, made: 0, note: { text: why }, state: [], isHosted: false };
}

/** A name that is typed as a slug, such as `the-last-ferry`, is shown as `The last ferry`. */
export function titleOf(name: string): string {
  if (/[\s\p{Lu}]/u.test(name)) return name;
  return name.replaceAll(/[-_]+/g, " ").replace(/^./u, (first) => first.toUpperCase());
}
