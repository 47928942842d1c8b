// Keeps the language server running, as the setting says.

import {
  type CancellationToken,
  Disposable,
  EventEmitter,
  ProgressLocation,
  env,
  window,
  workspace,
} from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { messageOf } from "urd-stage/dom";
import { plain } from "./notify";
import { type Program, chooseProgram } from "./program";

const SETTING = "urd.server.path";

/** The server edits the last three when something is renamed, so it must see their unsaved text too. */
const DOCUMENTS = [
  { scheme: "file", language: "urd" },
  { scheme: "untitled", language: "urd" },
  { scheme: "file", language: "urd-test" },
  { scheme: "file", pattern: "**/urd.toml" },
  { scheme: "file", pattern: "**/*.urd.lines" },
  { scheme: "file", pattern: "**/locale/*.po" },
];

interface Running {
  client: LanguageClient;
  program: Program;
}

export class Server {
  private readonly changes = new EventEmitter<void>();
  /** This fires when a world may play differently than before. */
  readonly onChange = this.changes.event;
  private current: Promise<Running | undefined> = Promise.resolve(undefined);
  private complaint?: Disposable;
  private readonly listener = workspace.onDidChangeConfiguration(
    (change) => change.affectsConfiguration(SETTING) && this.restart(),
  );

  constructor(private readonly extensionPath: string) {}

  async restart(): Promise<void> {
    this.current = this.stop().then(() => this.start());
    await this.current;
    this.changes.fire();
  }

  async stop(): Promise<void> {
    const running = await this.current;
    this.complaint?.dispose();
    if (running?.client.isRunning()) await running.client.dispose().catch(() => undefined);
  }

  dispose(): void {
    this.listener.dispose();
    this.changes.dispose();
  }

  async running(): Promise<Running> {
    const running = await this.current;
    if (!running) throw new Error(`Urd is not running. Look at the setting ${SETTING}.`);
    return running;
  }

  /** Sends a request to the server. `docs/editors.md` lists the methods. */
  async ask<Answer>(method: string, params: object, cancel?: CancellationToken): Promise<Answer> {
    const { client } = await this.running();
    return cancel ? client.sendRequest(method, params, cancel) : client.sendRequest(method, params);
  }

  private async start(): Promise<Running | undefined> {
    const setting = workspace.getConfiguration().get<string>(SETTING)?.trim() ?? "";
    try {
      const program = await chooseProgram(setting, this.extensionPath);
      const client = new LanguageClient("urd", "Urd", program.server, {
        documentSelector: DOCUMENTS,
      });
      client.onNotification("urd/changed", () => this.changes.fire());
      await client.start();
      return { client, program };
    } catch (error) {
      const advice = setting
        ? `Empty ${settingLink()} to use the Urd that came with this extension.`
        : `Install the extension that was made for this kind of computer, or put the path of urd in ${settingLink()}.`;
      this.complaint = showUntilDisposed(
        `Urd cannot check or play your world: ${plain(messageOf(error))}. ${advice}`,
      );
      return undefined;
    }
  }
}

/** A link to the setting, on the page whose value counts: the workspace's, the remote one or the user's. */
function settingLink(): string {
  const isOfWorkspace = workspace.getConfiguration().inspect(SETTING)?.workspaceValue !== undefined;
  const command = isOfWorkspace
    ? "openWorkspaceSettings"
    : env.remoteName
      ? "openRemoteSettings"
      : "openSettings";
  return `[the setting ${SETTING}](command:workbench.action.${command}?${encodeURIComponent(JSON.stringify([{ query: SETTING }]))})`;
}

/** A notification of progress is the only kind that an extension can take away again. */
function showUntilDisposed(title: string): Disposable {
  let close: (() => void) | undefined;
  const closed = new Promise<void>((resolve) => (close = resolve));
  void window.withProgress(
    { location: ProgressLocation.Notification, title, cancellable: true },
    (progress) => {
      progress.report({ increment: 100 });
      return closed;
    },
  );
  return new Disposable(() => close?.());
}
