//! Times the real programs from outside. `docs/performance.md` has the results and the method.
#![expect(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "benchmarks set up real files, and fail by panicking"
)]

mod beside;
mod editor;
mod extremes;
mod lines;
mod play;
mod probes;
mod story;
mod voyage;
mod worlds;

use std::{cell::RefCell, path::Path, process::Command};

use divan::Bencher;

use crate::{editor::Editor, probes::Build, worlds::Size};

/// The programs have this allocator, and so the library is timed with it too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let args: Vec<_> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    match &args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["memory"] => editor::report_memory(),
        ["beside", other] => beside::report(Path::new(other), ""),
        ["beside", other, filter] => beside::report(Path::new(other), filter),
        _ => divan::main(),
    }
}

fn urd() -> Command {
    Build::own().command("urd")
}

#[divan::bench(args = Size::ALL, sample_count = 30, sample_size = 1)]
fn cold(bencher: Bencher<'_, '_>, size: Size) {
    bencher.bench_local(probes::cold(&Build::own(), size, &size.write()));
}

#[divan::bench(args = Size::ALL, sample_count = 200, sample_size = 1)]
fn keystroke_in_a_condition(bencher: Bencher<'_, '_>, size: Size) {
    bencher.bench_local(probes::keystroke_in_a_condition(&Build::own(), size, &size.write()));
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

#[divan::bench(args = Size::OF_MANY_FILES, sample_count = 2000, sample_size = 1)]
fn keystroke_in_an_import(bencher: Bencher<'_, '_>, size: Size) {
    bencher.bench_local(probes::keystroke_in_an_import(&Build::own(), size, &size.write()));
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

#[divan::bench(args = Size::OF_MANY_FILES, sample_count = 30, sample_size = 1)]
fn watch(bencher: Bencher<'_, '_>, size: Size) {
    bencher.bench_local(probes::watch(&Build::own(), size, &size.write()));
}

#[divan::bench(args = Size::OF_MANY_FILES, sample_count = 30, sample_size = 1)]
fn watch_compact(bencher: Bencher<'_, '_>, size: Size) {
    bencher.bench_local(probes::watch_compact(&Build::own(), size, &size.write()));
}

#[divan::bench(args = extremes::all(), sample_count = 3, sample_size = 1)]
fn extreme(bencher: Bencher<'_, '_>, case: &extremes::Case) {
    let entry = case.write().join("main.urd.md");
    bencher.bench_local(|| assert!(matches!(Build::own().compile(&entry), Some(0 | 1))));
}
