//! Entries are read as they are written, and an update keeps each translation and comment.
#![no_main]

mod lines;

use urd_compiler::Workspace;
use urd_lines::po::{self, Entry, Reader};

fn entries(text: &str) -> Option<Vec<Entry<'_>>> {
    Reader::new(text).map(|read| read.ok().map(|read| read.entry)).collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut workspace = Workspace::in_memory();
    workspace.set_file("main.urd.md", "== a\nOne {@player}.\n+ Two\n");
    workspace.set_file("main.urd.lines", "urd-lines 1\nbbbbbbbbbb a - One.\ncccccccccc a + Two\n");
    workspace.set_file(lines::FRENCH, text);
    lines::check_update(&mut workspace);

    let Some(old) = entries(text).filter(|_| !text.contains('\0')) else { return };
    let new = entries(workspace.source(lines::FRENCH).unwrap().text()).unwrap();
    let comments = || new.iter().flat_map(|entry| &entry.comments);
    for entry in &old {
        let mut written = String::new();
        po::write(entry, &mut written);
        assert_eq!(entries(&written).unwrap(), std::slice::from_ref(entry));

        let is_kept = new.iter().any(|written| written.translation == entry.translation)
            || entry
                .translation
                .split_whitespace()
                .all(|word| comments().any(|kept| kept.contains(word)));
        assert!(is_kept || entry.is_header());
        assert!(entry.comments.iter().all(|comment| comments().any(|kept| kept == comment)));
    }
});
