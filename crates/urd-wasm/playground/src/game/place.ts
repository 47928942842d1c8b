// The player's place in a downloaded game: in the browser's storage, and in a file.

import type { Moment } from "./moments";

export interface Place {
  /** The latest is last. */
  moments: Moment[];
  /** The language that the player has chosen, if they have. */
  language?: string;
}

/** What Save to a file writes. */
interface PlaceFile {
  urd_game: string;
  save: string;
}

export function keyOf(id: string): string {
  return `urd-game-3:${id}`;
}

/** Throws if the browser's storage is turned off, or holds something else under this game's key. */
export function readPlace(id: string): Place | undefined {
  const stored = localStorage.getItem(keyOf(id));
  if (stored === null) return undefined;
  const { moments, language } = JSON.parse(stored) as Place;
  return { moments: [...moments], language };
}

/** If the storage is short of room, the oldest moments give way. Returns whether the latest one was kept. */
export function keepPlace(id: string, { moments, language }: Place): boolean {
  for (let count = moments.length; count > 0; count = Math.floor(count / 2)) {
    try {
      localStorage.setItem(
        keyOf(id),
        JSON.stringify({ moments: moments.slice(-count), language } satisfies Place),
      );
      return true;
    } catch {
      // The next round tries with half as many.
    }
  }
  return false;
}

export function writePlaceFile(id: string, save: string): string {
  return JSON.stringify({ urd_game: id, save } satisfies PlaceFile);
}

/** The save in a file. Throws if the file is not one of this game. */
export function readPlaceFile(id: string, text: string): string {
  const { urd_game: own, save } = JSON.parse(text) as PlaceFile;
  if (own !== id) throw new Error("It is of another game.");
  return save;
}
