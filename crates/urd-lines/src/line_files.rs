//! Which line files a world has, and what they hold.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{
    Db, SETTINGS_FILE, SourceFile, WorldId,
    fs::{Entry, ReadError},
    line_file_path,
    path::{self, PathKey},
};
use urd_link::linked_files;

use crate::{
    id::StableId,
    rows::{self, Row},
    text_file::Fault,
};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct LineFiles {
    /// The line file of each source that has one. It is beside its source, unless the source has
    /// moved to another folder and left it behind.
    own: FxHashMap<SourceFile, SourceFile>,
    /// The line files that belong to no source. Their sources were renamed or deleted.
    pub(crate) orphans: Vec<SourceFile>,
    /// The sources' own files in link order, and then the orphans.
    pub all: Vec<SourceFile>,
}

#[salsa::tracked]
pub fn find_line_files(db: &dyn Db, world: WorldId) -> LineFiles {
    let mut found = LineFiles::default();
    let Some(folder) = folder_to_search(db, world) else { return found };

    let mut unclaimed = files_without_source(db, world, folder);
    for source in linked_files(db, world) {
        let beside = line_file_path(source.path(db));
        let path = if is_listed(db, &beside) {
            Some(beside)
        } else {
            take_namesake(&mut unclaimed, &beside)
        };
        if let Some(path) = path {
            let file = db.files().file(db, &path);
            found.own.insert(source, file);
            found.all.push(file);
        }
    }
    for path in unclaimed {
        found.orphans.push(db.files().file(db, &path));
    }
    found.all.extend(&found.orphans);
    found
}

/// The nearest `urd.toml` at or above the world's entry file.
pub(crate) fn settings_file(db: &dyn Db, world: WorldId) -> Option<SourceFile> {
    world.root(db).ancestors().find_map(|folder| settings_in(db, folder))
}

fn settings_in(db: &dyn Db, folder: &Path) -> Option<SourceFile> {
    let file = db.files().file(db, &folder.join(SETTINGS_FILE));
    if is_missing(db, file) { None } else { Some(file) }
}

/// The folder at or below which the world's line files may lie. That is the folder of `urd.toml`.
///
/// A world without that file may lie in a home directory, so its folder is searched only if some
/// line file is beside a source.
fn folder_to_search(db: &dyn Db, world: WorldId) -> Option<&Path> {
    if let Some(settings) = settings_file(db, world) {
        return Some(path::parent(settings.path(db)));
    }
    let folders: FxHashSet<_> =
        linked_files(db, world).map(|source| path::parent(source.path(db))).collect();
    let mut entries = folders.into_iter().flat_map(|dir| db.files().folder(db, dir).entries(db));
    entries.any(Entry::is_line_file).then(|| world.root(db))
}

/// The line files at or below `folder` that have no source beside them.
fn files_without_source(db: &dyn Db, world: WorldId, folder: &Path) -> Vec<PathBuf> {
    let (mut paths, _) = db.files().find_below(db, folder, Entry::is_line_file);
    if paths.is_empty() {
        return paths;
    }
    // An entry file may have any ending, so `NAME.urd.md` is not the only source to look for.
    let beside_sources: FxHashSet<_> =
        linked_files(db, world).map(|source| line_file_path(source.path(db))).collect();
    paths.retain(|path| {
        let has_source = beside_sources.contains(path) || is_listed(db, &path.with_extension("md"));
        !has_source && !is_in_other_project(db, folder, path)
    });
    paths
}

/// Takes the line file of a source out of `paths`, if it is not at `wanted`. It is the one that has
/// that path in another spelling, or else the only one with that file name.
///
/// No two sources of a world have one name, so the second is what a moved source has left behind.
fn take_namesake(paths: &mut Vec<PathBuf>, wanted: &Path) -> Option<PathBuf> {
    let name_of = |path: &Path| path.file_name().map(PathKey::of);
    let name = name_of(wanted);
    let namesakes: Vec<_> =
        (0..paths.len()).filter(|&index| name_of(&paths[index]) == name).collect();
    let beside = namesakes.iter().find(|&&index| PathKey::of(&paths[index]) == PathKey::of(wanted));
    match (beside, &namesakes[..]) {
        (Some(&index), _) | (None, &[index]) => Some(paths.remove(index)),
        _ => None,
    }
}

/// Whether the folder of `file` lists it.
fn is_listed(db: &dyn Db, file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let entries = db.files().folder(db, path::parent(file)).entries(db);
    entries.binary_search_by(|entry| entry.name.as_str().cmp(&name)).is_ok()
}

/// Whether a folder between `top` and `file` has a `urd.toml` of its own.
fn is_in_other_project(db: &dyn Db, top: &Path, file: &Path) -> bool {
    let mut folders = file.ancestors().skip(1).take_while(|folder| *folder != top);
    folders.any(|folder| settings_in(db, folder).is_some())
}

pub(crate) fn is_missing(db: &dyn Db, file: SourceFile) -> bool {
    *file.problem(db) == Some(ReadError::NotFound)
}

/// The text of a line file or a PO file. A missing file counts as an empty one.
pub(crate) fn text_of(db: &dyn Db, file: SourceFile) -> Result<&str, Fault> {
    match file.problem(db) {
        None | Some(ReadError::NotFound) => Ok(file.text(db).whole()),
        Some(problem) => {
            let at =
                if let ReadError::Encoding { offset, .. } = problem { *offset as usize } else { 0 };
            Err(Fault::new(at..at, format!("This file cannot be read: {problem}.")))
        }
    }
}

#[salsa::tracked(returns(copy))]
pub(crate) fn line_file_of(db: &dyn Db, world: WorldId, source: SourceFile) -> Option<SourceFile> {
    find_line_files(db, world).own.get(&source).copied()
}

#[salsa::tracked(no_eq)]
pub(crate) fn read_rows(db: &dyn Db, file: SourceFile) -> Result<Vec<Row>, Fault> {
    rows::read(text_of(db, file)?)
}

/// The rows of a line file. There are none if the file is missing or broken.
pub(crate) fn rows_in(db: &dyn Db, file: Option<SourceFile>) -> &[Row] {
    file.and_then(|file| read_rows(db, file).as_deref().ok()).unwrap_or_default()
}

#[derive(Default)]
pub(crate) struct KnownIds {
    pub(crate) all: FxHashSet<StableId>,
    /// The IDs that are in more than one row, as a merge or a copied file leaves them.
    pub(crate) repeated: FxHashSet<StableId>,
}

#[salsa::tracked(no_eq)]
pub(crate) fn known_ids(db: &dyn Db, world: WorldId) -> KnownIds {
    let rows = || find_line_files(db, world).all.iter().map(|&file| rows_in(db, Some(file)));
    let mut known = KnownIds::default();
    known.all.reserve(rows().map(<[Row]>::len).sum());
    for row in rows().flatten() {
        if !known.all.insert(row.id) {
            known.repeated.insert(row.id);
        }
    }
    known
}
