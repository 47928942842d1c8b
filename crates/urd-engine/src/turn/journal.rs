//! What a turn has changed, so that it can be taken back without a copy of the whole state.

use crate::{
    Bits, Model,
    cell::Cell,
    ids::{ChoiceId, CounterId, SlotId, VariantId},
    pause::Pause,
    state::{Answer, Frame, Position, State, VariantMemory},
    variants::PickedVariant,
};

#[derive(Clone, Debug, Default)]
pub struct Journal {
    position: Position,
    entries: Vec<Undo>,
    /// The slots that were given the value that they had.
    confirmed: Vec<SlotId>,
    /// The calls that were open before the turn, if it has made or ended one.
    calls: Option<Vec<Frame>>,
    /// The menu's answers before the turn, if it has changed them.
    menu_answers: Option<Vec<Answer>>,
    /// The pause that the turn has gone on from.
    pub(crate) pause: Option<Box<Pause>>,
}

#[derive(Clone, Debug)]
enum Undo {
    /// A slot was written. This has what it held before.
    Cell(SlotId, Cell),
    Own(SlotId, Option<String>),
    Used(ChoiceId),
    Revealed(SlotId),
    Visit(CounterId),
    /// The memory of a variant has changed. This has what it was before.
    Variant(VariantId, VariantMemory),
}

impl Journal {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.entries.len() + self.confirmed.len()
    }

    /// Keeps only the first change to each slot and each variant, which is all that it takes to roll back.
    #[cold]
    pub(super) fn compact(&mut self, model: &Model) {
        let mut seen = Bits::new(model.slots.len());
        self.entries
            .retain(|entry| !matches!(entry, Undo::Cell(slot, _) if !seen.set(slot.index(), true)));
        let mut seen_variants = Bits::new(model.variants.len());
        self.entries.retain(
            |entry| !matches!(entry, Undo::Variant(id, _) if !seen_variants.set(id.index(), true)),
        );
        self.confirmed.retain(|slot| seen.set(slot.index(), true));
    }

    /// How much memory it holds.
    pub fn bytes(&self) -> usize {
        let texts = self
            .entries
            .iter()
            .map(|entry| if let Undo::Own(_, Some(text)) = entry { text.len() } else { 0 });
        self.entries.capacity() * size_of::<Undo>()
            + self.confirmed.capacity() * size_of::<SlotId>()
            + self.calls.as_deref().map_or(0, size_of_val)
            + self.menu_answers.as_deref().map_or(0, size_of_val)
            + self.pause.as_deref().map_or(0, size_of_val)
            + texts.sum::<usize>()
    }

    /// Each write to a slot, in order, with what the slot held before it.
    pub fn cells(&self) -> impl Iterator<Item = (SlotId, Cell)> {
        self.entries.iter().filter_map(|entry| match *entry {
            Undo::Cell(slot, old) => Some((slot, old)),
            _ => None,
        })
    }

    /// Each count that the turn raised, as often as it did.
    pub fn visits(&self) -> impl Iterator<Item = CounterId> {
        self.entries.iter().filter_map(|entry| match *entry {
            Undo::Visit(counter) => Some(counter),
            _ => None,
        })
    }

    /// Each change to the memory of a variant, in order, with what that was before it.
    pub fn variants(&self) -> impl Iterator<Item = (VariantId, VariantMemory)> {
        self.entries.iter().filter_map(|entry| match *entry {
            Undo::Variant(variant, old) => Some((variant, old)),
            _ => None,
        })
    }

    /// The one-shot choice that the turn used up.
    pub fn used(&self) -> Option<ChoiceId> {
        self.entries.iter().find_map(|entry| match *entry {
            Undo::Used(choice) => Some(choice),
            _ => None,
        })
    }

    /// Each slot that the turn gave a value, new or not.
    pub(crate) fn written(&self) -> impl Iterator<Item = SlotId> {
        self.cells().map(|(slot, _)| slot).chain(self.confirmed.iter().copied())
    }

    pub(crate) fn confirm(&mut self, slot: SlotId) {
        self.confirmed.push(slot);
    }

    pub(crate) fn begin(&mut self, state: &State) {
        self.position = state.position;
        self.entries.clear();
        self.confirmed.clear();
        self.calls = None;
        self.menu_answers = None;
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, state: &mut State, slot: SlotId, cell: Cell) {
        let old = std::mem::replace(&mut state.cells[slot.index()], cell);
        self.entries.push(Undo::Cell(slot, old));
        if old == Cell::Own {
            self.remove_own(state, slot);
        }
    }

    /// Forgets the text or the list that a slot held, and keeps it for a roll-back.
    #[cold]
    fn remove_own(&mut self, state: &mut State, slot: SlotId) {
        self.entries.push(Undo::Own(slot, state.own.remove(slot)));
    }

    /// Gives a slot that was just set to [`Cell::Own`] its value.
    pub(crate) fn set_own(&mut self, state: &mut State, slot: SlotId, json: String) {
        self.entries.push(Undo::Own(slot, state.own.insert(slot, json)));
    }

    #[inline]
    pub(super) fn visit(&mut self, state: &mut State, counter: CounterId) {
        let count = &mut state.visits[counter.index()];
        if *count < u32::MAX {
            *count += 1;
            self.entries.push(Undo::Visit(counter));
        }
    }

    pub(super) fn use_choice(&mut self, state: &mut State, choice: ChoiceId) {
        if state.used.set(choice.index(), true) {
            self.entries.push(Undo::Used(choice));
        }
    }

    /// Notes that a variant has played.
    pub(super) fn remember(&mut self, state: &mut State, picked: PickedVariant) {
        for variant in picked.set().remembered() {
            let memory = &mut state.variants[variant.index()];
            let new = picked.memory_after(variant, *memory);
            if new != *memory {
                self.entries.push(Undo::Variant(variant, std::mem::replace(memory, new)));
            }
        }
    }

    pub(super) fn push_call(&mut self, state: &mut State, frame: Frame) {
        self.calls.get_or_insert_with(|| state.calls.clone());
        state.calls.push(frame);
    }

    pub(super) fn pop_call(&mut self, state: &mut State) -> Option<Frame> {
        if state.calls.is_empty() {
            return None;
        }
        self.calls.get_or_insert_with(|| state.calls.clone());
        state.calls.pop()
    }

    pub(super) fn keep_answer(&mut self, state: &mut State, answer: Answer) {
        self.menu_answers.get_or_insert_with(|| state.menu_answers.clone());
        state.menu_answers.push(answer);
    }

    #[cold]
    pub(super) fn forget_answers(&mut self, state: &mut State) {
        let forgotten = std::mem::take(&mut state.menu_answers);
        self.menu_answers.get_or_insert(forgotten);
    }

    /// Returns whether it was not revealed before.
    pub(super) fn reveal(&mut self, state: &mut State, slot: SlotId) -> bool {
        let is_new = state.revealed.set(slot.index(), true);
        if is_new {
            self.entries.push(Undo::Revealed(slot));
        }
        is_new
    }

    pub(crate) fn roll_back(&mut self, state: &mut State) {
        state.position = self.position;
        if let Some(calls) = self.calls.take() {
            state.calls = calls;
        }
        if let Some(answers) = self.menu_answers.take() {
            state.menu_answers = answers;
        }
        for entry in self.entries.drain(..).rev() {
            match entry {
                Undo::Cell(slot, old) => state.cells[slot.index()] = old,
                Undo::Own(slot, Some(old)) => _ = state.own.insert(slot, old),
                Undo::Own(slot, None) => _ = state.own.remove(slot),
                Undo::Used(choice) => _ = state.used.set(choice.index(), false),
                Undo::Visit(counter) => state.visits[counter.index()] -= 1,
                Undo::Variant(variant, old) => state.variants[variant.index()] = old,
                Undo::Revealed(slot) => _ = state.revealed.set(slot.index(), false),
            }
        }
    }
}
