//! The effects that can take the player somewhere without an exit.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{LinkedBlock, Target, linked_blocks, linked_files};
use urd_model::{BlockKind, Expr, PlaceRef, RefId, Trait, Write};

use super::jumps::file_jumps;

/// Something that can be moved, or that something can be moved into.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Holder {
    Entity(SmolStr),
    /// `target` or a select variable.
    Unknown,
    Location(SmolStr),
    /// A place that a property holds, or that the game's code chooses.
    Anywhere,
}

/// An effect, a first `container` or a `[@…]` list that puts one thing into another.
#[derive(Debug, PartialEq, Eq)]
struct Move {
    thing: Holder,
    to: Holder,
    /// The location that the player must be in for the move to happen, if that is known.
    from: Option<SmolStr>,
}

#[salsa::tracked(returns(deref))]
fn file_moves(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<Move> {
    let mut moves = Vec::new();
    for block in linked_blocks(db, world, file) {
        let is_local = block.kind == BlockKind::Location && block.rules.is_empty();
        let mut add = |thing: Option<Holder>, to: Option<Holder>, is_effect: bool| {
            let from = (is_local && is_effect).then(|| block.head.id.clone());
            if let (Some(thing), Some(to)) = (thing, to) {
                moves.push(Move { thing, to, from });
            }
        };
        for effect in &block.effects {
            effect.change.writes(&mut |write| match write {
                Write::Container { thing, to } => {
                    let to = to.and_then(|to| match *to {
                        Expr::Place(PlaceRef::Named(id)) => holder(&block, id),
                        Expr::Place(PlaceRef::Here) => None,
                        // A place that is worked out during play may be any.
                        _ => Some(Holder::Anywhere),
                    });
                    add(holder(&block, thing), to, true);
                }
                Write::Property { .. } | Write::Visibility(_) => {}
            });
        }
        for id in block.listed() {
            add(holder(&block, id), block.location_id().cloned().map(Holder::Location), false);
        }
        for entity in block.live_entities() {
            let to =
                entity.container().and_then(|start| holder(&block, start.operand.reference()?));
            let thing = Some(Holder::Entity(entity.name.text.clone()));
            if entity.ty.is_some_and(|ty| block.types(ty).iter().any(|ty| ty.is_hosted())) {
                add(thing.clone(), Some(Holder::Anywhere), false);
            }
            add(thing, to, false);
        }
    }
    moves
}

/// Returns `None` for what can neither be the player nor hold them.
fn holder(block: &LinkedBlock<'_>, id: RefId) -> Option<Holder> {
    let can_hold = || block.types(id).iter().any(|ty| !ty.lacks(Trait::Container));
    match block.target(id) {
        Target::Location => Some(Holder::Location(block[id].location_id())),
        Target::Player(_) => Some(Holder::Entity("player".into())),
        Target::Entity(_) if can_hold() => Some(Holder::Entity(block.name(id).clone())),
        Target::Bound(..) | Target::Selected(_) if can_hold() => Some(Holder::Unknown),
        _ => None,
    }
}

/// The locations that the player can be put in or be carried to, and the sections on the way there.
#[derive(Default)]
pub(super) struct Arrivals<'db> {
    /// Where the player may be taken, by the location that they must be in first. `None` is anywhere.
    pub(super) from: FxHashMap<Option<&'db str>, Vec<&'db str>>,
    pub(super) may_be_anywhere: bool,
}

impl<'db> Arrivals<'db> {
    pub(super) fn of(db: &'db dyn Db, world: WorldId) -> Self {
        let mut by_thing = FxHashMap::<_, Vec<_>>::default();
        for moved in linked_files(db, world).flat_map(|file| file_moves(db, world, file)) {
            by_thing.entry(moved.thing.clone()).or_default().push(moved);
        }
        // `target` or a select variable may be the player, or may hold them.
        let mut open = vec![Holder::Entity("player".into()), Holder::Unknown];
        let mut seen = FxHashSet::default();
        let mut arrivals = Self::default();
        while let Some(carrier) = open.pop() {
            for &Move { to, from, .. } in by_thing.get(&carrier).into_iter().flatten() {
                match to {
                    Holder::Location(id) => {
                        arrivals.from.entry(from.as_deref()).or_default().push(id)
                    }
                    Holder::Anywhere => arrivals.may_be_anywhere = true,
                    _ if !seen.insert(to) => {}
                    Holder::Entity(_) => open.push(to.clone()),
                    Holder::Unknown => open.extend(by_thing.keys().cloned()),
                }
            }
        }
        for way in linked_files(db, world).flat_map(|file| file_jumps(db, world, file)) {
            arrivals.from.entry(way.from.as_deref()).or_default().push(&way.to);
        }
        arrivals
    }
}
