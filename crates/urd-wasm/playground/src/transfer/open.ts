// Opens what a writer has picked: a world becomes one more world, and a chapter joins the open one.

import { strToU8 } from "fflate";
import { messageOf } from "urd-stage/dom";
import type { Commands } from "../commands";
import type { Remote } from "../compiler/client";
import type { Desk } from "../desk";
import { decode } from "../encoding";
import type { Contents, Files } from "../files";
import { notice } from "../notices";
import { MAIN, SOURCE, binned, isSource } from "../paths";
import { takeLabel } from "./label";
import { type Bundle, isArchive, isImportable, readArchive, readFolder, readLoose } from "./read";

export class Opener {
  constructor(
    private readonly desk: Desk,
    private readonly files: Files,
    private readonly compiler: Remote,
    private readonly commands: Commands,
  ) {}

  async openFiles(picked: File[]): Promise<void> {
    const [bundles, loose] = await reading(
      Promise.all([
        Promise.all(picked.filter(isArchive).map(readArchive)),
        readLoose(picked.filter((file) => !isArchive(file))),
      ]),
    );
    // oxlint-disable-next-line no-await-in-loop -- Each is kept before the next is opened.
    for (const bundle of bundles) await this.openBundle(bundle);
    if (isInkOrYarn(loose)) await this.import(loose);
    else if (loose.size > 0) await this.openLoose(loose);
  }

  async openFolder(picked: File[]): Promise<void> {
    await this.openBundle(await reading(readFolder(picked)));
  }

  private async openBundle({ name, folder, contents, hadHistory }: Bundle): Promise<void> {
    if (isInkOrYarn(contents)) return this.import(contents, name);
    const label = takeLabel(contents);
    await this.desk.create(label.name ?? name, contents, { entry: label.entry, folder });
    await this.desk.keep();
    if (hadHistory) notice("done", "All is here but the folder .git.");
  }

  /** The story becomes one more world. Without a name, it is called after its main file. */
  private async import(originals: Contents, name?: string): Promise<void> {
    const bytes = new Map(
      [...originals].map(([path, content]) => [
        path,
        typeof content === "string" ? strToU8(content) : content,
      ]),
    );
    const { story, files, warnings } = await this.compiler
      .demand("import", bytes)
      .catch((error: unknown) => {
        throw new Error(`Nothing was imported. ${messageOf(error)}`, { cause: error });
      });
    await this.desk.create(name ?? story, new Map(files));
    await this.desk.keep();
    const count = warnings.length === 1 ? "1 thing was" : `${warnings.length} things were`;
    const lost = `${count} not carried, or not exactly. Search all files for TODO to find each. The first is at ${warnings[0]}`;
    notice(
      "done",
      `The story is imported. ${warnings.length > 0 ? lost : "Nothing was left out."}`,
    );
  }

  private async openLoose(loose: Contents): Promise<void> {
    const texts = new Map(
      [...loose].map(([name, content]) => [name, decode(name, content)?.lines.join("\n") ?? ""]),
    );
    const placement = await this.compiler.ask(
      "place",
      texts,
      this.files.paths().filter((path) => !binned(path)),
    );
    const contents = new Map(
      [...loose].map(([name, content]) => [placement?.paths.get(name) ?? name, content]),
    );
    const first =
      [...contents.keys()].find((path) => isSource(path) && !path.includes("/")) ?? MAIN;
    if (placement?.isWorld ?? contents.has(MAIN)) {
      await this.desk.create(
        contents.has(MAIN) ? "Opened world" : first.slice(0, -SOURCE.length),
        contents,
      );
    } else await this.commands.adopt(contents);
  }
}

/** Whether the files are an ink or a Yarn story, and no Urd world. */
function isInkOrYarn(contents: Contents): boolean {
  const paths = [...contents.keys()];
  return paths.some(isImportable) && !paths.some(isSource);
}

function reading<Read>(read: Promise<Read>): Promise<Read> {
  return read.catch((error: unknown) =>
    Promise.reject(new Error(`Nothing was opened: ${messageOf(error)}.`, { cause: error })),
  );
}
