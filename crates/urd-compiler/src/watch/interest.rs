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
    /// Where each symbolic link on the way to those leads, whether or not anything is there, with the link.
    links: Vec<(PathBuf, PathBuf)>,
    /// All of these, and the directories above them.
    ways: FxHashSet<PathBuf>,
}

impl Interest {
    pub(super) fn of(db: &Database) -> Self {
        let (files, folders) = (db.files().file_paths(), db.files().folder_paths());
        let on_the_way: FxHashSet<_> =
            files.iter().chain(&folders).flat_map(|path| path.ancestors()).collect();
        let links: Vec<_> = on_the_way
            .into_iter()
            .flat_map(|link| stops(link).map(|real| (real, link.to_owned())))
            .collect();
        let mut this = Self {
            links,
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
        let would_be_listed = || urd_db::is_listed_name(&path.to_string_lossy()) || path.is_dir();
        let is_behind_link =
            || self.links.iter().any(|(real, _)| path.starts_with(real)) && would_be_listed();
        self.ways.contains(path)
            || is_behind_link()
            || (self.folders.contains(path::parent(path)) && would_be_listed())
    }

    /// The same things as `paths` hold, by way of links.
    pub(super) fn through_links(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let pairs = self.links.iter().flat_map(|link| paths.iter().map(move |path| (link, path)));
        let linked = pairs.filter_map(|((real, link), path)| match path.strip_prefix(real) {
            Ok(below) => Some(link.iter().chain(below).collect()),
            Err(_) => real.starts_with(path).then(|| link.clone()),
        });
        linked.collect()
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

/// Each path that a link leads through, up to one that is no link. None if `link` is none.
fn stops(link: &Path) -> impl Iterator<Item = PathBuf> {
    // Links may form a circle.
    const MAX_LINKS: usize = 40;
    let next = |link: &Path| {
        let target = link.read_link().ok()?;
        Some(path::normalize(&path::parent(link).canonicalize().ok()?.join(target)))
    };
    std::iter::successors(next(link), move |stop| next(stop)).take(MAX_LINKS)
}
