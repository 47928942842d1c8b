// Shows one of the files, and remembers the place and the undo history of each.

import { history } from "@codemirror/commands";
import { type Diagnostic as Underline, setDiagnostics } from "@codemirror/lint";
import {
  Annotation,
  Compartment,
  EditorState,
  type Extension,
  type StateEffect,
  Transaction,
} from "@codemirror/state";
import { EditorView, highlightActiveLine, lineNumbers } from "@codemirror/view";
import type { Range } from "urd-wasm/web";
import type { Remote } from "../compiler/client";
import type { Files, FilesEvent } from "../files";
import { binned, isSource } from "../paths";
import { offsets } from "../positions";
import { language, recolour } from "./language";
import { layout } from "./layout";
import { typing } from "./typing";

/** Marks a change that the files have already. */
const echo = Annotation.define<true>();

/** Holds all that depends on the path of a file, so that a renamed file keeps the rest. */
const byPath = new Compartment();

export class Editor {
  path = "";
  /** This is called when the cursor moves. */
  onMove = (): void => undefined;
  readonly view: EditorView;
  private readonly hidden = new Map<string, { state: EditorState; scroll: StateEffect<unknown> }>();

  constructor(
    parent: HTMLElement,
    private readonly files: Files,
    private readonly compiler: Remote,
    private readonly onSwitch: () => void,
  ) {
    this.view = new EditorView({ parent, dispatchTransactions: (all) => this.apply(all) });
    files.listen((event) => this.follow(event));
  }

  show(path: string): void {
    if (path === this.path) return;
    if (this.files.has(this.path)) {
      this.hidden.set(this.path, { state: this.view.state, scroll: this.view.scrollSnapshot() });
    }
    const kept = this.hidden.get(path);
    this.hidden.delete(path);
    this.path = path;
    this.view.setState(kept?.state ?? this.newState(path));
    this.view.dispatch({ effects: kept?.scroll ?? EditorView.scrollIntoView(0) });
    this.onSwitch();
  }

  /** Goes to the start of `range`. The focus stays where it is. */
  point(path: string, range: Range): void {
    this.show(path);
    const { from } = offsets(this.view.state.doc, range);
    this.view.dispatch({
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
  }

  reveal(path: string, range: Range): void {
    this.point(path, range);
    this.view.focus();
  }

  select(path: string, range: Range): void {
    this.reveal(path, range);
    const { from, to } = offsets(this.view.state.doc, range);
    this.view.dispatch({ selection: { anchor: from, head: to } });
  }

  underline(underlines: Underline[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, underlines));
  }

  private newState(path: string): EditorState {
    const doc = this.files.text(path);
    if (!doc) {
      return EditorState.create({
        doc: "This file is kept as it is, and comes with Save files.",
        extensions: [EditorView.editable.of(false), layout],
      });
    }
    return EditorState.create({
      doc,
      extensions: [
        history(),
        lineNumbers(),
        highlightActiveLine(),
        layout,
        byPath.of(this.extensionsFor(path)),
      ],
    });
  }

  private extensionsFor(path: string): Extension {
    const label = EditorView.contentAttributes.of({
      "aria-label": `${path}. To leave, press Escape and then Tab.`,
    });
    const ofKind = binned(path)
      ? EditorState.readOnly.of(true)
      : isSource(path)
        ? language(this.compiler, path)
        : [];
    return [label, typing(path), ofKind];
  }

  /** The compiler hears of a change before the view does, so that its answers fit the new text. */
  private apply(transactions: readonly Transaction[]): void {
    for (const each of transactions) {
      if (!each.annotation(echo)) this.files.edit(this.path, each.changes, "editor");
    }
    this.view.update(transactions);
    if (transactions.some(({ selection }) => selection)) this.onMove();
  }

  private follow(event: FilesEvent): void {
    if (event.kind === "opened") {
      this.hidden.clear();
      this.path = "";
    } else if (event.kind === "renamed") {
      this.followRename(event.from, event.path);
    } else if (event.kind === "replaced") {
      this.hidden.delete(event.path);
      if (event.path === this.path) this.view.setState(this.newState(this.path));
      else this.view.dispatch({ effects: recolour.of(null) });
    } else if (event.origin !== "editor") {
      const { path, changes, origin } = event;
      const spec = {
        changes,
        annotations: [echo.of(true), Transaction.addToHistory.of(origin === "command")],
      };
      const kept = this.hidden.get(path);
      if (kept) {
        this.hidden.set(path, {
          state: kept.state.update(spec).state,
          scroll: kept.scroll.map(changes) ?? kept.scroll,
        });
      }
      if (path === this.path) this.view.dispatch(spec);
    }
  }

  private followRename(from: string, to: string): void {
    const spec = { effects: byPath.reconfigure(this.extensionsFor(to)) };
    const kept = this.hidden.get(from);
    this.hidden.delete(from);
    if (kept) this.hidden.set(to, { ...kept, state: kept.state.update(spec).state });
    if (from !== this.path) return;
    this.path = to;
    this.view.dispatch(spec);
    this.onSwitch();
  }
}
