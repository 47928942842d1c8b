//! Works out which worlds a file belongs to.
//!
//! The worlds that a `urd.toml` names come first. Otherwise the entries are the files that nothing imports.
//! The answer depends on the files alone, never on the order in which they were opened.

mod loose;

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use urd_compiler::{Project, ProjectError, Workspace};
use urd_workspace::{Search, WorkspaceInside};

use self::loose::Hosting;

#[derive(Default)]
pub(crate) struct Discovery {
    configured: Vec<Project>,
    pub(crate) errors: Vec<ProjectError>,
    /// The folders that were not searched to the end.
    pub(crate) too_large: Vec<PathBuf>,
    /// The sources in the folders, the open files, those beside them, and all that these import.
    sources: FxHashMap<PathBuf, Source>,
    importers: FxHashMap<PathBuf, Vec<PathBuf>>,
    hostings: Vec<Hosting>,
    of_open_files: FxHashMap<PathBuf, Vec<Project>>,
    /// The worlds whose diagnostics are shown: the configured ones, and those of open files.
    pub(crate) active: Vec<Project>,
}

/// All that discovery reads of a file.
#[derive(PartialEq, Eq)]
struct Source {
    /// The imported files that exist, so that typing a path changes nothing until it is whole.
    imports: Vec<PathBuf>,
    has_world_fields: bool,
}

impl Source {
    fn read(workspace: &Workspace, path: &Path) -> Self {
        let imports = workspace
            .imports(path)
            .into_iter()
            .filter(|import| workspace.sources().has_source(import))
            .collect();
        Self { imports, has_world_fields: workspace.sources().has_world_fields(path) }
    }
}

impl Discovery {
    /// Looks through the folders and around the open files. `open` must be sorted.
    pub(crate) fn new(workspace: &Workspace, folders: &[PathBuf], open: &[&Path]) -> Self {
        let mut this = Self::default();
        let mut sources = Vec::from_iter(open.iter().map(PathBuf::from));
        for folder in folders {
            let Search { found, gave_up } = workspace.sources().search(folder);
            sources.extend(found);
            if gave_up {
                this.too_large.push(folder.clone());
            }
        }
        for file in
            open.iter().filter(|file| !folders.iter().any(|folder| file.starts_with(folder)))
        {
            // Outside the folders, an entry is looked for beside the file, above it, and beside its imports.
            let imports = Source::read(workspace, file).imports;
            let dirs = file
                .ancestors()
                .skip(1)
                .take(2)
                .chain(imports.iter().filter_map(|import| import.parent()));
            sources.extend(dirs.flat_map(|dir| workspace.sources().sources_at(dir)));
        }
        sources.sort();
        sources.dedup();

        let mut dirs: Vec<_> = sources
            .iter()
            .filter_map(|source| source.parent())
            .chain(folders.iter().map(PathBuf::as_path))
            .collect();
        dirs.sort();
        dirs.dedup();
        for dir in dirs {
            match workspace.find_project(dir) {
                Ok(Some(project)) => push_new(&mut this.configured, project),
                Ok(None) => {}
                Err(error) => push_new(&mut this.errors, error),
            }
        }

        while let Some(path) = sources.pop() {
            if this.sources.contains_key(&path) {
                continue;
            }
            let source = Source::read(workspace, &path);
            for import in &source.imports {
                this.importers.entry(import.clone()).or_default().push(path.clone());
                sources.push(import.clone());
            }
            this.sources.insert(path, source);
        }
        this.add_implied_imports(workspace);
        this.hostings = this.find_hostings(workspace);
        this.active = this.configured.clone();
        for &file in open {
            let projects = this.projects_of(workspace, file);
            for project in projects.iter() {
                push_new(&mut this.active, project.clone());
            }
            this.of_open_files.insert(file.to_owned(), projects);
        }
        this
    }

    /// A file that only `files` or `prelude` in a `urd.toml` leads to counts as imported by that world's entry.
    fn add_implied_imports(&mut self, workspace: &Workspace) {
        for project in &self.configured {
            for file in workspace.world(project).files() {
                let is_named = file == project.entry()
                    || project.overlays().iter().any(|overlay| overlay == file);
                if !is_named && !self.importers.contains_key(file) {
                    self.importers.insert(file.to_owned(), vec![project.entry().to_owned()]);
                }
            }
        }
    }

    /// Whether a `urd.toml` names this entry.
    pub(crate) fn is_configured(&self, entry: &Path) -> bool {
        self.configured.iter().any(|project| project.entry() == entry)
    }

    /// Whether an edit to the file has changed what it has to do with others.
    pub(crate) fn is_stale_for(&self, workspace: &Workspace, path: &Path) -> bool {
        self.sources.get(path) != Some(&Source::read(workspace, path))
    }

    /// Every source, those first that a world in the folders reaches by imports.
    pub(crate) fn paths<'a>(
        &'a self,
        folders: &[PathBuf],
    ) -> impl Iterator<Item = &'a Path> + use<'a> {
        let is_inside = |path: &Path| folders.iter().any(|folder| path.starts_with(folder));
        let is_imported_from_afar = |path: &Path| {
            self.importers
                .get(path)
                .into_iter()
                .flatten()
                .any(|importer| importer.parent() != path.parent())
        };
        let mut paths: Vec<_> = self.sources.keys().map(PathBuf::as_path).collect();
        paths.sort_by_cached_key(|&path| (!is_inside(path), !is_imported_from_afar(path), path));
        paths.into_iter()
    }

    /// The world with the files that are meant for it, but that nothing imports yet.
    pub(crate) fn widened(&self, project: Project) -> Project {
        self.hostings
            .iter()
            .find(|hosting| hosting.host == project)
            .map_or(project, |hosting| hosting.widened.clone())
    }

    /// The world that `project` is [widened](Self::widened) from, if it is.
    pub(crate) fn host_of(&self, project: &Project) -> Option<&Project> {
        self.hostings
            .iter()
            .find(|hosting| hosting.widened == *project)
            .map(|hosting| &hosting.host)
    }

    /// The worlds in which `file` is checked: at least one.
    pub(crate) fn projects_of(&self, workspace: &Workspace, file: &Path) -> Vec<Project> {
        if let Some(known) = self.of_open_files.get(file) {
            return known.clone();
        }
        let mut found = containing(workspace, file, self.configured.iter().cloned());
        if found.is_empty() {
            found = containing(workspace, file, self.entries_above(workspace, file));
            found.retain(|found_project| !self.is_loose(workspace, found_project.entry()));
        }
        if found.is_empty() {
            found = containing(
                workspace,
                file,
                self.hostings.iter().map(|hosting| hosting.widened.clone()),
            );
        }
        if found.is_empty() {
            found.push(project(workspace, file));
        }
        found
    }

    /// Every world that has `file`, and so every one that a change to it can break.
    pub(crate) fn all_projects_of(&self, workspace: &Workspace, file: &Path) -> Vec<Project> {
        let mut above = containing(workspace, file, self.entries_above(workspace, file));
        above.retain(|above_project| !self.is_loose(workspace, above_project.entry()));
        let mut found = Vec::new();
        for project in self.projects_of(workspace, file).into_iter().chain(above) {
            push_new(&mut found, self.widened(project));
        }
        found
    }

    fn is_loose(&self, workspace: &Workspace, file: &Path) -> bool {
        let has = |project| workspace.world(project).document(file).is_some();
        self.hostings.iter().any(|hosting| has(&hosting.widened) && !has(&hosting.host))
    }

    /// The active worlds, then those of all other sources.
    pub(crate) fn all_projects(&self, workspace: &Workspace) -> Vec<Project> {
        let mut found = self.active.clone();
        let mut covered: FxHashSet<_> =
            found.iter().flat_map(|project| workspace.world(project).files()).collect();
        let mut sources: Vec<_> = self.sources.keys().collect();
        sources.sort();
        for source in sources {
            if !covered.contains(source.as_path()) {
                let projects = self.projects_of(workspace, source);
                covered
                    .extend(projects.iter().flat_map(|project| workspace.world(project).files()));
                for project in projects {
                    push_new(&mut found, project);
                }
            }
        }
        found
    }

    /// Finds the entries of the worlds that have `file`. An entry's imports lead to `file`, it lies in the same
    /// folder or above, and no other such file imports it. If files import each other in a circle, one of them
    /// is chosen.
    fn entries_above(&self, workspace: &Workspace, file: &Path) -> Vec<Project> {
        let could_be_entry =
            |entry: &&Path| entry.parent().is_some_and(|root| file.starts_with(root));
        let above: FxHashMap<_, _> = self
            .leading_to(file)
            .into_iter()
            .filter(could_be_entry)
            .map(|entry| (entry, self.leading_to(entry)))
            .collect();
        let rank = |entry: &'_ Path| (!entry.ends_with("main.urd.md"), entry.to_owned());
        let yields_to = |entry: &Path, other: &Path| {
            above
                .get(other)
                .is_some_and(|theirs| !theirs.contains(entry) || rank(other) < rank(entry))
        };
        let mut entries: Vec<_> = above
            .iter()
            .filter(|(entry, importers)| !importers.iter().any(|other| yields_to(entry, other)))
            .map(|(entry, _)| entry)
            .collect();
        entries.sort();
        entries.into_iter().map(|entry| project(workspace, entry)).collect()
    }

    /// The files whose imports lead to `file`, and `file` itself.
    fn leading_to<'a>(&'a self, file: &'a Path) -> FxHashSet<&'a Path> {
        let mut found = FxHashSet::default();
        let mut stack = vec![file];
        while let Some(file) = stack.pop() {
            if found.insert(file) {
                stack.extend(self.importers.get(file).into_iter().flatten().map(PathBuf::as_path));
            }
        }
        found
    }
}

/// The project of an entry. If its `urd.toml` has an error, that is reported separately, and meanwhile the
/// defaults hold.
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
