// Which world is open, and the steps from one to another.

import { messageOf } from "urd-stage/dom";
import type { Contents, Files } from "./files";
import { notice } from "./notices";
import { MAIN, randomId } from "./paths";
import { keepName, keepWhatWasLeft, onLeft } from "./storage/journal";
import { Keeper } from "./storage/keeper";
import { type News, Shelf, type StoredFile, type World } from "./storage/shelf";
import { oldWorld } from "./storage/version-1";

/** The example's files, as JSON. The build puts them in. */
declare const EXAMPLE_FILES: string;

const FIRST_LINES = `---
world: My story
start: Garden
---

# Garden

The gate is open. Write over these lines, and play as you type.

-> through the gate: Lane

# Lane

A cat looks up at you.

* Stroke the cat
  It allows this.

-> back: Garden
`;

export class Desk {
  readonly shelf = new Shelf();
  world: World = { id: "", name: "", used: 0 };
  private keeper?: Keeper;

  constructor(
    private readonly files: Files,
    /** This is called when another world is opened, or the open one gets another name. */
    private readonly onChange: () => void,
  ) {
    document.addEventListener("visibilitychange", () => this.keeper?.keepAtOnce());
    addEventListener("pagehide", () => this.keeper?.keepAtOnce());
    addEventListener(
      "beforeunload",
      (event) => this.keeper?.keepAtOnce() === false && event.preventDefault(),
    );
    const stopListening = files.listen(({ kind }) => {
      if (kind !== "edited") return;
      // Otherwise a browser that runs short of space may clear what a page has stored.
      void navigator.storage?.persist();
      stopListening();
    });
    this.shelf.listen(
      ({ world, paths }) =>
        void (world === this.world.id && paths.length === 0 && this.followWorld()),
    );
    onLeft(() => void this.keepLastWords());
  }

  /** Opens the world with this ID, or else the latest. */
  async start(id: string | undefined): Promise<void> {
    const left = await keepWhatWasLeft(this.shelf).catch(() => []);
    const old = oldWorld();
    if (old) {
      await this.create("My world", old.contents, { entry: old.entry });
      if (await this.keep()) old.forget();
      return;
    }
    const worlds = await this.worlds();
    const world = worlds.find((each) => each.id === id) ?? worlds[0];
    try {
      await (world ? this.open(world) : this.createExample());
    } catch (error) {
      notice(
        "files",
        `'${world?.name}' could not be read (${messageOf(error)}). It is left as it is, under Worlds.`,
      );
      await this.createNew();
    }
    for (const news of left) this.keeper?.hear(news);
  }

  async open(world: World): Promise<void> {
    await this.secure();
    // Listening starts before the reading, so that no other tab's change falls between them.
    const missed: News[] = [];
    const stopListening = this.shelf.listen((news) => missed.push(news));
    const stored = await this.shelf.files(world.id).finally(stopListening);
    const keeper = this.switchTo(
      world,
      new Map(stored.map(({ path, content }) => [path, content])),
      stored,
    );
    for (const news of missed) keeper.hear(news);
    await this.amend({ used: Date.now(), isDeleted: false });
  }

  /** Makes a new world and opens it. The writer can type at once, while it is still being stored. */
  async create(
    name: string,
    contents: Contents,
    fields: Pick<World, "entry" | "folder"> = {},
  ): Promise<void> {
    await this.secure();
    const taken = new Set((await this.worlds()).map((world) => world.name));
    let free = name;
    for (let count = 2; taken.has(free); count += 1) free = `${name} ${count}`;
    void this.switchTo(
      { id: randomId(), name: free, ...fields, used: Date.now() },
      contents,
      [],
    ).keep();
  }

  /** Returns whether the browser has all of the open world. */
  async keep(): Promise<boolean> {
    return (await this.keeper?.keep()) ?? true;
  }

  async createNew(): Promise<void> {
    await this.create("New world", new Map([[MAIN, FIRST_LINES]]));
  }

  async createExample(): Promise<void> {
    await this.create(
      "Example",
      new Map(Object.entries(JSON.parse(EXAMPLE_FILES) as Record<string, string>)),
    );
  }

  /** Marks a world as deleted. It can be brought back. */
  async delete({ id }: World): Promise<void> {
    if (id === this.world.id) {
      const other = (await this.worlds()).find((world) => world.id !== id);
      await (other ? this.open(other) : this.createNew());
    }
    await this.shelf.amend(id, { isDeleted: true });
  }

  /** Opens the world with this ID, unless that is open. Returns whether there is one. */
  async openById(id: string): Promise<boolean> {
    if (id === this.world.id) return true;
    const world = await this.shelf.world(id).catch(() => undefined);
    if (world) await this.open(world);
    return world !== undefined;
  }

  async rename(name: string): Promise<void> {
    this.world.name = name;
    this.onChange();
    await keepName(this.shelf, this.world.id, name).catch(() => undefined);
  }

  async amend(fields: Partial<World>): Promise<void> {
    const { id } = Object.assign(this.world, fields);
    this.onChange();
    await this.shelf.amend(id, fields).catch(() => undefined);
  }

  /** The worlds that are not deleted. There are none if the browser stores nothing, and the keeper then says so. */
  private async worlds(): Promise<World[]> {
    return (await this.shelf.worlds().catch(() => [])).filter(({ isDeleted }) => !isDeleted);
  }

  /** Fails if the open world is not kept, and the writer wants to stay in it. */
  private async secure(): Promise<void> {
    if (
      !(await this.keep()) &&
      !confirm(
        `This browser could not keep '${this.world.name}'. Leave it, and lose its latest changes?`,
      )
    ) {
      throw new Error("Use Save files to keep this world.");
    }
  }

  private switchTo(world: World, contents: Contents, stored: StoredFile[]): Keeper {
    this.keeper?.keepAtOnce();
    this.keeper?.close();
    notice("tabs");
    notice("world");
    this.world = world;
    this.files.open(contents);
    this.keeper = new Keeper(this.shelf, this.files, world, stored);
    this.onChange();
    return this.keeper;
  }

  /** Another tab has closed, or has been hidden, before it could store its last changes. */
  private async keepLastWords(): Promise<void> {
    for (const news of await keepWhatWasLeft(this.shelf).catch(() => [])) this.keeper?.hear(news);
  }

  /** Another tab has renamed, deleted or erased the open world, or brought it back. */
  private async followWorld(): Promise<void> {
    const { world } = this;
    const stored = await this.shelf.world(world.id);
    if (world !== this.world) return;
    if (!stored) {
      notice(
        "world",
        `'${world.name}' was erased in another tab, so this is its only copy. It is kept again if you write on.`,
      );
    } else {
      notice(
        "world",
        stored.isDeleted
          ? `'${world.name}' was deleted in another tab. It comes back if you write on.`
          : undefined,
      );
    }
    world.name = stored?.name ?? world.name;
    this.onChange();
  }
}
