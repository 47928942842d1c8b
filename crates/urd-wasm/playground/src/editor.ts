// The sources: a tab and an editor state for each file, and the list of problems.

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { type Diagnostic as Underline, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Transaction } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Diagnostic, Edit } from "../../pkg/web/urd";
import { type Compiler, entryOf } from "./compiler";
import { button, byId, element } from "./dom";
import { language, offsets, position, recolour } from "./language";
import type { Files } from "./storage";

/** No more problems than this are listed, or given their fixes. */
const MAX_PROBLEMS = 20;

export class Editor {
  path = "";
  private states = new Map<string, EditorState>();
  private readonly view = new EditorView({ parent: byId("editor"), dispatchTransactions: (all) => this.apply(all) });

  constructor(
    private readonly compiler: Compiler,
    private readonly onChange: () => void,
  ) {}

  files(): Files {
    return new Map([...this.states].map(([path, state]) => [path, state.doc.toString()]));
  }

  /** In place of all files. */
  open(files: Files): void {
    const entry = entryOf(files);
    this.compiler.open(files);
    const paths = [...files.keys()].sort((a, b) => Number(b === entry) - Number(a === entry));
    this.states = new Map(paths.map((path) => [path, this.newState(path, files.get(path) ?? "")]));
    this.switchTo(entry);
  }

  /** For when the compiler has come, or files have come or gone. */
  recompile(): void {
    this.compiler.open(this.files());
    this.view.dispatch({ effects: recolour.of(null) });
    this.check();
  }

  /** Goes to a file, which is made if there is none. */
  add(path: string): void {
    if (!this.states.has(path)) {
      this.states.set(path, this.newState(path, ""));
      this.compiler.ask((it) => it.setFile(path, ""));
      this.onChange();
    }
    this.switchTo(path);
    this.view.focus();
  }

  /** The last file stays. */
  removeCurrent(): void {
    const other = [...this.states.keys()].find((path) => path !== this.path);
    if (other === undefined) return;
    this.states.delete(this.path);
    this.switchTo(other);
    this.recompile();
    this.onChange();
  }

  private newState(path: string, doc: string): EditorState {
    const keys = keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap, indentWithTab]);
    const label = EditorView.contentAttributes.of({ "aria-label": `${path}. To leave, press Escape and then Tab.` });
    return EditorState.create({ doc, extensions: [history(), lineNumbers(), EditorView.lineWrapping, keys, label, language(this.compiler, path)] });
  }

  private switchTo(path: string): void {
    const state = this.states.get(path);
    if (!state) return;
    this.path = path;
    this.view.setState(state);
    const tabs = [...this.states.keys()].map((each) => Object.assign(button(each, () => this.add(each)), { ariaCurrent: String(each === path) }));
    byId("tabs").replaceChildren(...tabs);
    tabs.find((tab) => tab.ariaCurrent === "true")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.check();
  }

  /** The compiler hears of a change first, so that its answers fit the new text. */
  private apply(transactions: readonly Transaction[]): void {
    for (const { changes, startState: { doc } } of transactions) {
      const edits: [number, number, string][] = [];
      changes.iterChanges((from, to, _newFrom, _newTo, text) => edits.unshift([from, to, text.toString()]));
      for (const [from, to, text] of edits) {
        this.compiler.ask((it) => it.edit(this.path, ...position(doc, from), ...position(doc, to), text));
      }
    }
    this.view.update(transactions);
    this.states.set(this.path, this.view.state);
    if (transactions.some((it) => it.docChanged)) {
      this.onChange();
      queueMicrotask(() => this.check());
    }
  }

  private check(): void {
    const all = this.compiler.ask((it) => it.diagnostics()) ?? [];
    const own = all.filter((it) => it.path === this.path);
    this.view.dispatch(setDiagnostics(this.view.state, own.map((it, index) => this.underline(it, index < MAX_PROBLEMS))));
    const worstFirst = all.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
    byId("problems").replaceChildren(...worstFirst.slice(0, MAX_PROBLEMS).map((it) => {
      const text = `${it.path}:${it.range.start.line + 1}  ${it.message} ${it.help ?? ""}`;
      return element("li", "", button(text, () => this.reveal(it), it.severity));
    }));
  }

  private underline({ range, severity, code, message, help }: Diagnostic, withFixes: boolean): Underline {
    const fixes = withFixes ? this.compiler.ask((it) => it.fixes(this.path, range.start.line)) ?? [] : [];
    const actions = fixes.filter((it) => it.code === code).map(({ title, edit }) => ({ name: title, apply: () => this.mend(edit) }));
    return { ...offsets(this.view.state.doc, range), severity, message: help ? `${message}\n${help}` : message, source: code, actions };
  }

  private mend({ path, range, text }: Edit): void {
    this.add(path);
    this.view.dispatch({ changes: { ...offsets(this.view.state.doc, range), insert: text } });
  }

  private reveal({ path, range }: Diagnostic): void {
    this.add(path);
    this.view.dispatch({ selection: { anchor: offsets(this.view.state.doc, range).from }, scrollIntoView: true });
  }
}
