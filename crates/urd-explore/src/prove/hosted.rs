//! The values that the explorer gives each hosted property and variable, in place of the game's code.
//!
//! `samples.rs` says why a few values stand for all.

use std::collections::{BTreeMap, BTreeSet};

use urd_engine::{
    Bound, Cell, Condition, Effect, EntityId, Item, Kind, LocationId, Model, Read, SlotId, Target,
};

use super::{
    GiveUp, Preconditions,
    samples::{Samples, Uses},
};

/// All properties together may have at most this many values to try.
const MAX_STEPS: usize = 1_000_000;

#[derive(Default)]
pub struct Hosted {
    /// The values to try for each hosted slot that something reads.
    values: BTreeMap<SlotId, Vec<Cell>>,
    /// Some value that is left out could make a difference.
    pub is_partial: bool,
}

impl Hosted {
    pub fn new(preconditions: &Preconditions<'_>, give_up: GiveUp<'_>) -> Option<Self> {
        let model = preconditions.model;
        let slots = SlotId::all(model).filter(|&slot| model.is_hosted_slot(slot));
        let mut survey =
            Survey { model, uses: slots.map(|slot| (slot, Uses::default())).collect() };
        let mut hosted = Self::default();
        let mut steps = 0;
        if survey.uses.is_empty() {
            return Some(hosted);
        }
        preconditions
            .each_condition(give_up, &mut |condition, bound| survey.condition(condition, bound))?;
        preconditions.each_effect(give_up, &mut |effect, bound| survey.effect(effect, bound))?;
        preconditions.each_read_of_words(&mut |read| survey.take(read));
        survey.add_what_the_engine_reads();

        for (&slot, uses) in survey.uses.iter().filter(|(_, uses)| uses.is_read) {
            if give_up() {
                return None;
            }
            let Samples { cells, stand_for_all } = match model.contained_by(slot) {
                Some(thing) => Samples::new(places(model, thing, uses), true),
                None => Samples::of(model, model.kind(slot), uses),
            };
            steps += cells.len();
            // Where the player may be put is a part of other proofs, and is never cut short.
            let has_room = steps <= MAX_STEPS || slot == model[model.player()].container;
            hosted.is_partial |= !stand_for_all || !has_room;
            if has_room {
                hosted.values.insert(slot, cells);
            }
        }
        Some(hosted)
    }

    /// Whether the game may reach the item by changing a hosted value in the middle of a turn, as it can between two
    /// beats. The exhaustive search changes them only between turns, and so cannot rule such an item out.
    pub fn may_steer_within_turn(preconditions: &Preconditions<'_>, item: Item) -> bool {
        let model = preconditions.model;
        let Item::Branch(_) = item else { return false };
        let bounds = preconditions.bounds(item);
        let mut gates = preconditions[item].iter().map(|precondition| precondition.gate);
        gates.any(|gate| bounds.iter().any(|&bound| reads_hosted(gate, model, bound)))
    }

    pub fn slots(&self) -> impl ExactSizeIterator<Item = SlotId> {
        self.values.keys().copied()
    }

    pub fn values_of(&self, slot: SlotId) -> &[Cell] {
        self.values.get(&slot).map_or(&[], Vec::as_slice)
    }
}

/// Whether a gate reads something that the game's code may change.
pub(crate) fn reads_hosted(gate: &[Condition], model: &Model, bound: Bound) -> bool {
    let mut is_found = false;
    for condition in gate {
        condition.reads(model, bound, &mut |read| {
            is_found |= matches!(read, Read::Slot(slot) if model.is_hosted_slot(slot));
        });
    }
    is_found
}

struct Survey<'m> {
    model: &'m Model,
    uses: BTreeMap<SlotId, Uses>,
}

impl Survey<'_> {
    fn condition(&mut self, condition: &Condition, bound: Bound) {
        if let Some((slot, _, cell)) = condition.against_fixed(self.model, bound) {
            if let Some(uses) = self.uses.get_mut(&slot) {
                uses.is_read = true;
                uses.named.insert(cell);
            }
            return;
        }
        condition.reads(self.model, bound, &mut |read| self.take(read));
    }

    fn effect(&mut self, effect: &Effect, bound: Bound) {
        effect.reads(self.model, bound, &mut |read| self.take(read));
        let Some(write) = effect.writes(self.model, bound) else { return };
        let Some(uses) = self.uses.get_mut(&write.slot) else { return };
        if *self.model.kind(write.slot) == Kind::Container {
            uses.named.extend(write.value);
        }
        uses.needs_all |= effect.reads_own_slot(self.model, bound);
    }

    fn take(&mut self, read: Read) {
        if let Read::Slot(slot) = read
            && let Some(uses) = self.uses.get_mut(&slot)
        {
            uses.is_read = true;
            uses.needs_all = true;
        }
    }

    /// A trigger tells any change from none, and where a thing is decides what is offered.
    fn add_what_the_engine_reads(&mut self) {
        let model = self.model;
        let mut placed = BTreeSet::from([model.player()]);
        placed.extend(model.wandering.iter().filter_map(|&id| model[id].first_speaker));
        placed.extend(model.rules.iter().filter_map(|rule| rule.actor));
        let targets = model.choices.iter().filter_map(|choice| choice.target);
        let types: BTreeSet<_> = targets
            .filter_map(|target| if let Target::Type(ty) = target { Some(ty) } else { None })
            .collect();
        for (&slot, uses) in &mut self.uses {
            if model.change_triggers(slot) != [None; 2] {
                uses.is_read = true;
                uses.needs_all = true;
            } else if let Some(entity) = model.contained_by(slot) {
                uses.is_read |= placed.contains(&entity)
                    || types.contains(&model[entity].ty)
                    || !model.locations.is_empty();
            }
        }
    }
}

/// Each location, and each entity that a line names as its holder. Anything but the player also goes
/// into the player, and into one more entity, which stands for the rest.
fn places(model: &Model, thing: EntityId, uses: &Uses) -> Vec<Cell> {
    let player = model.player();
    let mut places: Vec<_> = LocationId::all(model).map(Cell::Location).collect();
    let named = uses.named.iter().copied().chain([model.initial.container(model, thing)]);
    places.extend(named.filter(|cell| matches!(cell, Cell::Entity(_))));
    if thing != player {
        places.push(Cell::Entity(player));
        let others = EntityId::all(model).filter(|&id| id != thing).map(Cell::Entity);
        let others: Vec<_> = others
            .filter(|cell| !places.contains(cell))
            .take(if uses.needs_all { usize::MAX } else { 1 })
            .collect();
        places.extend(others);
    }
    places.retain(|&place| place != Cell::Entity(thing));
    places
}
