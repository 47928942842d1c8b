//! The values that each slot may ever hold, and whether a condition may hold among them.
//!
//! Each slot is known by itself, so any mixture of their values counts as possible. That allows states
//! that no game can have, which is the safe side for a proof of *never*.

mod effects;
mod places;

use std::{borrow::Cow, collections::BTreeSet};

use urd_engine::{
    Bound, Cell, ChoiceId, Condition, Counted, EntityId, Item, LocationId, Model, Owner, Read,
    SlotId,
    sets::{Span, States, ValueSet},
};

use super::{Moment, Precondition, Quantity, Truth};
use crate::items::ItemSet;

pub struct Possible<'m> {
    pub(super) model: &'m Model,
    /// The values of each slot.
    pub(super) values: Vec<ValueSet>,
    /// The items that may be reached.
    pub(super) items: ItemSet,
    /// Every value that a container can have.
    everywhere: BTreeSet<Cell>,
}

/// The states that may be at one moment, in the form in which the engine works out expressions.
struct StatesAt<'a> {
    possible: &'a Possible<'a>,
    moment: &'a dyn Moment,
}

impl States for StatesAt<'_> {
    fn model(&self) -> &Model {
        self.possible.model
    }

    fn values(&self, slot: SlotId) -> Cow<'_, ValueSet> {
        self.possible.values_at(slot, self.moment)
    }

    fn visits(&self, counted: Counted) -> ValueSet {
        let up_to = |most: u32| ValueSet::from(Span::whole(0, most.into()));
        let Counted::One(counter) = counted else { return up_to(u32::MAX) };
        if let Some(known) = self.moment.values(Quantity::Visits(counter)) {
            return known.into_owned();
        }
        let model = self.possible.model;
        let owner = model.counted_by(counter);
        if Item::of_owner(owner).is_some_and(|item| !self.possible.has(item)) {
            return up_to(0);
        }
        let is_one_shot = matches!(owner, Owner::Choice(id) if !model[id].is_sticky);
        up_to(if is_one_shot { 1 } else { u32::MAX })
    }

    fn may_come_out(&self, gate: &[Condition], bound: Bound, wanted: bool) -> bool {
        self.possible.may_meet(Precondition { gate, truth: Truth::of(wanted) }, bound, self.moment)
    }
}

impl<'m> Possible<'m> {
    /// Only what is so before the start is possible in this one.
    pub(super) fn new(model: &'m Model) -> Self {
        let values = model.initial.cells.iter().copied().map(ValueSet::of).collect();
        let mut everywhere = BTreeSet::from([Cell::Unset, Cell::Destroyed]);
        everywhere.extend(LocationId::all(model).map(Cell::Location));
        everywhere.extend(EntityId::all(model).map(Cell::Entity));
        Self { model, values, items: ItemSet::new(model), everywhere }
    }

    pub(super) fn has(&self, item: Item) -> bool {
        self.items.contains(self.model, item)
    }

    pub(super) fn can_change(&self, slot: SlotId) -> bool {
        self.values[slot.index()].can_change()
    }

    pub(super) fn values_at<'a>(
        &'a self,
        slot: SlotId,
        moment: &'a dyn Moment,
    ) -> Cow<'a, ValueSet> {
        moment.values(Quantity::Slot(slot)).unwrap_or(Cow::Borrowed(&self.values[slot.index()]))
    }

    pub(super) fn may_meet_all(
        &self,
        preconditions: &[Precondition<'_>],
        bound: Bound,
        moment: &dyn Moment,
    ) -> bool {
        preconditions.iter().all(|&precondition| self.may_meet(precondition, bound, moment))
    }

    pub fn may_meet(
        &self,
        Precondition { gate, truth }: Precondition<'_>,
        bound: Bound,
        moment: &dyn Moment,
    ) -> bool {
        let may_come_out_so = |condition| self.may_come_out(condition, truth, bound, moment);
        match truth {
            Truth::Holds => gate.iter().all(may_come_out_so),
            Truth::Fails => gate.iter().any(may_come_out_so),
        }
    }

    fn may_come_out(
        &self,
        condition: &Condition,
        truth: Truth,
        bound: Bound,
        moment: &dyn Moment,
    ) -> bool {
        match condition {
            Condition::Compare { left, op, right }
                if let Some(lead) =
                    Quantity::lead(left, right).and_then(|lead| moment.values(lead)) =>
            {
                let mut orderings = lead.amounts().orderings(Span::whole(0, 0));
                orderings.any(|ordering| Truth::of(op.accepts(ordering)) == truth)
            }
            Condition::Compare { left, op, right } => {
                let states = StatesAt { possible: self, moment };
                match (left.outcomes(&states, bound), right.outcomes(&states, bound)) {
                    (Some(left), Some(right)) => {
                        left.may_compare(self.model, *op, &right, truth == Truth::Holds)
                    }
                    // The bound entity lacks a property.
                    (None, _) | (_, None) => truth == Truth::Fails,
                }
            }
            Condition::Any(gates) => {
                let may_meet =
                    |gate: &[Condition]| self.may_meet(Precondition { gate, truth }, bound, moment);
                match truth {
                    Truth::Holds => gates.iter().any(|gate| may_meet(gate)),
                    Truth::Fails => gates.iter().all(|gate| may_meet(gate)),
                }
            }
            Condition::Not(gate) => {
                self.may_meet(Precondition { gate, truth: truth.opposite() }, bound, moment)
            }
            Condition::Exhausted(section) => {
                truth == Truth::Fails
                    || self.may_run_out(&self.model[*section].body.choices, None, moment)
            }
        }
    }

    /// Whether a menu may have no choice to offer.
    pub(super) fn may_run_out(
        &self,
        choices: &[ChoiceId],
        bound: Bound,
        moment: &dyn Moment,
    ) -> bool {
        choices.iter().all(|&id| {
            self.may_be_used(id, moment)
                || !self.has_only_gate(id, bound)
                || self.may_meet(Precondition::fails(&self.model[id].body.gate), None, moment)
        })
    }

    pub(super) fn may_be_used(&self, id: ChoiceId, moment: &dyn Moment) -> bool {
        let count = Item::Choice(id)
            .counter(self.model)
            .and_then(|counter| moment.values(Quantity::Visits(counter)));
        !self.model[id].is_sticky
            && self.has(Item::Choice(id))
            && count.is_none_or(|count| count.amounts() != Span::whole(0, 0))
    }

    /// Whether a choice that is not used up is offered whenever its gate holds, and that gate can be followed.
    pub(super) fn has_only_gate(&self, id: ChoiceId, bound: Bound) -> bool {
        let choice = &self.model[id];
        choice.target.is_none() && bound.is_none() && !self.tests_exhaustion(&choice.body.gate)
    }

    /// Such a gate is taken to be able to fail, since sections may test each other in a circle.
    fn tests_exhaustion(&self, gate: &[Condition]) -> bool {
        let mut found = false;
        for condition in gate {
            condition
                .reads(self.model, None, &mut |read| found |= matches!(read, Read::Exhaustion(_)));
        }
        found
    }
}
