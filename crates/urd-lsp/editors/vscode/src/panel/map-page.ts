// The script of the map's panel.

import { byId } from "urd-stage/dom";
import { StoryMapView } from "urd-stage/story-map";
import type { FromPanel, ToMap } from "./messages";

declare function acquireVsCodeApi(): { postMessage: (message: FromPanel) => void };

const { postMessage: send } = acquireVsCodeApi();
const view = new StoryMapView(byId("map"), (place) => send({ kind: "reveal", place }));
addEventListener("message", ({ data }: MessageEvent<ToMap>) => view.show(data.map, data.marks));
send({ kind: "ready" });
