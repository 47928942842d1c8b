//! The ID and the translation of each line of a piece.

use urd_db::{Db, Schema, SourceFile, WorldId};
use urd_link::ResolvedPiece;

use crate::{
    collect::piece_lines,
    id::StableId,
    line::Spot,
    line_files::find_line_files,
    matching::file_ids,
    names::Cast,
    translation::{Standing, read_translations},
};

/// What an output has beyond its sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edition {
    Plain,
    WithIds,
    /// With its PO file.
    Translated(SourceFile),
}

impl Edition {
    pub fn of(
        db: &dyn Db,
        world: WorldId,
        schema: Schema,
        translation: Option<SourceFile>,
    ) -> Self {
        match translation {
            Some(file) => Self::Translated(file),
            None if schema == Schema::Full && !find_line_files(db, world).all.is_empty() => {
                Self::WithIds
            }
            None => Self::Plain,
        }
    }

    pub fn translation(self) -> Option<SourceFile> {
        if let Self::Translated(file) = self { Some(file) } else { None }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Worded {
    pub id: StableId,
    pub standing: Standing,
    /// Nothing unless it is done or stale.
    pub translation: Option<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Wording {
    /// In the order of [`piece_lines`].
    pub(crate) lines: Vec<Worded>,
    /// Sorted, each with its index in `lines`.
    spots: Vec<(Spot, usize)>,
}

impl Wording {
    pub fn get(&self, spot: Spot) -> Option<&Worded> {
        let found = self.spots.binary_search_by_key(&spot, |(spot, _)| *spot).ok()?;
        Some(&self.lines[self.spots[found].1])
    }
}

/// A PO file that cannot be read counts as empty.
#[salsa::tracked]
pub fn piece_wording<'db>(
    db: &'db dyn Db,
    piece: ResolvedPiece<'db>,
    translation: Option<SourceFile>,
) -> Wording {
    let (world, id) = (piece.world(db), piece.piece(db));
    let (lines, ids) = (piece_lines(db, piece), &file_ids(db, world, id.file(db))[&id]);
    let entries = translation.and_then(|file| read_translations(db, file).as_ref().ok());

    let mut wording =
        Wording { lines: Vec::with_capacity(lines.len()), spots: Vec::with_capacity(lines.len()) };
    for (index, (source, &id)) in lines.iter().zip(ids).enumerate() {
        let entry = entries.and_then(|entries| entries.get(&id));
        let standing = entry
            .map_or(Standing::Missing, |entry| entry.standing(&source.line, Cast { db, world }));
        let usable = entry.filter(|_| standing != Standing::Unusable);
        wording.lines.push(Worded {
            id,
            standing,
            translation: usable.map(|entry| entry.text().to_owned()),
        });
        wording.spots.push((source.spot, index));
    }
    wording.spots.sort_unstable();
    wording
}
