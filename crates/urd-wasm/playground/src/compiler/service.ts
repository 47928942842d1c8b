// What a worker can be asked. It has its own copy of the files, which the page keeps up to date.

import { type Completions, type Diagnostic, type Edit, type Fix, type Highlight, type Hover, Playground, Workspace } from "urd-wasm/web";
import type { Performance, Playthrough } from "urd-stage/protocol";
import { MAIN, SETTINGS } from "../paths";
import { type Placement, placeLooseFiles } from "./placing";

/** No more problems than this are listed, or given their fixes. */
const MAX_LISTED = 20;
const MAX_UNDERLINED = 500;

export type Replacement = [line: number, character: number, endLine: number, endCharacter: number, text: string];

export interface Report {
  entry: string;
  /** The sources that the entry does not lead to. */
  strays: string[];
  /** The files that have an error. */
  faulty: string[];
  /** The first problems of the world, with errors before the rest. */
  listed: Diagnostic[];
  unlisted: number;
  /** The problems of the file that was asked about. */
  own: { diagnostic: Diagnostic; fixes: Fix[] }[];
}

export class Service {
  private workspace = new Workspace(MAIN, "full");
  private playground = new Playground();
  private entry = MAIN;

  /** Opens another world. `entry` counts only if no `urd.toml` names one. */
  open(texts: Map<string, string>, entry: string | undefined): void {
    this.workspace.free();
    this.playground.free();
    this.workspace = new Workspace(entry ?? "", "full");
    this.playground = new Playground();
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

  setEntry(path: string): void {
    Playground.setEntry(this.workspace, path);
    this.changed();
  }

  report(path: string): Report {
    const strays = Playground.strays(this.workspace);
    const all = [...this.diagnostics(), ...(strays.includes(path) ? Playground.strayDiagnostics(this.workspace, path) : [])];
    const errors = all.filter(({ severity }) => severity === "error");
    const listed = [...errors, ...all.filter(({ severity }) => severity !== "error")].slice(0, MAX_LISTED);
    const own = all.filter((diagnostic) => diagnostic.path === path).slice(0, MAX_UNDERLINED).map((diagnostic, index) => {
      const fixes = index < MAX_LISTED ? this.workspace.fixes(path, diagnostic.range.start.line) : [];
      return { diagnostic, fixes: fixes.filter(({ code }) => code === diagnostic.code) };
    });
    return { entry: this.entry, strays, faulty: [...new Set(errors.map((error) => error.path))], listed, unlisted: all.length - listed.length, own };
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
    const edit = Playground.strays(this.workspace).includes(path) && Playground.importEdit(this.workspace, path);
    return edit ? [edit] : [];
  }

  moveEdits(from: string, to: string): Edit[] {
    return Playground.moveEdits(this.workspace, from, to);
  }

  /** `loose` has each text by its name, and `paths` are those of the open world. */
  place(loose: Map<string, string>, paths: string[]): Placement {
    return placeLooseFiles(loose, this.workspace, paths);
  }

  perform(played: Playthrough): Performance {
    return this.playground.perform(this.workspace, JSON.stringify(played)) as Performance;
  }

  /** The compiled world with its title, or `undefined` if it has errors. */
  game(): { json: string; title?: string } | undefined {
    const json = this.workspace.output("full");
    return json === undefined ? undefined : { json, title: this.perform({ seed: 0, picks: [] }).title };
  }

  private changed(): void {
    this.entry = Playground.settleEntry(this.workspace);
    this.playground.markStale();
  }

  private diagnostics(): Diagnostic[] {
    try {
      return this.workspace.diagnostics();
    } catch (error) {
      if (!(error instanceof Error) || error instanceof WebAssembly.RuntimeError) throw error;
      const start = { line: 0, character: 0 };
      return [{ path: SETTINGS, range: { start, end: start }, severity: "error", code: "", message: error.message, help: null }];
    }
  }
}
