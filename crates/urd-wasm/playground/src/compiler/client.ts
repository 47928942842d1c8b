// The compiler, as the page sees it. The editor goes on without it if it cannot load, or fails.

import { messageOf } from "urd-stage/dom";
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

  /** Starts one more worker, with the files as they are now. Whoever asks for it must stop it. */
  newWorker(): Remote {
    const remote = new Remote();
    void remote.ask("open", this.files.texts(), this.rememberedEntry());
    return remote;
  }

  private follow(event: FilesEvent): void {
    if (event.kind === "opened") this.tell("open", this.files.texts(), this.rememberedEntry());
    else if (binned(event.path)) return;
    else if (event.kind === "edited") this.tell("edit", event.path, replacements(event));
    else if (event.kind === "renamed") {
      this.tell("rename", event.from, event.path, this.files.text(event.path)?.toString());
    } else this.tell("setFile", event.path, this.files.text(event.path)?.toString());
  }
}

/** The changes of an edit, with the last one first, so that none moves the place of another. */
function replacements({ before, changes }: FilesEvent & { kind: "edited" }): Replacement[] {
  const all: Replacement[] = [];
  changes.iterChanges((from, to, _newFrom, _newTo, text) =>
    all.push([...position(before, from), ...position(before, to), text.toString()]),
  );
  return all.toReversed();
}

const STOPPED: Answer = { error: "The compiler is not running.", isFatal: true };

export class Remote {
  private worker: Worker | undefined = new Worker("worker.js", { type: "module" });
  private readonly waiting: ((answer: Answer) => void)[] = [];

  constructor() {
    this.worker?.addEventListener("error", ({ message }) =>
      this.fail(message ?? "its script did not load"),
    );
    this.worker?.addEventListener("message", ({ data }: MessageEvent<Answer>) => {
      if ("error" in data && data.isFatal) this.fail(data.error);
      else this.waiting.shift()?.(data);
    });
  }

  /** Calls a method of the worker. If the compiler has no answer, this gives `undefined`, and a notice says why. */
  async ask<Method extends keyof Service>(
    method: Method,
    ...args: Parameters<Service[Method]>
  ): Promise<ReturnType<Service[Method]> | undefined> {
    try {
      return await this.demand(method, ...args);
    } catch (error) {
      if (this.worker) notice("files", messageOf(error));
      return undefined;
    }
  }

  /** Calls a method of the worker. If the compiler has no answer, this throws with a sentence that says why. */
  async demand<Method extends keyof Service>(
    method: Method,
    ...args: Parameters<Service[Method]>
  ): Promise<ReturnType<Service[Method]>> {
    this.worker?.postMessage({ method, args } satisfies Call, []);
    const answer = this.worker
      ? await new Promise<Answer>((resolve) => this.waiting.push(resolve))
      : STOPPED;
    if ("error" in answer) throw new Error(asSentence(answer.error));
    return answer.result as ReturnType<Service[Method]>;
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const resolve of this.waiting.splice(0)) resolve(STOPPED);
  }

  private fail(why: string): void {
    this.stop();
    notice(
      "module",
      `The compiler is not running (${why}). You can still write and save. Reload to try again.`,
    );
  }
}

function asSentence(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase()).replace(/(?<![.?])$/, ".");
}
