// The played lines and the options, as elements.

import { button, element } from "./dom";
import type { Line, Note, Option, Place, Question, Turn } from "./protocol";

/** Goes to a line's source. A player has none. */
export type Reveal = ((place: Place) => void) | undefined;

export function turnElement({ picked, lines }: Turn, reveal: Reveal): HTMLElement {
  const echo = picked ? [linked(element("p", "picked", ...caption(picked)), picked.place, reveal)] : [];
  return element("div", "turn", ...echo, ...lines.map((line) => linked(lineElement(line), line.place, reveal)));
}

export function optionElement(option: Option, onPick: () => void): HTMLElement {
  const made = button("", onPick, option.isBlocked ? "blocked" : "");
  made.append(...caption(option), ...(option.isBlocked ? [" ", aside("(blocked)")] : []));
  made.dir = "auto";
  return element("li", "", made);
}

/** Shows what the story asks. If its answers are not listed as options, it has a field to type one into. */
export function questionElement({ text, takes }: Question, isListed: boolean, onAnswer: (typed: string) => void): HTMLElement {
  const made = element("li", "question", element("p", "", "The story asks the game: ", element("code", "", text)));
  if (isListed) return made;
  const field = Object.assign(element("input", ""), { placeholder: takes, ariaLabel: `The answer, which is ${takes}` });
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    // The focus goes on to an option, which the same key would else pick.
    event.preventDefault();
    onAnswer(field.value);
  });
  made.append(field);
  return made;
}

export function noteElement({ text, place }: Note, reveal: Reveal): HTMLElement {
  return linked(element("p", "", place ? `${text} See ${inWords(place)}.` : text), place, reveal);
}

function inWords({ path, line }: Place): string {
  return `line ${line} of ${path.split(/[\\/]/).at(-1)}`;
}

function linked(made: HTMLElement, place: Place | undefined, reveal: Reveal): HTMLElement {
  made.dir = "auto";
  if (!place || !reveal) return made;
  made.classList.add("linked");
  made.title = `Go to ${inWords(place)}`;
  // A drag selects text, and is no click.
  made.addEventListener("click", () => getSelection()?.isCollapsed !== false && reveal(place));
  return made;
}

function lineElement({ kind, text, speaker, manner }: Line): HTMLElement {
  if (kind === "location") return element("h2", "", text);
  if (kind === "phase") return element("h3", "", text);
  if (speaker === undefined) return element("p", kind, text);
  const who = manner === undefined ? speaker : `${speaker} (${manner})`;
  return element("p", kind, element("b", "", aside(who), ": "), text);
}

function caption({ id, label }: Option): (Node | string)[] {
  if (id.startsWith("talk:")) return [aside("Talk"), ": ", label];
  if (id.startsWith("exit:")) return [aside("Go"), ": ", label];
  return [label];
}

/** Words that do not decide whether their line runs left to right. */
function aside(text: string): HTMLElement {
  return element("bdi", "", text);
}
