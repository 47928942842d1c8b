// The worlds in the browser's database. No write destroys a text that its tab has not seen.

import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { Content } from "../encoding";
import { isSame } from "../files";
import { binPath } from "../paths";

export interface World {
  id: string;
  name: string;
  /** The entry file, which counts only if no `urd.toml` names one. */
  entry?: string;
  /** The outer folder that its files came in, with a final `/`. They are saved in it again. */
  folder?: string;
  /** When it was last opened or changed. */
  used: number;
  isDeleted?: boolean;
}

/** One writing of a file. */
export interface Version {
  tab: string;
  count: number;
}

export interface StoredFile {
  world: string;
  path: string;
  content: Content;
  version: Version;
}

export interface Change {
  path: string;
  /** The new content. Without one, the file is removed. */
  content?: Content;
  /** The version that the tab last read. */
  seen?: Version;
}

export type Rename = [from: string, to: string];

/** Changes that are kept all together, or not at all. */
export interface Batch {
  world: World;
  version: Version;
  changes: Change[];
  renames?: Rename[];
  /** Its tab has closed since. What others have written is newer, and so stays in its place. */
  isLate?: boolean;
}

/** What the tabs tell each other. */
export interface News {
  world: string;
  paths: string[];
  /** Those of the paths that two tabs changed at once. */
  clashes: string[];
  /** These came before the changes to the paths. */
  renames?: Rename[];
}

interface Schema extends DBSchema {
  worlds: { key: string; value: World };
  files: { key: [world: string, path: string]; value: StoredFile };
}

export class Shelf {
  private database?: Promise<IDBPDatabase<Schema>>;
  private readonly channel = new BroadcastChannel("urd-playground");

  /** For what other tabs do. Returns a function that ends the listening. */
  listen(listener: (news: News) => void): () => void {
    const hear = ({ data }: MessageEvent<News>): void => listener(data);
    this.channel.addEventListener("message", hear);
    return () => this.channel.removeEventListener("message", hear);
  }

  /** All worlds, with the one that was last used first. */
  async worlds(): Promise<World[]> {
    return (await (await this.open()).getAll("worlds")).toSorted((a, b) => b.used - a.used);
  }

  async world(id: string): Promise<World | undefined> {
    return (await this.open()).get("worlds", id);
  }

  async files(world: string): Promise<StoredFile[]> {
    return (await this.open()).getAll("files", filesOf(world));
  }

  async someFiles(world: string, paths: string[]): Promise<(StoredFile | undefined)[]> {
    const { store } = (await this.open()).transaction("files");
    return Promise.all(paths.map((path) => store.get([world, path])));
  }

  async amend(id: string, fields: Partial<World>): Promise<void> {
    const { store, done } = (await this.open()).transaction("worlds", "readwrite");
    await Promise.all([
      store.get(id).then((world) => world && store.put({ ...world, ...fields })),
      done,
    ]);
    this.announce({ world: id, paths: [], clashes: [] });
  }

  async erase(id: string): Promise<void> {
    const transaction = (await this.open()).transaction(["worlds", "files"], "readwrite");
    await Promise.all([
      transaction.objectStore("worlds").delete(id),
      transaction.objectStore("files").delete(filesOf(id)),
      transaction.done,
    ]);
    this.announce({ world: id, paths: [], clashes: [] });
  }

  /** If another tab has written a file meanwhile, the older text goes to the bin. The answer has only such
   * paths, unless the batch is late and so is news to this tab too. */
  async write({ world, version, changes, renames, isLate }: Batch): Promise<News> {
    const transaction = (await this.open()).transaction(["worlds", "files"], "readwrite", {
      durability: "strict",
    });
    const worlds = transaction.objectStore("worlds");
    const files = transaction.objectStore("files");
    const news: News = { world: world.id, paths: [], clashes: [] };
    const put = (path: string, content: Content): Promise<unknown> =>
      files.put({ world: world.id, path, content, version });
    const change = async ({ path, content, seen }: Change): Promise<unknown> => {
      const stored = await files.get([world.id, path]);
      // A tab that was only hidden may have stored these changes itself, and later ones too.
      if (isLate && stored?.version.tab === version.tab && stored.version.count >= version.count) {
        return undefined;
      }
      if (
        stored &&
        isUnseen(stored.version, seen, version.tab) &&
        !isSame(stored.content, content)
      ) {
        const aside = binPath(path);
        const older = isLate ? content : stored.content;
        if (older === undefined) return undefined;
        news.paths.push(aside);
        news.clashes.push(path);
        await put(aside, older);
        if (isLate) return undefined;
      }
      return content === undefined ? files.delete([world.id, path]) : put(path, content);
    };
    const touch = worlds
      .get(world.id)
      .then((stored) => worlds.put({ ...(stored ?? world), used: Date.now(), isDeleted: false }));
    await Promise.all([touch, ...changes.map(change), transaction.done]);
    const all = { ...news, renames, paths: [...news.paths, ...changes.map(({ path }) => path)] };
    this.announce(all);
    return isLate ? all : news;
  }

  private announce(news: News): void {
    // oxlint-disable-next-line unicorn/require-post-message-target-origin -- A channel takes none.
    this.channel.postMessage(news);
  }

  private open(): Promise<IDBPDatabase<Schema>> {
    this.database ??= openDB<Schema>("urd-playground", 2, {
      upgrade(database) {
        database.createObjectStore("worlds", { keyPath: "id" });
        database.createObjectStore("files", { keyPath: ["world", "path"] });
      },
      terminated: () => (this.database = undefined),
    });
    return this.database;
  }
}

function isUnseen(stored: Version, seen: Version | undefined, tab: string): boolean {
  return stored.tab !== tab && (stored.tab !== seen?.tab || stored.count !== seen.count);
}

/** The range of the keys of a world's files. It ends in an array, because an array sorts after every string. */
function filesOf(world: string): IDBKeyRange {
  return IDBKeyRange.bound([world], [world, []]);
}
