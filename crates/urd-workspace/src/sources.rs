//! The files of a workspace, by path.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use urd_db::{
    Database, Db, SourceFile,
    fs::{FileSystem, OsFileSystem, ReadError},
    path,
};
use urd_ide::Edit;

pub struct Sources {
    pub db: Database,
    on_disk: bool,
}

/// What a look through a directory has found.
pub struct Search {
    pub found: Vec<PathBuf>,
    /// There were too many directories to look into all.
    pub gave_up: bool,
}

/// A path with the letter case and the Unicode form that it has on the disk.
pub fn stored_spelling(path: &Path) -> PathBuf {
    OsFileSystem.stored_path(path)
}

impl Sources {
    pub fn on_disk() -> Self {
        Self { db: Database::new(Arc::new(OsFileSystem)), on_disk: true }
    }

    pub fn over(fs: Arc<dyn FileSystem>) -> Self {
        Self { db: Database::new(fs), on_disk: false }
    }

    /// The same files, in which to try edits out.
    pub fn fork(&self) -> Self {
        Self { db: self.db.fork(), on_disk: self.on_disk }
    }

    pub fn is_on_disk(&self) -> bool {
        self.on_disk
    }

    /// Why not all of a file can be read, if that is so.
    pub fn problem(&self, path: &Path) -> Option<&ReadError> {
        self.file(path).problem(&self.db).as_ref()
    }

    /// The sources at or below a directory.
    pub fn search(&self, dir: &Path) -> Search {
        let (found, gave_up) = self.db.files().sources_below(&self.db, &self.key(dir));
        Search { found, gave_up }
    }

    /// The `.urd.test` files at or below a directory, sorted.
    pub fn tests_below(&self, dir: &Path) -> Vec<PathBuf> {
        let (mut found, _) =
            self.db.files().find_below(&self.db, &self.key(dir), urd_db::fs::Entry::is_test);
        found.sort();
        found
    }

    /// The paths that a file's `import:` lines name, whether or not they exist.
    pub fn imports(&self, path: &Path) -> Vec<PathBuf> {
        let file = self.file(path);
        let resolve = |written: &str| {
            let path = path::normalize(
                &path::parent(file.path(&self.db)).join(urd_link::clean_path(written)),
            );
            // A folder above the importer is spelt as the importer's own path has it.
            let shared = file.path(&self.db).ancestors().skip(1).find(|dir| path.starts_with(dir));
            let root = shared.filter(|dir| !self.on_disk || dir.is_dir());
            self.db.files().stored_path(&self.db, root.unwrap_or(self.listed_above(&path)), &path)
        };
        let written = urd_link::imports(&self.db, file).iter();
        written
            .filter(|written| written.trim_end().ends_with(path::SOURCE_EXTENSION))
            .map(|written| resolve(written))
            .collect()
    }

    /// The one spelling under which a path is known: as it is stored, and absolute if it is on the disk.
    pub fn key(&self, path: &Path) -> PathBuf {
        let mut path = path.to_owned();
        if self.on_disk
            && path.is_relative()
            && let Ok(absolute) = std::path::absolute(Path::new(".").join(&path))
        {
            path = absolute;
        }
        self.db.files().own_spelling(path::normalize(&path))
    }

    pub fn file(&self, path: &Path) -> SourceFile {
        let files = self.db.files();
        files.known(path).unwrap_or_else(|| files.file(&self.db, &self.key(path)))
    }

    /// A file that Urd itself has named. It keeps that name, however it is stored, since its name says what it is.
    fn own_file(&self, path: &Path) -> SourceFile {
        self.db.files().file(&self.db, path)
    }

    /// Finds the nearest `urd.toml` at or above a directory, and the directory that it is in. `start` must be a
    /// [key](Self::key).
    pub fn nearest_settings<'p>(&self, start: &'p Path) -> Option<(&'p Path, SourceFile)> {
        let mut candidates =
            start.ancestors().map(|dir| (dir, self.own_file(&dir.join(urd_db::SETTINGS_FILE))));
        candidates.find(|(_, file)| *file.problem(&self.db) != Some(ReadError::NotFound))
    }

    /// The PO file of a language, which may not exist yet.
    pub fn translation(&self, entry: &Path, language: &str) -> SourceFile {
        let entry = self.key(entry);
        let dir = self
            .nearest_settings(path::parent(&entry))
            .map_or(path::parent(&entry), |(dir, _)| dir);
        self.own_file(&urd_db::translation_path(dir, language))
    }

    /// All files and folders that have been read.
    pub fn known_paths(&self) -> Vec<PathBuf> {
        [self.db.files().file_paths(), self.db.files().folder_paths()].concat()
    }

    /// The sources directly in a directory.
    pub fn sources_at(&self, dir: &Path) -> Vec<PathBuf> {
        let entries = self.db.files().folder(&self.db, &self.key(dir)).entries(&self.db);
        entries
            .iter()
            .filter(|entry| entry.is_source())
            .map(|entry| dir.join(&entry.name))
            .collect()
    }

    /// Whether a source is there. This keeps no record of a missing one.
    pub fn has_source(&self, path: &Path) -> bool {
        self.db.files().existing(&self.db, self.listed_above(path), path).is_some()
    }

    /// Whether a file sets a field of its world, as an entry does.
    pub fn has_world_fields(&self, path: &Path) -> bool {
        urd_link::has_world_fields(&self.db, self.file(path))
    }

    /// The edits that keep the `urd.toml` files of these directories right when files move.
    pub fn move_entries(&self, dirs: &[&Path], moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
        let settings = dirs.iter().map(|dir| self.file(&dir.join(urd_db::SETTINGS_FILE)));
        settings.flat_map(|file| urd_ide::move_entries(&self.db, file, moves)).collect()
    }

    /// The nearest directory above `path` that exists.
    fn listed_above<'p>(&self, path: &'p Path) -> &'p Path {
        path.ancestors()
            .skip(1)
            .find(|dir| self.on_disk && dir.is_dir())
            .or(path.ancestors().last())
            .unwrap_or(path)
    }
}
