//! Finds lines for the entries of a PO file that have no ID of their own.
//!
//! There are two causes. Two branches that each add `Yes.` to one section give both lines one ID,
//! and the merge leaves two entries with it. And a trip through a spreadsheet drops every ID.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Db, SourceFile, WorldId};
use urd_link::linked_files;

use crate::{
    id::StableId,
    line::Line,
    matching::identified_lines,
    translation::{Translations, read_translations},
};

/// A stray entry that a line takes over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Adoption {
    /// Where the entry starts in its PO file.
    pub(crate) offset: usize,
    /// Only the text says that the entry is this line's. Two lines may have one text and different
    /// meanings, so the translation is stale until someone has checked it.
    pub(crate) is_guess: bool,
}

pub(crate) type Adoptions = FxHashMap<StableId, Adoption>;

/// The stray entries of a PO file that lines take over, by the IDs of those lines.
#[salsa::tracked]
pub(crate) fn adopted_strays(db: &dyn Db, world: WorldId, file: SourceFile) -> Adoptions {
    let mut adoptions = Adoptions::default();
    let Ok(translations) = read_translations(db, file) else { return adoptions };
    if translations.strays.is_empty() {
        return adoptions;
    }
    for source in linked_files(db, world) {
        let lines: Vec<_> = identified_lines(db, world, source).collect();
        share_out_twins(&lines, translations, &mut adoptions);
    }
    let lines = linked_files(db, world).flat_map(|source| identified_lines(db, world, source));
    match_by_text(lines, translations, &mut adoptions);
    adoptions
}

/// Gives the entries that share an ID to the lines that were made with that ID, in order. Those are
/// the line that has kept the ID, and the equal lines in its file that have no entry. A merge puts
/// the entries in the order of their lines, so this is no guess if their numbers agree.
fn share_out_twins(lines: &[(StableId, &Line)], translations: &Translations, out: &mut Adoptions) {
    let mut without_entry = FxHashMap::<&Line, Vec<usize>>::default();
    for (index, (id, line)) in lines.iter().enumerate() {
        if !translations.by_id.contains_key(id) {
            without_entry.entry(line).or_default().push(index);
        }
    }
    for (index, (id, line)) in lines.iter().enumerate() {
        let Some(offsets) = translations.twins.get(id) else { continue };
        let mut equals = without_entry.remove(line).unwrap_or_default();
        equals.push(index);
        equals.sort_unstable();
        if equals.len() == offsets.len() {
            for (equal, &offset) in equals.into_iter().zip(offsets) {
                out.insert(lines[equal].0, Adoption { offset, is_guess: false });
            }
        }
    }
}

/// Gives each entry without an ID to a line that has its text and no translation. The lines with one
/// text take the entries with that text in order. If the entries run out, the last serves the rest.
fn match_by_text<'a>(
    lines: impl Iterator<Item = (StableId, &'a Line)>,
    translations: &Translations,
    out: &mut Adoptions,
) {
    let twins: FxHashSet<_> = translations.twins.values().flatten().collect();
    // Each list is in reverse order, so that its next entry is at its end.
    let mut by_text = FxHashMap::<&str, Vec<usize>>::default();
    for (offset, stray) in translations.strays.iter().rev() {
        if !twins.contains(offset) {
            by_text.entry(stray.translated_source()).or_default().push(*offset);
        }
    }
    for (id, line) in lines {
        let is_translated = translations.by_id.get(&id).is_some_and(|own| !own.text().is_empty());
        if is_translated || out.contains_key(&id) {
            continue;
        }
        let Some(offsets) = by_text.get_mut(line.text.as_str()) else { continue };
        out.insert(id, Adoption { offset: offsets[offsets.len() - 1], is_guess: true });
        if offsets.len() > 1 {
            offsets.pop();
        }
    }
}
