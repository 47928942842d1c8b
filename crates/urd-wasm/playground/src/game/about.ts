// What the playground puts into the page of a game, beside the compiled worlds.

import type { Translations } from "urd-stage/words";

export interface About {
  /** This is the same for each version of one game. */
  id: string;
  /** This changes whenever the compiled world does. */
  version: string;
  title: string;
  /** The language of the sources comes first. The page has a world for each, in the same order. */
  languages: { code: string; words: Translations }[];
}
