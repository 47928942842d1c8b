//! Files that exist only in memory.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use super::{Entry, FileSystem, ReadError, other_case};
use crate::path;

#[derive(Clone, Debug, Default)]
pub struct MemoryFileSystem {
    /// What reading each path gives.
    pub files: BTreeMap<PathBuf, Result<Vec<u8>, ReadError>>,
    /// Whether file names match in any letter case, as on Windows and macOS.
    pub ignores_case: bool,
}

impl FileSystem for MemoryFileSystem {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        let stored =
            self.stored_name(path).map_or(path.to_owned(), |name| path.with_file_name(name));
        self.files.get(&stored).cloned().unwrap_or(Err(ReadError::NotFound))
    }

    fn list(&self, dir: &Path) -> Vec<Entry> {
        self.files.keys().filter_map(|path| Entry::implied(dir, path)).collect()
    }

    fn stored_name(&self, path: &Path) -> Option<String> {
        self.ignores_case.then(|| other_case(self.list(path::parent(path)), path))?
    }
}
