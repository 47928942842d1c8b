//! Which slots to project on. Any choice of them gives a true proof, and a good one finds it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use urd_engine::{Bound, Read, SlotId};

use crate::{
    explore::prove::{
        demands::Demand,
        fixed_point::{FixedPoint, Segment},
    },
    items::Item,
};

const MAX_SLOTS: usize = 16;

type Slots = BTreeSet<SlotId>;

pub(super) struct Questions<'a, 'm> {
    known: &'a FixedPoint<'m>,
    /// Indices into the segments.
    writers: FxHashMap<SlotId, Vec<usize>>,
}

impl<'a, 'm> Questions<'a, 'm> {
    pub(super) fn new(known: &'a FixedPoint<'m>) -> Self {
        let model = known.demands.model;
        let mut writers = FxHashMap::<_, Vec<_>>::default();
        for (index, segment) in known.segments.iter().enumerate() {
            let written =
                segment.effects.iter().filter_map(|effect| effect.writes(model, segment.bound));
            let arrival = segment.arrival.map(|_| model[model.player()].container);
            for slot in written.map(|write| write.slot).chain(arrival) {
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
        for item in Item::all(self.known.demands.model).filter(|&item| is_in_question(item)) {
            let slots = self.slots_for(item, effort);
            if (1..=MAX_SLOTS).contains(&slots.len()) {
                questions.entry(slots).or_default().push(item);
            }
        }
        questions
    }

    fn slots_for(&self, item: Item, effort: u32) -> Slots {
        let (demands, mut slots) = (self.known.demands, Slots::new());
        for bound in demands.bounds(item) {
            self.add_tested(&mut slots, &demands[item], bound);
        }
        for _ in 0..effort {
            let mut more = slots.clone();
            for segment in self.writers_of(&slots) {
                self.add_tested(&mut more, segment.demands, segment.bound);
            }
            if more.len() <= MAX_SLOTS {
                slots = more;
            }
        }
        slots
    }

    /// No segment tells what the game's code does to a hosted one.
    fn is_worth_following(&self, slot: SlotId) -> bool {
        self.known.possible.can_change(slot) && !self.known.demands.model.is_hosted_slot(slot)
    }

    /// Adds the slots that `demands` read, and that can change.
    fn add_tested(&self, slots: &mut Slots, demands: &[Demand<'_>], bound: Bound) {
        for condition in demands.iter().flat_map(|demand| demand.gate) {
            condition.reads(self.known.demands.model, bound, &mut |read| match read {
                Read::Slot(slot) if self.is_worth_following(slot) => _ = slots.insert(slot),
                Read::Slot(_) | Read::Exhaustion(_) | Read::Visits(_) => {}
            });
        }
    }
}
