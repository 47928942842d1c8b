//! Which names a player may read, and what entities are called.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, Piece, WorldId};
use urd_link::{
    JumpTo, LinkedBlock, ResolvedPiece, Target, linked_block, linked_files, resolve_file,
    symbol_table, world_info,
};
use urd_model::{
    Access, BlockKind, Change, Effect, EntityDef, Loc, Namespace, PropertyType, RefId, Step,
    TextLine, Value, ValueKind, Voice, walk_steps,
};
use urd_schema::{JumpsIn, NAME, SectionPlace, WriteOp, readable};

use crate::line::Spot;

/// What one piece has to say to [`shown_names`]. Typing prose leaves it equal.
#[derive(Default, PartialEq, Eq)]
pub(crate) struct PieceNames {
    sections: Vec<NamedSection>,
    jumps: Vec<SectionJump>,
    /// The texts that effects give to a `name`, each with its effect.
    given: Vec<(SmolStr, Loc)>,
    shows_player: bool,
}

/// A section that is no gather.
#[derive(PartialEq, Eq)]
struct NamedSection {
    id: String,
    location: Option<SmolStr>,
    title: Loc,
    has_speaker: bool,
}

#[derive(PartialEq, Eq)]
struct SectionJump {
    to: String,
    /// If it stands in the location's own lines.
    from_location: Option<SmolStr>,
    is_across: bool,
}

#[salsa::tracked]
pub(crate) fn piece_names<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> PieceNames {
    let mut names = PieceNames::default();
    for block in piece.linked(db).blocks() {
        for effect in &block.effects {
            names.given.extend(given_name(&block, effect).map(|name| (name, effect.loc)));
        }
        names.shows_player |= shows_player(&block);
        if block.is_live() {
            names.add_section(&block);
            names.add_jumps(&block);
        }
    }
    names
}

impl PieceNames {
    fn add_section(&mut self, block: &LinkedBlock<'_>) {
        if block.kind != BlockKind::Section || block.head.gather.is_some() {
            return;
        }
        let mut has_speaker = false;
        walk_steps(&block.body.steps, &mut |step| {
            has_speaker |= matches!(step, Step::Text(TextLine { voice: Voice::Speech(_), .. }));
        });
        let (id, location) = (block.owner_id(), block.location_id().cloned());
        self.sections.push(NamedSection { id, location, title: block.head.title.loc, has_speaker });
    }

    /// Those from a section or its gathers back to that section are left out.
    fn add_jumps(&mut self, block: &LinkedBlock<'_>) {
        let own = (block.kind == BlockKind::Section)
            .then(|| block.gather_of().unwrap_or(block.own_name()));
        for id in RefId::all(block).filter(|&id| block.jump(id) == Some(JumpTo::Section)) {
            let (stem, name) = block.section_path(block.name(id));
            let is_across = stem != block.piece.stem();
            if is_across || own.is_none_or(|own| own != name) {
                let from_location =
                    (block.kind == BlockKind::Location).then(|| block.head.id.clone());
                self.jumps.push(SectionJump {
                    to: block.section_id(block.name(id)),
                    from_location,
                    is_across,
                });
            }
        }
    }
}

fn shows_player(block: &LinkedBlock<'_>) -> bool {
    let is_player = |id: RefId| matches!(block.target(id), Target::Player(_));
    let mut is_shown =
        block.fills.iter().any(|fill| fill.access.is_none() && is_player(fill.subject));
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

/// The names that have a line only because of what the rest of the world is like.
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
        for (name, effect) in names.given.iter().filter(|(name, _)| seen.insert(name)) {
            shown.given.push((name.clone(), piece, *effect));
            shown.by_piece.entry(piece).or_default().push(Spot::At(*effect));
        }
    }
    for (piece, title) in conversations(&pieces, world_info(db, world).is_hosted) {
        shown.by_piece.entry(piece).or_default().push(Spot::At(title));
    }
    shown
}

/// The sections that the player is offered under their own names, for want of a speaker.
fn conversations(pieces: &[(Piece, &PieceNames)], is_hosted: bool) -> Vec<(Piece, Loc)> {
    let mut jumps_to = FxHashMap::<&str, Vec<_>>::default();
    for jump in pieces.iter().flat_map(|(_, names)| &names.jumps) {
        jumps_to.entry(&jump.to).or_default().push(jump);
    }
    let (mut groups, mut offered) = (FxHashSet::default(), Vec::new());
    for &(piece, names) in pieces {
        for NamedSection { id, location, title, has_speaker } in &names.sections {
            let file = id.rsplit_once('/').filter(|_| location.is_none()).map(|(stem, _)| stem);
            let place = SectionPlace {
                has_location: location.is_some(),
                is_first: groups.insert((location, file)),
            };
            let jumps = jumps_to.get(id.as_str()).map_or(&[][..], Vec::as_slice);
            let jumps = JumpsIn {
                from_outside: !jumps.is_empty(),
                from_home: jumps.iter().any(|jump| jump.from_location == *location),
                from_other_file: jumps.iter().any(|jump| jump.is_across),
            };
            if !has_speaker && (is_hosted || place.has_location) && jumps.make_opening(place) {
                offered.push((piece, *title));
            }
        }
    }
    offered
}

/// One piece's share of [`shown_names`], sorted. It keeps a change there from the other pieces.
#[salsa::tracked(returns(deref))]
pub(crate) fn names_shown_in<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> Vec<Spot> {
    let all = &shown_names(db, piece.world(db)).by_piece;
    let mut own = all.get(&piece.piece(db)).cloned().unwrap_or_default();
    own.sort();
    own
}

fn is_name(block: &LinkedBlock<'_>, access: Access) -> bool {
    access.property.is_some_and(|property| block.name(property) == NAME)
}

/// Nothing unless a `name` of that type would be shown with this value.
fn as_name(ty: Option<&PropertyType>, value: &Value) -> Option<SmolStr> {
    let is_text = matches!(value.kind, ValueKind::Bare | ValueKind::Quoted);
    let text = match ty {
        None | Some(PropertyType::String) => is_text.then_some(&value.text),
        Some(ty) => ty.variant(&value.text),
    };
    text.filter(|text| !text.is_empty()).cloned()
}

pub(crate) fn given_name(block: &LinkedBlock<'_>, effect: &Effect) -> Option<SmolStr> {
    let Change::Write { access, op: WriteOp::Set, operand, .. } = &effect.change else {
        return None;
    };
    if !is_name(block, *access) {
        return None;
    }
    let ty = block.receiver_type(urd_model::Receiver::Property(*access));
    as_name(ty, block.reading(operand).literal()?)
}

/// What an entity is called when the story starts. `block` declares it.
pub(crate) fn first_name(block: &LinkedBlock<'_>, entity: &EntityDef) -> String {
    let named = || {
        let declared = block.types(entity.ty?).first()?.properties.get(NAME)?;
        match entity.overrides.iter().find(|it| is_name(block, it.access)) {
            Some(own) => as_name(Some(&declared.ty), block.reading(&own.operand).literal()?),
            None if declared.has_default => {
                as_name(Some(&declared.ty), default_name(block, entity)?)
            }
            None => None,
        }
    };
    named().map_or_else(|| readable(&entity.name.text), Into::into)
}

fn default_name<'db>(block: &LinkedBlock<'db>, entity: &EntityDef) -> Option<&'db Value> {
    let types = symbol_table(block.piece.db, block.piece.world, Namespace::Type);
    let site = types.get(&entity.type_name)?.site;
    let properties = &block.other(site.block).block.type_defs()[site.ordinal as usize].properties;
    properties.iter().find(|property| property.name.text == NAME)?.default.as_ref()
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
