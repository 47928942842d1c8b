//! Which line files a world has, and what they hold.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{
    Db, SETTINGS_FILE, SourceFile, WorldId,
    fs::{Entry, ReadError},
    line_file_path, path,
};
use urd_link::linked_files;

use crate::{
    id::StableId,
    rows::{self, Row},
    text_file::Fault,
};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct LineFiles {
    /// By their sources.
    own: FxHashMap<SourceFile, SourceFile>,
    /// Those with no source beside them, which may have been renamed or deleted.
    pub(crate) orphans: Vec<SourceFile>,
    /// In link order, and then the orphans.
    pub all: Vec<SourceFile>,
}

#[salsa::tracked]
pub fn find_line_files(db: &dyn Db, world: WorldId) -> LineFiles {
    let (mut found, root) = (LineFiles::default(), world.root(db));
    let entries = |dir: &Path| db.files().folder(db, dir).entries(db);
    let dirs: FxHashSet<_> =
        linked_files(db, world).map(|source| path::parent(source.path(db))).collect();
    // A world without any pays for no search.
    if !dirs.into_iter().flat_map(entries).any(Entry::is_line_file) {
        return found;
    }

    let is_there = |file: &Path| {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        entries(path::parent(file)).binary_search_by(|entry| entry.name.as_str().cmp(&name)).is_ok()
    };
    for source in linked_files(db, world) {
        let wanted = line_file_path(source.path(db));
        if is_there(&wanted) {
            let file = db.files().file(db, &wanted);
            found.own.insert(source, file);
            found.all.push(file);
        }
    }
    let own: FxHashSet<_> = found.all.iter().map(|file| file.path(db)).collect();
    for other in db.files().find_below(db, root, Entry::is_line_file).0 {
        let has_owner = own.contains(other.as_path()) || is_there(&other.with_extension("md"));
        if !has_owner && !is_in_other_project(db, root, &other) {
            found.orphans.push(db.files().file(db, &other));
        }
    }
    found.all.extend(&found.orphans);
    found
}

fn is_in_other_project(db: &dyn Db, root: &Path, file: &Path) -> bool {
    let mut dirs = file.ancestors().skip(1).take_while(|dir| *dir != root);
    dirs.any(|dir| !is_missing(db, db.files().file(db, &dir.join(SETTINGS_FILE))))
}

pub(crate) fn is_missing(db: &dyn Db, file: SourceFile) -> bool {
    *file.problem(db) == Some(ReadError::NotFound)
}

/// A missing file is an empty one.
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

/// None if there is no such file, or it is broken.
pub(crate) fn rows_in(db: &dyn Db, file: Option<SourceFile>) -> &[Row] {
    file.and_then(|file| read_rows(db, file).as_deref().ok()).unwrap_or_default()
}

#[derive(Default)]
pub(crate) struct KnownIds {
    pub(crate) all: FxHashSet<StableId>,
    /// Those that are in more than one row, as a merge or a copied file leaves them.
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
