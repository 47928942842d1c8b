//! Rows are read as they are written, and any rows give each line of any source an ID of its own.
#![no_main]

mod lines;

use urd_compiler::Workspace;
use urd_lines::rows;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (line_file, source) = text.split_once('\0').unwrap_or((text, "== a\nOne.\nOne.\n+ Two\n"));
    if let Ok(read) = rows::read(line_file) {
        assert_eq!(rows::read(&rows::write(&read)), Ok(read));
    }
    let mut workspace = Workspace::in_memory();
    workspace.set_file("main.urd.md", source);
    workspace.set_file("main.urd.lines", line_file);
    lines::check_update(&mut workspace);
});
