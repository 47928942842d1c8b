// The map of the file that is shown. It is drawn only while it can be seen.

import { byId } from "urd-stage/dom";
import type { Explored, SourcePlace } from "urd-stage/protocol";
import { StoryMapView } from "urd-stage/story-map";
import type { Remote } from "./compiler/client";
import type { Editor } from "./editor/editor";
import { afterPause, oneAtATime } from "./pacing";
import { isBesideText, onPaneChange } from "./panes";
import { binned, isSource } from "./paths";

const DELAY = 300;

export class MapPane {
  private marks: Explored["marks"] = {};
  private readonly view: StoryMapView;
  private readonly draw = oneAtATime(() => this.ask());
  /** Call this when the text, the cursor or the shown file has changed. */
  readonly follow = afterPause(DELAY, this.draw);

  constructor(
    private readonly compiler: Remote,
    private readonly editor: Editor,
    reveal: (place: SourcePlace) => void,
  ) {
    this.view = new StoryMapView(byId("map"), reveal);
    onPaneChange(this.draw);
  }

  setMarks(marks: Explored["marks"]): void {
    this.marks = marks;
    this.draw();
  }

  private async ask(): Promise<void> {
    if (!isBesideText("map")) return;
    const {
      path,
      view: { state },
    } = this.editor;
    const line = state.doc.lineAt(state.selection.main.head).number;
    const map =
      isSource(path) && !binned(path) ? await this.compiler.ask("storyMap", path, line) : undefined;
    this.view.show(map ?? { nodes: [], links: [], leftOut: 0 }, this.marks);
  }
}
