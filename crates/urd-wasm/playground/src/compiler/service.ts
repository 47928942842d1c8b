// What a worker can be asked. It has its own copy of the files, which the page keeps up to date.

import {
  type Completions,
  type Diagnostic,
  type Edit,
  type Fix,
  type Highlight,
  type Hover,
  Importer,
  Playground,
  Workspace,
} from "urd-wasm/web";
import type { Explored, Performance, Playthrough, StoryMap } from "urd-stage/protocol";
import { MAIN, SETTINGS, binned } from "../paths";
import { type Placement, placeLooseFiles } from "./placing";

/** No more of a file's problems than this are given their fixes. */
const MAX_WITH_FIXES = 20;

export type Replacement = [
  line: number,
  character: number,
  endLine: number,
  endCharacter: number,
  text: string,
];

export interface Report {
  entry: string;
  /** The entry to remember. It is another than `entry` only while it is deleted. */
  wantedEntry?: string;
  /** The language of the sources, and then those of the translations. */
  languages: string[];
  /** The sources that the entry does not lead to. */
  strays: string[];
  /** The files that have an error. */
  faulty: string[];
  /** The first problems of the world, with errors before the rest. */
  listed: Diagnostic[];
  unlisted: number;
  /** The problems of the file that was asked about, in the same order. */
  own: { diagnostic: Diagnostic; fixes: Fix[] }[];
}

export interface TestResult {
  /** The path from the entry's folder. */
  file: string;
  passed: boolean;
  messages: { message: string; notes: string[]; span: { start_line: number } }[];
}

export interface CompiledGame {
  title?: string;
  /** The world in each of its languages, with that of the sources first. */
  editions: { language: string; json: string }[];
}

export class Service {
  private workspace = new Workspace(MAIN, "full");
  private playground = new Playground();
  private entry = MAIN;
  private wantedEntry?: string;
  private language?: string;

  /** Opens another world. `entry` counts only if no `urd.toml` names one. */
  open(texts: Map<string, string>, entry: string | undefined): void {
    this.workspace.free();
    this.playground.free();
    this.workspace = new Workspace(entry ?? "", "full");
    this.playground = new Playground();
    this.wantedEntry = entry;
    this.language = undefined;
    for (const [path, text] of texts) this.workspace.setFile(path, text);
    this.changed();
  }

  setFile(path: string, text: string | undefined): void {
    if (text === undefined) this.workspace.removeFile(path);
    else this.workspace.setFile(path, text);
    this.changed();
  }

  edit(path: string, replacements: Replacement[]): void {
    for (const replacement of replacements) this.workspace.edit(path, ...replacement);
    this.changed();
  }

  rename(from: string, to: string, text: string | undefined): void {
    if (this.wantedEntry === from) this.wantedEntry = to;
    this.workspace.removeFile(from);
    this.setFile(to, text);
  }

  /** Has the world be checked and played in a translation, or without one as it is written. */
  setLanguage(language: string | undefined): void {
    this.language = language;
    this.workspace.setLanguage(language);
    this.playground.markStale();
  }

  report(path: string): Report {
    const problems = this.problems(path);
    const own = problems.own.map((diagnostic, index) => {
      const fixes =
        index < MAX_WITH_FIXES ? this.workspace.fixes(path, diagnostic.range.start.line) : [];
      return { diagnostic, fixes: fixes.filter(({ code }) => code === diagnostic.code) };
    });
    return {
      ...problems,
      own,
      entry: this.entry,
      wantedEntry: this.wantedEntry,
      languages: Playground.languages(this.workspace),
      strays: Playground.strays(this.workspace),
    };
  }

  highlights(path: string, firstLine: number, lastLine: number): Highlight[] {
    return this.workspace.highlights(path, firstLine, lastLine);
  }

  completions(path: string, line: number, character: number): Completions | null {
    return this.workspace.completions(path, line, character);
  }

  hover(path: string, line: number, character: number): Hover | null {
    return this.workspace.hover(path, line, character);
  }

  /** The edits that make the entry import a file. There are none if it leads to the file already. */
  importEdits(path: string): Edit[] {
    if (!Playground.strays(this.workspace).includes(path)) return [];
    if (Playground.leadsToEntry(this.workspace, path)) {
      throw new Error(
        `${path} imports ${this.entry}, so that file cannot import it. To play both, press Start from here.`,
      );
    }
    const edit = Playground.importEdit(this.workspace, path);
    return edit ? [edit] : [];
  }

  /** Throws if the move would break the world. `deleted` has the text of each source in the bin, by its path there. */
  moveEdits(from: string, to: string, deleted: Map<string, string>): Edit[] {
    const edits = Playground.moveEdits(this.workspace, from, to);
    for (const [pathInBin, text] of deleted) {
      const path = binned(pathInBin)?.path;
      if (path === undefined || path === from) continue;
      for (const edit of Playground.moveEditsOfDeleted(this.workspace, path, text, from, to)) {
        edits.push({ ...edit, path: pathInBin });
      }
    }
    return edits;
  }

  /** `loose` has each text by its name, and `paths` are those of the open world. */
  place(loose: Map<string, string>, paths: string[]): Placement {
    return placeLooseFiles(loose, this.workspace, paths);
  }

  perform(played: Playthrough): Performance {
    return this.playground.perform(this.workspace, JSON.stringify(played)) as Performance;
  }

  asTest(played: Playthrough): string {
    return this.inLanguage(undefined, () =>
      this.playground.asTest(this.workspace, JSON.stringify(played)),
    );
  }

  runTests(): TestResult[] {
    return Playground.runTests(this.workspace) as TestResult[];
  }

  explore(): Explored {
    return this.playground.explore(this.workspace) as Explored;
  }

  storyMap(path: string, line: number): StoryMap {
    return Playground.storyMap(this.workspace, path, line) as StoryMap;
  }

  /** The new text of each line file and PO file that is out of date, or `null` for one that goes. */
  lineUpdates(): Record<string, string | null> {
    return this.inLanguage(undefined, () => Playground.lineUpdates(this.workspace));
  }

  readPo(text: string): Record<string, string> {
    return Playground.readPo(text);
  }

  /** Throws if the world has errors in one of its languages. */
  game(): CompiledGame {
    const editions = Playground.languages(this.workspace).map((language, index) => {
      const json = this.inLanguage(index === 0 ? undefined : language, () =>
        this.workspace.output("full"),
      );
      if (json === undefined) {
        throw new Error(
          index === 0
            ? "The world must compile first."
            : `The translation '${language}' has an error.`,
        );
      }
      return { language, json };
    });
    return { editions, title: this.perform({ seed: 0, picks: [], menus: [] }).title };
  }

  /** Turns ink or Yarn files into a world. */
  import(originals: Map<string, Uint8Array>): ReturnType<Importer["run"]> {
    const importer = new Importer();
    try {
      for (const [path, bytes] of originals) importer.add(path, bytes);
      return importer.run();
    } finally {
      importer.free();
    }
  }

  private inLanguage<Result>(language: string | undefined, work: () => Result): Result {
    const shown = this.language;
    if (shown === language) return work();
    this.setLanguage(language);
    try {
      return work();
    } finally {
      this.setLanguage(shown);
    }
  }

  private changed(): void {
    this.entry = Playground.settleEntry(this.workspace, this.wantedEntry);
    // A guess that stands in for a deleted entry is not remembered, since the writer may bring that back.
    const isChosen =
      this.wantedEntry === undefined || this.entry === Playground.namedEntry(this.workspace);
    if (isChosen && this.entry !== "") this.wantedEntry = this.entry;
    this.playground.markStale();
  }

  /** A `urd.toml` that cannot be used is the only problem, since nothing is compiled then. */
  private problems(path: string): ReturnType<typeof Playground.problems> {
    try {
      return Playground.problems(this.workspace, path);
    } catch (error) {
      if (!(error instanceof Error) || error instanceof WebAssembly.RuntimeError) throw error;
      const start = { line: 0, character: 0 };
      const listed: Diagnostic[] = [
        {
          path: SETTINGS,
          range: { start, end: start },
          severity: "error",
          code: "",
          message: error.message,
          help: null,
        },
      ];
      return { listed, unlisted: 0, own: path === SETTINGS ? listed : [], faulty: [SETTINGS] };
    }
  }
}
