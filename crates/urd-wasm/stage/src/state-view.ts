// What the game remembers, for the writer. In a hosted world, it also stands in for the game's code.

import { element } from "./dom";
import type { Fact, Performance } from "./protocol";

const MAX_ROWS = 200;

export class StateView {
  private facts: Fact[] = [];
  private readonly summary = element("summary", "", "State");
  private readonly filter = Object.assign(element("input", ""), {
    type: "search",
    placeholder: "Filter",
    ariaLabel: "Filter the state",
  });
  private readonly step = Object.assign(element("input", "step"), {
    placeholder: "As the game's code: @hero.health = 3",
    ariaLabel: "A step of the game's code",
  });
  private readonly rows = element("table", "");
  readonly root = element(
    "details",
    "state",
    this.summary,
    element("div", "fields", this.filter, this.step),
    element("div", "rows", this.rows),
  );

  constructor(onStep: (step: string) => void) {
    this.root.addEventListener("toggle", () => this.list());
    this.filter.addEventListener("input", () => this.list());
    this.step.addEventListener("keydown", ({ key }) => {
      const typed = this.step.value.replace(/^[>\s]+/, "");
      if (key === "Enter" && typed) onStep(`> ${typed}`);
    });
  }

  show({ state, isHosted }: Performance): void {
    const changed = state.filter(({ was }) => was !== undefined);
    this.facts = [...changed, ...state.filter(({ was }) => was === undefined)];
    this.summary.textContent = changed.length > 0 ? `State: ${changed.length} changed` : "State";
    this.step.hidden = !isHosted;
    this.list();
  }

  private list(): void {
    if (!this.root.open) return;
    const wanted = this.filter.value.trim().toLowerCase();
    const facts = this.facts.filter(({ name }) => name.toLowerCase().includes(wanted));
    const rows = facts
      .slice(0, MAX_ROWS)
      .map(({ name, value, was }) =>
        row(was === undefined ? "" : "changed", name, value, was === undefined ? "" : `was ${was}`),
      );
    if (facts.length > MAX_ROWS) rows.push(row("", `and ${facts.length - MAX_ROWS} more`));
    this.rows.replaceChildren(...rows);
  }
}

function row(className: string, ...cells: string[]): HTMLElement {
  return element("tr", className, ...cells.map((cell) => element("td", "", cell)));
}
