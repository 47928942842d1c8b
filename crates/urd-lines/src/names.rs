//! Which names a player may read, and what entities are called.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_check::{first_name, given_name, has_speaker, opening_sections};
use urd_db::{Db, Piece, WorldId};
use urd_link::{
    LinkedBlock, ResolvedPiece, Target, linked_block, linked_files, resolve_file, symbol_table,
    world_info,
};
use urd_model::{BlockKind, FillValue, Loc, Namespace, RefId, Step, TextLine, Voice, walk_steps};
use urd_schema::readable;

use crate::line::Spot;

/// What [`shown_names`] needs to know of one piece. Typing prose leaves it equal.
#[derive(Default, PartialEq, Eq)]
pub(crate) struct PieceNames {
    /// The texts that effects give to a `name`, each with its effect.
    given: Vec<(SmolStr, Loc)>,
    /// The sections in which nobody speaks, each with its name and the place of that.
    speechless_sections: Vec<(SmolStr, Loc)>,
    shows_player: bool,
}

#[salsa::tracked]
pub(crate) fn piece_names<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> PieceNames {
    let is_hosted = world_info(db, piece.world(db)).is_hosted;
    let mut names = PieceNames::default();
    for block in piece.linked(db).blocks() {
        for effect in &block.effects {
            if let Some(name) = given_name(&block, effect) {
                names.given.push((name, effect.loc));
            }
        }
        names.shows_player |= shows_player(&block);
        // With neither a speaker nor a location, a section is offered only in a hosted world.
        let may_be_offered = is_hosted || block.location_id().is_some();
        if block.kind == BlockKind::Section
            && block.is_live()
            && may_be_offered
            && !has_speaker(&block)
        {
            names.speechless_sections.push((block.own_name().clone(), block.head.title.loc));
        }
    }
    names
}

/// Whether a block shows the player's name: as a speaker, in a stage direction or as a value.
fn shows_player(block: &LinkedBlock<'_>) -> bool {
    let is_player = |id: RefId| matches!(block.target(id), Target::Player(_));
    let mut is_shown = false;
    for outermost in block.fills.iter().chain(block.fills_of_cue_lines()) {
        outermost.walk(&mut |fill| {
            is_shown |= matches!(fill.value, FillValue::Name(subject) if is_player(subject))
        });
    }
    let bodies = block.choices.iter().map(|choice| &choice.body.steps);
    for steps in bodies.chain([&block.body.steps, &block.exhausted]) {
        walk_steps(steps, &mut |step| {
            if let Step::Text(TextLine {
                voice: Voice::Speech(id) | Voice::Direction { actor: id, .. },
                ..
            }) = step
            {
                is_shown |= is_player(*id);
            }
        });
    }
    is_shown
}

/// The names for which it takes the whole world to say whether a player reads them. A section's name, for
/// example, is a line only if the section is offered as a conversation.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct ShownNames {
    by_piece: FxHashMap<Piece, Vec<Spot>>,
    /// Each text that is given to a `name`, with the first effect that does. A game's state cannot
    /// tell which one it came from, so they share a line.
    pub given: Vec<(SmolStr, Piece, Loc)>,
}

#[salsa::tracked]
pub fn shown_names(db: &dyn Db, world: WorldId) -> ShownNames {
    let pieces = linked_files(db, world).flat_map(|file| resolve_file(db, world, file));
    let pieces: Vec<_> = pieces.map(|&piece| (piece.piece(db), piece_names(db, piece))).collect();
    let mut shown = ShownNames::default();

    let of_world = shown.by_piece.entry(world.entry(db).pieces(db)[0]).or_default();
    of_world.extend([Spot::Leave, Spot::Continue]);
    if pieces.iter().any(|(_, names)| names.shows_player)
        && symbol_table(db, world, Namespace::Entity).get("player").is_none()
    {
        of_world.push(Spot::Player);
    }

    let mut seen = FxHashSet::default();
    for &(piece, names) in &pieces {
        for (name, effect) in &names.given {
            if seen.insert(name) {
                shown.given.push((name.clone(), piece, *effect));
                shown.by_piece.entry(piece).or_default().push(Spot::At(*effect));
            }
        }
    }
    // A conversation without a speaker is offered under its section's name.
    for &(piece, names) in &pieces {
        for (name, title) in &names.speechless_sections {
            if opening_sections(db, world, piece.file(db)).contains(name) {
                shown.by_piece.entry(piece).or_default().push(Spot::At(*title));
            }
        }
    }
    shown
}

/// One piece's share of [`shown_names`], sorted. It is a query of its own, so that a change to one
/// piece's share does not reach the other pieces.
#[salsa::tracked(returns(deref))]
pub(crate) fn names_shown_in<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> Vec<Spot> {
    let all = &shown_names(db, piece.world(db)).by_piece;
    let mut own = all.get(&piece.piece(db)).cloned().unwrap_or_default();
    own.sort();
    own
}

/// The entities of a world.
#[derive(Clone, Copy)]
pub(crate) struct Cast<'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) world: WorldId,
}

impl Cast<'_> {
    /// What an entity is called when the story starts, if it is declared.
    pub(crate) fn declared_name(self, entity: &str) -> Option<String> {
        let site = symbol_table(self.db, self.world, Namespace::Entity).get(entity)?.site;
        let block = linked_block(self.db, self.world, site.block);
        Some(first_name(&block, &block.entity_defs()[site.ordinal as usize]))
    }

    pub(crate) fn name(self, entity: &str) -> String {
        self.declared_name(entity).unwrap_or_else(|| readable(entity))
    }
}
