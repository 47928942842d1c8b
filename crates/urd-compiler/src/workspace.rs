//! The long-lived state: files, and all that has been worked out from them.

use std::{
    collections::BTreeMap,
    fmt,
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use urd_db::{
    Work,
    fs::{FileSystem, MemoryFileSystem, ReadError},
};
use urd_workspace::{Look, Sources, WorkspaceInside};

use crate::{Source, diagnostics::Diagnostic, editor::Edit, snippet, source::text_range};

/// A set of files, and the memory of all that has been compiled from them.
///
/// Edit it, then ask a [`World`](crate::World) of it. Any number of worlds can share its files. A workspace can
/// move to another thread, and two have nothing in common.
pub struct Workspace {
    pub(crate) sources: Sources,
}

impl Workspace {
    /// Reads each file from the disk when it is first needed, and again on [`Workspace::refresh`].
    /// Only [`Workspace::update_lines`] writes.
    pub fn on_disk() -> Self {
        Self { sources: Sources::on_disk() }
    }

    /// Has only the files that [`Workspace::set_file`] gives it.
    pub fn in_memory() -> Self {
        Self::over(Arc::new(MemoryFileSystem::default()))
    }

    pub(crate) fn over(fs: Arc<dyn FileSystem>) -> Self {
        Self { sources: Sources::over(fs) }
    }

    /// Gives a file this text, whatever the disk holds, until [`Workspace::revert_file`].
    pub fn set_file(&mut self, path: impl AsRef<Path>, text: impl Into<String>) {
        self.sources.db.pin(&self.sources.key(path.as_ref()), Some(text.into()));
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
        self.sources.db.edit(source.file, range, text);
        Ok(())
    }

    /// Makes edits that came together, such as those of a rename or a fix, as [`Workspace::set_file`] would. It makes
    /// all of them or none. Returns the files that were edited, whose new [text](Workspace::source) you may then save.
    ///
    /// ```
    /// use urd_compiler::{Project, Workspace};
    ///
    /// let mut workspace = Workspace::in_memory();
    /// workspace.set_file("inn.urd.md", "== bar\n+ Again -> bar\n");
    /// let world = workspace.world(&Project::new("inn.urd.md"));
    /// let edits = world.document("inn.urd.md").unwrap().rename(3, "taproom")?;
    ///
    /// workspace.apply(&edits)?;
    /// assert_eq!(workspace.source("inn.urd.md").unwrap().text(), "== taproom\n+ Again -> taproom\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply(&mut self, edits: &[Edit]) -> Result<Vec<PathBuf>, EditError> {
        let mut by_file = BTreeMap::<PathBuf, Vec<&Edit>>::new();
        for edit in edits {
            by_file.entry(self.sources.key(&edit.place.path)).or_default().push(edit);
        }
        let mut texts = Vec::new();
        for (path, edits) in &mut by_file {
            edits.sort_by_key(|edit| (edit.place.range.start, edit.place.range.end));
            // A file that two worlds share gets each edit from both.
            edits.dedup();
            texts.push(self.edited_text(path, edits)?);
        }
        for (path, text) in by_file.keys().zip(texts) {
            self.set_file(path, text);
        }
        Ok(by_file.into_keys().collect())
    }

    /// `edits` must be sorted by position.
    fn edited_text(&self, path: &Path, edits: &[&Edit]) -> Result<String, EditError> {
        let is_created = self.sources.problem(path) == Some(&ReadError::NotFound)
            && edits.iter().all(|edit| edit.place.range == (0..0));
        let old = match self.source(path) {
            Some(source) => source.text(),
            None if is_created => "",
            None => return Err(EditError::NoSuchFile(path.to_owned())),
        };
        let mut new = String::with_capacity(old.len());
        let mut done = 0;
        for edit in edits {
            let range = edit.place.range.clone();
            if old.get(range.clone()).is_none() {
                return Err(EditError::BadRange(range));
            }
            if range.start < done {
                return Err(EditError::Overlap(range));
            }
            new += &old[done..range.start];
            new += &edit.text;
            done = range.end;
        }
        Ok(new + &old[done..])
    }

    /// Makes a file count as missing, whatever the disk holds, until [`Workspace::revert_file`].
    pub fn remove_file(&mut self, path: impl AsRef<Path>) {
        self.sources.db.pin(&self.sources.key(path.as_ref()), None);
    }

    /// Forgets all edits to a file, so that it is what the disk holds.
    pub fn revert_file(&mut self, path: impl AsRef<Path>) {
        self.sources.db.unpin(&self.sources.key(path.as_ref()));
    }

    /// Reads these files again, or all that are in use below these directories. Returns the files
    /// whose contents changed, and the directories that gained or lost a source or a directory.
    pub fn refresh(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Vec<PathBuf> {
        let paths: Vec<_> = paths.into_iter().map(|path| self.sources.key(path.as_ref())).collect();
        self.sources.db.refresh(&paths)
    }

    /// A file's text. Returns `None` if it is missing or cannot be read.
    pub fn source(&self, path: impl AsRef<Path>) -> Option<Source<'_>> {
        let file = self.sources.file(path.as_ref());
        let has_text = match file.problem(&self.sources.db) {
            None | Some(ReadError::Encoding { .. }) => true,
            Some(_) => file.text(&self.sources.db).end() > 0.into(),
        };
        has_text.then_some(Source { db: &self.sources.db, file })
    }

    /// The `.urd.md` files at or below a directory, without those in hidden directories, in
    /// `node_modules` and in Cargo's `target`. The search ends after 5,000 directories.
    pub fn sources_in(&self, dir: impl AsRef<Path>) -> Vec<PathBuf> {
        self.sources.search(dir.as_ref()).found
    }

    /// The paths that a file's `import:` lines name, whether or not they exist.
    pub fn imports(&self, path: impl AsRef<Path>) -> Vec<PathBuf> {
        self.sources.imports(path.as_ref())
    }

    /// How many times a file has been checked so far. The rise after an edit shows what it cost.
    pub fn files_checked(&self) -> usize {
        self.sources.db.done(Work::FileReported)
    }
}

impl WorkspaceInside for Workspace {
    fn sources(&self) -> &Sources {
        &self.sources
    }

    fn sources_mut(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn snippet(
        &self,
        root: &Path,
        diagnostic: &Diagnostic,
        notes: &[String],
        look: Look<'_>,
    ) -> String {
        snippet::render(|path| self.source(path), root, diagnostic, notes, look)
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace")
            .field("on_disk", &self.sources.is_on_disk())
            .finish_non_exhaustive()
    }
}

/// Why [`Workspace::edit_file`] or [`Workspace::apply`] changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The file is missing or cannot be read.
    NoSuchFile(PathBuf),
    /// The range is backwards, goes past the end, or splits a character.
    BadRange(Range<usize>),
    /// Another edit changes a part of this range too.
    Overlap(Range<usize>),
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchFile(path) => write!(f, "there is no file {} to edit", path.display()),
            Self::BadRange(range) => {
                write!(f, "{range:?} is not a range of whole characters in the file")
            }
            Self::Overlap(range) => write!(f, "two edits change a part of {range:?}"),
        }
    }
}

impl std::error::Error for EditError {}
