//! Finds the world that a new chapter is meant for, while nothing imports it.
//!
//! Such a file is called *loose*, and the world is its *host*. The file is checked as if the host imported it, so
//! that a writer gets completions and no false errors from the first line on.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use urd_compiler::{Code, Project, Workspace};
use urd_workspace::{ProjectInside, WorldInside};

use super::{Discovery, project};

/// The hint that the entry does not import a file.
const NOT_IMPORTED: &str = "URD216";

/// A host world as it is, and the same world with its loose files linked too.
pub(super) struct Hosting {
    pub(super) host: Project,
    pub(super) widened: Project,
}

struct Host<'w> {
    project: Project,
    root: &'w Path,
    files: FxHashSet<&'w Path>,
    is_configured: bool,
    /// Whether something shows that it is an entry, beyond that nothing imports it: its name, a `world:` field,
    /// or a `urd.toml`.
    is_evident: bool,
    loose: Vec<PathBuf>,
}

impl Discovery {
    pub(super) fn find_hostings(&self, workspace: &Workspace) -> Vec<Hosting> {
        let is_named = |path: &Path| {
            self.configured.iter().any(|project| {
                project.entry() == path || project.overlays().iter().any(|overlay| overlay == path)
            })
        };
        let mut unimported: Vec<_> = self
            .sources
            .keys()
            .filter(|source| !self.importers.contains_key(*source) && !is_named(source))
            .collect();
        unimported.sort();
        let is_evident =
            |path: &Path| path.ends_with("main.urd.md") || self.sources[path].has_world_fields;
        let candidates: Vec<_> = unimported.iter().filter(|source| !is_evident(source)).collect();
        if candidates.is_empty() {
            return Vec::new();
        }
        // A file that imports nothing and shows no sign of being an entry is no host to another.
        let others = unimported
            .iter()
            .filter(|source| is_evident(source) || !self.sources[**source].imports.is_empty());
        let others = others.map(|entry| (project(workspace, entry), false, is_evident(entry)));
        let hosts =
            self.configured.iter().map(|project| (project.clone(), true, true)).chain(others);
        let mut hosts: Vec<_> = hosts
            .map(|(project, is_configured, is_evident)| {
                let world = workspace.world(&project);
                Host {
                    root: world.root(),
                    files: world.files().into_iter().collect(),
                    project,
                    is_configured,
                    is_evident,
                    loose: Vec::new(),
                }
            })
            .collect();
        for &file in candidates {
            let fits =
                hosts.iter_mut().filter_map(|host| Some((self.fit(workspace, host, file)?, host)));
            if let Some((_, host)) = fits.min_by_key(|(fit, host)| {
                (*fit, !host.is_configured, std::cmp::Reverse(host.root.as_os_str().len()))
            }) {
                host.loose.push(file.clone());
            }
        }
        let mut hostings = Vec::new();
        for Host { project, is_configured, loose, .. } in hosts {
            if loose.is_empty() {
                continue;
            }
            let mut widened = project.clone().with_loose_files(loose);
            // Without a `urd.toml` the host is only a guess, so the writer is not told to import the file.
            if !is_configured && let Ok(not_imported) = NOT_IMPORTED.parse::<Code>() {
                widened = widened.allowing(not_imported);
            }
            hostings.push(Hosting { host: project, widened });
        }
        hostings
    }

    /// Says why `file` seems to be meant for `host`, if it does.
    fn fit(&self, workspace: &Workspace, host: &Host<'_>, file: &Path) -> Option<HostFit> {
        let imports = &self.sources[file].imports;
        let dir = file.parent()?;
        if !file.starts_with(host.root) || host.files.contains(file) {
            return None;
        }
        // An entry cannot import from above its own directory.
        let cannot_be_entry = imports.iter().any(|import| !import.starts_with(dir));
        if imports.iter().any(|import| host.files.contains(import.as_path())) {
            return (host.is_evident || (cannot_be_entry && host.root != dir))
                .then_some(HostFit::ImportsItsFiles);
        }
        let lies_among =
            host.is_configured || host.files.iter().any(|hosted| hosted.parent() == Some(dir));
        let is_unrelated = || workspace.world(&host.project).linked().clashes_with(file);
        (host.is_evident && lies_among && !is_unrelated()).then_some(HostFit::LiesAmongThem)
    }
}

/// Why a loose file seems to belong to a world. The stronger reason sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum HostFit {
    ImportsItsFiles,
    LiesAmongThem,
}
