// Keeps the open world on the shelf, and has it follow what other tabs put there.

import type { Files, FilesEvent } from "../files";
import { notice } from "../notices";
import { randomId } from "../paths";
import { leave, withdraw } from "./journal";
import type { Batch, News, Rename, Shelf, StoredFile, Version, World } from "./shelf";

const DELAY = 300;

export class Keeper {
  private readonly tab = randomId();
  private edits = 0;
  /** Each path that the shelf has not got as it is here, with the number of its last edit. */
  private readonly unkept = new Map<string, number>();
  /** The renames that other tabs have not been told of. */
  private renames: Rename[] = [];
  private readonly seen: Map<string, Version>;
  private hasFailed = false;
  private timer?: ReturnType<typeof setTimeout>;
  /** Reads and writes take turns. */
  private queue: Promise<void> = Promise.resolve();
  private readonly endings: (() => void)[];

  /** `stored` is what `files` were opened from, and is empty for a new world. */
  constructor(
    private readonly shelf: Shelf,
    private readonly files: Files,
    private readonly world: World,
    stored: StoredFile[],
  ) {
    this.seen = new Map(stored.map(({ path, version }) => [path, version]));
    this.endings = [
      files.listen((event) => this.note(event)),
      shelf.listen((news) => this.hear(news)),
    ];
    if (stored.length === 0) this.markAll();
  }

  /** Stores the changes now. Returns whether all of them are stored. */
  async keep(): Promise<boolean> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.enqueue(() => this.write());
    return !this.hasFailed;
  }

  /** For when the page may be about to go. Returns whether nothing is lost if it does. */
  keepAtOnce(): boolean {
    if (this.unkept.size === 0) return true;
    void this.keep();
    return leave(this.batch()) && !this.hasFailed;
  }

  close(): void {
    clearTimeout(this.timer);
    for (const end of this.endings) end();
    this.endings.length = 0;
  }

  hear(news: News): void {
    if (news.world === this.world.id) void this.enqueue(() => this.follow(news));
  }

  private note(event: FilesEvent): void {
    if (event.kind === "opened" || event.origin === "other tab") return;
    if (event.kind === "renamed") {
      this.renames.push([event.from, event.path]);
      this.mark(event.from);
    }
    this.mark(event.path);
  }

  private mark(path: string): void {
    this.unkept.set(path, (this.edits += 1));
    this.timer ??= setTimeout(() => void this.keep(), DELAY);
  }

  private markAll(): void {
    for (const path of this.files.paths()) this.unkept.set(path, (this.edits += 1));
  }

  private batch(): Batch {
    const changes = [...this.unkept.keys()].map((path) => ({
      path,
      content: this.files.content(path),
      seen: this.seen.get(path),
    }));
    return {
      world: this.world,
      version: { tab: this.tab, count: this.edits },
      changes,
      renames: [...this.renames],
    };
  }

  private enqueue(job: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(job).catch(() => {
      this.hasFailed = true;
      notice(
        "storage",
        "This browser cannot keep your latest changes: its storage is full or turned off. Use Save files before you leave.",
      );
    });
    return this.queue;
  }

  private async write(): Promise<void> {
    if (this.unkept.size === 0) return;
    // Another tab may have erased the world.
    const isStored = await this.shelf.world(this.world.id);
    if (this.isClosed()) return;
    if (!isStored) this.markAll();
    const batch = this.batch();
    const news = await this.shelf.write(batch);
    this.renames = this.renames.slice(batch.renames?.length);
    for (const [path, edit] of this.unkept) {
      if (edit <= batch.version.count) this.unkept.delete(path);
    }
    if (this.unkept.size === 0) withdraw(this.tab);
    else if (document.hidden) leave(this.batch());
    this.hasFailed = false;
    notice("storage");
    notice("world");
    await this.follow(news);
  }

  /** A file that is changed here stays as it is. Writing it will put the other tab's text in the bin. */
  private async follow({ paths, clashes, renames = [] }: News): Promise<void> {
    const stored = await this.shelf.someFiles(this.world.id, paths);
    if (this.isClosed()) return;
    for (const [from, to] of renames) {
      if (this.files.has(to)) continue;
      this.files.rename(from, to, "other tab");
      if (this.unkept.delete(from)) this.mark(to);
    }
    for (const [index, path] of paths.entries()) {
      const file = stored[index];
      if (this.unkept.has(path)) continue;
      if (file) this.seen.set(path, file.version);
      this.files.set(path, file?.content, "other tab");
    }
    if (clashes.length > 0) {
      notice(
        "tabs",
        `Two tabs changed ${clashes.join(", ")} at once. The other version is under “Deleted and replaced”.`,
      );
    }
  }

  /** Whether this keeper has been closed, so that the files are now those of another world. */
  private isClosed(): boolean {
    return this.endings.length === 0;
  }
}
