// The compiler, as the page sees it. The editor goes on without it if it cannot load, or fails.

import type { Files, FilesEvent } from "../files";
import { notice } from "../notices";
import { binned } from "../paths";
import { position } from "../positions";
import type { Replacement, Service } from "./service";
import type { Answer, Call } from "./worker";

/** Two workers, so that no key waits for the compiler, and no underline waits for the game. */
export class Compiler {
  readonly language = new Remote();
  readonly game = new Remote();

  /** It must listen before all that ask it, so that an answer fits the text as it was when they asked. */
  constructor(
    private readonly files: Files,
    private readonly rememberedEntry: () => string | undefined,
  ) {
    files.listen((event) => this.follow(event));
  }

  tell<Method extends keyof Service>(method: Method, ...args: Parameters<Service[Method]>): void {
    for (const remote of [this.language, this.game]) void remote.ask(method, ...args);
  }

  private follow(event: FilesEvent): void {
    if (event.kind === "opened") {
      const texts = [...this.files.contents()].filter((file): file is [string, string] => typeof file[1] === "string");
      this.tell("open", new Map(texts), this.rememberedEntry());
    } else if (!binned(event.path)) {
      if (event.kind === "edited") this.tell("edit", event.path, replacements(event));
      else this.tell("setFile", event.path, this.files.text(event.path)?.toString());
    }
  }
}

/** The changes of an edit, with the last one first, so that none moves the place of another. */
function replacements({ before, changes }: FilesEvent & { kind: "edited" }): Replacement[] {
  const all: Replacement[] = [];
  changes.iterChanges((from, to, _newFrom, _newTo, text) => all.push([...position(before, from), ...position(before, to), text.toString()]));
  return all.toReversed();
}

export class Remote {
  private worker: Worker | undefined = new Worker("worker.js", { type: "module" });
  private readonly waiting: ((result?: unknown) => void)[] = [];

  constructor() {
    this.worker?.addEventListener("error", ({ message }) => this.fail(message ?? "its script did not load"));
    this.worker?.addEventListener("message", ({ data }: MessageEvent<Answer>) => {
      if ("error" in data && data.isFatal) return this.fail(data.error);
      if ("error" in data) notice("files", data.error);
      this.waiting.shift()?.("result" in data ? data.result : undefined);
    });
  }

  /** Calls a method of the worker. If the compiler has no answer, this gives `undefined`, and a notice says why. */
  async ask<Method extends keyof Service>(method: Method, ...args: Parameters<Service[Method]>): Promise<ReturnType<Service[Method]> | undefined> {
    if (!this.worker) return undefined;
    this.worker.postMessage({ method, args } satisfies Call, []);
    return (await new Promise<unknown>((resolve) => this.waiting.push(resolve))) as ReturnType<Service[Method]> | undefined;
  }

  private fail(why: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const resolve of this.waiting.splice(0)) resolve();
    notice("module", `The compiler is not running (${why}). You can still write and save. Reload to try again.`);
  }
}
