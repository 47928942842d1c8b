//! All that may ever be so, and whether a condition may hold in it.

mod effects;
mod formulas;
mod places;

use std::{borrow::Cow, collections::BTreeSet};

use urd_engine::{
    Bound, Cell, ChoiceId, Condition, EntityId, LocationId, Model, Operand, Read, SlotId,
};

pub(super) use self::formulas::Outcomes;
use super::{Demand, Truth, values::ValueSet};
use crate::items::{Item, ItemSet};

/// What is known of some slots at one moment. Any other may hold all that it ever may.
pub trait Moment {
    fn values(&self, slot: SlotId) -> Option<Cow<'_, ValueSet>>;
}

/// Nothing is known of it.
pub struct AnyMoment;

impl Moment for AnyMoment {
    fn values(&self, _: SlotId) -> Option<Cow<'_, ValueSet>> {
        None
    }
}

/// It knows each slot by itself, so it allows any mixture of their values.
pub struct Possible<'m> {
    pub(super) model: &'m Model,
    /// By slot.
    pub(super) values: Vec<ValueSet>,
    pub(super) items: ItemSet,
    /// What an open container may hold.
    everywhere: BTreeSet<Cell>,
}

impl<'m> Possible<'m> {
    /// What is so before the start.
    pub(super) fn new(model: &'m Model) -> Self {
        let values = model.initial.cells.iter().copied().map(ValueSet::of).collect();
        let places = LocationId::all(model)
            .map(Cell::Location)
            .chain(EntityId::all(model).map(Cell::Entity));
        let everywhere = places.chain([Cell::Unset, Cell::Destroyed]).collect();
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
        moment.values(slot).unwrap_or(Cow::Borrowed(&self.values[slot.index()]))
    }

    pub(super) fn may_meet_all(
        &self,
        demands: &[Demand<'_>],
        bound: Bound,
        moment: &dyn Moment,
    ) -> bool {
        demands.iter().all(|&demand| self.may_meet(demand, bound, moment))
    }

    pub fn may_meet(
        &self,
        Demand { gate, truth }: Demand<'_>,
        bound: Bound,
        moment: &dyn Moment,
    ) -> bool {
        let may_be = |condition| self.may_be(condition, truth, bound, moment);
        match truth {
            Truth::Holds => gate.iter().all(may_be),
            Truth::Fails => gate.iter().any(may_be),
        }
    }

    fn may_be(
        &self,
        condition: &Condition,
        truth: Truth,
        bound: Bound,
        moment: &dyn Moment,
    ) -> bool {
        match condition {
            Condition::Compare { access, op } => {
                let Some((slot, &operand)) = access.slot(self.model, bound) else {
                    return truth == Truth::Fails;
                };
                let (kind, own) = (self.model.kind(slot), self.values_at(slot, moment));
                let gives = |other| {
                    own.samples(other).any(|own| Truth::of(kind.passes(own, *op, other)) == truth)
                };
                own.is_open || self.operands(operand, bound, moment).into_iter().any(gives)
            }
            Condition::Any(gates) => {
                let mut demands = gates.iter().map(|gate| Demand { gate, truth });
                match truth {
                    Truth::Holds => demands.any(|demand| self.may_meet(demand, bound, moment)),
                    Truth::Fails => demands.all(|demand| self.may_meet(demand, bound, moment)),
                }
            }
            Condition::Not(gate) => {
                self.may_meet(Demand { gate, truth: truth.opposite() }, bound, moment)
            }
            Condition::Relation(relation) => self.may_relate(relation, truth, bound, moment),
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
            let choice = &self.model[id];
            let may_be_used = !choice.is_sticky && self.has(Item::Choice(id));
            // A target may be destroyed, or not at hand.
            may_be_used
                || choice.target.is_some()
                || bound.is_some()
                || self.tests_exhaustion(&choice.body.gate)
                || self.may_meet(Demand::fails(&choice.body.gate), None, moment)
        })
    }

    /// Such a gate is not looked into, since sections may test each other in a circle.
    fn tests_exhaustion(&self, gate: &[Condition]) -> bool {
        let mut found = false;
        for condition in gate {
            condition
                .reads(self.model, None, &mut |read| found |= matches!(read, Read::Exhaustion(_)));
        }
        found
    }

    /// Each value that an operand may have.
    pub(super) fn operands(
        &self,
        operand: Operand,
        bound: Bound,
        moment: &dyn Moment,
    ) -> Vec<Cell> {
        match operand {
            Operand::Fixed(_) | Operand::Bound => Vec::from_iter(operand.fixed(bound)),
            Operand::Here => self.containers(self.model.player(), moment).iter().copied().collect(),
        }
    }
}
