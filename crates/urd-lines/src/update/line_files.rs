//! The line files as they should be, and an order in which it is safe to write them.
//!
//! Files are replaced one at a time, and the run can be stopped between any two. So a row must
//! reach its new file before it leaves its old one. For a while it is then in both, which matching
//! allows, since a merge can leave it so too.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Db, SourceFile, WorldId, line_file_path, path::PathKey};
use urd_link::linked_files;

use super::{Update, remnants::Remnants};
use crate::{
    id::StableId,
    line_files::{find_line_files, known_ids, line_file_of, rows_in},
    matching::{identified_lines, world_matches},
    rows::{self, Row},
    text_file::{FileLines, with_endings_of},
};

/// The source that has each line.
pub(super) type LivingIds = FxHashMap<StableId, SourceFile>;

pub(super) fn living_ids(db: &dyn Db, world: WorldId) -> LivingIds {
    let of_file = |file| identified_lines(db, world, file).map(move |(id, _)| (id, file));
    linked_files(db, world).flat_map(of_file).collect()
}

/// A line file that must be written.
struct Change<'db> {
    path: PathBuf,
    /// What is at that path now. Both are empty for a new file.
    old_text: &'db str,
    old_rows: &'db [Row],
    new_rows: Vec<Row>,
}

pub(super) fn update(db: &dyn Db, world: WorldId, living: &LivingIds, out: &mut Update) {
    let mut changes = Vec::new();
    let mut inherited = settle_orphans(db, world, living, &mut changes, out);

    // The row of a deleted line stays in the first file that has it, so copies come last.
    let copies = &world_matches(db, world).copies;
    let originals = linked_files(db, world).filter(|source| !copies.contains(source));
    let mut placed = FxHashSet::default();
    for source in originals.chain(copies.iter().copied()) {
        let file = line_file_of(db, world, source);
        let mut remnants = Remnants::new();
        for row in rows_in(db, file).iter().chain(inherited.remove(&source).unwrap_or_default()) {
            match living.get(&row.id) {
                Some(&home) if home == source => remnants.pass_living(row.id),
                None if placed.insert(row.id) => {
                    remnants.push(Row { is_gone: true, ..row.clone() })
                }
                _ => {}
            }
        }
        let lines = identified_lines(db, world, source);
        let rows = lines.map(|(id, line)| (id, Row { id, is_gone: false, line: line.clone() }));

        let path = line_file_path(source.path(db));
        let mut change =
            Change { path, old_text: "", old_rows: &[], new_rows: remnants.among(rows) };
        match file {
            Some(file) if PathKey::of(file.path(db)) == PathKey::of(&change.path) => {
                // On Windows and macOS the two names are one file, so to remove the old one would lose it.
                if file.path(db) != change.path {
                    let wanted = std::mem::replace(&mut change.path, file.path(db).to_owned());
                    out.renames.push((change.path.clone(), wanted));
                }
                change.old_text = file.text(db).whole();
                change.old_rows = rows_in(db, Some(file));
            }
            Some(left_behind) => out.removals.push(left_behind.path(db).to_owned()),
            None => {}
        }
        changes.push(change);
    }
    write_in_safe_order(changes, &known_ids(db, world).all, out);
}

/// Decides what becomes of each line file that has no source. Returns the rows that each source
/// inherits from the files that are removed.
fn settle_orphans<'db>(
    db: &'db dyn Db,
    world: WorldId,
    living: &LivingIds,
    changes: &mut Vec<Change<'db>>,
    out: &mut Update,
) -> FxHashMap<SourceFile, Vec<&'db Row>> {
    let mut inherited = FxHashMap::<_, Vec<_>>::default();
    for &orphan in &find_line_files(db, world).orphans {
        let path = orphan.path(db).to_owned();
        let old_rows = rows_in(db, Some(orphan));
        if let Some(heir) = heir(old_rows, living) {
            inherited.entry(heir).or_default().extend(old_rows);
            out.removals.push(path);
            continue;
        }
        let new_rows: Vec<_> =
            old_rows.iter().filter(|row| !living.contains_key(&row.id)).cloned().collect();
        if new_rows.is_empty() {
            out.removals.push(path);
            continue;
        }
        out.orphans.push(path.clone());
        if new_rows.len() < old_rows.len() {
            changes.push(Change { path, old_text: orphan.text(db).whole(), old_rows, new_rows });
        }
    }
    inherited
}

/// The source that an orphan's source has been renamed to. If most of the orphan's lines still
/// exist, that is the source which has the first of them.
fn heir(rows: &[Row], living: &LivingIds) -> Option<SourceFile> {
    let ids: Vec<_> = rows.iter().filter(|row| !row.is_gone).map(|row| row.id).collect();
    let homes: Vec<_> = ids.iter().filter_map(|id| living.get(id)).collect();
    if 2 * homes.len() > ids.len() { Some(*homes[0]) } else { None }
}

/// First come the files that take over a row from another file, and then all the others.
///
/// Two files may swap rows. So a file that both takes and gives is written twice: at first it
/// also keeps the rows that it gives away.
fn write_in_safe_order(changes: Vec<Change<'_>>, known: &FxHashSet<StableId>, out: &mut Update) {
    let mut later = Vec::new();
    for Change { path, old_text, old_rows, mut new_rows } in changes {
        let new_text = rows::write(&new_rows);
        if has_same_lines(old_text, &new_text) {
            continue;
        }
        let new_text = with_endings_of(old_text, new_text);
        let old_ids: FxHashSet<_> = old_rows.iter().map(|row| row.id).collect();
        let takes_a_row =
            new_rows.iter().any(|row| known.contains(&row.id) && !old_ids.contains(&row.id));
        if !takes_a_row {
            later.push((path, new_text));
            continue;
        }
        let new_ids: FxHashSet<_> = new_rows.iter().map(|row| row.id).collect();
        if old_ids.is_subset(&new_ids) {
            out.writes.push((path, new_text));
            continue;
        }
        new_rows.extend(old_rows.iter().filter(|row| !new_ids.contains(&row.id)).cloned());
        out.writes.push((path.clone(), with_endings_of(old_text, rows::write(&new_rows))));
        later.push((path, new_text));
    }
    out.writes.extend(later);
}

/// Whether two texts differ only in blank lines, line endings and the spaces around lines.
fn has_same_lines(old: &str, new: &str) -> bool {
    old == new
        || FileLines::new(old).map(|line| line.text).eq(FileLines::new(new).map(|line| line.text))
}
