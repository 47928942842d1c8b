//! Which worlds a file belongs to.
//!
//! Those that a `urd.toml` names come first. Else the entries are the files that nothing imports.
//! The answer depends on the files alone, never on the order in which they were opened.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use urd_compiler::{Project, ProjectError, Workspace};

#[derive(Default)]
pub(crate) struct Discovery {
    configured: Vec<Project>,
    pub(crate) errors: Vec<ProjectError>,
    /// Of every source in the folders, and of every open file.
    pub(crate) imports: FxHashMap<PathBuf, Vec<PathBuf>>,
    importers: FxHashMap<PathBuf, Vec<PathBuf>>,
    of_open_files: FxHashMap<PathBuf, Vec<Project>>,
    /// The worlds whose diagnostics are shown: the configured ones, and those of open files.
    pub(crate) active: Vec<Project>,
}

impl Discovery {
    /// `open` must be sorted.
    pub(crate) fn new(workspace: &Workspace, folders: &[PathBuf], open: &[&Path]) -> Self {
        let mut sources: Vec<_> = folders
            .iter()
            .flat_map(|folder| workspace.sources_in(folder))
            .chain(open.iter().map(PathBuf::from))
            .collect();
        sources.sort();
        sources.dedup();
        let mut this = Self::default();

        let mut dirs: Vec<_> = sources
            .iter()
            .filter_map(|source| source.parent())
            .chain(folders.iter().map(PathBuf::as_path))
            .collect();
        dirs.sort();
        dirs.dedup();
        for dir in dirs {
            match workspace.find_project(dir) {
                Ok(project) => {
                    project.into_iter().for_each(|project| push_new(&mut this.configured, project))
                }
                Err(error) => push_new(&mut this.errors, error),
            }
        }

        for source in sources {
            let imports = workspace.imports(&source);
            imports.iter().for_each(|import| {
                this.importers.entry(import.clone()).or_default().push(source.clone())
            });
            this.imports.insert(source, imports);
        }

        this.active = this.configured.clone();
        for &file in open {
            let projects = this.projects_of(workspace, file);
            projects.iter().for_each(|project| push_new(&mut this.active, project.clone()));
            this.of_open_files.insert(file.to_owned(), projects);
        }
        this
    }

    /// The worlds in which `file` is checked: at least one.
    pub(crate) fn projects_of(&self, workspace: &Workspace, file: &Path) -> Vec<Project> {
        if let Some(known) = self.of_open_files.get(file) {
            return known.clone();
        }
        let mut found = containing(workspace, file, self.configured.iter().cloned());
        if found.is_empty() {
            found = containing(workspace, file, self.entries_above(workspace, file));
        }
        if found.is_empty() {
            found.push(project(workspace, file));
        }
        found
    }

    /// Every world that has `file`, and so every one that a change to it can break.
    pub(crate) fn all_projects_of(&self, workspace: &Workspace, file: &Path) -> Vec<Project> {
        let mut found = self.projects_of(workspace, file);
        containing(workspace, file, self.entries_above(workspace, file))
            .into_iter()
            .for_each(|project| push_new(&mut found, project));
        found
    }

    /// The active worlds, then those of all other sources.
    pub(crate) fn all_projects(&self, workspace: &Workspace) -> Vec<Project> {
        let mut found = self.active.clone();
        let mut covered: FxHashSet<_> =
            found.iter().flat_map(|project| workspace.world(project).files()).collect();
        let mut sources: Vec<_> = self.imports.keys().collect();
        sources.sort();
        for source in sources {
            if !covered.contains(source.as_path()) {
                let projects = self.projects_of(workspace, source);
                covered
                    .extend(projects.iter().flat_map(|project| workspace.world(project).files()));
                projects.into_iter().for_each(|project| push_new(&mut found, project));
            }
        }
        found
    }

    /// The files that lead to `file`, could be the entry of its world, and that no other such
    /// file leads to. Of files that import each other in a circle, one stands for all.
    fn entries_above(&self, workspace: &Workspace, file: &Path) -> Vec<Project> {
        let could_be_entry =
            |entry: &&Path| entry.parent().is_some_and(|root| file.starts_with(root));
        let above: FxHashMap<_, _> = self
            .leading_to(file)
            .into_iter()
            .filter(could_be_entry)
            .map(|it| (it, self.leading_to(it)))
            .collect();
        let rank = |entry: &'_ Path| (!entry.ends_with("main.urd.md"), entry.to_owned());
        let yields_to = |entry: &Path, other: &Path| {
            above
                .get(other)
                .is_some_and(|theirs| !theirs.contains(entry) || rank(other) < rank(entry))
        };
        let mut entries: Vec<_> = above
            .iter()
            .filter(|(entry, own)| !own.iter().any(|other| yields_to(entry, other)))
            .map(|(entry, _)| entry)
            .collect();
        entries.sort();
        entries.into_iter().map(|entry| project(workspace, entry)).collect()
    }

    /// With `file` itself.
    fn leading_to<'a>(&'a self, file: &'a Path) -> FxHashSet<&'a Path> {
        let (mut found, mut stack) = (FxHashSet::default(), vec![file]);
        while let Some(file) = stack.pop() {
            if found.insert(file) {
                stack.extend(self.importers.get(file).into_iter().flatten().map(PathBuf::as_path));
            }
        }
        found
    }
}

/// A `urd.toml` with an error is reported apart, and meanwhile the defaults hold.
fn project(workspace: &Workspace, entry: &Path) -> Project {
    workspace.project(entry).unwrap_or_else(|_| Project::new(entry))
}

fn containing(
    workspace: &Workspace,
    file: &Path,
    projects: impl IntoIterator<Item = Project>,
) -> Vec<Project> {
    projects
        .into_iter()
        .filter(|project| workspace.world(project).document(file).is_some())
        .collect()
}

pub(crate) fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
