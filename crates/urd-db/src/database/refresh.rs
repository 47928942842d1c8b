//! Takes in changes on the disk.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use salsa::{Durability, Setter};

use super::{Database, Db};
use crate::{Contents, FileKind, path::PathKey};

impl Database {
    /// Reads again all that is known at or below `paths`. Returns the files that changed, the folders
    /// that gained or lost something, and the sources and line files that appeared in those, sorted.
    pub fn refresh(&mut self, paths: &[PathBuf]) -> Vec<PathBuf> {
        // To read a file again does no harm, so every spelling of its path will do on every system.
        let named: FxHashSet<_> = paths.iter().map(PathKey::of).collect();
        let is_below = |key: &PathKey| key.as_path().ancestors().any(|above| named.contains(above));
        let mut changed = self.files().file_paths();
        changed.retain(|path| is_below(&PathKey::of(path)) && self.refresh_file(path));
        let above: FxHashSet<&Path> =
            named.iter().flat_map(|key| key.as_path().ancestors()).collect();
        for dir in self.files().folder_paths() {
            let key = PathKey::of(&dir);
            if is_below(&key) || above.contains(key.as_path()) {
                changed.append(&mut self.refresh_folder(&dir));
            }
        }
        changed.sort();
        changed.dedup();
        changed
    }

    fn refresh_file(&mut self, path: &Path) -> bool {
        let files = self.files();
        if files.pinned.contains_key(path) {
            return false;
        }
        let file = files.file(self, path);
        let read = files.fs.read(path);
        self.store(file, Contents::decode(FileKind::of(path), &read), Durability::HIGH)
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
