//! Which paths matter to a workspace.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use urd_db::{Database, Db, SETTINGS_FILE, path};

#[derive(Default)]
pub(super) struct Interest {
    /// Files that have been asked for, whether or not they exist.
    files: FxHashSet<PathBuf>,
    /// Directories that have been listed.
    folders: FxHashSet<PathBuf>,
    /// Each real file, with a symbolic link among `files` that leads to it.
    links: Vec<(PathBuf, PathBuf)>,
    /// All of these, and the directories above them.
    ways: FxHashSet<PathBuf>,
}

impl Interest {
    pub(super) fn of(db: &Database) -> Self {
        let (files, folders) = (db.files().file_paths(), db.files().folder_paths());
        let links = files
            .iter()
            .filter(|file| file.is_symlink())
            .filter_map(|link| Some((link.canonicalize().ok()?, link.clone())));
        let mut this = Self {
            links: links.collect(),
            files: files.into_iter().collect(),
            folders: folders.into_iter().collect(),
            ways: FxHashSet::default(),
        };
        let ways: FxHashSet<_> = this
            .paths()
            .chain(this.links.iter().map(|(real, _)| real))
            .flat_map(|path| path.ancestors())
            .collect();
        this.ways = ways.into_iter().map(Path::to_owned).collect();
        this
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.folders)
    }

    pub(super) fn added_since(&self, old: &Self) -> Vec<PathBuf> {
        self.files
            .difference(&old.files)
            .chain(self.folders.difference(&old.folders))
            .cloned()
            .collect()
    }

    /// Whether an event at `path` could change anything. One at a compiled world cannot.
    pub(super) fn covers(&self, path: &Path) -> bool {
        let would_be_listed =
            || path.to_string_lossy().ends_with(path::SOURCE_EXTENSION) || path.is_dir();
        self.ways.contains(path) || (self.folders.contains(path::parent(path)) && would_be_listed())
    }

    /// The links whose real file is at or below one of `paths`.
    pub(super) fn links_to(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        self.links
            .iter()
            .filter(|(real, _)| paths.iter().any(|path| real.starts_with(path)))
            .map(|(_, link)| link.clone())
            .collect()
    }

    /// Directories are watched, because a watch on a file ends when an editor saves by renaming.
    /// They reach one level above the outermost that holds something, which sees that one go and
    /// come back, and further only if that level is missing.
    pub(super) fn dirs_to_watch(&self) -> FxHashSet<PathBuf> {
        // Settings are looked for all the way up, which is too far to watch for.
        let files =
            self.files.iter().filter(|file| !file.ends_with(SETTINGS_FILE) || file.exists());
        let files = files.chain(self.links.iter().map(|(real, _)| real));
        let holders: FxHashSet<_> = files
            .map(|file| path::parent(file))
            .chain(self.folders.iter().map(PathBuf::as_path))
            .collect();
        let mut dirs = FxHashSet::default();
        for holder in &holders {
            let chain: Vec<_> = holder.ancestors().collect();
            let above = chain
                .iter()
                .rposition(|dir| holders.contains(dir))
                .map_or(0, |outermost| outermost + 1);
            // On some systems, to watch the root is to watch the whole disk.
            let outside =
                chain[above..].iter().find(|dir| dir.is_dir()).filter(|dir| dir.parent().is_some());
            dirs.extend(chain[..above].iter().chain(outside).copied());
        }
        dirs.into_iter().filter(|dir| dir.is_dir()).map(Path::to_owned).collect()
    }
}
