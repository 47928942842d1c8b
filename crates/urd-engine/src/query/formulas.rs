//! The value of a formula, and what it reads to find that out.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, Number, Value};

use super::{Query, Read};
use crate::{
    cell::{Cell, Kind},
    formula::{Amount, Bound, Counted, Formula, Relation, Term},
    ids::SlotId,
    model::{Model, Owner},
};

/// A value on its way from a formula to where it is used.
#[derive(Clone, Copy)]
pub(crate) struct Held {
    pub(crate) cell: Cell,
    /// The slot that it comes from, if it is that of one property.
    pub(crate) source: Option<SlotId>,
}

impl Query<'_> {
    /// Nothing if the bound entity lacks the property. `draw` gives one of `0..count`.
    pub(crate) fn evaluate(
        &self,
        formula: &Formula,
        bound: Bound,
        draw: &mut dyn FnMut(u64) -> u64,
    ) -> Option<Held> {
        let cell = match formula {
            Formula::Operand(operand) => self.operand(*operand, bound),
            Formula::Property(access) => {
                let (slot, ()) = access.slot(self.model, bound)?;
                return Some(Held { cell: self.state.get(slot), source: Some(slot) });
            }
            Formula::Sum(terms) => self.sum(terms, bound, draw)?.into(),
        };
        Some(Held { cell, source: None })
    }

    fn sum(
        &self,
        terms: &[Term],
        bound: Bound,
        draw: &mut dyn FnMut(u64) -> u64,
    ) -> Option<Number> {
        let mut total = Number::Integer(0);
        for Term { is_minus, amount } in terms {
            let amount = match *amount {
                Amount::Fixed(number) => number,
                Amount::Property(ref access) => {
                    self.state.get(access.slot(self.model, bound)?.0).amount()
                }
                Amount::Visits(counted) => Number::Integer(self.visits(counted).into()),
                Amount::Random { low, count: 1 } => Number::Integer(low),
                Amount::Random { low, count } => {
                    Number::Integer(low.saturating_add_unsigned(draw(count)))
                }
            };
            total = if *is_minus { total.minus(amount) } else { total.plus(amount) };
        }
        Some(total)
    }

    pub fn visits(&self, counted: Counted) -> u32 {
        let counter = match counted {
            Counted::One(counter) => Some(counter),
            Counted::Here => {
                let here = self.state.location_of(self.model, self.model.player());
                here.and_then(|location| self.model.counter(Owner::Location(location)))
            }
        };
        counter.map_or(0, |counter| self.state.visits[counter.index()])
    }

    /// One side of a comparison, as a host would see it.
    pub fn side(&self, formula: &Formula, bound: Bound) -> Option<Value> {
        Some(self.value_of(self.evaluate(formula, bound, &mut |_| 0)?))
    }

    pub(crate) fn value_of(&self, held: Held) -> Value {
        match held.source {
            Some(slot) => self.state.value(self.model, slot),
            None => self.model.value(held.cell),
        }
    }

    pub(super) fn relates(&self, Relation { left, op, right }: &Relation, bound: Bound) -> bool {
        let [Some(left), Some(right)] =
            [left, right].map(|side| self.evaluate(side, bound, &mut |_| 0))
        else {
            return false;
        };
        if left.cell == Cell::Own && right.cell == Cell::Own && !op.is_ordering() {
            return (self.value_of(left) == self.value_of(right)) == (*op == CompareOp::Eq);
        }
        let kind = |held: Held| held.source.map_or(&Kind::Loose, |slot| self.model.kind(slot));
        self.model.relates((kind(left), left.cell), *op, (kind(right), right.cell))
    }
}

impl Model {
    /// Whether two values pass a comparison, each with the kind of property that holds it.
    pub fn relates(&self, left: (&Kind, Cell), op: CompareOp, right: (&Kind, Cell)) -> bool {
        match (left, right) {
            ((Kind::Loose, Cell::Unset), (Kind::Loose, Cell::Unset)) => {
                op.accepts(std::cmp::Ordering::Equal)
            }
            ((_, other), (Kind::Loose, Cell::Unset)) => {
                Kind::Loose.passes(Cell::Unset, op.mirrored(), other)
            }
            // An undeclared player holds an entity by its name.
            ((Kind::Loose, name), (_, entity @ Cell::Entity(_)))
            | ((_, entity @ Cell::Entity(_)), (Kind::Loose, name)) => {
                (self.value(name) == self.value(entity)) == (op == CompareOp::Eq)
            }
            ((kind, own), (_, other)) => kind.passes(own, op, other),
        }
    }
}

impl Formula {
    /// How many steps it counts as.
    pub(crate) fn cost(&self) -> usize {
        match self {
            Self::Operand(_) | Self::Property(_) => 1,
            Self::Sum(terms) => terms.len(),
        }
    }

    pub fn reads(&self, model: &Model, bound: Bound, visit: &mut impl FnMut(Read)) {
        match self {
            Self::Operand(operand) => operand.reads(model, visit),
            Self::Property(access) => {
                if let Some((slot, ())) = access.slot(model, bound) {
                    visit(Read::Slot(slot));
                }
            }
            Self::Sum(terms) => {
                for term in terms {
                    term.amount.reads(model, bound, visit);
                }
            }
        }
    }
}

impl Amount {
    fn reads(&self, model: &Model, bound: Bound, visit: &mut impl FnMut(Read)) {
        match self {
            Self::Property(access) => {
                if let Some((slot, ())) = access.slot(model, bound) {
                    visit(Read::Slot(slot));
                }
            }
            Self::Visits(counted) => visit(Read::Visits(*counted)),
            Self::Fixed(_) | Self::Random { .. } => {}
        }
    }
}
