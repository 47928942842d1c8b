//! The imports that nobody types: those of `files` and `prelude` in `urd.toml`.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;
use urd_db::{Db, FilePattern, SourceFile, WorldId};

use super::typed_imports;

/// What one pattern of `files` matches.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Matches {
    pub(super) pattern: String,
    /// They are sorted.
    pub(super) paths: Vec<PathBuf>,
    /// There were too many folders to look into all.
    pub(super) gave_up: bool,
}

/// This depends only on the folders that a pattern can reach, so a file that is added elsewhere changes nothing.
#[salsa::tracked(returns(deref))]
pub(super) fn matched_paths(db: &dyn Db, world: WorldId) -> Vec<Matches> {
    let implied = &world.settings(db).implied;
    implied.files.iter().map(|pattern| find(db, &implied.dir, pattern)).collect()
}

fn find(db: &dyn Db, dir: &Path, pattern: &FilePattern) -> Matches {
    let start = urd_db::path::normalize(&dir.join(pattern.fixed_folder()));
    let (mut paths, gave_up) = if pattern.goes_deeper() {
        db.files().sources_below(db, &start)
    } else {
        let entries = db.files().folder(db, &start).entries(db).iter();
        (
            entries
                .filter(|entry| entry.is_source())
                .map(|entry| start.join(&entry.name))
                .collect(),
            false,
        )
    };
    paths.retain(|path| pattern.matches(&urd_db::path::relative(&start, path)));
    paths.sort();
    Matches { pattern: pattern.to_string(), paths, gave_up }
}

/// Whether a path lies in the world's folder, or below it.
pub(super) fn is_inside(db: &dyn Db, world: WorldId, path: &Path) -> bool {
    let below = path.strip_prefix(world.root(db));
    below.is_ok_and(|below| below.components().all(|part| matches!(part, Component::Normal(_))))
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Prelude {
    /// The files that `prelude` names, and that can be imported.
    pub(super) files: Vec<SourceFile>,
    /// Those files and all that they lead to. None of them imports the prelude.
    members: FxHashSet<SourceFile>,
}

impl Prelude {
    /// The files of the prelude that `file` imports.
    pub(super) fn imported_by(&self, file: SourceFile) -> &[SourceFile] {
        if self.members.contains(&file) { &[] } else { &self.files }
    }
}

#[salsa::tracked]
pub(super) fn prelude(db: &dyn Db, world: WorldId) -> Prelude {
    let entry = world.entry(db);
    let mut prelude = Prelude::default();
    for path in world.settings(db).implied.prelude.iter().filter(|path| is_inside(db, world, path))
    {
        let file = source_at(db, world, path);
        prelude.files.extend(file.filter(|&file| file != entry && file.problem(db).is_none()));
    }
    let mut waiting = prelude.files.clone();
    while let Some(file) = waiting.pop() {
        if file != entry && prelude.members.insert(file) {
            waiting.extend(typed_imports(db, world, file));
        }
    }
    prelude
}

/// The source at a path inside the world's folder, unless there is none.
pub(super) fn source_at(db: &dyn Db, world: WorldId, path: &Path) -> Option<SourceFile> {
    let root = world.root(db);
    db.files().existing(db, root, &db.files().stored_path(db, root, path))
}
