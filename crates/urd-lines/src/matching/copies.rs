//! Tells a source that was copied, together with its line file, from its original.
//!
//! Both then lay claim to the same IDs, and the original must keep them. Its translations and its
//! recordings go by those IDs, while the copy is about to be rewritten.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Db, Settings, SourceFile, WorldId, path, translation_path};

use super::{lines_of, living, rows_of, unchanged_lines};
use crate::{
    id::StableId,
    line_files::{known_ids, settings_file, text_of},
    po::{Reader, names_file},
    translation::id_of,
};

/// The signs that a source is the original. The first field in which two sources differ decides.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    /// How many of the IDs that it claims have its name beside them in a PO file.
    named_in_translation: usize,
    /// How many of its IDs were made from its own name.
    made_from_its_name: usize,
    /// How many of its lines are exactly as its line file has them.
    unchanged_lines: usize,
}

/// Finds those of `sources` that claim an ID to which another of them has a better claim, in link order.
pub(super) fn find(db: &dyn Db, world: WorldId, sources: &[SourceFile]) -> Vec<SourceFile> {
    if known_ids(db, world).repeated.is_empty() {
        return Vec::new();
    }
    let mut claimants = FxHashMap::<StableId, Vec<SourceFile>>::default();
    for &source in sources {
        for id in claimed_ids(db, world, source) {
            claimants.entry(id).or_default().push(source);
        }
    }
    claimants.retain(|_, rivals| rivals.len() > 1);
    if claimants.is_empty() {
        return Vec::new();
    }

    let named = count_namings(db, world, &claimants);
    let mut evidence = FxHashMap::default();
    for &source in claimants.values().flatten() {
        evidence.entry(source).or_insert_with(|| Evidence {
            named_in_translation: named.get(&source).copied().unwrap_or(0),
            made_from_its_name: count_own_ids(db, world, source),
            unchanged_lines: unchanged_lines(db, world, source).iter().flatten().count(),
        });
    }
    let mut copies = FxHashSet::<SourceFile>::default();
    for rivals in claimants.values_mut() {
        rivals.sort_by_key(|source| Reverse(&evidence[source]));
        copies.extend(&rivals[1..]);
    }
    sources.iter().copied().filter(|source| copies.contains(source)).collect()
}

/// The repeated IDs in a source's line file whose texts the source still has.
fn claimed_ids(db: &dyn Db, world: WorldId, source: SourceFile) -> FxHashSet<StableId> {
    let repeated = &known_ids(db, world).repeated;
    let texts: FxHashSet<_> = lines_of(db, world, source).map(|line| &line.text).collect();
    living(rows_of(db, world, source))
        .filter(|row| repeated.contains(&row.id) && texts.contains(&row.line.text))
        .map(|row| row.id)
        .collect()
}

fn count_own_ids(db: &dyn Db, world: WorldId, source: SourceFile) -> usize {
    let stem = &urd_model::file_ast(db, source).stem;
    living(rows_of(db, world, source)).filter(|row| row.id.was_made_for(stem, &row.line)).count()
}

/// Counts for each source how many of the IDs that it claims are noted with its name in a PO file.
/// That is still right when the original has been renamed since its IDs were made.
fn count_namings(
    db: &dyn Db,
    world: WorldId,
    claimants: &FxHashMap<StableId, Vec<SourceFile>>,
) -> FxHashMap<SourceFile, usize> {
    let mut counts = FxHashMap::default();
    let text = first_translation(db, world).and_then(|file| text_of(db, file).ok());
    for read in Reader::new(text.unwrap_or_default()).flatten() {
        let Some(rivals) = id_of(&read.entry).and_then(|id| claimants.get(&id)) else { continue };
        for &source in rivals {
            if names_file(&read.entry, &world.path_of(db, source)) {
                *counts.entry(source).or_default() += 1;
            }
        }
    }
    counts
}

/// The PO file of the first language in `urd.toml`.
fn first_translation(db: &dyn Db, world: WorldId) -> Option<SourceFile> {
    let file = settings_file(db, world)?;
    let settings = Settings::parse(file.text(db).whole()).ok()?;
    let path = translation_path(path::parent(file.path(db)), settings.languages.first()?);
    Some(db.files().file(db, &path))
}
