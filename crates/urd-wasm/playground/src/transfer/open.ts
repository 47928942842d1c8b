// Opens what a writer has picked: a world becomes one more world, and a chapter joins the open one.

import { messageOf } from "urd-stage/dom";
import type { Commands } from "../commands";
import type { Remote } from "../compiler/client";
import type { Desk } from "../desk";
import type { Contents, Files } from "../files";
import { notice } from "../notices";
import { MAIN, SOURCE, binned, isSource } from "../paths";
import { type Bundle, isArchive, readArchive, readFolder, readLoose } from "./read";

export class Opener {
  constructor(
    private readonly desk: Desk,
    private readonly files: Files,
    private readonly compiler: Remote,
    private readonly commands: Commands,
  ) {}

  async openFiles(picked: File[]): Promise<void> {
    const [bundles, loose] = await reading(Promise.all([Promise.all(picked.filter(isArchive).map(readArchive)), readLoose(picked.filter((file) => !isArchive(file)))]));
    // oxlint-disable-next-line no-await-in-loop -- Each is kept before the next is opened.
    for (const bundle of bundles) await this.openBundle(bundle);
    if (loose.size > 0) await this.openLoose(loose);
  }

  async openFolder(picked: File[]): Promise<void> {
    await this.openBundle(await reading(readFolder(picked)));
  }

  private async openBundle({ name, contents, hadHistory }: Bundle): Promise<void> {
    await this.desk.create(name, contents);
    await this.desk.keep();
    if (hadHistory) notice("done", "All is here but the folder .git.");
  }

  private async openLoose(loose: Contents): Promise<void> {
    const texts = new Map([...loose].map(([name, content]) => [name, typeof content === "string" ? content : ""]));
    const placement = await this.compiler.ask("place", texts, this.files.paths().filter((path) => !binned(path)));
    const contents = new Map([...loose].map(([name, content]) => [placement?.paths.get(name) ?? name, content]));
    const first = [...contents.keys()].find((path) => isSource(path) && !path.includes("/")) ?? MAIN;
    if (placement?.isWorld ?? contents.has(MAIN)) await this.desk.create(contents.has(MAIN) ? "Opened world" : first.slice(0, -SOURCE.length), contents);
    else await this.commands.adopt(contents);
  }
}

function reading<Read>(read: Promise<Read>): Promise<Read> {
  return read.catch((error: unknown) => Promise.reject(new Error(`Nothing was opened: ${messageOf(error)}.`, { cause: error })));
}
