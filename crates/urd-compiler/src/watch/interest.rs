//! Which paths matter to a workspace.

use std::path::{Path, PathBuf};

use notify::RecursiveMode;
use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{
    Database, Db, SETTINGS_FILE,
    path::{self, PathKey},
};

#[derive(Default)]
pub(super) struct Interest {
    /// Files that have been asked for, whether or not they exist.
    files: FxHashSet<PathBuf>,
    /// Directories that have been listed.
    folders: FxHashSet<PathBuf>,
    /// For each symbolic link on the way to those paths: where it leads, whether or not anything is there, and
    /// the link itself.
    links: Vec<(PathBuf, PathBuf)>,
    /// All of the paths above, and the directories that lead to them. An event may spell a path in its own way.
    relevant: FxHashSet<PathKey>,
}

/// How the system's watches are spent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    /// Each directory gets its own. On Linux a recursive watch is no more than that, for every
    /// directory below it, whether or not that matters.
    EachDirectory,
    /// Each outermost directory gets a recursive one. Windows cannot rename a directory that has a
    /// watched one inside it, and macOS allows only about 20 watches.
    WholeTrees,
}

impl Strategy {
    pub(super) const OF_THIS_SYSTEM: Self = if cfg!(any(windows, target_os = "macos")) {
        Self::WholeTrees
    } else {
        Self::EachDirectory
    };
}

pub(super) type Watches = FxHashMap<PathBuf, RecursiveMode>;

impl Interest {
    pub(super) fn of(db: &Database) -> Self {
        let files = db.files().file_paths();
        let folders = db.files().folder_paths();
        let on_the_way: FxHashSet<_> =
            files.iter().chain(&folders).flat_map(|path| path.ancestors()).collect();
        let links: Vec<_> = on_the_way
            .into_iter()
            .flat_map(|link| link_chain(link).map(|real| (real, link.to_owned())))
            .collect();
        let mut this = Self {
            links,
            files: files.into_iter().collect(),
            folders: folders.into_iter().collect(),
            relevant: FxHashSet::default(),
        };
        let relevant: FxHashSet<_> = this
            .paths()
            .chain(this.links.iter().map(|(real, _)| real))
            .flat_map(|path| path.ancestors())
            .collect();
        this.relevant = relevant.into_iter().map(PathKey::of).collect();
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
        self.relevant.contains(&PathKey::of(path))
            || is_behind_link()
            || (self.folders.contains(path::parent(path)) && would_be_listed())
    }

    /// The other paths by which links lead to the things at `paths`.
    pub(super) fn through_links(&self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let mut linked = Vec::new();
        for (real, link) in &self.links {
            for path in paths {
                if let Ok(below) = path.strip_prefix(real) {
                    linked.push(link.iter().chain(below).collect());
                } else if real.starts_with(path) {
                    linked.push(link.clone());
                }
            }
        }
        linked
    }

    /// Chooses the directories to watch. Files are not watched themselves, because a watch on a file ends when
    /// an editor saves by renaming. The watches reach one level above the outermost directory that holds
    /// something, so that its removal and return are seen. They reach further only if that level is missing.
    pub(super) fn watches(&self, strategy: Strategy) -> Watches {
        let parent_dirs = self.parent_dirs(strategy);
        let mut watches = Watches::default();
        for parent_dir in &parent_dirs {
            // To watch the top of a disk with all below it would be too much.
            let is_root = |dir: &&Path| parent_dirs.contains(dir) && dir.parent().is_some();
            let root = parent_dir.ancestors().filter(is_root).last().unwrap_or(parent_dir);
            let outside = root.ancestors().skip(1).find(|dir| dir.is_dir());
            if let Some(outside) = outside.filter(|dir| dir.parent().is_some()) {
                watches.entry(outside.to_owned()).or_insert(RecursiveMode::NonRecursive);
            }
            if strategy == Strategy::WholeTrees && root.parent().is_some() {
                watches.insert(root.to_owned(), RecursiveMode::Recursive);
                continue;
            }
            for dir in parent_dir.ancestors().take_while(|dir| dir.starts_with(root)) {
                watches.insert(dir.to_owned(), RecursiveMode::NonRecursive);
            }
        }
        watches.retain(|dir, _| dir.is_dir());
        watches
    }

    /// The directories that directly hold something of interest.
    fn parent_dirs(&self, strategy: Strategy) -> FxHashSet<&Path> {
        // Settings are looked for all the way up, which is too far to watch for.
        let files =
            self.files.iter().filter(|file| !file.ends_with(SETTINGS_FILE) || file.exists());
        let mut parent_dirs: FxHashSet<_> = files.map(|file| path::parent(file)).collect();
        parent_dirs.extend(self.folders.iter().map(PathBuf::as_path));

        let mut behind_links = Vec::new();
        for (real, link) in &self.links {
            let is_inside = link.ancestors().skip(1).any(|dir| parent_dirs.contains(dir));
            match strategy {
                Strategy::EachDirectory => behind_links.push(path::parent(real)),
                // A recursive watch follows a link that is above it, such as /tmp on macOS, but none inside it.
                Strategy::WholeTrees if !is_inside => {}
                Strategy::WholeTrees if real.is_dir() => behind_links.push(real),
                Strategy::WholeTrees => behind_links.push(path::parent(real)),
            }
        }
        parent_dirs.extend(behind_links);
        parent_dirs
    }
}

/// Follows a symbolic link, and gives each path on the way, up to the first that is no link. It gives nothing
/// if `link` is no link.
fn link_chain(link: &Path) -> impl Iterator<Item = PathBuf> {
    // Links may form a circle.
    const MAX_LINKS: usize = 40;
    let next = |link: &Path| {
        let target = link.read_link().ok()?;
        Some(path::normalize(&path::parent(link).canonicalize().ok()?.join(target)))
    };
    std::iter::successors(next(link), move |target| next(target)).take(MAX_LINKS)
}

#[cfg(test)]
mod tests {
    use urd_workspace::WorkspaceInside;

    use super::*;
    use crate::Workspace;

    #[test]
    fn a_story_of_many_folders_needs_one_recursive_watch_and_one_above_it() {
        let top = tempfile::tempdir().unwrap();
        let story = top.path().join("story");
        for act in 0..30 {
            std::fs::create_dir_all(story.join(format!("acts/{act}"))).unwrap();
        }
        let workspace = Workspace::on_disk();
        workspace.sources_in(&story);
        let interest = Interest::of(&workspace.sources().db);

        let expected = [
            (story, RecursiveMode::Recursive),
            (top.path().to_owned(), RecursiveMode::NonRecursive),
        ];
        assert_eq!(interest.watches(Strategy::WholeTrees), expected.into_iter().collect());
        assert!(interest.watches(Strategy::EachDirectory).len() >= 33);
    }
}
