//! Takes in changes on the disk.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use salsa::{Durability, Setter};

use super::{Database, Db, SourceFile};
use crate::{Contents, FileKind, fs::ReadError, path::PathKey};

/// Some paths whose files have been read again, but not yet taken in.
pub struct Reread {
    named: FxHashSet<PathKey>,
    files: Vec<(SourceFile, Result<Vec<u8>, ReadError>)>,
}

impl Reread {
    fn covers(&self, key: &PathKey) -> bool {
        key.as_path().ancestors().any(|above| self.named.contains(above))
    }

    /// Whether some file has newly become empty, or is gone. Many editors leave it so in the middle of a save.
    pub fn may_be_half_saved(&self, db: &dyn Db) -> bool {
        self.files.iter().any(|(file, read)| {
            let was_missing = *file.problem(db) == Some(ReadError::NotFound);
            match read {
                Ok(bytes) => bytes.is_empty() && (was_missing || file.text(db).end() > 0.into()),
                Err(error) => *error == ReadError::NotFound && !was_missing,
            }
        })
    }
}

impl Database {
    /// Reads again all that is known at or below `paths`. Returns the files that changed, the folders
    /// that gained or lost something, and the sources and line files that appeared in those, sorted.
    pub fn refresh(&mut self, paths: &[PathBuf]) -> Vec<PathBuf> {
        self.take_in(self.reread(paths))
    }

    /// The first half of [`Database::refresh`], which changes nothing.
    pub fn reread(&self, paths: &[PathBuf]) -> Reread {
        // To read a file again does no harm, so every spelling of its path will do on every system.
        let mut reread =
            Reread { named: paths.iter().map(PathKey::of).collect(), files: Vec::new() };
        let files = self.files();
        for path in files.file_paths() {
            if reread.covers(&PathKey::of(&path)) && !files.is_pinned(&path) {
                reread.files.push((files.file(self, &path), files.fs.read(&path)));
            }
        }
        reread
    }

    /// The second half of [`Database::refresh`].
    pub fn take_in(&mut self, reread: Reread) -> Vec<PathBuf> {
        let mut changed = Vec::new();
        for (file, read) in &reread.files {
            let path = file.path(self).to_owned();
            if self.store(*file, Contents::decode(FileKind::of(&path), read), Durability::HIGH) {
                changed.push(path);
            }
        }
        let above: FxHashSet<&Path> =
            reread.named.iter().flat_map(|key| key.as_path().ancestors()).collect();
        for dir in self.files().folder_paths() {
            let key = PathKey::of(&dir);
            if reread.covers(&key) || above.contains(key.as_path()) {
                changed.append(&mut self.refresh_folder(&dir));
            }
        }
        changed.sort();
        changed.dedup();
        changed
    }

    /// If the folder has changed, returns it and the files that are new in and below it.
    pub(crate) fn refresh_folder(&mut self, dir: &Path) -> Vec<PathBuf> {
        let Some(folder) = self.files().known_folder(dir) else { return Vec::new() };
        let old = folder.entries(self);
        let entries = self.files().list(dir);
        if old == entries {
            return Vec::new();
        }
        let mut changed = vec![dir.to_owned()];
        let is_new = |entry: &&crate::fs::Entry| old.binary_search(entry).is_err();
        let mut new: Vec<_> = entries
            .iter()
            .filter(is_new)
            .map(|entry| (dir.join(&entry.name), entry.clone()))
            .collect();
        while let Some((path, entry)) = new.pop() {
            if entry.is_searched() {
                new.extend(
                    self.files()
                        .list(&path)
                        .into_iter()
                        .map(|entry| (path.join(&entry.name), entry)),
                );
            }
            if entry.is_source() || entry.is_line_file() {
                changed.push(path);
            }
        }
        folder.set_entries(self).with_durability(Durability::HIGH).to(entries);
        changed
    }
}
