// A narrow screen shows one pane at a time. A wide one shows the files, the text, and one more pane beside those.

import { byId } from "urd-stage/dom";

export type Pane = "files" | "write" | "play" | "map" | "checks" | "guide";

const narrowTabs = [...byId("panes").querySelectorAll("button")];
const sideTabs = [...byId("sides").querySelectorAll("button")];
const listeners: (() => void)[] = [];

export function showPane(pane: Pane): void {
  const { dataset } = document.body;
  dataset.pane = pane;
  if (sideTabs.some(({ value }) => value === pane)) dataset.side = pane;
  for (const tab of narrowTabs) tab.ariaCurrent = String(tab.value === dataset.pane);
  for (const tab of sideTabs) tab.ariaCurrent = String(tab.value === dataset.side);
  for (const listener of listeners) listener();
}

/** Whether this is the pane beside the text, or would be on a wide screen. */
export function isBesideText(pane: Pane): boolean {
  return document.body.dataset.side === pane;
}

export function onPaneChange(listener: () => void): void {
  listeners.push(listener);
}

for (const tab of [...narrowTabs, ...sideTabs]) {
  tab.addEventListener("click", () => showPane(tab.value as Pane));
}
showPane("play");
showPane("write");
