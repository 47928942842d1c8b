//! Waits until the sources of a world have changed, and the disk is quiet again.

use std::{
    collections::{BTreeSet, HashSet},
    path::{Path, PathBuf},
    time::Duration,
};

use urd_compiler::{Project, Schema, Watcher, Workspace};
use urd_db::{Db, FileKind};
use urd_workspace::{WorkspaceInside, WorldInside};

const POLL_INTERVAL: Duration = Duration::from_millis(200);
/// A change that came in the middle of a round may be the first of several. The next is waited for this long.
const NEXT_CHANGE: Duration = Duration::from_millis(3);

pub(crate) struct Follower {
    pub(crate) workspace: Workspace,
    watcher: Watcher,
    /// The files that the last round depended on.
    inputs: HashSet<PathBuf>,
    /// Those of the inputs that the last round looked for and did not find.
    missing: HashSet<PathBuf>,
    project: Option<Project>,
}

impl Follower {
    pub(crate) fn new(workspace: Workspace, poll: bool) -> Self {
        let watcher =
            if poll { Watcher::polling(POLL_INTERVAL, || {}) } else { Watcher::new(|| {}) };
        Self { workspace, watcher, inputs: HashSet::new(), missing: HashSet::new(), project: None }
    }

    /// From now on, a change counts if the world of `project` depends on it.
    pub(crate) fn follow(&mut self, project: &Project) {
        self.inputs =
            self.workspace.world(project).files_in_use().into_iter().map(Path::to_owned).collect();
        self.missing = self.inputs.iter().filter(|path| !self.has_read(path)).cloned().collect();
        self.project = Some(project.clone());
    }

    fn has_read(&self, path: &Path) -> bool {
        self.workspace.sources().db.files().known(path).is_some()
    }

    /// The inputs that the world has now, and that the last round did not read.
    ///
    /// A missing file may appear just before this looks for it. It is then read here for the first time, so
    /// the watcher will never see it change.
    fn new_inputs(&self, project: &Project) -> Vec<PathBuf> {
        let mut new = Vec::new();
        for path in self.workspace.world(project).files_in_use() {
            let has_appeared = self.missing.contains(path) && self.has_read(path);
            if has_appeared || !self.inputs.contains(path) {
                new.push(path.to_owned());
            }
        }
        new
    }

    /// Watches all that has been read, and returns the inputs that have changed since the last call.
    pub(crate) fn changes(&mut self) -> BTreeSet<PathBuf> {
        let changed = self.watcher.update(&mut self.workspace);
        self.inputs_among(changed)
    }

    /// Keeps the changes that the world depends on.
    fn inputs_among(&mut self, mut changed: Vec<PathBuf>) -> BTreeSet<PathBuf> {
        let mut inputs = BTreeSet::new();
        while !changed.is_empty() {
            // A line file that is new changes the output too.
            let has_ids = || {
                self.project
                    .as_ref()
                    .is_some_and(|project| self.workspace.world(project).schema() == Schema::Full)
            };
            inputs.extend(changed.into_iter().filter(|path| {
                let is_line_file = FileKind::of(path) == FileKind::Lines && has_ids();
                self.inputs.contains(path) || path.ends_with("urd.toml") || is_line_file
            }));
            let Some(project) = self.project.as_ref().filter(|_| inputs.is_empty()) else {
                return inputs;
            };
            // A folder has changed. It may be a new one on the way to a missing file, or have a file
            // under a new spelling. To ask for the inputs has it watched in the next update.
            inputs.extend(self.new_inputs(project));
            changed = self.watcher.update(&mut self.workspace);
        }
        inputs
    }

    /// Returns once `changed` has something in it, and the disk is quiet.
    pub(crate) fn wait(&mut self, changed: &mut BTreeSet<PathBuf>) {
        self.wait_for(changed, Duration::MAX);
        while changed.is_empty() {
            self.wait_for(changed, Duration::MAX);
        }
    }

    /// Waits for a change, but may return with none after `patience`.
    pub(crate) fn wait_for(&mut self, changed: &mut BTreeSet<PathBuf>, patience: Duration) {
        let timeout = if changed.is_empty() { patience } else { NEXT_CHANGE };
        let more = self.watcher.wait(&mut self.workspace, timeout);
        changed.append(&mut self.inputs_among(more));
    }
}

#[cfg(test)]
#[expect(clippy::disallowed_methods, reason = "the test sets up real files")]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_missing_file_that_appears_just_after_its_folder_is_a_change() {
        let story = tempfile::tempdir().unwrap();
        let entry = story.path().join("main.urd.md");
        fs::write(&entry, "---\nimport: acts/loft.urd.md\n---\n").unwrap();
        let mut follower = Follower::new(Workspace::on_disk(), true);
        let project = follower.workspace.project(&entry).unwrap();
        follower.follow(&project);

        let folder = project.entry().with_file_name("acts");
        fs::create_dir(&folder).unwrap();
        follower.workspace.refresh([&folder]);
        fs::write(folder.join("loft.urd.md"), "# Loft\n").unwrap();

        assert_eq!(follower.new_inputs(&project), [folder.join("loft.urd.md")]);
    }
}
