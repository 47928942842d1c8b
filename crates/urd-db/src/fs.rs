//! The one trait that all reading goes through.

mod memory;
mod os;

use std::path::{Component, Path, PathBuf};

pub use self::{memory::MemoryFileSystem, os::OsFileSystem};
use crate::{
    FileKind,
    path::{PathKey, SOURCE_EXTENSION},
};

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

    /// What is in a directory, in any order. The list is empty if the directory cannot be read.
    fn list(&self, dir: &Path) -> Vec<Entry>;

    /// The name under which a file or a directory is stored, if that is not how `path` spells it.
    /// Another letter case counts only where `path` opens the file. Another Unicode form counts
    /// on every system, since nobody can see or type the difference.
    fn stored_name(&self, path: &Path) -> Option<String>;

    /// `path` with each of its parts spelt as it is [stored](Self::stored_name).
    fn stored_path(&self, path: &Path) -> PathBuf {
        let mut stored = PathBuf::new();
        for part in path.components() {
            stored.push(part);
            if let Component::Normal(_) = part
                && let Some(name) = self.stored_name(&stored)
            {
                stored.set_file_name(name);
            }
        }
        stored
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub name: String,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EntryKind {
    /// A file, or a link that is named like a source, a line file or a test.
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
    /// The file has this many bytes.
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

/// Which spellings of a name open a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NameMatching {
    /// Only a file's own spelling opens it, as on Linux.
    #[default]
    Exact,
    /// Each one with its [`PathKey`] does, as on macOS.
    Loose,
}

/// The entry that has the name of `path` in another spelling, unless one has it exactly.
/// See [`FileSystem::stored_name`].
pub fn other_spelling(entries: &[Entry], path: &Path, matching: NameMatching) -> Option<String> {
    let name = path.file_name()?.to_str()?;
    if entries.iter().any(|entry| entry.name == name) {
        return None;
    }
    let key = PathKey::of(name);
    let fits = |entry: &&Entry| match matching {
        NameMatching::Exact => PathKey::look_alike(name, &entry.name),
        NameMatching::Loose => PathKey::of(&entry.name) == key,
    };
    entries.iter().filter(fits).min().map(|entry| entry.name.clone())
}
