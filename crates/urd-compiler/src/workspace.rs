//! The long-lived state: files, and all that has been worked out from them.

use std::{
    fmt,
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use urd_db::{
    Database, Db, SourceFile, Work,
    fs::{FileSystem, MemoryFileSystem, OsFileSystem, ReadError},
    path,
};

use crate::{Source, editor::Edit, source::text_range};

/// A set of files, and the memory of all that has been compiled from them.
///
/// Edit it, then ask a [`World`](crate::World) of it. Any number of worlds can share its files. A workspace can
/// move to another thread, and two have nothing in common.
pub struct Workspace {
    pub(crate) db: Database,
    on_disk: bool,
}

impl Workspace {
    /// Reads each file from the disk when it is first needed, and again on [`Workspace::refresh`].
    /// It never writes.
    pub fn on_disk() -> Self {
        Self { db: Database::new(Arc::new(OsFileSystem)), on_disk: true }
    }

    /// Has only the files that [`Workspace::set_file`] gives it.
    pub fn in_memory() -> Self {
        Self::over(Arc::new(MemoryFileSystem::default()))
    }

    pub(crate) fn over(fs: Arc<dyn FileSystem>) -> Self {
        Self { db: Database::new(fs), on_disk: false }
    }

    /// Gives a file this text, whatever the disk holds, until [`Workspace::revert_file`].
    pub fn set_file(&mut self, path: impl AsRef<Path>, text: impl Into<String>) {
        self.db.pin(&self.key(path.as_ref()), Some(text.into()));
    }

    /// Replaces a range of a file's bytes, as [`Workspace::set_file`] would.
    pub fn edit_file(
        &mut self,
        path: impl AsRef<Path>,
        range: Range<usize>,
        text: &str,
    ) -> Result<(), EditError> {
        let path = path.as_ref();
        let source = self.source(path).ok_or_else(|| EditError::NoSuchFile(path.to_owned()))?;
        let Some(range) = source.get(range.clone()).and(text_range(range.clone())) else {
            return Err(EditError::BadRange(range));
        };
        self.db.edit(source.file, range, text);
        Ok(())
    }

    /// Makes a file count as missing, whatever the disk holds, until [`Workspace::revert_file`].
    pub fn remove_file(&mut self, path: impl AsRef<Path>) {
        self.db.pin(&self.key(path.as_ref()), None);
    }

    /// Forgets all edits to a file, so that it is what the disk holds.
    pub fn revert_file(&mut self, path: impl AsRef<Path>) {
        self.db.unpin(&self.key(path.as_ref()));
    }

    /// Reads these files again, or all that are in use below these directories. Returns the files
    /// whose contents changed, and the directories that gained or lost a source or a directory.
    pub fn refresh(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Vec<PathBuf> {
        let paths: Vec<_> = paths.into_iter().map(|path| self.key(path.as_ref())).collect();
        self.db.refresh(&paths)
    }

    /// A file's text. Nothing if it is missing or cannot be read.
    pub fn source(&self, path: impl AsRef<Path>) -> Option<Source<'_>> {
        let file = self.file(path.as_ref());
        let has_text = match file.problem(&self.db) {
            None | Some(ReadError::Encoding { .. }) => true,
            Some(_) => file.text(&self.db).end() > 0.into(),
        };
        has_text.then_some(Source { db: &self.db, file })
    }

    /// A file's text, or why not all of it can be read. This is for the toolchain's own commands.
    #[doc(hidden)]
    pub fn whole_source(&self, path: &Path) -> Result<Source<'_>, String> {
        let file = self.file(path);
        file.problem(&self.db)
            .as_ref()
            .map_or(Ok(Source { db: &self.db, file }), |it| Err(it.to_string()))
    }

    /// The `.urd.md` files at or below a directory, without those in hidden directories, in
    /// `node_modules` and in Cargo's `target`. The search ends after 5,000 directories.
    pub fn sources_in(&self, dir: impl AsRef<Path>) -> Vec<PathBuf> {
        self.search(dir.as_ref()).0
    }

    /// [`Workspace::sources_in`], and whether the search ended early.
    #[doc(hidden)]
    pub fn search(&self, dir: &Path) -> (Vec<PathBuf>, bool) {
        self.db.files().sources_below(&self.db, &self.key(dir))
    }

    /// The sources directly in a directory.
    #[doc(hidden)]
    pub fn sources_at(&self, dir: &Path) -> Vec<PathBuf> {
        let entries = self.db.files().folder(&self.db, &self.key(dir)).entries(&self.db);
        entries.iter().filter(|it| it.is_source()).map(|it| dir.join(&it.name)).collect()
    }

    /// Whether a source is there. Unlike [`Workspace::source`], this keeps no record of a missing one.
    #[doc(hidden)]
    pub fn has_source(&self, path: &Path) -> bool {
        self.db.files().existing(&self.db, self.listed_above(path), path).is_some()
    }

    /// Whether a file sets a field of its world, as an entry does.
    #[doc(hidden)]
    pub fn has_world_fields(&self, path: &Path) -> bool {
        urd_link::has_world_fields(&self.db, self.file(path))
    }

    /// The nearest directory above `path` that exists.
    fn listed_above<'p>(&self, path: &'p Path) -> &'p Path {
        path.ancestors()
            .skip(1)
            .find(|dir| self.on_disk && dir.is_dir())
            .or(path.ancestors().last())
            .unwrap_or(path)
    }

    /// The edits that keep the `urd.toml` files of these directories right when files move.
    #[doc(hidden)]
    pub fn move_entries(&self, dirs: &[&Path], moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
        let settings = dirs.iter().map(|dir| self.file(&dir.join(urd_db::SETTINGS_FILE)));
        settings.flat_map(|file| urd_ide::move_entries(&self.db, file, moves)).collect()
    }

    /// The paths that a file's `import:` lines name, whether or not they exist.
    pub fn imports(&self, path: impl AsRef<Path>) -> Vec<PathBuf> {
        let file = self.file(path.as_ref());
        let resolve = |written: &str| {
            let path = path::normalize(
                &path::parent(file.path(&self.db)).join(urd_link::clean_path(written)),
            );
            self.db
                .files()
                .stored_name(&self.db, self.listed_above(&path), &path)
                .map_or(path.clone(), |name| path.with_file_name(name))
        };
        let written = urd_link::imports(&self.db, file).iter();
        written
            .filter(|written| written.trim_end().ends_with(path::SOURCE_EXTENSION))
            .map(|written| resolve(written))
            .collect()
    }

    /// How many times a file has been checked so far. The rise after an edit shows what it cost.
    pub fn files_checked(&self) -> usize {
        self.db.done(Work::FileReported)
    }

    /// The one spelling under which a path is known: absolute, if it is on the disk.
    pub(crate) fn key(&self, path: &Path) -> PathBuf {
        let absolute = (self.on_disk && path.is_relative())
            .then(|| std::path::absolute(Path::new(".").join(path)).ok());
        path::normalize(absolute.flatten().as_deref().unwrap_or(path))
    }

    pub(crate) fn file(&self, path: &Path) -> SourceFile {
        let files = self.db.files();
        files.known(path).unwrap_or_else(|| files.file(&self.db, &self.key(path)))
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").field("on_disk", &self.on_disk).finish_non_exhaustive()
    }
}

/// Why [`Workspace::edit_file`] changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The file is missing or cannot be read.
    NoSuchFile(PathBuf),
    /// The range is backwards, goes past the end, or splits a character.
    BadRange(Range<usize>),
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchFile(path) => write!(f, "there is no file {} to edit", path.display()),
            Self::BadRange(range) => {
                write!(f, "{range:?} is not a range of whole characters in the file")
            }
        }
    }
}

impl std::error::Error for EditError {}
