// Between the extension and the page in its panel.

import type { Performance, Place, Playthrough } from "urd-stage/protocol";

export type FromPanel =
  | { kind: "ready" }
  | { kind: "perform"; id: number; playthrough: Playthrough }
  | { kind: "record"; playthrough: Playthrough }
  | { kind: "reveal"; place: Place };

export type ToPanel =
  | { kind: "performed"; id: number; performance: Performance }
  | { kind: "changed" }
  /** Without a playthrough, the game goes on, if it is one of this world. */
  | { kind: "open"; playthrough?: Playthrough };
