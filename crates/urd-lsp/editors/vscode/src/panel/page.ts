// The script of the play panel: the stage, with the extension as its host.

import { button, byId } from "urd-stage/dom";
import { newGame } from "urd-stage/history";
import type { Performance, Playthrough } from "urd-stage/protocol";
import { Stage } from "urd-stage/stage";
import type { FromPanel, ToPanel } from "./messages";

declare function acquireVsCodeApi(): { postMessage: (message: FromPanel) => void };

const { postMessage: send } = acquireVsCodeApi();
const unanswered = new Map<number, (performance: Performance) => void>();
let lastId = 0;

function perform(playthrough: Playthrough): Promise<Performance> {
  const id = (lastId += 1);
  send({ kind: "perform", id, playthrough });
  return new Promise((resolve) => unanswered.set(id, resolve));
}

const stage: Stage = new Stage(
  byId("stage"),
  { perform, reveal: (place) => send({ kind: "reveal", place }) },
  button("Save as a test", () => send({ kind: "record", playthrough: stage.playthrough() })),
);

async function goOn(): Promise<void> {
  const before = stage.playthrough().picks.length;
  await stage.refresh();
  if (before > 0 && stage.playthrough().picks.length === 0) await stage.play(newGame());
}

addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  if (data.kind === "changed") void stage.refresh();
  if (data.kind === "open") void (data.playthrough ? stage.play(data.playthrough) : goOn());
  if (data.kind === "performed") {
    unanswered.get(data.id)?.(data.performance);
    unanswered.delete(data.id);
  }
});
send({ kind: "ready" });
