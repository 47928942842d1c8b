// Lines at the top of the page, one for each kind of trouble that lasts.

import { byId, element } from "./dom";

type Topic = "storage" | "module" | "files";

const shown = new Map<Topic, string>();

/** Without a text, the topic's line goes away. */
export function notice(topic: Topic, text?: string): void {
  if (shown.get(topic) === text) return;
  if (text === undefined) shown.delete(topic);
  else shown.set(topic, text);
  byId("notices").replaceChildren(...[...shown.values()].map((line) => element("p", "", line)));
}
