//! Works out where a count of visits can stop.
//!
//! `? x.visits > 3` cannot tell 4 visits from 5, so the counter can stop at 4. In general, take a line
//! that only adds and subtracts, and has one count in it. Once that count is larger than all its other
//! numbers can be together, it alone decides the comparison, or takes the property to the end of its
//! range. A higher count then does the same, so to stop there loses nothing. Any other line gives no ceiling.

use urd_engine::{Bound, Condition, Effect, Expr, Kind, Model, SlotId};
use urd_schema::{ArithmeticOp, NumberRange};

pub(super) const NO_CEILING: u32 = u32::MAX;

pub(super) fn in_condition(model: &Model, condition: &Condition, bound: Bound) -> u32 {
    let Condition::Compare { left, op: _, right } = condition else { return NO_CEILING };
    Weight::of(model, left, bound).plus(Weight::of(model, right, bound)).ceiling()
}

pub(super) fn in_effect(model: &Model, effect: &Effect, bound: Bound) -> u32 {
    let (Effect::Set { value, .. }, Some(write)) = (effect, effect.writes(model, bound)) else {
        return NO_CEILING;
    };
    Weight::of(model, value, bound).plus(Weight::number(largest(model, write.slot))).ceiling()
}

/// What a sum is made of, whatever the signs of its terms.
#[derive(Clone, Copy)]
struct Weight {
    /// How many of the terms are counts of visits.
    counts: usize,
    /// The most that all other terms can come to.
    others: f64,
}

impl Weight {
    /// The weight of what is no sum. It allows no ceiling.
    const UNKNOWN: Self = Self { counts: 2, others: 0.0 };

    fn number(number: f64) -> Self {
        Self { counts: 0, others: number.abs() }
    }

    fn plus(self, other: Self) -> Self {
        Self { counts: self.counts + other.counts, others: self.others + other.others }
    }

    fn ceiling(self) -> u32 {
        if self.counts == 1 { (self.others.ceil() as u32).saturating_add(1) } else { NO_CEILING }
    }

    fn of(model: &Model, expr: &Expr, bound: Bound) -> Self {
        match *expr {
            Expr::Constant(cell) => Self::number(cell.amount().as_f64()),
            Expr::Bound => Self::number(0.0),
            Expr::Property(ref access) => {
                Self::number(access.slot(model, bound).map_or(0.0, |slot| largest(model, slot)))
            }
            Expr::Visits(_) => Self { counts: 1, others: 0.0 },
            Expr::Random { low, count } => Self::number((low as f64).abs() + count as f64),
            Expr::Arithmetic(ref arithmetic) => {
                let mut total = Self::of(model, &arithmetic.first, bound);
                for (op, operand) in &arithmetic.rest {
                    total = match op {
                        ArithmeticOp::Add | ArithmeticOp::Subtract => {
                            total.plus(Self::of(model, operand, bound))
                        }
                        ArithmeticOp::Multiply | ArithmeticOp::Divide | ArithmeticOp::Remainder => {
                            Self::UNKNOWN
                        }
                    };
                }
                total
            }
            Expr::Function(..) | Expr::Join(_) | Expr::Holds(_) | Expr::Ask(_) => Self::UNKNOWN,
            Expr::ByType(_) => match expr.for_bound(model, bound) {
                Some(own) => Self::of(model, own, bound),
                None => Self::number(0.0),
            },
        }
    }
}

/// How far from 0 the slot's value can be.
fn largest(model: &Model, slot: SlotId) -> f64 {
    let Kind::Number(range) = *model.kind(slot) else { return f64::MAX };
    match range {
        NumberRange::Whole { min, max } => min.unsigned_abs().max(max.unsigned_abs()) as f64,
        NumberRange::Fractional { min, max } => min.abs().max(max.abs()),
    }
}
