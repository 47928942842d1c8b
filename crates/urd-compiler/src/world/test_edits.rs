//! Keeps a world's tests passing when a name changes in its sources.

use std::path::{Path, PathBuf};

use urd_db::WorldId;
use urd_playtest::TestEdit;

use super::World;
use crate::{Workspace, editor::Edit};

impl urd_ide::Tests for Workspace {
    fn after_rename(&self, world: WorldId, rename: &[Edit]) -> Vec<Edit> {
        let world = World::untranslated(self, world);
        let tests = self.sources.tests_below(world.root());
        if tests.is_empty() {
            return Vec::new();
        }
        world.follow_rename(rename, &tests).unwrap_or_default()
    }
}

impl<'w> World<'w> {
    pub(super) fn follow_rename(&self, rename: &[Edit], tests: &[PathBuf]) -> Option<Vec<Edit>> {
        let before = Self::untranslated(self.workspace, self.world).full_world()?;
        let mut renamed = Workspace { sources: self.workspace.sources.fork() };
        renamed.apply(rename).ok()?;
        let same_world = renamed.sources.db.world_like(self.db, self.world);
        let after = World::untranslated(&renamed, same_world).full_world()?;
        let edits = urd_playtest::follow_rename(&before, &after, &self.texts_of(tests));
        Some(with_paths(tests, edits.ok()?))
    }

    pub(super) fn follow_move(
        &self,
        from: &Path,
        to: &Path,
        tests: &[PathBuf],
    ) -> Option<Vec<Edit>> {
        let world = Self::untranslated(self.workspace, self.world).full_world()?;
        let edits = urd_playtest::follow_move(&world, from, to, &self.texts_of(tests));
        Some(with_paths(tests, edits.ok()?))
    }

    fn texts_of(&self, tests: &[PathBuf]) -> Vec<&'w str> {
        let text = |test| self.workspace.source(test).map_or("", |source| source.text());
        tests.iter().map(text).collect()
    }
}

/// `edits` has a list for each of `tests`.
fn with_paths(tests: &[PathBuf], edits: Vec<Vec<TestEdit>>) -> Vec<Edit> {
    let mut all = Vec::new();
    for (path, of_test) in tests.iter().zip(edits) {
        for TestEdit { range, text } in of_test {
            all.push(urd_ide::new_edit(path.clone(), range, text));
        }
    }
    all
}
