//! The twin of `query/evaluate.rs`, for sets of values.
#![deny(clippy::wildcard_enum_match_arm)]

use std::borrow::Cow;

use urd_schema::{ArithmeticOp, CompareOp, Function};

use super::{Span, ValueSet};
use crate::{
    cell::{Cell, Kind},
    expr::{Bound, Condition, Counted, Expr},
    ids::SlotId,
    model::Model,
};

/// Arithmetic on two lists gives a list if that has at most this many values, and else a span.
const MAX_LISTED_RESULTS: usize = 64;

/// All states in which each slot and each count has one of the values that this allows it.
pub trait States {
    fn model(&self) -> &Model;

    fn values(&self, slot: SlotId) -> Cow<'_, ValueSet>;

    fn visits(&self, counted: Counted) -> ValueSet;

    /// Whether the gate may come out as `wanted`.
    fn may_come_out(&self, gate: &[Condition], bound: Bound, wanted: bool) -> bool;
}

/// The values that an expression may have.
pub struct Outcomes<'a> {
    pub values: Cow<'a, ValueSet>,
    /// The kind of the property that holds them, if the expression is one property.
    kind: Option<&'a Kind>,
}

/// What a property may hold after it has been given the value of an expression.
pub struct Assigned {
    pub values: ValueSet,
    /// Its type may not take that value, and then it keeps its old one.
    pub may_be_refused: bool,
}

impl Expr {
    /// There are none if the expression names a property that the bound entity lacks.
    pub fn outcomes<'a>(&self, states: &'a dyn States, bound: Bound) -> Option<Outcomes<'a>> {
        let model = states.model();
        let values = match *self {
            Self::Constant(_) | Self::Bound => ValueSet::of(self.fixed(model, bound)?),
            Self::Property(ref access) => {
                let slot = access.slot(model, bound)?;
                return Some(Outcomes {
                    values: states.values(slot),
                    kind: Some(model.kind(slot)),
                });
            }
            Self::Visits(counted) => states.visits(counted),
            Self::Random { low, count } => {
                Span::whole(low, low.saturating_add_unsigned(count - 1)).into()
            }
            Self::Arithmetic(ref arithmetic) => {
                let mut total = arithmetic.first.outcomes(states, bound)?.values;
                for (op, operand) in &arithmetic.rest {
                    total =
                        Cow::Owned(apply(&total, *op, &operand.outcomes(states, bound)?.values));
                }
                total.into_owned()
            }
            Self::Function(function, ref values) => {
                let first = values.first()?.outcomes(states, bound)?.values;
                let second = match values.get(1) {
                    Some(value) => Some(value.outcomes(states, bound)?.values),
                    None => None,
                };
                call(function, &first, second.as_deref())
            }
            Self::Join(ref texts) => {
                for text in texts {
                    text.outcomes(states, bound)?;
                }
                return Some(Outcomes {
                    values: Cow::Owned(ValueSet::of(Cell::Own)),
                    kind: Some(&Kind::Text),
                });
            }
            Self::Holds(ref gate) => {
                let truths = [false, true]
                    .into_iter()
                    .filter(|&truth| states.may_come_out(gate, bound, truth));
                truths.map(Cell::Bool).collect()
            }
            Self::Ask(ref ask) => {
                let kind = model.kind_of_answer(ask.call.cue);
                return Some(Outcomes {
                    values: Cow::Owned(all_of(model, kind)),
                    kind: Some(kind),
                });
            }
            Self::ByType(_) => return self.for_bound(model, bound)?.outcomes(states, bound),
        };
        Some(Outcomes { values: Cow::Owned(values), kind: None })
    }
}

/// Each value that an answer of this kind may have.
fn all_of(model: &Model, kind: &Kind) -> ValueSet {
    if let Some(cells) = model.few_values(kind) {
        return cells.into_iter().collect();
    }
    let mut values = ValueSet::default();
    values.open(kind);
    values
}

/// A division that may be by zero counts as giving any number. Its turn is refused then, except in the gate of a
/// hosted conversation, which fails.
fn apply(left: &ValueSet, op: ArithmeticOp, right: &ValueSet) -> ValueSet {
    let is_small = left.cells.len() * right.cells.len() <= MAX_LISTED_RESULTS;
    if left.is_open || !right.is_listed() || !is_small {
        return left.amounts().apply(op, right.amounts()).into();
    }
    let mut results = ValueSet::default();
    for own in &left.cells {
        for other in &right.cells {
            let Some(result) = op.apply(own.amount(), other.amount()) else {
                return left.amounts().apply(op, right.amounts()).into();
            };
            results.cells.insert(result.into());
        }
    }
    results.span = left.span.map(|span| span.apply(op, right.amounts()));
    results
}

fn call(function: Function, first: &ValueSet, second: Option<&ValueSet>) -> ValueSet {
    let last = second.unwrap_or(first);
    let is_small =
        first.cells.len() * second.map_or(1, |second| second.cells.len()) <= MAX_LISTED_RESULTS;
    if !first.is_listed() || !last.is_listed() || !is_small || function == Function::Random {
        return first.amounts().call(function, last.amounts()).into();
    }
    let mut results = ValueSet::default();
    for own in &first.cells {
        let others =
            second.map_or_else(|| vec![*own], |second| second.cells.iter().copied().collect());
        for other in others {
            results.cells.extend(function.apply(own.amount(), other.amount()).map(Cell::from));
        }
    }
    results
}

impl Outcomes<'_> {
    /// Whether the comparison of one of these with one of `right` may come out as `wanted`.
    pub fn may_compare(&self, model: &Model, op: CompareOp, right: &Self, wanted: bool) -> bool {
        if self.values.is_open || right.values.is_open {
            return true;
        }
        if right.values.is_listed() {
            let gives = |own, other| model.compares((self.kind, own), op, (right.kind, other));
            let mut others = right.values.cells.iter();
            return others
                .any(|&other| self.values.samples(other).any(|own| gives(own, other) == wanted));
        }
        let (Some(own), Some(other)) = (self.as_numbers(), right.as_numbers()) else { return true };
        own.orderings(other).any(|ordering| op.accepts(ordering) == wanted)
    }

    /// Their span, if all are numbers. An undeclared player's property that was never set passes for 0.
    fn as_numbers(&self) -> Option<Span> {
        let may_be_unset = self.kind == Some(&Kind::Loose);
        let is_number =
            |cell: &Cell| cell.number().is_some() || (may_be_unset && *cell == Cell::Unset);
        self.values.cells.iter().all(is_number).then(|| self.values.amounts())
    }

    /// Gives one of these values to a property of the kind `to`, which is no container.
    pub fn assigned_to(&self, model: &Model, to: &Kind) -> Assigned {
        let mut assigned = Assigned { values: ValueSet::default(), may_be_refused: false };
        for &cell in &self.values.cells {
            let carried = match self.kind {
                Some(from) => model.carry_cell(from, cell, to),
                None => Some(to.clamp(cell)),
            };
            assigned.values.cells.extend(carried);
            assigned.may_be_refused |= carried.is_none();
        }
        if let Some(span) = self.values.span {
            assigned.values.span = to.may_be_number().then(|| span.clamped(to));
            assigned.may_be_refused |= !to.may_be_number();
        }
        if self.values.is_open {
            assigned.values.open(to);
            assigned.may_be_refused = true;
        }
        assigned
    }
}
