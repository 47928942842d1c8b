//! The kinds of file that are inputs. A path says which one it is.

use std::path::{Path, PathBuf};

use crate::path;

pub const MAX_FILE_SIZE: u64 = 1 << 20;
const LINES_EXTENSION: &str = ".urd.lines";
const LOCALE_DIR: &str = "locale";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// A source, `urd.toml`, or any other file that is neither a line file nor a PO file.
    Source,
    Lines,
    Translation,
}

impl FileKind {
    pub fn of(path: &Path) -> Self {
        let name = path.as_os_str().as_encoded_bytes();
        if ends_in_any_case(name, LINES_EXTENSION) {
            Self::Lines
        } else if name.ends_with(b".po") && path::parent(path).ends_with(LOCALE_DIR) {
            Self::Translation
        } else {
            Self::Source
        }
    }

    /// The most bytes that such a file may have. One PO file holds the whole of a world, twice.
    pub(crate) fn max_size(self) -> u64 {
        if self == Self::Source { MAX_FILE_SIZE } else { 1024 * MAX_FILE_SIZE }
    }
}

/// Whether this is the name of a source, a line file or a test. A folder's input lists only those files.
pub fn is_listed_name(name: &str) -> bool {
    name.ends_with(path::SOURCE_EXTENSION)
        || ends_in_any_case(name.as_bytes(), LINES_EXTENSION)
        || is_test_name(name)
}

pub fn is_test_name(name: &str) -> bool {
    ends_in_any_case(name.as_bytes(), ".urd.test")
}

fn ends_in_any_case(name: &[u8], extension: &str) -> bool {
    let start = name.len().saturating_sub(extension.len());
    name[start..].eq_ignore_ascii_case(extension.as_bytes())
}

pub fn line_file_path(source: &Path) -> PathBuf {
    source.with_file_name(path::stem(source) + LINES_EXTENSION)
}

/// The path of a language's PO file. `dir` is the folder of `urd.toml`.
pub fn translation_path(dir: &Path, language: &str) -> PathBuf {
    dir.join(LOCALE_DIR).join(format!("{language}.po"))
}
