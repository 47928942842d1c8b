// The script of the play panel: the stage, with the extension as its host.

import { button, byId } from "urd-stage/dom";
import { newGame, readHistory } from "urd-stage/history";
import type { Performance, Playthrough } from "urd-stage/protocol";
import { Rehearsal } from "urd-stage/rehearsal";
import type { FromPanel, PanelState, ToPanel } from "./messages";

declare function acquireVsCodeApi(): {
  postMessage: (message: FromPanel) => void;
  getState: () => PanelState | undefined;
  setState: (state: PanelState) => void;
};

const { postMessage: send, getState, setState } = acquireVsCodeApi();
const unanswered = new Map<number, (performance: Performance) => void>();
let lastId = 0;

function perform(playthrough: Playthrough): Promise<Performance> {
  const id = (lastId += 1);
  send({ kind: "perform", id, playthrough });
  return new Promise((resolve) => unanswered.set(id, resolve));
}

function remember(state: PanelState): void {
  setState({ ...getState(), ...state });
}

const rehearsal: Rehearsal = new Rehearsal(
  byId("stage"),
  {
    perform,
    reveal: (place) => send({ kind: "reveal", place }),
    keep: (history) => remember({ history }),
  },
  button("Save as a test", () => send({ kind: "record", playthrough: rehearsal.playthrough() })),
);
let hasOpened = false;

async function open(playthrough: Playthrough | undefined): Promise<void> {
  const isFirst = !hasOpened;
  hasOpened = true;
  if (isFirst) await rehearsal.open(readHistory(getState()?.history));
  if (playthrough) await rehearsal.play(playthrough);
  else if (!isFirst) await goOn();
}

/** Play starts again if the game began in the middle, or is one of another world. */
async function goOn(): Promise<void> {
  const before = rehearsal.playthrough();
  await rehearsal.refresh();
  const isOfOtherWorld = before.picks.length > 0 && rehearsal.playthrough().picks.length === 0;
  if (before.start !== undefined || isOfOtherWorld) await rehearsal.play(newGame());
}

addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  if (data.kind === "changed" && hasOpened) void rehearsal.refresh();
  if (data.kind === "open" || data.kind === "renamed") remember({ source: data.source });
  if (data.kind === "open") void open(data.playthrough);
  if (data.kind === "performed") {
    unanswered.get(data.id)?.(data.performance);
    unanswered.delete(data.id);
  }
});
send({ kind: "ready" });
