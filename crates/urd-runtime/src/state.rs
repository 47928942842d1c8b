//! All that changes while a world is played.

use std::collections::BTreeMap;

use crate::{
    model::{ChoiceId, EntityId, LocationId, Model, PhaseId, SectionId, SequenceId, SlotId},
    value::{Cell, Value},
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    /// By slot.
    pub cells: Vec<Cell>,
    /// By choice.
    pub used: Bits,
    /// By slot.
    pub revealed: Bits,
    pub position: Position,
    /// The JSON of each slot that holds [`Cell::Own`].
    pub(crate) own: BTreeMap<SlotId, String>,
}

/// The part of a state that nearly every turn changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub menu: Menu,
    pub progress: Progress,
    pub random: Random,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Menu {
    #[default]
    Closed,
    Section(SectionId),
    /// The inner choices of a choice, with what `target` stands for in them.
    Choice(ChoiceId, Option<EntityId>),
}

/// How far the sequence has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Progress {
    #[default]
    None,
    Started(SequenceId),
    In(PhaseId),
    /// The phase has ended, or was skipped.
    Past(PhaseId),
}

/// SplitMix64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Random(pub u64);

impl Random {
    pub fn draw(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// One of `0..count`, which must not be empty.
    pub fn below(&mut self, count: usize) -> usize {
        (self.draw() % count as u64) as usize
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn new(len: usize) -> Self {
        Self(vec![0; len.div_ceil(64)])
    }

    #[inline]
    pub fn has(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// Returns whether the bit changed.
    #[inline]
    pub fn set(&mut self, index: usize, value: bool) -> bool {
        let changes = self.has(index) != value;
        self.0[index / 64] ^= u64::from(changes) << (index % 64);
        changes
    }
}

impl State {
    #[inline]
    pub fn get(&self, slot: SlotId) -> Cell {
        self.cells[slot.index()]
    }

    #[inline]
    pub fn container(&self, model: &Model, entity: EntityId) -> Cell {
        self.get(model[entity].container)
    }

    #[inline]
    pub fn is_destroyed(&self, model: &Model, entity: EntityId) -> bool {
        self.container(model, entity) == Cell::Destroyed
    }

    /// What holds `entity`, what holds that, and so on. Entities can start inside each other, so
    /// the walk is cut where it must have gone round.
    pub fn holders(&self, model: &Model, entity: EntityId) -> impl Iterator<Item = Cell> {
        let outer = |holder: &Cell| match *holder {
            Cell::Entity(holder) => Some(self.container(model, holder)),
            _ => None,
        };
        std::iter::successors(Some(self.container(model, entity)), outer).take(model.entities.len())
    }

    /// The location that the entity is in, through any containers.
    #[inline]
    pub fn location_of(&self, model: &Model, entity: EntityId) -> Option<LocationId> {
        self.holders(model, entity)
            .find_map(|it| if let Cell::Location(id) = it { Some(id) } else { None })
    }

    /// Whether to put `thing` in `place` would put it inside itself.
    pub fn would_enclose(&self, model: &Model, thing: EntityId, place: Cell) -> bool {
        let Cell::Entity(holder) = place else { return false };
        holder == thing || self.holders(model, holder).any(|it| it == Cell::Entity(thing))
    }

    pub fn value(&self, model: &Model, slot: SlotId) -> Value {
        match (self.get(slot), self.own.get(&slot)) {
            (Cell::Own, Some(json)) => serde_json::from_str(json).unwrap_or(Value::Unset),
            (cell, _) => model.value(cell),
        }
    }
}
