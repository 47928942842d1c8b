//! Holds the rules that `docs/architecture.md` gives for the layout of the code.
#![expect(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "tests read real files, and fail by panicking"
)]

mod circles;
mod constructs;
mod modules;

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{circles::circles, modules::Crate};

fn crates_dir() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn source_dirs() -> Vec<PathBuf> {
    let dirs = fs::read_dir(crates_dir()).unwrap().map(|entry| entry.unwrap().path().join("src"));
    dirs.filter(|dir| dir.is_dir()).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut found = Vec::new();
    for dir in source_dirs() {
        for circle in circles(&Crate::read(&dir)) {
            found.push(format!("{}: {circle}", dir.display()));
        }
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn each_file_opens_with_a_line_on_its_job() {
    for dir in source_dirs() {
        for (name, text) in modules::files_below(&dir) {
            assert!(text.starts_with("//! "), "{}/{name}.rs", dir.display());
        }
    }
}

#[test]
fn a_circle_is_found_through_exports_and_children() {
    let files = [
        ("lib", "pub use crate::{a::A, b::*};"),
        ("a", "use crate::B; pub struct A;"),
        ("b", "pub struct B;"),
        ("b/child", "fn f(_: crate::A, _: super::B) {}"),
    ];
    assert_eq!(circles(&Crate::parse(files)), ["a → b → a"]);
    assert_eq!(circles(&Crate::parse(files.into_iter().take(3))), [""; 0]);
}
