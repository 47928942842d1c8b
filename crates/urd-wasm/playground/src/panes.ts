// A narrow screen shows one pane at a time. A wide one shows all, with the guide or the game on the right.

import { byId } from "urd-stage/dom";

const tabs = [...byId("panes").querySelectorAll("button")];

export function showPane(pane: string): void {
  document.body.dataset.pane = pane;
  for (const tab of tabs) tab.ariaCurrent = String(tab.value === pane);
}

export function toggleGuide(): void {
  const isShown = document.body.classList.toggle("guided");
  byId("show-guide").ariaPressed = String(isShown);
  showPane(isShown ? "guide" : "write");
}

for (const tab of tabs) tab.addEventListener("click", () => showPane(tab.value));
showPane("write");
