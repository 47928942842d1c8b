//! One piece's share of a world in the full schema, as data. The JSON and a playable world are both made from it.

use std::sync::Arc;

use smol_str::SmolStr;
use urd_check::is_shown;
use urd_db::{Db, Schema};
use urd_lines::{Edition, goes_by_plurals};
use urd_link::ResolvedPiece;
use urd_model::{BlockKind, PieceSource};
use urd_schema::full::{self, Members, Version, Versioned};

use crate::{declarations, full as convert, logic::LinkedNames, worded::WordedBlock};

/// Each list of declarations is in source order, so the ordinal of a declaration's site is its index here.
#[derive(Default)]
pub struct FullPiece {
    pub(crate) types: Members<full::Type>,
    pub(crate) entities: Members<full::Entity>,
    pub(crate) variables: Members<full::Property>,
    pub(crate) cues: Members<full::Type>,
    pub(crate) rules: Members<full::Rule>,
    /// The ID and the body of each block. The frontmatter has none, and a phase is a part of its sequence.
    pub(crate) bodies: Vec<Option<(SmolStr, Body)>>,
    pub(crate) needs: Needs,
}

pub(crate) enum Body {
    Location(Arc<full::Location>),
    Sequence(Arc<full::Sequence>),
    Section(Arc<full::Section>),
}

/// What some pieces ask of the members at the top of a world in the full schema.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Needs {
    /// The version of the schema. What an overlay replaces does not count.
    pub(crate) version: Version,
    /// Some span of the sources goes by plural categories.
    pub(crate) has_plurals: bool,
}

impl Needs {
    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            version: self.version.max(other.version),
            has_plurals: self.has_plurals || other.has_plurals,
        }
    }
}

/// Remembers a piece's share, so that a world which is played again after an edit converts only that piece.
/// The result means something only if the world has no errors.
#[salsa::tracked(no_eq)]
pub fn convert_piece<'db>(
    db: &'db dyn Db,
    resolved: ResolvedPiece<'db>,
    edition: Edition,
) -> FullPiece {
    FullPiece::new(db, resolved, edition)
}

impl FullPiece {
    pub(crate) fn new<'db>(
        db: &'db dyn Db,
        resolved: ResolvedPiece<'db>,
        edition: Edition,
    ) -> Self {
        let mut piece = Self::default();
        for block in resolved.linked(db).located(PieceSource::alone(db, resolved.piece(db))) {
            let block = WordedBlock::new(block, edition);
            piece.add_declarations(&block);
            piece.add_body(&block);
            for outermost in block.fills.iter().chain(block.fills_of_cue_lines()) {
                outermost.walk(&mut |fill| {
                    piece.needs.has_plurals |=
                        goes_by_plurals(&block, fill) && is_shown(&block, fill)
                });
            }
        }
        piece
    }

    fn add_declarations(&mut self, block: &WordedBlock<'_>) {
        let names = LinkedNames::full(block, block.edition);
        for def in block.type_defs() {
            self.types.push(def.name.text.clone(), declarations::type_or_cue(def, Schema::Full));
        }
        for def in block.entity_defs() {
            let shown = block.shown(def.name.loc);
            let entity = full::Entity { shown, ..declarations::entity(names, def) };
            self.entities.push(def.name.text.clone(), entity);
        }
        for def in block.variable_defs() {
            self.variables.push(def.name.text.clone(), declarations::variable(def));
        }
        for def in block.cue_defs() {
            self.cues.push(def.name.text.clone(), declarations::type_or_cue(def, Schema::Full));
            self.need(Version::Second);
        }
        for rule in block.rules.iter().filter(|rule| !rule.name.text.is_empty()) {
            let converted = declarations::rule(names, rule);
            if block.is_live_rule(rule) {
                self.need(converted.version());
            }
            self.rules.push(rule.name.text.clone(), converted);
        }
    }

    fn add_body(&mut self, block: &WordedBlock<'_>) {
        let body = match block.kind {
            BlockKind::Location => Body::Location(convert::location(block).into()),
            BlockKind::Sequence => Body::Sequence(convert::sequence(block).into()),
            BlockKind::Section => Body::Section(convert::section(block).into()),
            BlockKind::Frontmatter | BlockKind::Preamble | BlockKind::Phase => {
                return self.bodies.push(None);
            }
        };
        if block.is_live() {
            self.need(match &body {
                Body::Location(location) => location.version(),
                Body::Sequence(sequence) => sequence.version(),
                Body::Section(section) => section.version(),
            });
        }
        self.bodies.push(Some((block.owner_id().into(), body)));
    }

    fn need(&mut self, version: Version) {
        self.needs.version = self.needs.version.max(version);
    }
}
