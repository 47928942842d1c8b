// A page that closes cannot wait for the database. It leaves its last changes here, for the next page to keep.

import type { Batch, News, Shelf } from "./shelf";

const PREFIX = "urd-playground-unkept:";

/** Leaves changes for the next page to store. Returns whether that worked. */
export function leave(batch: Batch): boolean {
  if (batch.changes.some(({ content }) => content instanceof Uint8Array)) return false;
  try {
    localStorage.setItem(PREFIX + batch.version.tab, JSON.stringify(batch));
    return true;
  } catch {
    return false;
  }
}

export function withdraw(tab: string): void {
  try {
    localStorage.removeItem(PREFIX + tab);
  } catch {
    // Storage that is turned off has nothing to withdraw.
  }
}

export async function keepWhatWasLeft(shelf: Shelf): Promise<News[]> {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  return Promise.all(keys.map(async (key) => {
    const news = await shelf.write({ ...(JSON.parse(localStorage.getItem(key) ?? "") as Batch), isLate: true });
    localStorage.removeItem(key);
    return news;
  }));
}
