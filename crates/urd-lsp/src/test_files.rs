//! Which world each `.urd.test` file is played in: the nearest whose entry is at or above it.

use std::path::{Path, PathBuf};

use urd_compiler::{Project, Schema, World, editor::Edit};
use urd_workspace::WorkspaceInside;

use crate::{discovery::push_new, state::State};

pub(crate) fn is_test(path: &Path) -> bool {
    urd_workspace::is_test_name(&path.to_string_lossy())
}

/// Some tests of one world.
pub(crate) struct TestGroup {
    pub(crate) project: Project,
    pub(crate) tests: Vec<PathBuf>,
}

impl State {
    /// The world as a game has it, without the chapters that nothing imports yet.
    fn as_played(&self, project: &Project) -> Project {
        self.discovery.host_of(project).unwrap_or(project).clone().with_schema(Schema::Full)
    }

    /// The world in which to play a source or a test.
    pub(crate) fn played_project(&self, path: &Path) -> Option<Project> {
        if is_test(path) {
            self.group_tests([path.to_owned()]).pop().map(|group| group.project)
        } else {
            self.discovery
                .projects_of(&self.workspace, path)
                .first()
                .map(|project| self.as_played(project))
        }
    }

    /// Sorts tests by the world that each is played in. A test with no world above it is left out.
    pub(crate) fn group_tests(&self, tests: impl IntoIterator<Item = PathBuf>) -> Vec<TestGroup> {
        let mut tests = tests.into_iter().peekable();
        let mut groups = Vec::new();
        if tests.peek().is_some() {
            let projects = self.discovery.all_projects(&self.workspace);
            groups.extend(
                projects.iter().map(|project| TestGroup {
                    project: self.as_played(project),
                    tests: Vec::new(),
                }),
            );
        }
        for test in tests {
            let nearness = |group: &TestGroup| {
                let root = group.project.entry().parent().filter(|root| test.starts_with(root))?;
                let is_named = self.discovery.is_configured(group.project.entry());
                Some((
                    is_named,
                    root.as_os_str().len(),
                    group.project.entry().ends_with("main.urd.md"),
                ))
            };
            let above = groups.iter_mut().rev().filter(|group| nearness(group).is_some());
            if let Some(group) = above.max_by_key(|group| nearness(group)) {
                group.tests.push(test);
            }
        }
        groups.retain(|group| !group.tests.is_empty());
        groups
    }

    /// The tests at or below these worlds' entries, and the open ones.
    pub(crate) fn tests_around(&self, projects: &[Project]) -> Vec<TestGroup> {
        let sources = self.workspace.sources();
        let mut roots = Vec::new();
        for root in projects.iter().filter_map(|project| project.entry().parent()) {
            push_new(&mut roots, root);
        }
        // A file that is opened from afar must not set off a search of all that is around it.
        roots.retain(|root| self.folders.iter().any(|folder| root.starts_with(folder)));
        let mut tests: Vec<_> =
            roots.into_iter().flat_map(|root| sources.tests_below(root)).collect();
        tests.extend(self.open.keys().filter(|path| is_test(path)).cloned());
        tests.sort();
        tests.dedup();
        // Reading one also has it watched.
        tests.retain(|test| self.workspace.source(test).is_some());
        self.group_tests(tests)
    }

    /// Collects the edits that tests need. `mend` is given a world and its tests, and gives up if that has errors.
    pub(crate) fn mend_tests(
        &self,
        groups: Vec<TestGroup>,
        mend: impl Fn(World<'_>, &[PathBuf]) -> Option<Vec<Edit>>,
    ) -> Vec<Edit> {
        let mut found = Vec::new();
        for TestGroup { project, tests } in groups {
            match mend(self.workspace.world(&project), &tests) {
                Some(edits) => found.extend(edits),
                None => self
                    .warn("The tests keep the old name, because the world has errors.".to_owned()),
            }
        }
        found
    }
}
