//! Waits until the sources of a world have changed, and the disk is quiet again.

use std::{
    collections::{BTreeSet, HashSet},
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use urd_compiler::{Project, Schema, Watcher, Workspace};
use urd_db::{Db, FileKind};
use urd_workspace::{WorkspaceInside, WorldInside};

const POLL_INTERVAL: Duration = Duration::from_millis(200);
/// One save is several events, and a checkout is many. A round starts once there has been none for this long.
const QUIET: Duration = Duration::from_millis(3);
/// If a file is empty or gone, it is probably half saved, so the round waits this long instead.
const QUIET_IF_EMPTY: Duration = Duration::from_millis(250);
/// A round starts at the latest this long after the first event.
const MAX_DELAY: Duration = Duration::from_secs(1);

pub(crate) struct Follower {
    pub(crate) workspace: Workspace,
    watcher: Watcher,
    woken: Receiver<()>,
    /// The files that the last round depended on.
    inputs: HashSet<PathBuf>,
    /// Those of the inputs that the last round looked for and did not find.
    missing: HashSet<PathBuf>,
    project: Option<Project>,
}

impl Follower {
    pub(crate) fn new(workspace: Workspace, poll: bool) -> Self {
        let (wake, woken) = mpsc::sync_channel(1);
        let wake = move || _ = wake.try_send(());
        let watcher = if poll { Watcher::polling(POLL_INTERVAL, wake) } else { Watcher::new(wake) };
        Self {
            workspace,
            watcher,
            woken,
            inputs: HashSet::new(),
            missing: HashSet::new(),
            project: None,
        }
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
        let mut inputs = BTreeSet::new();
        loop {
            let changed = self.watcher.update(&mut self.workspace);
            if changed.is_empty() {
                return inputs;
            }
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
        }
    }

    /// Returns once `changed` has something in it, and the disk is quiet.
    pub(crate) fn wait(&mut self, changed: &mut BTreeSet<PathBuf>) {
        while changed.is_empty() && self.woken.recv().is_ok() {
            changed.append(&mut self.changes());
        }
        self.settle(changed);
    }

    /// Waits for a change, but may return with none after `patience`.
    pub(crate) fn wait_for(&mut self, changed: &mut BTreeSet<PathBuf>, patience: Duration) {
        if changed.is_empty() {
            _ = self.woken.recv_timeout(patience);
            changed.append(&mut self.changes());
        }
        if !changed.is_empty() {
            self.settle(changed);
        }
    }

    fn settle(&mut self, changed: &mut BTreeSet<PathBuf>) {
        let deadline = Instant::now() + MAX_DELAY;
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            let is_empty =
                |path| self.workspace.source(path).is_none_or(|source| source.end() == 0);
            let quiet = if changed.iter().any(is_empty) { QUIET_IF_EMPTY } else { QUIET };
            if self.woken.recv_timeout(quiet.min(left)).is_err() {
                return;
            }
            changed.append(&mut self.changes());
        }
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
