// A page that closes cannot wait for the database. It leaves its last changes here, for the next page to keep.

import type { Batch, News, Shelf } from "./shelf";

const PREFIX = "urd-playground-unkept:";
const NAME_PREFIX = "urd-playground-unkept-name:";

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

/** Stores a world's new name. It is left here until then, in case the page is reloaded at once. */
export async function keepName(shelf: Shelf, world: string, name: string): Promise<void> {
  const key = NAME_PREFIX + world;
  try {
    localStorage.setItem(key, name);
  } catch {
    // The database may still take it.
  }
  await shelf.amend(world, { name });
  removeIfStill(key, name);
}

/** Calls `listener` when another tab leaves changes here. */
export function onLeft(listener: () => void): void {
  addEventListener(
    "storage",
    ({ key, newValue }) => key?.startsWith(PREFIX) && newValue !== null && listener(),
  );
}

export async function keepWhatWasLeft(shelf: Shelf): Promise<News[]> {
  const left = Object.entries<string>(localStorage);
  const names = left.filter(([key]) => key.startsWith(NAME_PREFIX));
  const batches = left.filter(([key]) => key.startsWith(PREFIX));
  const news = await Promise.all(
    batches.map(async ([key, text]) => {
      const written = await shelf.write({ ...(JSON.parse(text) as Batch), isLate: true });
      removeIfStill(key, text);
      return written;
    }),
  );
  await Promise.all(
    names.map(([key, name]) => keepName(shelf, key.slice(NAME_PREFIX.length), name)),
  );
  return news;
}

/** Something newer may have been left under the same key meanwhile. */
function removeIfStill(key: string, text: string): void {
  if (localStorage.getItem(key) === text) localStorage.removeItem(key);
}
