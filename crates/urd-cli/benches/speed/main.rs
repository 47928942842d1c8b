//! Times the real programs from outside. `docs/performance.md` has the results and the method.
#![expect(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "benchmarks set up real files, and fail by panicking"
)]

mod editor;
mod extremes;
mod lines;
mod play;
mod voyage;
mod worlds;

use std::{
    cell::RefCell,
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
};

use divan::Bencher;

use crate::{editor::Editor, worlds::Size};

fn main() {
    if std::env::args().any(|arg| arg == "memory") {
        editor::report_memory()
    } else {
        divan::main()
    }
}

fn urd() -> Command {
    Command::new(env!("CARGO_BIN_EXE_urd"))
}

/// Returns the exit status.
fn compile(entry: &Path) -> Option<i32> {
    urd().arg(entry).stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().code()
}

#[divan::bench(args = Size::ALL, sample_count = 30, sample_size = 1)]
fn cold(bencher: Bencher<'_, '_>, size: Size) {
    let entry = size.write().join("main.urd.md");
    bencher.bench_local(|| assert_eq!(compile(&entry), Some(0)));
}

#[divan::bench(args = Size::ALL, sample_count = 200, sample_size = 1)]
fn keystroke_in_a_body(bencher: Bencher<'_, '_>, size: Size) {
    let mut editor = Editor::start(size, "? @hand");
    bencher.bench_local(|| editor.break_or_mend());
}

#[divan::bench(args = Size::ALL, sample_count = 200, sample_size = 1)]
fn keystroke_in_a_declaration(bencher: Bencher<'_, '_>, size: Size) {
    let mut editor = Editor::start(size, "\n  @tool");
    bencher.bench_local(|| editor.break_or_mend());
}

#[divan::bench(args = Size::ALL, sample_count = 200, sample_size = 1)]
fn keystroke_in_prose(bencher: Bencher<'_, '_>, size: Size) {
    let mut editor = Editor::start(size, "\n  ! ");
    bencher.bench_local(|| editor.type_and_wait());
}

/// Each path is a new one, of a file that does not exist.
#[divan::bench(args = [Size::Medium, Size::Large], sample_count = 2000, sample_size = 1)]
fn keystroke_in_an_import(bencher: Bencher<'_, '_>, size: Size) {
    let mut editor = Editor::start(size, "import: ../");
    bencher.bench_local(|| editor.type_and_wait());
}

/// What an editor asks for after each edit.
fn after_an_edit(bencher: Bencher<'_, '_>, size: Size, method: &str) {
    let editor = RefCell::new(Editor::start(size, "? @hand"));
    bencher
        .with_inputs(|| editor.borrow_mut().break_or_mend())
        .bench_local_values(|()| editor.borrow_mut().ask(method));
}

#[divan::bench(args = Size::ALL, sample_count = 100, sample_size = 1)]
fn colours_of_a_screen(bencher: Bencher<'_, '_>, size: Size) {
    after_an_edit(bencher, size, "textDocument/semanticTokens/range");
}

#[divan::bench(args = Size::ALL, sample_count = 40, sample_size = 1)]
fn colours_of_a_file(bencher: Bencher<'_, '_>, size: Size) {
    after_an_edit(bencher, size, "textDocument/semanticTokens/full");
}

#[divan::bench(args = Size::ALL, sample_count = 40, sample_size = 1)]
fn outline(bencher: Bencher<'_, '_>, size: Size) {
    after_an_edit(bencher, size, "textDocument/documentSymbol");
}

#[divan::bench(args = Size::ALL, sample_count = 40, sample_size = 1)]
fn folding(bencher: Bencher<'_, '_>, size: Size) {
    after_an_edit(bencher, size, "textDocument/foldingRange");
}

#[divan::bench(args = Size::ALL, sample_count = 100, sample_size = 1)]
fn completion(bencher: Bencher<'_, '_>, size: Size) {
    let mut editor = Editor::start(size, "? @hand");
    bencher.bench_local(|| editor.ask("textDocument/completion"));
}

#[divan::bench(args = Size::ALL, sample_count = 100, sample_size = 1)]
fn hover(bencher: Bencher<'_, '_>, size: Size) {
    let mut editor = Editor::start(size, "? @hand");
    bencher.bench_local(|| editor.ask("textDocument/hover"));
}

/// From saving a chapter with one more line to the end of the round that writes the new output.
#[divan::bench(args = [Size::Medium, Size::Large], sample_count = 30, sample_size = 1)]
fn watch(bencher: Bencher<'_, '_>, size: Size) {
    let dir = size.write();
    let mut child = urd()
        .args(["watch", "main.urd.md", "--message-format=json"])
        .current_dir(&dir)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut rounds = lines.filter(|line| line.contains(r#""event":"built""#));
    rounds.next();
    let path = dir.join(size.middle_file());
    let mut text = fs::read_to_string(&path).unwrap();
    bencher.bench_local(|| {
        text += "One more line.\n";
        fs::write(&path, &text).unwrap();
        assert!(rounds.next().unwrap().contains(r#""written":true"#));
    });
    child.kill().unwrap();
    child.wait().unwrap();
}

#[divan::bench(args = extremes::all(), sample_count = 3, sample_size = 1)]
fn extreme(bencher: Bencher<'_, '_>, case: &extremes::Case) {
    let entry = case.write().join("main.urd.md");
    bencher.bench_local(|| assert!(matches!(compile(&entry), Some(0 | 1))));
}
