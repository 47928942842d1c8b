//! Treats two paths that lead to one file as the same file.
//!
//! An import names a file by way of any symbolic links, while some editors send the path that the
//! links lead to. The server goes by the import's path.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Links {
    /// Each real directory or file, with the path by which worlds know it.
    inside: FxHashMap<PathBuf, PathBuf>,
    /// The paths that have been looked at.
    seen: FxHashSet<PathBuf>,
}

impl Links {
    /// This is called when links may have changed on the disk.
    pub(crate) fn forget(&mut self) {
        *self = Self::default();
    }

    /// Learns where these paths lead. Of two paths to one place, the earlier counts. Returns whether any path was new.
    pub(crate) fn learn<'a>(
        &mut self,
        folders: &'a [PathBuf],
        files: impl Iterator<Item = &'a Path>,
    ) -> bool {
        let before = self.seen.len();
        let mut dirs = Vec::from_iter(folders.iter().map(PathBuf::as_path));
        let mut linked_files = Vec::new();
        for file in files {
            if !self.seen.contains(file) {
                self.seen.insert(file.to_owned());
                dirs.extend(file.parent());
                if file.is_symlink() {
                    linked_files.push(file);
                }
            }
        }
        dirs.dedup();
        for path in dirs.into_iter().chain(linked_files) {
            if let Ok(real) = path.canonicalize() {
                self.inside.entry(real).or_insert_with(|| path.to_owned());
            }
        }
        self.seen.len() > before
    }

    /// The path by which worlds know the file at `path`, which need not exist yet.
    pub(crate) fn inside(&self, path: &Path) -> PathBuf {
        let real = path.ancestors().find_map(|above| {
            Some(join(&above.canonicalize().ok()?, path.strip_prefix(above).ok()?))
        });
        let known = |real: &Path| {
            real.ancestors().find_map(|above| {
                Some(join(self.inside.get(above)?, real.strip_prefix(above).ok()?))
            })
        };
        real.as_deref().and_then(known).unwrap_or_else(|| path.to_owned())
    }
}

/// Joins two paths, with no slash at the end if `below` is empty.
fn join(above: &Path, below: &Path) -> PathBuf {
    above.iter().chain(below).collect()
}
