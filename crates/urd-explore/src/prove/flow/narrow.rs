//! What a gate that has come out one way says of the quantities that it reads.

use std::borrow::Cow;

use urd_engine::{Bound, Cell, Condition, sets::ValueSet};

use super::{Flow, facts::Facts};
use crate::prove::{Moment, Precondition, Quantity, control::PlayerPlace};

/// The facts of a node, with what else is known there.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    flow: &'a Flow<'a, 'a>,
    facts: &'a Facts,
    /// The player's container, and what it holds.
    player: Option<(Quantity, Cell)>,
    /// What to take in place of one quantity's facts.
    assumed: Option<(Quantity, &'a ValueSet)>,
}

impl Moment for View<'_> {
    fn values(&self, quantity: Quantity) -> Option<Cow<'_, ValueSet>> {
        match (self.assumed, self.player) {
            (Some((own, values)), _) if own == quantity => Some(Cow::Borrowed(values)),
            (_, Some((own, cell))) if own == quantity => Some(Cow::Owned(ValueSet::of(cell))),
            _ => Some(Cow::Borrowed(self.facts.get(self.flow.followed.get_index_of(&quantity)?))),
        }
    }
}

impl Flow<'_, '_> {
    pub(super) fn view<'v>(&'v self, facts: &'v Facts, place: PlayerPlace) -> View<'v> {
        let model = self.known.preconditions.model;
        let here = match place {
            PlayerPlace::In(location) if !self.known.possible.may_be_held(model.player()) => {
                Some(Cell::Location(location))
            }
            PlayerPlace::Destroyed => Some(Cell::Destroyed),
            PlayerPlace::In(_) | PlayerPlace::Unknown => None,
        };
        let container = Quantity::Slot(model[model.player()].container);
        View { flow: self, facts, player: here.map(|cell| (container, cell)), assumed: None }
    }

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
        let mut facts = facts.clone();
        for index in self.read_in(precondition.gate, bound) {
            let old = facts.get(index);
            let view = self.view(&facts, place);
            let may_pass = |values: ValueSet| {
                let assumed = Some((self.followed[index], &values));
                possible.may_meet(precondition, bound, &View { assumed, ..view })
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

    /// The index of each followed quantity that a gate reads.
    fn read_in(&self, gate: &[Condition], bound: Bound) -> Vec<usize> {
        let mut read = Vec::new();
        Quantity::each_in(gate, self.known.preconditions.model, bound, &mut |quantity| {
            read.extend(self.followed.get_index_of(&quantity));
        });
        read.sort_unstable();
        read.dedup();
        read
    }
}
