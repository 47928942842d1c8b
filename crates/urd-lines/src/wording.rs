//! The ID and the translation of each line of a piece.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Db, Schema, SourceFile, WorldId};
use urd_link::{ResolvedPiece, linked_files, resolve_file};

use crate::{
    collect::piece_lines,
    fit::{Fit, Flaw, fit, fit_of_name, may_have_fills},
    id::StableId,
    line::{Line, Spot},
    line_files::find_line_files,
    matching::{displaced_lines, file_ids},
    names::Cast,
    strays::{Adoptions, adopted_strays},
    translation::{Translated, TranslationStatus, Translations, read_translations},
    walk::walk_lines,
};

/// Whether an output has line IDs, and whether it is translated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edition {
    Plain,
    WithIds,
    /// The world is translated, by this PO file.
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
    pub status: TranslationStatus,
    /// This is `None` unless it is done or stale.
    pub translation: Option<String>,
    /// How the values and spans of its translation fit it. This is `None` if neither of the two has any.
    pub(crate) fit: Option<Box<Result<Fit, Flaw>>>,
}

impl Worded {
    fn untranslated(id: StableId) -> Self {
        Self { id, status: TranslationStatus::Missing, translation: None, fit: None }
    }

    fn take_fit(&mut self, fit: Result<Fit, Flaw>) {
        if fit.is_err() {
            self.status = TranslationStatus::Unusable;
            self.translation = None;
        }
        self.fit = Some(Box::new(fit));
    }

    pub(crate) fn fills(&self) -> Option<&Fit> {
        self.fit.as_deref()?.as_ref().ok()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Wording {
    /// The wording of each line, in the order of [`piece_lines`].
    pub(crate) lines: Vec<Worded>,
    /// The spot of each line with its index in `lines`, sorted for a binary search.
    spots: Vec<(Spot, usize)>,
}

impl Wording {
    pub fn get(&self, spot: Spot) -> Option<&Worded> {
        Some(&self.lines[self.index_of(spot)?])
    }

    fn index_of(&self, spot: Spot) -> Option<usize> {
        let found = self.spots.binary_search_by_key(&spot, |(spot, _)| *spot).ok()?;
        Some(self.spots[found].1)
    }
}

/// What one PO file has for the lines of one world.
#[derive(Clone, Copy)]
pub(crate) struct Catalog<'db> {
    translations: &'db Translations,
    adopted: &'db Adoptions,
    displaced: &'db FxHashMap<StableId, SmolStr>,
    cast: Cast<'db>,
}

impl<'db> Catalog<'db> {
    /// Returns `None` if the file cannot be read.
    pub(crate) fn of(db: &'db dyn Db, world: WorldId, file: SourceFile) -> Option<Self> {
        Some(Self {
            translations: read_translations(db, file).as_ref().ok()?,
            adopted: adopted_strays(db, world, file),
            displaced: displaced_lines(db, world),
            cast: Cast { db, world },
        })
    }

    /// The stray entry that this line has taken over, or else the entry that has its ID.
    pub(crate) fn entry(self, id: StableId) -> Option<&'db Translated> {
        match self.adopted.get(&id) {
            Some(adoption) => Some(&self.translations.strays[&adoption.offset]),
            None => self.translations.by_id.get(&id),
        }
    }

    fn word(self, id: StableId, line: &Line) -> Worded {
        let Some(entry) = self.entry(id) else { return Worded::untranslated(id) };
        let mut status = entry.status(line, self.cast);
        let is_guess = self.adopted.get(&id).is_some_and(|adoption| adoption.is_guess);
        let is_in_doubt = is_guess || self.displaced.contains_key(&id);
        if status == TranslationStatus::Done && is_in_doubt {
            status = TranslationStatus::Stale;
        }
        let translation = match status {
            TranslationStatus::Done | TranslationStatus::Stale => Some(entry.text().to_owned()),
            TranslationStatus::Missing | TranslationStatus::Unusable => None,
        };
        Worded { id, status, translation, fit: entry.flaw().map(|flaw| Box::new(Err(flaw))) }
    }
}

/// Words each line of a piece in the language of `translation`. A PO file that cannot be read counts as empty.
#[salsa::tracked]
pub fn piece_wording<'db>(
    db: &'db dyn Db,
    piece: ResolvedPiece<'db>,
    translation: Option<SourceFile>,
) -> Wording {
    let world = piece.world(db);
    let lines = piece_lines(db, piece);
    let ids = &file_ids(db, world, piece.piece(db).file(db))[&piece.piece(db)];
    let catalog = translation.and_then(|file| Catalog::of(db, world, file));

    let mut wording =
        Wording { lines: Vec::with_capacity(lines.len()), spots: Vec::with_capacity(lines.len()) };
    for (index, (source, &id)) in lines.iter().zip(ids).enumerate() {
        wording.lines.push(match catalog {
            Some(catalog) => catalog.word(id, &source.line),
            None => Worded::untranslated(id),
        });
        wording.spots.push((source.spot, index));
    }
    wording.spots.sort_unstable();

    let needs_fit = |line: &Line, worded: &Worded| {
        worded
            .translation
            .as_deref()
            .is_some_and(|translation| may_have_fills(translation) || may_have_fills(&line.text))
    };
    if let Some(file) = translation
        && lines.iter().zip(&wording.lines).any(|(source, worded)| needs_fit(&source.line, worded))
    {
        let language = urd_db::path::stem(file.path(db));
        walk_lines(db, piece, &mut |walked| {
            let Some(index) = wording.index_of(walked.spot) else { return };
            let worded = &mut wording.lines[index];
            let Some(translation) =
                worded.translation.as_deref().filter(|_| needs_fit(&walked.line, worded))
            else {
                return;
            };
            worded.take_fit(match walked.text {
                Some(text) => fit(walked.block, text, translation, &language),
                None => fit_of_name(&walked.line.text, translation),
            });
        });
    }
    wording
}

/// What the translations in a PO file need of the output, beside what their lines do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TranslationNeeds {
    /// One of them has a value or a span of its own, which only the full schema can hold.
    pub full_schema: bool,
    pub plural_rules: bool,
}

/// The world must be [checkable](urd_check::is_checkable).
#[salsa::tracked(returns(copy))]
pub fn translation_needs(db: &dyn Db, world: WorldId, translation: SourceFile) -> TranslationNeeds {
    let mut needs = TranslationNeeds::default();
    for &piece in linked_files(db, world).flat_map(|file| resolve_file(db, world, file)) {
        for fit in
            piece_wording(db, piece, Some(translation)).lines.iter().filter_map(Worded::fills)
        {
            needs.full_schema |= fit.has_own_fills;
            needs.plural_rules |= fit.has_plurals;
        }
    }
    needs
}
