//! The line files, as they should be.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Db, SourceFile, WorldId, line_file_path};
use urd_link::linked_files;

use super::{Update, remnants::Remnants};
use crate::{
    id::StableId,
    line_files::{find_line_files, line_file_of, rows_in},
    matching::identified_lines,
    rows::{self, Row},
    text_file::{FileLines, with_endings_of},
};

/// The source that has each line.
pub(super) type LivingIds = FxHashMap<StableId, SourceFile>;

pub(super) fn living_ids(db: &dyn Db, world: WorldId) -> LivingIds {
    let of_file = |file| identified_lines(db, world, file).map(move |(id, _)| (id, file));
    linked_files(db, world).flat_map(of_file).collect()
}

pub(super) fn update(db: &dyn Db, world: WorldId, living: &LivingIds, out: &mut Update) {
    let mut inherited = FxHashMap::<SourceFile, Vec<&Row>>::default();
    for &orphan in &find_line_files(db, world).orphans {
        let (old, path) = (rows_in(db, Some(orphan)), orphan.path(db).to_owned());
        let left: Vec<_> =
            old.iter().filter(|row| !living.contains_key(&row.id)).cloned().collect();
        match heir(old, living) {
            Some(heir) => inherited.entry(heir).or_default().extend(old),
            None if left.is_empty() => {}
            None => {
                out.writes
                    .extend((left.len() < old.len()).then(|| (path.clone(), rows::write(&left))));
                out.orphans.push(path);
                continue;
            }
        }
        out.removals.push(path);
    }

    let mut buried = FxHashSet::default();
    for source in linked_files(db, world) {
        let file = line_file_of(db, world, source);
        let mut remnants = Remnants::new();
        for row in rows_in(db, file).iter().chain(inherited.remove(&source).unwrap_or_default()) {
            match living.get(&row.id) {
                Some(&home) if home == source => remnants.pass_living(row.id),
                None if buried.insert(row.id) => {
                    remnants.push(Row { is_gone: true, ..row.clone() })
                }
                _ => {}
            }
        }
        let lines = identified_lines(db, world, source);
        let new =
            rows::write(&remnants.among(
                lines.map(|(id, line)| (id, Row { id, is_gone: false, line: line.clone() })),
            ));
        let old = file.map_or("", |file| file.text(db).whole());
        if !has_same_lines(old, &new) {
            out.writes.push((line_file_path(source.path(db)), with_endings_of(old, new)));
        }
    }
}

/// The source that an orphan's own has become: one that has some of its lines, if most of them live.
fn heir(rows: &[Row], living: &LivingIds) -> Option<SourceFile> {
    let homes: Vec<_> =
        rows.iter().filter(|row| !row.is_gone).map(|row| living.get(&row.id)).collect();
    let found = homes.iter().flatten().count();
    homes.iter().flatten().next().filter(|_| 2 * found > homes.len()).map(|&&file| file)
}

fn has_same_lines(old: &str, new: &str) -> bool {
    old == new
        || FileLines::new(old).map(|line| line.text).eq(FileLines::new(new).map(|line| line.text))
}
