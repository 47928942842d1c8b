// Lines at the top of the page, one for each topic. A line stays until it is closed or its trouble ends.

import { button, byId, element, messageOf } from "urd-stage/dom";

/** `done` is no trouble: it says what a button has done. */
type Topic = "storage" | "tabs" | "world" | "module" | "files" | "done";

const shown = new Map<Topic, string>();

/** Shows a line about a topic. Without a text, the topic's line goes away. */
export function notice(topic: Topic, text?: string): void {
  if (shown.get(topic) === text) return;
  if (text === undefined) shown.delete(topic);
  else shown.set(topic, text);
  const lines = [...shown].map(([each, line]) =>
    element(
      "p",
      each,
      element("span", "", line),
      button("Close", () => notice(each)),
    ),
  );
  byId("notices").replaceChildren(...lines);
}

/** Wraps a button's action, so that whatever goes wrong in it becomes a notice. */
export function attempt(action: () => unknown): () => void {
  return () => {
    notice("files");
    notice("done");
    void new Promise((resolve) => resolve(action())).catch((error: unknown) =>
      notice("files", messageOf(error)),
    );
  };
}
