//! The file table: one salsa input for each path that anything has asked about.
//!
//! A path that does not exist has an input too, so that creating the file wakes whoever asked.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use salsa::Setter;

use crate::{
    Contents, Database, Db,
    fs::{Entry, FileSystem, ReadError},
    path,
};

#[salsa::input(debug)]
pub struct SourceFile {
    #[returns(deref)]
    pub path: PathBuf,
    #[returns(deref)]
    pub text: String,
    /// Apart from the text, so that an edit does not disturb those who only need the file to exist.
    pub problem: Option<ReadError>,
}

#[salsa::input(debug)]
pub struct Folder {
    /// Its sources and directories, sorted.
    #[returns(deref)]
    pub entries: Vec<Entry>,
}

/// Every path given to the table must be [normal](path::normalize).
pub struct Files {
    fs: Arc<dyn FileSystem>,
    files: DashMap<PathBuf, SourceFile, FxBuildHasher>,
    folders: DashMap<PathBuf, Folder, FxBuildHasher>,
    /// Paths whose contents were set by hand and hide the file system, and whether each exists.
    pinned: DashMap<PathBuf, bool, FxBuildHasher>,
}

impl Files {
    pub(crate) fn new(fs: Arc<dyn FileSystem>) -> Self {
        // The default number of shards is found by a system call, at a cost that a small world feels.
        fn map<V>() -> DashMap<PathBuf, V, FxBuildHasher> {
            DashMap::with_hasher_and_shard_amount(FxBuildHasher, 4)
        }
        Self { fs, files: map(), folders: map(), pinned: map() }
    }

    /// Nothing if the path has never been asked for.
    pub fn known(&self, path: &Path) -> Option<SourceFile> {
        self.files.get(path).map(|file| *file)
    }

    /// Reads the file the first time that it is asked for.
    pub fn file(&self, db: &dyn Db, path: &Path) -> SourceFile {
        if let Some(file) = self.known(path) {
            return file;
        }
        let Contents { text, problem } = Contents::decode(self.fs.read(path));
        *self
            .files
            .entry(path.to_owned())
            .or_insert_with(|| SourceFile::new(db, path.to_owned(), text, problem))
    }

    pub fn folder(&self, db: &dyn Db, dir: &Path) -> Folder {
        if let Some(folder) = self.folders.get(dir) {
            return *folder;
        }
        *self.folders.entry(dir.to_owned()).or_insert_with(|| Folder::new(db, self.list(dir)))
    }

    /// The sources at or below `dir`, shallowest first. Hidden and generated directories are skipped.
    pub fn sources_below(&self, db: &dyn Db, dir: &Path) -> Vec<PathBuf> {
        // An editor may be opened on a whole home directory.
        const MAX_DIRS: usize = 2000;
        let (mut sources, mut dirs) = (Vec::new(), vec![dir.to_owned()]);
        for next in 0..MAX_DIRS {
            let Some(dir) = dirs.get(next).cloned() else { break };
            for entry in self
                .folder(db, &dir)
                .entries(db)
                .iter()
                .filter(|entry| !entry.name.starts_with('.'))
            {
                match entry.name.as_str() {
                    "node_modules" | "target" => {}
                    name if entry.is_dir => dirs.push(dir.join(name)),
                    name => sources.push(dir.join(name)),
                }
            }
        }
        sources
    }

    /// See [`FileSystem::stored_name`]. The answer changes only when the folder does.
    pub fn stored_name(&self, db: &dyn Db, path: &Path) -> Option<String> {
        let name = path.file_name()?.to_str()?;
        let entries = self.folder(db, path::parent(path)).entries(db);
        let listed =
            |name: &str| entries.binary_search_by(|entry| entry.name.as_str().cmp(name)).is_ok();
        if listed(name) { None } else { self.fs.stored_name(path) }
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

    fn list(&self, dir: &Path) -> Vec<Entry> {
        let mut entries = self.fs.list(dir);
        entries.retain(|entry| {
            entry.is_dir || (entry.is_source() && !self.pinned.contains_key(&dir.join(&entry.name)))
        });
        let pinned = self
            .pinned
            .iter()
            .filter(|pin| *pin.value())
            .filter_map(|pin| Entry::implied(dir, pin.key()));
        entries.extend(pinned.filter(|entry| entry.is_dir || entry.is_source()));
        entries.sort();
        entries.dedup();
        entries
    }
}

/// Edits. Each compares before it sets, because salsa's setters do not.
impl Database {
    /// Gives `path` this text, or none to make it missing, whatever the file system holds.
    pub fn pin(&mut self, path: &Path, text: Option<String>) {
        let existed = self.files().pinned.insert(path.to_owned(), text.is_some());
        let appeared_or_left = existed != Some(text.is_some());
        let contents = text.map_or(Contents::failed(ReadError::NotFound), Contents::from_text);
        match self.files().known(path) {
            Some(file) => _ = self.store(file, contents),
            None => {
                let file = SourceFile::new(self, path.to_owned(), contents.text, contents.problem);
                self.files().files.insert(path.to_owned(), file);
            }
        }
        if appeared_or_left {
            path.ancestors().skip(1).for_each(|dir| _ = self.refresh_folder(dir));
        }
    }

    /// Lets `path` follow the file system again.
    pub fn unpin(&mut self, path: &Path) {
        self.files().pinned.remove(path);
        self.refresh(&[path.to_owned()]);
    }

    /// Reads again all that is known at or below `paths`, and returns what changed, sorted.
    pub fn refresh(&mut self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let named: rustc_hash::FxHashSet<&Path> = paths.iter().map(PathBuf::as_path).collect();
        let is_below = |path: &Path| path.ancestors().any(|ancestor| named.contains(ancestor));
        let mut changed = self.files().file_paths();
        changed.retain(|path| is_below(path) && self.refresh_file(path));
        let above: rustc_hash::FxHashSet<&Path> =
            paths.iter().flat_map(|path| path.ancestors()).collect();
        let mut folders = self.files().folder_paths();
        folders.retain(|dir| {
            (is_below(dir) || above.contains(dir.as_path())) && self.refresh_folder(dir)
        });
        changed.append(&mut folders);
        changed.sort();
        changed
    }

    fn refresh_file(&mut self, path: &Path) -> bool {
        let files = self.files();
        if files.pinned.contains_key(path) {
            return false;
        }
        let (file, contents) = (files.file(self, path), Contents::decode(files.fs.read(path)));
        self.store(file, contents)
    }

    fn refresh_folder(&mut self, dir: &Path) -> bool {
        let Some(folder) = self.files().folders.get(dir).map(|folder| *folder) else {
            return false;
        };
        let entries = self.files().list(dir);
        let changed = folder.entries(self) != entries;
        if changed {
            folder.set_entries(self).to(entries);
        }
        changed
    }

    fn store(&mut self, file: SourceFile, Contents { text, problem }: Contents) -> bool {
        let (new_text, new_problem) = (file.text(self) != text, *file.problem(self) != problem);
        if new_text {
            file.set_text(self).to(text);
        }
        if new_problem {
            file.set_problem(self).to(problem);
        }
        new_text || new_problem
    }
}
