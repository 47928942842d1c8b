// The Explore command, and the problems that it finds.

import { randomUUID } from "node:crypto";
import {
  CodeLens, Diagnostic, DiagnosticSeverity, Disposable, EventEmitter, ProgressLocation, Range, type TextDocument,
  type TextDocumentChangeEvent, Uri, commands, languages, window, workspace,
} from "vscode";
import { WorkDoneProgress } from "vscode-languageclient/node";
import type { Place, Playthrough } from "urd-stage/protocol";
import { plain } from "./notify";
import type { Player } from "./player";
import type { Server } from "./server";

export const PLAY_WAY = "urd.playWay";
const PLAY_WAY_TITLE = "Play the way here";

interface Explored {
  summary: string;
  problems: { place: Place; message: string; way?: Playthrough }[];
}

interface Problem {
  id: number;
  uri: Uri;
  /** The line, counted from 0. It moves with the text. */
  line: number;
  message: string;
  way?: Playthrough;
}

export class Explorer extends Disposable {
  private problems: Problem[] = [];
  private readonly diagnostics = languages.createDiagnosticCollection("urd explore");
  private readonly changes = new EventEmitter<void>();

  constructor(
    private readonly server: Server,
    private readonly player: Player,
  ) {
    super(() => Disposable.from(this.diagnostics, this.changes, ...listeners).dispose());
    const listeners = [
      workspace.onDidChangeTextDocument((edit) => this.follow(edit)),
      languages.registerCodeLensProvider("urd", { onDidChangeCodeLenses: this.changes.event, provideCodeLenses: (document) => this.lenses(document) }),
    ];
  }

  async run(source: Uri): Promise<void> {
    const { summary, problems } = await this.explore(source);
    this.show(problems.map(({ place, message, way }, id) => ({ id, uri: Uri.file(place.path), line: place.line - 1, message, way })));
    void window.showInformationMessage(plain(summary));
    if (problems.length > 0) await commands.executeCommand("workbench.action.problems.focus");
  }

  playWay(id: number): void {
    const problem = this.problems.find((listed) => listed.id === id);
    if (problem?.way) this.player.open(problem.uri, problem.way);
  }

  /** Asks the server to explore. If the writer cancels, this gives what was proved by then. */
  private async explore(source: Uri): Promise<Explored> {
    const { client } = await this.server.running();
    return window.withProgress({ location: ProgressLocation.Notification, title: "Exploring", cancellable: true }, async (progress, cancel) => {
      const workDoneToken = randomUUID();
      const reports = client.onProgress(WorkDoneProgress.type, workDoneToken, ({ message }) => progress.report({ message }));
      try {
        return await this.server.ask<Explored>("urd/explore", { uri: source.toString(), workDoneToken }, cancel);
      } finally {
        reports.dispose();
      }
    });
  }

  /** Moves the problems along with an edit. A problem goes away when its own line is edited. */
  private follow({ document, contentChanges }: TextDocumentChangeEvent): void {
    const own = new Set(this.problemsIn(document));
    if (own.size === 0) return;
    const moved = (problem: Problem): Problem[] => {
      let { line } = problem;
      for (const { range: { start, end }, text } of contentChanges) {
        const isAbove = end.line < line || (end.line === line && end.character === 0 && /(^|\n)$/.test(text));
        if (isAbove) line += text.split("\n").length - 1 - (end.line - start.line);
        else if (start.line <= line) return [];
      }
      return [{ ...problem, line }];
    };
    this.show(this.problems.flatMap((problem) => (own.has(problem) ? moved(problem) : [problem])));
  }

  private show(problems: Problem[]): void {
    this.problems = problems;
    this.diagnostics.clear();
    this.diagnostics.set(problems.map((problem): [Uri, Diagnostic[]] => [problem.uri, [diagnostic(problem)]]));
    this.changes.fire();
  }

  private lenses(document: TextDocument): CodeLens[] {
    const playable = this.problemsIn(document).filter(({ way }) => way);
    return playable.map(({ id, line }) => new CodeLens(wholeLine(line), { title: PLAY_WAY_TITLE, command: PLAY_WAY, arguments: [id] }));
  }

  private problemsIn({ uri }: TextDocument): Problem[] {
    return this.problems.filter((problem) => problem.uri.toString() === uri.toString());
  }
}

function diagnostic({ id, line, message, way }: Problem): Diagnostic {
  const code = way && { value: PLAY_WAY_TITLE, target: Uri.parse(`command:${PLAY_WAY}?${encodeURIComponent(JSON.stringify([id]))}`) };
  return Object.assign(new Diagnostic(wholeLine(line), message, DiagnosticSeverity.Warning), { source: "urd explore", code });
}

/** A range that covers a line. The editor cuts it off at the line's end. */
function wholeLine(line: number): Range {
  return new Range(line, 0, line, 10_000);
}
