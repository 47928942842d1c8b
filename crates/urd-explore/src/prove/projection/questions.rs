//! Which slots to project on. Any choice of them gives a true proof, and a good one finds it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use urd_engine::{Bound, Item, Read, SlotId};

use crate::prove::{
    fixed_point::{FixedPoint, Segment},
    preconditions::Precondition,
};

const MAX_SLOTS: usize = 16;

type Slots = BTreeSet<SlotId>;

pub(super) struct Questions<'a, 'm> {
    known: &'a FixedPoint<'m>,
    /// For each slot, the indices of the segments that write it.
    writers: FxHashMap<SlotId, Vec<usize>>,
}

impl<'a, 'm> Questions<'a, 'm> {
    pub(super) fn new(known: &'a FixedPoint<'m>) -> Self {
        let model = known.preconditions.model;
        let mut writers = FxHashMap::<_, Vec<_>>::default();
        for (index, segment) in known.segments.iter().enumerate() {
            let written =
                segment.effects.iter().filter_map(|effect| effect.writes(model, segment.bound));
            for slot in written.map(|write| write.slot) {
                writers.entry(slot).or_default().push(index);
            }
        }
        Self { known, writers }
    }

    /// Every segment that writes one of the slots, once. A proof needs all of them.
    pub(super) fn writers_of(&self, slots: &Slots) -> Vec<&'a Segment<'m>> {
        let indices: BTreeSet<_> =
            slots.iter().filter_map(|slot| self.writers.get(slot)).flatten().collect();
        indices.into_iter().map(|&index| &self.known.segments[index]).collect()
    }

    /// The items in question, by the slots that matter to them.
    pub(super) fn by_slots(
        &self,
        effort: u32,
        is_in_question: &dyn Fn(Item) -> bool,
    ) -> BTreeMap<Slots, Vec<Item>> {
        let mut questions = BTreeMap::<_, Vec<_>>::new();
        for item in Item::all(self.known.preconditions.model).filter(|&item| is_in_question(item)) {
            let slots = self.slots_for(item, effort);
            if (1..=MAX_SLOTS).contains(&slots.len()) {
                questions.entry(slots).or_default().push(item);
            }
        }
        questions
    }

    fn slots_for(&self, item: Item, effort: u32) -> Slots {
        let preconditions = self.known.preconditions;
        let mut slots = Slots::new();
        for bound in preconditions.bounds(item) {
            self.add_tested(&mut slots, &preconditions[item], bound);
        }
        for _ in 0..effort {
            let mut more = slots.clone();
            for segment in self.writers_of(&slots) {
                self.add_tested(&mut more, segment.preconditions, segment.bound);
            }
            if more.len() <= MAX_SLOTS {
                slots = more;
            }
        }
        slots
    }

    /// A hosted slot must not be chosen, since no segment tells what the game's code does to it.
    fn is_worth_following(&self, slot: SlotId) -> bool {
        self.known.possible.can_change(slot) && !self.known.preconditions.model.is_hosted_slot(slot)
    }

    /// Adds the slots that `preconditions` read, and that can change.
    fn add_tested(&self, slots: &mut Slots, preconditions: &[Precondition<'_>], bound: Bound) {
        for condition in preconditions.iter().flat_map(|precondition| precondition.gate) {
            condition.reads(self.known.preconditions.model, bound, &mut |read| match read {
                Read::Slot(slot) if self.is_worth_following(slot) => _ = slots.insert(slot),
                Read::Slot(_) | Read::Exhaustion(_) | Read::Visits(_) | Read::Variant(_) => {}
            });
        }
    }
}
