// Runs the world's tests while their pane can be seen, and lists how each went.

import { button, byId, element, messageOf } from "urd-stage/dom";
import type { SourcePlace } from "urd-stage/protocol";
import type { Remote } from "../compiler/client";
import type { TestResult } from "../compiler/service";
import { afterPause, oneAtATime } from "../pacing";
import { isBesideText, onPaneChange } from "../panes";

const DELAY = 500;

export class TestList {
  private readonly run = oneAtATime(() => this.list());
  readonly followEdit = afterPause(DELAY, this.run);

  /** The paths that `reveal` gets count from the entry's folder. */
  constructor(
    private readonly compiler: Remote,
    private readonly reveal: (place: SourcePlace) => void,
  ) {
    onPaneChange(this.run);
  }

  private async list(): Promise<void> {
    if (!isBesideText("checks")) return;
    let results: TestResult[] = [];
    let summary: string;
    try {
      results = await this.compiler.demand("runTests");
      const passed = results.filter((result) => result.passed).length;
      summary =
        results.length > 0
          ? `${passed} of ${results.length} pass.`
          : "There is no test yet. Play a little, and press Save as a test.";
    } catch (error) {
      summary = `The tests cannot run. ${messageOf(error)}`;
    }
    byId("test-summary").textContent = summary;
    const failuresFirst = results.toSorted(
      (one, other) => Number(one.passed) - Number(other.passed),
    );
    byId("test-list").replaceChildren(...failuresFirst.map((result) => this.row(result)));
  }

  private row({ file, passed, messages }: TestResult): HTMLElement {
    const line = messages[0]?.span.start_line ?? 1;
    const name = button(
      passed ? `${file} passes` : `${file} fails at line ${line}`,
      () => this.reveal({ path: file, line }),
      passed ? "" : "error",
    );
    const details = messages.map(({ message, notes }) =>
      element("p", "", [message, ...notes].join("\n")),
    );
    return element("li", "", name, ...details);
  }
}
