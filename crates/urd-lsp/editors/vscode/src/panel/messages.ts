// Between the extension and the pages in its panels.

import type { Explored, Performance, Playthrough, SourcePlace, StoryMap } from "urd-stage/protocol";

export type FromPanel =
  | { kind: "ready" }
  | { kind: "perform"; id: number; playthrough: Playthrough }
  | { kind: "record"; playthrough: Playthrough }
  | { kind: "reveal"; place: SourcePlace };

export type ToPanel =
  | { kind: "performed"; id: number; performance: Performance }
  | { kind: "changed" }
  /** `source` is a file of the world. Without a playthrough, the game goes on, if it is one of that world. */
  | { kind: "open"; source: string; playthrough?: Playthrough }
  | { kind: "renamed"; source: string };

/** What the play panel keeps through a reload of the window. */
export interface PanelState {
  source?: string;
  history?: unknown;
}

export interface ToMap {
  map: StoryMap;
  marks: Explored["marks"];
}
