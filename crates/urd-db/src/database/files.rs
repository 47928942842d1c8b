//! The file table: one salsa input for each file and folder that anything has asked about.
//!
//! An input is never freed. So an import of a missing file, which a writer makes with each letter of
//! a path, gets none: it depends on the folders that lead towards the file, and wakes when they change.

use std::{
    collections::VecDeque,
    path::{Path, PathBuf},
    sync::Arc,
};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use salsa::Durability;

use super::{Db, Piece, SourceFile};
use crate::{
    Contents, FileKind,
    fs::{Entry, EntryKind, FileSystem, NameMatching, ReadError, other_spelling},
};

#[salsa::input(debug)]
pub struct Folder {
    /// Its sources, line files, tests and directories, sorted.
    #[returns(deref)]
    pub entries: Vec<Entry>,
}

/// The table of files and folders. Every path that is given to it must be [normal](path::normalize).
pub struct Files {
    pub(crate) fs: Arc<dyn FileSystem>,
    files: DashMap<PathBuf, SourceFile, FxBuildHasher>,
    folders: DashMap<PathBuf, Folder, FxBuildHasher>,
    /// Paths whose contents were set by hand and hide the file system, and whether each exists.
    pub(crate) pinned: DashMap<PathBuf, bool, FxBuildHasher>,
    pub(crate) spare_pieces: DashMap<SourceFile, Vec<Piece>, FxBuildHasher>,
}

impl Files {
    pub(crate) fn new(fs: Arc<dyn FileSystem>) -> Self {
        // The default number of shards takes a system call to find, which shows in a small world's build time.
        fn map<K: Eq + std::hash::Hash, V>() -> DashMap<K, V, FxBuildHasher> {
            DashMap::with_hasher_and_shard_amount(FxBuildHasher, 4)
        }
        Self { fs, files: map(), folders: map(), pinned: map(), spare_pieces: map() }
    }

    /// The input of a file, unless its path has never been asked for.
    pub fn known(&self, path: &Path) -> Option<SourceFile> {
        self.files.get(path).map(|file| *file)
    }

    /// Whether a file's contents were set by hand, and hide the file system.
    pub fn is_pinned(&self, path: &Path) -> bool {
        self.pinned.contains_key(path)
    }

    pub(crate) fn known_folder(&self, dir: &Path) -> Option<Folder> {
        self.folders.get(dir).map(|folder| *folder)
    }

    pub(crate) fn add(&self, path: &Path, file: SourceFile) -> SourceFile {
        *self.files.entry(path.to_owned()).or_insert(file)
    }

    /// Reads the file the first time that it is asked for. A missing one gets an input too.
    pub fn file(&self, db: &dyn Db, path: &Path) -> SourceFile {
        self.known(path).unwrap_or_else(|| self.add_read(db, path, self.fs.read(path)))
    }

    fn add_read(&self, db: &dyn Db, path: &Path, read: Result<Vec<u8>, ReadError>) -> SourceFile {
        let contents = Contents::decode(FileKind::of(path), &read);
        self.add(path, SourceFile::create(db, path, contents, Durability::HIGH))
    }

    /// The source at `path`, which is below `root`, unless there is none.
    pub fn existing(&self, db: &dyn Db, root: &Path, path: &Path) -> Option<SourceFile> {
        let file = match self.known(path) {
            Some(file) => file,
            None => match self.fs.read(path) {
                // A link that leads nowhere is listed, and can come to life while its folder stays the same.
                Err(ReadError::NotFound) if !self.is_listed(db, root, path) => return None,
                read => self.add_read(db, path, read),
            },
        };
        (*file.problem(db) != Some(ReadError::NotFound)).then_some(file)
    }

    /// Whether the folders from `root` to `path` list it. Any spelling of a name will do, since it does on some
    /// file systems. This reads those folders, as far as they exist, so the caller runs again when one changes.
    fn is_listed(&self, db: &dyn Db, root: &Path, path: &Path) -> bool {
        let mut dir = root.to_owned();
        path.strip_prefix(root).unwrap_or(path).iter().all(|part| {
            let entries = self.folder(db, &dir).entries(db);
            let name = part.to_string_lossy();
            dir.push(part);
            has_exactly(entries, &name)
                || other_spelling(entries, &dir, NameMatching::Loose).is_some()
        })
    }

    pub fn folder(&self, db: &dyn Db, dir: &Path) -> Folder {
        self.known_folder(dir).unwrap_or_else(|| {
            let folder = Folder::builder(self.list(dir)).durability(Durability::HIGH).new(db);
            *self.folders.entry(dir.to_owned()).or_insert(folder)
        })
    }

    /// The sources at or below `dir`, shallowest first, and whether the search gave up on deeper folders.
    pub fn sources_below(&self, db: &dyn Db, dir: &Path) -> (Vec<PathBuf>, bool) {
        self.find_below(db, dir, Entry::is_source)
    }

    /// Finds the files of any kind that a folder lists, at or below `dir`.
    pub fn find_below(
        &self,
        db: &dyn Db,
        dir: &Path,
        is_wanted: fn(&Entry) -> bool,
    ) -> (Vec<PathBuf>, bool) {
        // An editor may be opened on a whole home directory.
        const MAX_DIRS: usize = 5000;
        let mut found = Vec::new();
        let mut dirs = VecDeque::from([dir.to_owned()]);
        for _ in 0..MAX_DIRS {
            let Some(dir) = dirs.pop_front() else { break };
            for entry in self
                .folder(db, &dir)
                .entries(db)
                .iter()
                .filter(|entry| !entry.name.starts_with('.'))
            {
                let path = dir.join(&entry.name);
                // Cargo marks its `target`. A writer's folder of that name is searched like any other.
                let is_cache =
                    || entry.name == "target" && self.fs.read(&path.join("CACHEDIR.TAG")).is_ok();
                if is_wanted(entry) {
                    found.push(path);
                } else if entry.is_searched() && !is_cache() {
                    dirs.push_back(path);
                }
            }
        }
        (found, !dirs.is_empty())
    }

    /// `path`, with each part below `root` spelt as it is [stored](FileSystem::stored_name).
    /// The answer changes only when a folder on the way does.
    pub fn stored_path(&self, db: &dyn Db, root: &Path, path: &Path) -> PathBuf {
        let Ok(below) = path.strip_prefix(root) else { return path.to_owned() };
        let mut stored = root.to_owned();
        // A folder that does not exist gets no input.
        let mut is_in_listed_folder = true;
        for part in below {
            let entries =
                if is_in_listed_folder { self.folder(db, &stored).entries(db) } else { &[] };
            stored.push(part);
            if has_exactly(entries, &part.to_string_lossy()) {
                continue;
            }
            // The entries also have the files that are only in an editor.
            let name = other_spelling(entries, &stored, NameMatching::Exact)
                .or_else(|| self.fs.stored_name(&stored));
            match name {
                Some(name) => stored.set_file_name(name),
                None => is_in_listed_folder = false,
            }
        }
        stored
    }

    /// The one spelling under which the table has, or would have, the file at `path`.
    pub fn own_spelling(&self, path: PathBuf) -> PathBuf {
        let is_known = self.files.contains_key(&path) || self.folders.contains_key(&path);
        if is_known { path } else { self.fs.stored_path(&path) }
    }

    /// How many files and folders have been asked for. It never shrinks.
    pub fn count(&self) -> usize {
        self.files.len() + self.folders.len()
    }

    pub fn file_paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| file.key().clone()).collect()
    }

    pub fn folder_paths(&self) -> Vec<PathBuf> {
        self.folders.iter().map(|folder| folder.key().clone()).collect()
    }

    pub(crate) fn list(&self, dir: &Path) -> Vec<Entry> {
        let mut entries = self.fs.list(dir);
        entries.retain(|entry| {
            entry.kind != EntryKind::File
                || (entry.is_listed() && !self.pinned.contains_key(&dir.join(&entry.name)))
        });
        let pinned = self
            .pinned
            .iter()
            .filter(|pin| *pin.value())
            .filter_map(|pin| Entry::implied(dir, pin.key()));
        entries.extend(pinned.filter(Entry::is_listed));
        entries.sort();
        entries.dedup();
        entries
    }
}

/// `entries` must be sorted.
fn has_exactly(entries: &[Entry], name: &str) -> bool {
    entries.binary_search_by(|entry| entry.name.as_str().cmp(name)).is_ok()
}
