//! Files that exist only in memory.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use super::{Entry, FileSystem, NameMatching, ReadError, other_spelling};
use crate::path;

#[derive(Clone, Debug, Default)]
pub struct MemoryFileSystem {
    /// What reading each path gives.
    pub files: BTreeMap<PathBuf, Result<Vec<u8>, ReadError>>,
    pub matching: NameMatching,
}

impl MemoryFileSystem {
    /// The key in `files` of the file that `path` opens, or else of a new one that is made there.
    pub fn opened(&self, path: &Path) -> PathBuf {
        match self.matching {
            NameMatching::Exact => path.to_owned(),
            NameMatching::Loose => self.stored_path(path),
        }
    }
}

impl FileSystem for MemoryFileSystem {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        self.files.get(&self.opened(path)).cloned().unwrap_or(Err(ReadError::NotFound))
    }

    fn list(&self, dir: &Path) -> Vec<Entry> {
        let dir = self.opened(dir);
        self.files.keys().filter_map(|path| Entry::implied(&dir, path)).collect()
    }

    fn stored_name(&self, path: &Path) -> Option<String> {
        other_spelling(&self.list(path::parent(path)), path, self.matching)
    }
}
