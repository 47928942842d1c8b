// The menu of a downloaded game: its languages, and a place in a file.

import { button, element } from "urd-stage/dom";
import { type Translations, nameOfLanguage, translate } from "urd-stage/words";

export interface MenuActions {
  chooseLanguage(code: string): void;
  save(): void;
  load(text: string): void;
}

export class Menu {
  readonly opener = element("button", "", "☰");
  readonly root = element("div", "menu");
  private readonly languages = element("select", "");
  private readonly picker = Object.assign(element("input", ""), { type: "file", hidden: true });
  private readonly save = button("", () => this.after(() => this.actions.save()));
  private readonly load = button("", () => this.picker.click());

  constructor(
    codes: string[],
    private readonly actions: MenuActions,
  ) {
    this.languages.append(...codes.map((code) => new Option(nameOfLanguage(code), code)));
    this.languages.hidden = codes.length < 2;
    this.languages.addEventListener("change", () =>
      this.after(() => actions.chooseLanguage(this.languages.value)),
    );
    this.picker.addEventListener("change", () => void this.loadPicked());
    this.root.append(this.languages, this.save, this.load, this.picker);
    this.root.popover = "auto";
    this.opener.popoverTargetElement = this.root;
  }

  show(language: string, words: Translations): void {
    this.languages.value = language;
    this.languages.ariaLabel = translate("Language", words);
    this.opener.ariaLabel = translate("Menu", words);
    this.save.textContent = translate("Save to a file", words);
    this.load.textContent = translate("Load from a file", words);
  }

  private async loadPicked(): Promise<void> {
    const text = await this.picker.files?.[0]?.text();
    this.picker.value = "";
    if (text !== undefined) this.after(() => this.actions.load(text));
  }

  /** Closes the menu, and then acts. */
  private after(act: () => void): void {
    this.root.togglePopover(false);
    act();
  }
}
