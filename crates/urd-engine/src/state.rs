//! All that changes while a world is played.

use crate::{
    cell::Cell,
    ids::{BlockId, ChoiceId, CueId, EntityId, PhaseId, SectionId, SequenceId, SlotId},
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    /// The value of each slot.
    pub cells: Vec<Cell>,
    /// For each choice, whether it has been used up.
    pub used: Bits,
    /// For each slot, whether it has been revealed.
    pub revealed: Bits,
    /// The count of each counter.
    pub visits: Vec<u32>,
    /// What is remembered of each variant.
    pub variants: Vec<VariantMemory>,
    pub position: Position,
    /// The calls that play is inside, outermost first.
    pub calls: Vec<Frame>,
    /// What the game has answered to the questions of the open menu.
    pub menu_answers: Vec<Answer>,
    /// The JSON of each slot that holds [`Cell::Own`].
    pub(crate) own: OwnValues,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum VariantMemory {
    /// It has not played, or not in this round.
    #[default]
    Fresh,
    Played,
    /// It is the latest of a shuffle to have played.
    PlayedLast,
}

/// A question that has been put to the game.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Asked {
    pub cue: CueId,
    /// If a menu asks it, this has its values as JSON. They tell it from the menu's other questions.
    pub(crate) of_menu: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Answer {
    pub(crate) question: Asked,
    pub cell: Cell,
    /// The text itself, if the cell is [`Cell::Own`].
    pub(crate) own: Option<String>,
}

/// One more call than this makes a turn endless.
pub(crate) const MAX_CALL_DEPTH: usize = 64;

/// Where play comes back to when a call is over, with the `target` and the menu that the caller had.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub(crate) next: BlockId,
    pub(crate) statement: u32,
    pub(crate) bound: Option<EntityId>,
    pub(crate) has_arrived: bool,
    pub menu: Menu,
}

/// These are sorted by slot. There are few, and a `BTreeMap` would add 3 kB to the runtime's download.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct OwnValues(Vec<(SlotId, String)>);

impl OwnValues {
    fn place_of(&self, slot: SlotId) -> Result<usize, usize> {
        self.0.binary_search_by_key(&slot, |&(listed, _)| listed)
    }

    pub(crate) fn get(&self, slot: SlotId) -> Option<&String> {
        Some(&self.0[self.place_of(slot).ok()?].1)
    }

    /// Returns the old value.
    pub(crate) fn insert(&mut self, slot: SlotId, json: String) -> Option<String> {
        let old = self.remove(slot);
        let (Ok(place) | Err(place)) = self.place_of(slot);
        self.0.insert(place, (slot, json));
        old
    }

    pub(crate) fn remove(&mut self, slot: SlotId) -> Option<String> {
        Some(self.0.remove(self.place_of(slot).ok()?).1)
    }
}

/// The part of a state that nearly every turn changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub menu: Menu,
    pub progress: Progress,
    pub random: Random,
    /// Play is inside a conversation that the game has put into another.
    pub is_in_aside: bool,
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

/// The random number generator, which is SplitMix64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Random(pub u64);

impl Random {
    pub fn draw(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Draws one of `0..count`, which must not be empty.
    pub fn below(&mut self, count: usize) -> usize {
        self.among(count as u64) as usize
    }

    /// Draws as [`Random::below`] does, among more outcomes than a `usize` may hold.
    pub fn among(&mut self, count: u64) -> u64 {
        self.draw() % count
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
}
