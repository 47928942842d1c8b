//! The one trait that all reading goes through.

mod memory;
mod os;

use std::path::Path;

pub use self::{memory::MemoryFileSystem, os::OsFileSystem};
use crate::{FileKind, path::SOURCE_EXTENSION};

pub(crate) fn check_size(kind: FileKind, size: u64) -> Result<(), ReadError> {
    let limit = kind.max_size();
    match kind {
        _ if size <= limit => Ok(()),
        FileKind::Source => Err(ReadError::TooLarge(size)),
        _ => Err(ReadError::Other(format!("it has {size} bytes, and the limit is {limit}"))),
    }
}

pub trait FileSystem: Send + Sync {
    /// The bytes of a regular file that is not too large for its [kind](FileKind).
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError>;

    /// What is in a directory, in any order. Nothing, if it cannot be listed.
    fn list(&self, dir: &Path) -> Vec<Entry>;

    /// The file's name as stored, if `path` opens it although the letter case differs.
    fn stored_name(&self, path: &Path) -> Option<String>;
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub name: String,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EntryKind {
    /// Also a link that is named like a source, a line file or a test.
    File,
    Directory,
    /// Any other link. No search follows it, so that none can go round in circles.
    Link,
}

impl Entry {
    pub fn is_source(&self) -> bool {
        self.kind == EntryKind::File && self.name.ends_with(SOURCE_EXTENSION)
    }

    pub fn is_line_file(&self) -> bool {
        self.kind == EntryKind::File && FileKind::of(Path::new(&self.name)) == FileKind::Lines
    }

    pub fn is_test(&self) -> bool {
        self.kind == EntryKind::File && crate::file_kind::is_test_name(&self.name)
    }

    /// Whether a folder's input holds it.
    pub(crate) fn is_listed(&self) -> bool {
        self.kind != EntryKind::File || crate::is_listed_name(&self.name)
    }

    /// Whether a search for sources goes into it.
    pub(crate) fn is_searched(&self) -> bool {
        self.kind == EntryKind::Directory
            && !self.name.starts_with('.')
            && self.name != "node_modules"
    }

    /// What a file at `path` implies that `dir` holds.
    pub(crate) fn implied(dir: &Path, path: &Path) -> Option<Self> {
        let mut below = path.strip_prefix(dir).ok()?.components();
        let name = below.next()?.as_os_str().to_str()?.to_owned();
        Some(Self {
            name,
            kind: if below.next().is_some() { EntryKind::Directory } else { EntryKind::File },
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    NotFound,
    PermissionDenied,
    /// The size in bytes.
    TooLarge(u64),
    /// The offset is that of the first bad byte in the text, which is decoded as far as can be.
    Encoding {
        offset: u32,
        likely: &'static str,
    },
    Other(String),
}

impl std::fmt::Display for ReadError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::NotFound => f.write_str("there is no such file"),
            Self::PermissionDenied => f.write_str("permission denied"),
            Self::TooLarge(size) => {
                write!(f, "it has {size} bytes, and the limit is {}", crate::MAX_FILE_SIZE)
            }
            Self::Encoding { likely, .. } => write!(f, "it is not UTF-8, but seems to be {likely}"),
            Self::Other(reason) => f.write_str(reason),
        }
    }
}

/// The entry that has the name of `path` in another letter case, unless one has it exactly.
pub fn other_case(entries: Vec<Entry>, path: &Path) -> Option<String> {
    let name = path.file_name()?.to_str()?;
    if entries.iter().any(|entry| entry.name == name) {
        return None;
    }
    let lower = name.to_lowercase();
    entries
        .into_iter()
        .map(|entry| entry.name)
        .filter(|stored| stored.to_lowercase() == lower)
        .min()
}
