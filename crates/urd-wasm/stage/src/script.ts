// The played lines and the options, as elements.

import { element } from "./dom";
import type {
  Note,
  ShownLine,
  ShownOption,
  ShownQuestion,
  ShownTurn,
  SourcePlace,
} from "./protocol";
import { type Translations, translate } from "./words";

/** Goes to a line's source. A player has none. */
export type Reveal = ((place: SourcePlace) => void) | undefined;

export function turnElement(
  { picked, lines }: ShownTurn,
  reveal: Reveal,
  words: Translations,
): HTMLElement {
  const echo = picked
    ? [linked(element("p", "picked", ...caption(picked, words)), picked.place, reveal)]
    : [];
  return element(
    "div",
    "turn",
    ...echo,
    ...lines.map((line) => linked(lineElement(line), line.place, reveal)),
  );
}

export function optionElement(
  option: ShownOption,
  words: Translations,
  onPick: () => void,
): HTMLElement {
  const made = element("button", option.isBlocked ? "blocked" : "", ...caption(option, words));
  if (option.isBlocked) made.append(" ", aside(translate("(blocked)", words)));
  // The second click of a double click lands on whatever the first one has brought up.
  made.addEventListener("click", ({ detail: clicks }) => clicks <= 1 && onPick());
  made.dir = "auto";
  return element("li", "", made);
}

/** Shows what the story asks. If its answers are not listed as options, it has a field to type one into. */
export function questionElement(
  { text, takes }: ShownQuestion,
  isListed: boolean,
  words: Translations,
  onAnswer: (typed: string) => void,
): HTMLElement {
  const made = element(
    "li",
    "question",
    element("p", "", translate("The story asks the game:", words), " ", element("code", "", text)),
  );
  if (isListed) return made;
  const field = Object.assign(element("input", ""), {
    placeholder: takes,
    ariaLabel: `The answer, which is ${takes}`,
  });
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    onAnswer(field.value);
  });
  made.append(field);
  return made;
}

export function noteElement({ text, place }: Note, reveal: Reveal): HTMLElement {
  return linked(element("p", "", place ? `${text} See ${inWords(place)}.` : text), place, reveal);
}

function inWords({ path, line }: SourcePlace): string {
  return `line ${line} of ${path.split(/[\\/]/).at(-1)}`;
}

function linked(made: HTMLElement, place: SourcePlace | undefined, reveal: Reveal): HTMLElement {
  made.dir = "auto";
  if (!place || !reveal) return made;
  made.classList.add("linked");
  made.title = `Go to ${inWords(place)}`;
  // A drag selects text, and is no click.
  made.addEventListener("click", () => getSelection()?.isCollapsed !== false && reveal(place));
  return made;
}

function lineElement({ kind, text, speaker, manner }: ShownLine): HTMLElement {
  if (kind === "location") return element("h2", "", text);
  if (kind === "phase") return element("h3", "", text);
  if (speaker === undefined) return element("p", kind, text);
  const who = manner === undefined ? speaker : `${speaker} (${manner})`;
  return element("p", kind, element("b", "", aside(who), ": "), text);
}

function caption({ id, label }: ShownOption, words: Translations): (Node | string)[] {
  if (id.startsWith("talk:")) return [aside(translate("Talk", words)), ": ", label];
  if (id.startsWith("exit:")) return [aside(translate("Go", words)), ": ", label];
  return [label];
}

/** Words that do not decide whether their line runs left to right. */
function aside(text: string): HTMLElement {
  return element("bdi", "", text);
}
