// The dialog that lists the writer's worlds.

import { button, byId, element } from "urd-stage/dom";
import type { Desk } from "./desk";
import { attempt } from "./notices";
import type { World } from "./storage/shelf";

export class WorldList {
  private readonly dialog = byId("worlds") as HTMLDialogElement;

  constructor(private readonly desk: Desk) {
    this.dialog.addEventListener(
      "click",
      ({ target }) => target === this.dialog && this.dialog.close(),
    );
  }

  async show(): Promise<void> {
    await this.desk.keep();
    const worlds = await this.desk.shelf.worlds().catch(() => []);
    const deleted = worlds.filter(({ isDeleted }) => isDeleted);
    byId("kept-worlds").replaceChildren(
      ...worlds.filter(({ isDeleted }) => !isDeleted).map((world) => this.keptRow(world)),
    );
    byId("deleted-worlds").replaceChildren(...deleted.map((world) => this.deletedRow(world)));
    byId("world-bin").hidden = deleted.length === 0;
    if (!this.dialog.open) this.dialog.showModal();
  }

  close(): void {
    this.dialog.close();
  }

  private keptRow(world: World): HTMLElement {
    const isOpen = world.id === this.desk.world.id;
    const open = button(
      world.name,
      attempt(() => (this.close(), isOpen || this.desk.open(world))),
      "name",
    );
    open.ariaCurrent = String(isOpen);
    return element(
      "li",
      "",
      open,
      lastUse(world),
      this.action("Delete", () => this.desk.delete(world)),
    );
  }

  private deletedRow(world: World): HTMLElement {
    const { shelf } = this.desk;
    const restore = this.action("Bring back", () => shelf.amend(world.id, { isDeleted: false }));
    const erase = this.action(
      "Erase",
      () => confirm(`Erase '${world.name}'? This cannot be undone.`) && shelf.erase(world.id),
    );
    return element("li", "", element("span", "name", world.name), lastUse(world), restore, erase);
  }

  private action(label: string, act: () => unknown): HTMLElement {
    return button(
      label,
      attempt(async () => (await act(), this.show())),
    );
  }
}

function lastUse({ used }: World): HTMLElement {
  return element(
    "small",
    "",
    new Date(used).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
  );
}
