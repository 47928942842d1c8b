//! Converts between the path on an `import:` line and the file that it names.

use std::path::Path;

use urd_db::path::{self, SOURCE_EXTENSION};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadPath {
    Empty,
    Absolute,
    Extension,
    OutsideRoot,
}

/// The path as messages show it.
pub fn clean_path(written: &str) -> String {
    written.trim().replace('\\', "/")
}

/// Resolves a [clean](clean_path) path. `importer` and the result start at the entry's directory.
pub fn resolve_path(importer: &str, written: &str) -> Result<String, BadPath> {
    check_form(written)?;
    let mut parts: Vec<&str> = importer.split('/').collect();
    parts.pop();
    for part in written.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop().ok_or(BadPath::OutsideRoot)?,
            _ => parts.push(part),
        }
    }
    let path = parts.join("/");
    if is_absolute(&path) { Err(BadPath::Absolute) } else { Ok(path) }
}

pub(super) fn check_form(written: &str) -> Result<(), BadPath> {
    match written {
        "" => Err(BadPath::Empty),
        _ if is_absolute(written) => Err(BadPath::Absolute),
        _ if !written.ends_with(SOURCE_EXTENSION) => Err(BadPath::Extension),
        _ => Ok(()),
    }
}

/// Whether a path is absolute on any system, so that a world means the same on all of them.
fn is_absolute(path: &str) -> bool {
    matches!(path.as_bytes(), [b'/', ..] | [b'a'..=b'z' | b'A'..=b'Z', b':', ..])
}

/// The path by which the file `from` imports the file `to`.
pub fn import_path(from: &Path, to: &Path) -> String {
    let way = path::relative(path::parent(from), to);
    if way.starts_with("../") { way } else { format!("./{way}") }
}

/// `path` as it must stand on an `import:` line: in quotes, if a part of it would be a comment.
pub fn spell_path(path: &str) -> String {
    if path.contains('#') { format!("\"{}\"", path.replace('"', "\\\"")) } else { path.to_owned() }
}
