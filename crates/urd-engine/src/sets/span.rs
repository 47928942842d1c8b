//! The numbers between two ends.

use std::{cmp::Ordering, ops::RangeInclusive};

use urd_schema::{ArithmeticOp, Function, Number, NumberRange};

use crate::cell::Kind;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: Number,
    pub high: Number,
    /// It has only integers, and both of its ends are such. A decimal such as 2.0 is none, because
    /// arithmetic on it rounds where that on an integer saturates.
    pub is_whole: bool,
}

impl Span {
    pub const ALL: Self =
        Self { low: Number::Decimal(f64::MIN), high: Number::Decimal(f64::MAX), is_whole: false };

    const ZERO: Self = Self { low: Number::Integer(0), high: Number::Integer(0), is_whole: true };

    pub fn of(number: Number) -> Self {
        Self { low: number, high: number, is_whole: matches!(number, Number::Integer(_)) }
    }

    pub fn whole(low: i64, high: i64) -> Self {
        Self { low: Number::Integer(low), high: Number::Integer(high), is_whole: true }
    }

    /// A span that has each result of the operator on a number of this span and one of the other.
    #[must_use]
    pub fn apply(self, op: ArithmeticOp, other: Self) -> Self {
        let is_whole = self.is_whole && other.is_whole;
        let [own, other] =
            if is_whole { [self, other] } else { [self.as_decimals(), other.as_decimals()] };
        let result = match op {
            ArithmeticOp::Add => {
                Self { low: own.low.plus(other.low), high: own.high.plus(other.high), is_whole }
            }
            ArithmeticOp::Subtract => {
                Self { low: own.low.minus(other.high), high: own.high.minus(other.low), is_whole }
            }
            ArithmeticOp::Multiply => own.corners(op, other),
            ArithmeticOp::Divide | ArithmeticOp::Remainder if other.has_zero() => {
                Self::any(is_whole)
            }
            // A quotient of two integers is rounded towards zero, even among decimals.
            ArithmeticOp::Divide if !is_whole => own.corners(op, other).hull(Self::ZERO),
            ArithmeticOp::Divide => own.corners(op, other),
            ArithmeticOp::Remainder => own.remainders(other),
        };
        if is_whole { result } else { result.as_decimals() }
    }

    /// All whole numbers, or all numbers.
    fn any(is_whole: bool) -> Self {
        if is_whole { Self::whole(i64::MIN, i64::MAX) } else { Self::ALL }
    }

    fn has_zero(self) -> bool {
        self.orderings(Self::ZERO).any(Ordering::is_eq)
    }

    /// The span of the results for the ends of both. A product or a quotient has its extremes among those.
    fn corners(self, op: ArithmeticOp, other: Self) -> Self {
        let mut results = Vec::new();
        for left in [self.low, self.high] {
            for right in [other.low, other.high] {
                results.extend(op.apply(left, right).map(Self::of));
            }
        }
        results.into_iter().reduce(Self::hull).unwrap_or(Self::ALL)
    }

    /// A remainder has the sign of what is divided, and is no further from zero than the divisor.
    fn remainders(self, divisors: Self) -> Self {
        let zero = Number::Integer(0);
        let largest = divisors.magnitudes().high;
        let most = if self.is_whole && largest != Number::Integer(i64::MAX) {
            largest.minus(Number::Integer(1))
        } else {
            largest
        };
        Self {
            low: if self.low.is_below(zero) { most.negated() } else { zero },
            high: if zero.is_below(self.high) { most } else { zero },
            is_whole: self.is_whole,
        }
    }

    fn magnitudes(self) -> Self {
        let [low, high] = [self.low, self.high].map(|end| Self::of(end.abs()));
        if self.has_zero() { low.hull(high).hull(Self::ZERO) } else { low.hull(high) }
    }

    /// A span that has each result of the function. `last` is the span of its second value, or else this one again.
    #[must_use]
    pub fn call(self, function: Function, last: Self) -> Self {
        let is_whole = self.is_whole && last.is_whole;
        let [own, last] =
            if is_whole { [self, last] } else { [self.as_decimals(), last.as_decimals()] };
        let result = match function {
            Function::Abs => own.magnitudes(),
            Function::Random => {
                let both = own.hull(last);
                return Self::whole(both.low.truncated(), both.high.truncated());
            }
            // These never give less for more.
            Function::Min | Function::Max | Function::Floor | Function::Ceil | Function::Round => {
                let ends = [function.apply(own.low, last.low), function.apply(own.high, last.high)];
                return ends
                    .into_iter()
                    .flatten()
                    .map(Self::of)
                    .reduce(Self::hull)
                    .unwrap_or(Self::ALL);
            }
        };
        if is_whole { result } else { result.as_decimals() }
    }

    /// Gives it decimal ends. It may still have integers in it, which are exact beyond the reach of
    /// a decimal and saturate at 64 bits. So an end that is so large moves outwards.
    fn as_decimals(self) -> Self {
        const EXACT: f64 = (1u64 << 53) as f64;
        let mut low = self.low.as_f64();
        let mut high = self.high.as_f64();
        if low.abs() >= EXACT {
            low = low.min(i64::MAX as f64).next_down().max(f64::MIN);
        }
        if high.abs() >= EXACT {
            high = high.max(i64::MIN as f64).next_up().min(f64::MAX);
        }
        Self { low: Number::Decimal(low), high: Number::Decimal(high), is_whole: false }
    }

    #[must_use]
    pub fn hull(self, other: Self) -> Self {
        Self {
            low: if other.low.is_below(self.low) { other.low } else { self.low },
            high: if self.high.is_below(other.high) { other.high } else { self.high },
            is_whole: self.is_whole && other.is_whole,
        }
    }

    pub fn covers(self, other: Self) -> bool {
        !other.low.is_below(self.low)
            && !self.high.is_below(other.high)
            && (other.is_whole || !self.is_whole)
    }

    /// Clamps it as a property of this kind would.
    #[must_use]
    pub fn clamped(self, kind: &Kind) -> Self {
        let Kind::Number(range) = kind else { return self };
        Self {
            low: range.clamp(self.low),
            high: range.clamp(self.high),
            is_whole: matches!(range, NumberRange::Whole { .. }),
        }
    }

    /// Each way in which a number of this span may compare with one of the other.
    pub fn orderings(self, other: Self) -> impl Iterator<Item = Ordering> {
        let least = self.low.compare(other.high);
        let most = self.high.compare(other.low);
        [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .into_iter()
            .filter(move |ordering| (least..=most).contains(ordering))
    }

    pub fn whole_numbers(self) -> Option<RangeInclusive<i64>> {
        match (self.is_whole, self.low, self.high) {
            (true, Number::Integer(low), Number::Integer(high)) => Some(low..=high),
            _ => None,
        }
    }

    /// Cuts from both ends the longest stretch that `may_pass` refuses. Returns `None` if that is all.
    pub fn trimmed(self, may_pass: impl Fn(Self) -> bool) -> Option<Self> {
        let ranks =
            |low, high| Self { low: self.number_at(low), high: self.number_at(high), ..self };
        let low = self.rank(self.low);
        let high = self.rank(self.high);
        if !may_pass(ranks(low, high)) {
            return None;
        }
        let low = first_passing(low, high, |rank| may_pass(ranks(low, rank)));
        let high = -first_passing(-high, -low, |rank| may_pass(ranks(-rank, high)));
        Some(ranks(low, high))
    }

    /// Numbers each value that the span could have, in order and without gaps.
    fn rank(self, number: Number) -> i128 {
        match number {
            Number::Integer(number) if self.is_whole => number.into(),
            Number::Integer(_) | Number::Decimal(_) => {
                let magnitude = i128::from(number.as_f64().abs().to_bits());
                if number.as_f64() < 0.0 { -magnitude } else { magnitude }
            }
        }
    }

    fn number_at(self, rank: i128) -> Number {
        if self.is_whole {
            return Number::Integer(rank as i64);
        }
        let magnitude = f64::from_bits(rank.unsigned_abs() as u64);
        Number::Decimal(if rank < 0 { -magnitude } else { magnitude })
    }
}

/// The rank after the highest that was seen to fail, by bisection. It is at most `high`.
fn first_passing(mut low: i128, mut high: i128, passes: impl Fn(i128) -> bool) -> i128 {
    if passes(low) {
        return low;
    }
    while low < high {
        let middle = low + (high - low) / 2;
        if passes(middle) { high = middle } else { low = middle + 1 }
    }
    low
}
