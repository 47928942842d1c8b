// `.urd.test` files: in the Testing view, and made from a playthrough.

import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  Disposable,
  Location,
  Range,
  type TestController,
  type TestItem,
  TestMessage,
  TestRunProfileKind,
  type TestRunRequest,
  Uri,
  ViewColumn,
  WorkspaceEdit,
  tests,
  window,
  workspace,
} from "vscode";
import { type Diagnostic, DiagnosticSeverity } from "vscode-languageclient/node";
import { messageOf } from "urd-stage/dom";
import { TEST_ENDING, testFileName, testNameProblem } from "urd-stage/names";
import type { Server } from "./server";

const PATTERN = `**/*${TEST_ENDING}`;

export function offerTests(server: Server): Disposable {
  const controller = tests.createTestController("urd", "Urd");
  const add = (uri: Uri): void => {
    const label = workspace.asRelativePath(uri).slice(0, -TEST_ENDING.length);
    if (!controller.items.get(uri.toString())) {
      controller.items.add(controller.createTestItem(uri.toString(), label, uri));
    }
  };
  const find = async (): Promise<void> => {
    const found = await workspace.findFiles(PATTERN, "**/node_modules/**");
    const ids = new Set(found.map(String));
    for (const [id] of controller.items) if (!ids.has(id)) controller.items.delete(id);
    found.forEach(add);
  };
  controller.resolveHandler = find;
  controller.refreshHandler = find;
  controller.createRunProfile(
    "Play",
    TestRunProfileKind.Run,
    (request) => run(server, controller, request),
    true,
  );
  const watcher = workspace.createFileSystemWatcher(PATTERN, false, true);
  return Disposable.from(
    controller,
    watcher,
    watcher.onDidCreate(add),
    watcher.onDidDelete((uri) => controller.items.delete(uri.toString())),
    // The watcher says nothing of the files in a folder that moves or goes.
    workspace.onDidRenameFiles(find),
    workspace.onDidDeleteFiles(find),
    workspace.onDidCreateFiles(find),
  );
}

async function run(
  server: Server,
  controller: TestController,
  request: TestRunRequest,
): Promise<void> {
  const items = (request.include ?? [...controller.items].map(([, item]) => item)).filter(
    (item) => !request.exclude?.includes(item),
  );
  const results = controller.createTestRun(request);
  for (const item of items) results.started(item);
  try {
    const answers = await server.ask<(Diagnostic[] | null)[]>("urd/test", {
      uris: items.map(({ id }) => id),
    });
    for (const [index, item] of items.entries()) {
      const failures = answers[index]?.filter(
        ({ severity }) => severity === DiagnosticSeverity.Error,
      );
      if (!failures) {
        results.errored(
          item,
          new TestMessage("This test cannot run, since its world has errors or was not found."),
        );
      } else if (failures.length > 0) {
        results.failed(
          item,
          failures.map((failure) => describe(item, failure)),
        );
      } else results.passed(item);
      const outcome = failures ? (failures[0]?.message ?? "Passed.") : "Not run.";
      results.appendOutput(`${forTerminal(`${item.label}: ${outcome}`)}\r\n`);
    }
  } catch (error) {
    for (const item of items) results.errored(item, new TestMessage(messageOf(error)));
  }
  results.end();
}

/** Takes the control characters out of a world's text, so that the terminal does not obey them. */
function forTerminal(text: string): string {
  return text
    .split("\n")
    .map((line) => line.replaceAll(/\p{Cc}/gu, " "))
    .join("\r\n");
}

function describe({ uri }: TestItem, { message, range: { start, end } }: Diagnostic): TestMessage {
  const location =
    uri && new Location(uri, new Range(start.line, start.character, end.line, end.character));
  return Object.assign(new TestMessage(message), { location });
}

/** Asks for a name, and never replaces a file. */
export async function saveTest({ text, folder }: { text: string; folder: string }): Promise<void> {
  const pathOf = (name: string): string => join(folder, testFileName(name));
  const validateInput = (name: string): string | undefined => {
    return (
      testNameProblem(name) ??
      (existsSync(pathOf(name)) ? "There is a test of this name." : undefined)
    );
  };
  const name = await window.showInputBox({
    title: "Save as a test",
    prompt: "The test's name, such as happy-ending.",
    validateInput,
  });
  if (name === undefined) return;
  const uri = Uri.file(pathOf(name));
  const edit = new WorkspaceEdit();
  edit.createFile(uri, { contents: Buffer.from(text) });
  if (!(await workspace.applyEdit(edit))) throw new Error(`${uri.fsPath} could not be written.`);
  await window.showTextDocument(uri, { viewColumn: ViewColumn.One });
}
