//! Whether a condition holds, and what it reads to find that out.
//!
//! A search may leave out of a state whatever nothing reads. So each arm that evaluates has its twin
//! here that tells what it reads, and neither has a catch-all.
#![deny(clippy::wildcard_enum_match_arm)]

use super::Query;
use crate::{
    cell::Cell,
    error::PlayError,
    formula::{Access, Bound, Counted, Operand},
    ids::{SectionId, SlotId},
    logic::{Condition, Gate},
    model::Model,
};

/// A part of a state that is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Read {
    Slot(SlotId),
    /// Which of the section's choices are used, and all that their gates read.
    Exhaustion(SectionId),
    Visits(Counted),
}

impl Query<'_> {
    #[inline]
    pub fn holds(&mut self, gate: &[Condition], bound: Bound) -> Result<bool, PlayError> {
        for condition in gate {
            self.spend()?;
            if !self.condition(condition, bound)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn condition(&mut self, condition: &Condition, bound: Bound) -> Result<bool, PlayError> {
        match condition {
            Condition::Compare { access, op } => {
                Ok(access.slot(self.model, bound).is_some_and(|(slot, &operand)| {
                    self.model.kind(slot).passes(
                        self.state.get(slot),
                        *op,
                        self.operand(operand, bound),
                    )
                }))
            }
            Condition::Exhausted(section) => self.is_exhausted(*section),
            Condition::Any(gates) => self.nested(gates, bound),
            Condition::Not(gate) => Ok(!self.nested(std::slice::from_ref(gate), bound)?),
            Condition::Relation(relation) => {
                self.budget.spend_more(relation.right.cost());
                Ok(self.relates(relation, bound))
            }
        }
    }

    /// Whether one of the gates holds.
    fn nested(&mut self, gates: &[Gate], bound: Bound) -> Result<bool, PlayError> {
        self.open_anys += 1;
        self.check_nesting()?;
        let holds = self.any_holds(gates, bound)?;
        self.open_anys -= 1;
        Ok(holds)
    }

    fn any_holds(&mut self, gates: &[Gate], bound: Bound) -> Result<bool, PlayError> {
        for gate in gates {
            if self.holds(gate, bound)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    pub fn operand(&self, operand: Operand, bound: Bound) -> Cell {
        match operand {
            Operand::Fixed(cell) => cell,
            Operand::Bound => bound.map_or(Cell::Unset, Cell::Entity),
            Operand::Here => self.state.container(self.model, self.model.player()),
        }
    }
}

impl Condition {
    pub fn reads(&self, model: &Model, bound: Bound, visit: &mut impl FnMut(Read)) {
        match self {
            Self::Compare { access, .. } => {
                if let Some((slot, operand)) = access.slot(model, bound) {
                    visit(Read::Slot(slot));
                    operand.reads(model, visit);
                }
            }
            Self::Exhausted(section) => visit(Read::Exhaustion(*section)),
            Self::Any(gates) => {
                for condition in gates.iter().flatten() {
                    condition.reads(model, bound, visit);
                }
            }
            Self::Not(gate) => {
                for condition in gate {
                    condition.reads(model, bound, visit);
                }
            }
            Self::Relation(relation) => {
                relation.left.reads(model, bound, visit);
                relation.right.reads(model, bound, visit);
            }
        }
    }
}

impl Operand {
    pub(crate) fn reads(self, model: &Model, visit: &mut impl FnMut(Read)) {
        match self {
            Self::Fixed(_) | Self::Bound => {}
            Self::Here => visit(Read::Slot(model[model.player()].container)),
        }
    }

    /// Its value, if that is the same in every state.
    pub fn fixed(self, bound: Bound) -> Option<Cell> {
        match self {
            Self::Fixed(cell) => Some(cell),
            Self::Bound => Some(bound.map_or(Cell::Unset, Cell::Entity)),
            Self::Here => None,
        }
    }
}

impl<T> Access<T> {
    /// Nothing if the bound entity lacks the property.
    #[inline]
    pub fn slot(&self, model: &Model, bound: Bound) -> Option<(SlotId, &T)> {
        match self {
            Self::Fixed(slot, with) => Some((*slot, with)),
            Self::Bound(by_type) => {
                let entity = &model[bound?];
                let own = &by_type[by_type.binary_search_by_key(&entity.ty, |it| it.ty).ok()?];
                Some((SlotId(entity.container.0 + own.offset), &own.with))
            }
        }
    }
}
