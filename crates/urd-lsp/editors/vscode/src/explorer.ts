// The Explore command, and the problems that it finds.

import { randomUUID } from "node:crypto";
import {
  CancellationTokenSource,
  CodeLens,
  Diagnostic,
  DiagnosticSeverity,
  Disposable,
  EventEmitter,
  type FileRenameEvent,
  ProgressLocation,
  Range,
  type TextDocument,
  type TextDocumentChangeEvent,
  Uri,
  commands,
  languages,
  window,
  workspace,
} from "vscode";
import { WorkDoneProgress } from "vscode-languageclient/node";
import { EXPLORE_AGAIN_DELAY, OUTDATED, isQuickEnoughToRepeat } from "urd-stage/exploring";
import type { Explored, Playthrough } from "urd-stage/protocol";
import { plain } from "./notify";
import type { Player } from "./player";
import { afterRename, isAtOrBelow } from "./renames";
import type { Server } from "./server";
import type { MapPanel } from "./story-map";

export const PLAY_WAY = "urd.playWay";
const PLAY_WAY_TITLE = "Play the way here";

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
  /** A file of the world that the findings are of. There is none while there are no findings. */
  private source?: Uri;
  private isOutdated = false;
  /** A quick search is made again after each edit, and a slow one after each save. */
  private isQuick = false;
  private timer?: ReturnType<typeof setTimeout>;
  private repetition?: CancellationTokenSource;
  private readonly diagnostics = languages.createDiagnosticCollection("urd explore");
  private readonly changes = new EventEmitter<void>();

  constructor(
    private readonly server: Server,
    private readonly player: Player,
    private readonly map: MapPanel,
  ) {
    super(() => Disposable.from(this.diagnostics, this.changes, ...listeners).dispose());
    const sources = workspace.createFileSystemWatcher("**/*.urd.md", true, false, true);
    const listeners = [
      workspace.onDidChangeTextDocument((edit) => this.follow(edit)),
      workspace.onDidSaveTextDocument(() => this.isOutdated && this.repeatSoon()),
      workspace.onDidRenameFiles((renames) => this.followRenames(renames)),
      workspace.onDidDeleteFiles(({ files }) =>
        this.outdate(
          this.problems.filter(({ uri }) => !files.some((gone) => isAtOrBelow(uri, gone))),
        ),
      ),
      sources.onDidChange(
        (uri) =>
          !workspace.textDocuments.some((open) => open.uri.toString() === uri.toString()) &&
          this.outdate(this.problems),
      ),
      sources,
      languages.registerCodeLensProvider("urd", {
        onDidChangeCodeLenses: this.changes.event,
        provideCodeLenses: (document) => this.lenses(document),
      }),
    ];
  }

  async run(source: Uri): Promise<void> {
    this.cancelRepetition();
    const started = Date.now();
    const found = await this.explore(source);
    this.isQuick = isQuickEnoughToRepeat(Date.now() - started);
    this.takeIn(source, found);
    void window.showInformationMessage(plain(found.summary));
    if (found.problems.length > 0) await commands.executeCommand("workbench.action.problems.focus");
  }

  playWay(id: number): void {
    const problem = this.problems.find((listed) => listed.id === id);
    if (problem?.way) this.player.open(problem.uri, problem.way);
  }

  /** Asks the server to explore. If the writer cancels, this gives what was proved by then. */
  private async explore(source: Uri): Promise<Explored> {
    const { client } = await this.server.running();
    return window.withProgress(
      { location: ProgressLocation.Notification, title: "Exploring", cancellable: true },
      async (progress, cancel) => {
        const workDoneToken = randomUUID();
        const reports = client.onProgress(WorkDoneProgress.type, workDoneToken, ({ message }) =>
          progress.report({ message }),
        );
        try {
          return await this.server.ask<Explored>(
            "urd/explore",
            { uri: source.toString(), workDoneToken },
            cancel,
          );
        } finally {
          reports.dispose();
        }
      },
    );
  }

  private takeIn(source: Uri, { problems, marks }: Explored): void {
    this.source = problems.length > 0 ? source : undefined;
    this.isOutdated = false;
    this.show(
      problems.map(({ place, message, way }, id) => ({
        id,
        uri: Uri.file(place.path),
        line: place.line - 1,
        message,
        way,
      })),
    );
    this.map.setMarks(marks);
  }

  /** The world has changed, so these problems may have been mended. */
  private outdate(problems: Problem[]): void {
    if (!this.source) return;
    this.isOutdated = true;
    this.show(problems);
    if (this.isQuick) this.repeatSoon();
    else this.cancelRepetition();
  }

  private repeatSoon(): void {
    this.cancelRepetition();
    this.timer = setTimeout(() => void this.repeat(), EXPLORE_AGAIN_DELAY);
  }

  /** Explores again, with no notification. While the world has errors, the problems stay marked as outdated. */
  private async repeat(): Promise<void> {
    const source = this.source;
    if (!source) return;
    const { token } = (this.repetition = new CancellationTokenSource());
    const found = await this.server
      .ask<Explored>("urd/explore", { uri: source.toString() }, token)
      .catch(() => undefined);
    if (found && !token.isCancellationRequested) this.takeIn(source, found);
  }

  private cancelRepetition(): void {
    clearTimeout(this.timer);
    this.repetition?.cancel();
  }

  private followRenames(renames: FileRenameEvent): void {
    this.source &&= afterRename(this.source, renames);
    this.outdate(
      this.problems.map((problem) => ({ ...problem, uri: afterRename(problem.uri, renames) })),
    );
  }

  /** Moves the problems along with an edit. A problem goes away when its own line is edited. */
  private follow({ document, contentChanges }: TextDocumentChangeEvent): void {
    if (
      contentChanges.length === 0 ||
      (document.languageId !== "urd" && !document.uri.path.endsWith("/urd.toml"))
    ) {
      return;
    }
    const own = new Set(this.problemsIn(document));
    const moved = (problem: Problem): Problem[] => {
      let { line } = problem;
      for (const {
        range: { start, end },
        text,
      } of contentChanges) {
        const isAbove =
          end.line < line || (end.line === line && end.character === 0 && /(^|\n)$/.test(text));
        if (isAbove) line += text.split("\n").length - 1 - (end.line - start.line);
        else if (start.line <= line) return [];
      }
      return [{ ...problem, line }];
    };
    this.outdate(
      this.problems.flatMap((problem) => (own.has(problem) ? moved(problem) : [problem])),
    );
  }

  private show(problems: Problem[]): void {
    this.problems = problems;
    this.diagnostics.clear();
    this.diagnostics.set(
      problems.map((problem): [Uri, Diagnostic[]] => [
        problem.uri,
        [diagnostic(problem, this.isOutdated)],
      ]),
    );
    this.changes.fire();
  }

  private lenses(document: TextDocument): CodeLens[] {
    const playable = this.problemsIn(document).filter(({ way }) => way);
    return playable.map(
      ({ id, line }) =>
        new CodeLens(wholeLine(line), {
          title: PLAY_WAY_TITLE,
          command: PLAY_WAY,
          arguments: [id],
        }),
    );
  }

  private problemsIn({ uri }: TextDocument): Problem[] {
    return this.problems.filter((problem) => problem.uri.toString() === uri.toString());
  }
}

function diagnostic({ id, line, message, way }: Problem, isOutdated: boolean): Diagnostic {
  const code = way && {
    value: PLAY_WAY_TITLE,
    target: Uri.parse(`command:${PLAY_WAY}?${encodeURIComponent(JSON.stringify([id]))}`),
  };
  const made = isOutdated
    ? new Diagnostic(wholeLine(line), `${OUTDATED} ${message}`, DiagnosticSeverity.Information)
    : new Diagnostic(wholeLine(line), message, DiagnosticSeverity.Warning);
  return Object.assign(made, { source: "urd explore", code });
}

/** A range that covers a line. The editor cuts it off at the line's end. */
function wholeLine(line: number): Range {
  return new Range(line, 0, line, 10_000);
}
