//! From which count of visits on a line does the same for all.
//!
//! That is so once the count outweighs all other numbers in the line together.

use urd_engine::{Amount, Bound, Condition, Effect, Formula, Kind, Model, Operand, SlotId};
use urd_schema::NumberRange;

pub(super) fn in_condition(model: &Model, condition: &Condition, bound: Bound) -> u32 {
    let Condition::Relation(relation) = condition else { return u32::MAX };
    above(Weight::of(model, &relation.left, bound).and(Weight::of(model, &relation.right, bound)))
}

/// Past the end of a property's range, all give it the same value.
pub(super) fn in_effect(model: &Model, effect: &Effect, bound: Bound) -> u32 {
    let (Effect::Compute(_, formula), Some(write)) = (effect, effect.writes(model, bound)) else {
        return u32::MAX;
    };
    above(Weight::of(model, formula, bound).and(Weight::number(largest(model, write.slot))))
}

fn above(Weight { counts, others }: Weight) -> u32 {
    if counts == 1 { (others.ceil() as u32).saturating_add(1) } else { u32::MAX }
}

#[derive(Clone, Copy)]
struct Weight {
    counts: usize,
    /// The most that all other terms can come to, whatever their signs.
    others: f64,
}

impl Weight {
    fn number(others: f64) -> Self {
        Self { counts: 0, others: others.abs() }
    }

    fn and(self, other: Self) -> Self {
        Self { counts: self.counts + other.counts, others: self.others + other.others }
    }

    fn of(model: &Model, formula: &Formula, bound: Bound) -> Self {
        let of_slot = |slot: Option<(SlotId, &())>| {
            Self::number(slot.map_or(0.0, |(slot, ())| largest(model, slot)))
        };
        let terms = match formula {
            Formula::Operand(Operand::Fixed(cell)) => return Self::number(cell.amount().as_f64()),
            Formula::Operand(Operand::Bound | Operand::Here) => return Self::number(0.0),
            Formula::Property(access) => return of_slot(access.slot(model, bound)),
            Formula::Sum(terms) => terms,
        };
        let weights = terms.iter().map(|term| match term.amount {
            Amount::Fixed(number) => Self::number(number.as_f64()),
            Amount::Property(ref access) => of_slot(access.slot(model, bound)),
            Amount::Visits(_) => Self { counts: 1, others: 0.0 },
            Amount::Random { low, count } => Self::number((low as f64).abs() + count as f64),
        });
        weights.fold(Self::number(0.0), Self::and)
    }
}

/// How far from 0 its value can be.
fn largest(model: &Model, slot: SlotId) -> f64 {
    let Kind::Number(range) = *model.kind(slot) else { return f64::MAX };
    match range {
        NumberRange::Whole { min, max } => min.unsigned_abs().max(max.unsigned_abs()) as f64,
        NumberRange::Fractional { min, max } => min.abs().max(max.abs()),
    }
}
