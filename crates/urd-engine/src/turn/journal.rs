//! What a turn has changed, so that it can be taken back without a copy of the whole state.

use crate::{
    cell::Cell,
    ids::{ChoiceId, SlotId},
    state::{Position, State},
};

#[derive(Clone, Debug, Default)]
pub struct Journal {
    position: Position,
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
enum Entry {
    /// With what it held before.
    Cell(SlotId, Cell),
    Own(SlotId, Option<String>),
    Used(ChoiceId),
    Revealed(SlotId),
}

impl Journal {
    /// Each write to a slot, in order, with what the slot held before it.
    pub fn cells(&self) -> impl Iterator<Item = (SlotId, Cell)> {
        self.entries.iter().filter_map(|it| {
            if let Entry::Cell(slot, old) = *it { Some((slot, old)) } else { None }
        })
    }

    /// The one-shot choice that the turn used up.
    pub fn used(&self) -> Option<ChoiceId> {
        self.entries
            .iter()
            .find_map(|it| if let Entry::Used(choice) = *it { Some(choice) } else { None })
    }
    pub(crate) fn begin(&mut self, state: &State) {
        self.position = state.position;
        self.entries.clear();
    }

    #[inline]
    pub(crate) fn set(&mut self, state: &mut State, slot: SlotId, cell: Cell) {
        let old = std::mem::replace(&mut state.cells[slot.index()], cell);
        self.entries.push(Entry::Cell(slot, old));
        if old == Cell::Own {
            self.entries.push(Entry::Own(slot, state.own.remove(&slot)));
        }
    }

    /// Gives a slot that was just set to [`Cell::Own`] its value.
    pub(crate) fn set_own(&mut self, state: &mut State, slot: SlotId, json: String) {
        self.entries.push(Entry::Own(slot, state.own.insert(slot, json)));
    }

    pub(super) fn use_choice(&mut self, state: &mut State, choice: ChoiceId) {
        if state.used.set(choice.index(), true) {
            self.entries.push(Entry::Used(choice));
        }
    }

    /// Returns whether it was not revealed before.
    pub(super) fn reveal(&mut self, state: &mut State, slot: SlotId) -> bool {
        let is_new = state.revealed.set(slot.index(), true);
        self.entries.extend(is_new.then_some(Entry::Revealed(slot)));
        is_new
    }

    pub(crate) fn roll_back(&mut self, state: &mut State) {
        state.position = self.position;
        for entry in self.entries.drain(..).rev() {
            match entry {
                Entry::Cell(slot, old) => state.cells[slot.index()] = old,
                Entry::Own(slot, Some(old)) => _ = state.own.insert(slot, old),
                Entry::Own(slot, None) => _ = state.own.remove(&slot),
                Entry::Used(choice) => _ = state.used.set(choice.index(), false),
                Entry::Revealed(slot) => _ = state.revealed.set(slot.index(), false),
            }
        }
    }
}
