// What both hosts do with Explore's findings once the world has been edited.

/** This goes before a finding that an edit may have mended. */
export const OUTDATED = "(From before your last edit.)";

/** How many milliseconds after an edit the world is explored again. */
export const EXPLORE_AGAIN_DELAY = 1000;

/** A slower search would keep the computer busy all the while that the writer works. */
export function isQuickEnoughToRepeat(milliseconds: number): boolean {
  return milliseconds < 3000;
}
