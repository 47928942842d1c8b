//! What a gate that has come out one way says of the slots that it reads.

use urd_engine::{Bound, Read, sets::ValueSet};

use super::{Facts, Flow, View};
use crate::prove::{Precondition, control::PlayerPlace};

impl Flow<'_, '_> {
    /// Leaves out the values with which the precondition is not met. Returns `None` if that is all of them.
    pub(super) fn narrowed(
        &self,
        facts: &Facts,
        place: PlayerPlace,
        precondition: Precondition<'_>,
        bound: Bound,
    ) -> Option<Facts> {
        let possible = &self.known.possible;
        if !possible.may_meet(precondition, bound, &self.view(facts, place)) {
            return None;
        }
        let mut read = Vec::new();
        for condition in precondition.gate {
            condition.reads(possible.model, bound, &mut |what| {
                if let Read::Slot(slot) = what {
                    read.extend(self.slots.binary_search(&slot).ok());
                }
            });
        }
        read.sort_unstable();
        read.dedup();

        let mut facts = facts.clone();
        for index in read {
            let slot = self.slots[index];
            let old = facts.get(index);
            let view = self.view(&facts, place);
            let may_pass = |values: ValueSet| {
                possible.may_meet(
                    precondition,
                    bound,
                    &View { assumed: Some((slot, &values)), ..view },
                )
            };
            let left = ValueSet {
                cells: old
                    .cells
                    .iter()
                    .copied()
                    .filter(|&cell| may_pass(ValueSet::of(cell)))
                    .collect(),
                span: old.span.and_then(|span| span.trimmed(|part| may_pass(part.into()))),
                is_open: old.is_open,
            };
            if left.is_empty() {
                return None;
            }
            facts = facts.with(index, left);
        }
        Some(facts)
    }
}
