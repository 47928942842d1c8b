//! Numbers: how they are read, compared, worked with and kept in range.

use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
};

/// A result is rounded to nine decimal places, which is to a whole number of billionths.
const FINEST_SCALE: f64 = 1e9;
/// An `f64` has no more good digits than the numbers below this.
const FIFTEEN_DIGITS: f64 = 1e15;

/// A number of the language. It is never infinite, and never NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Decimal(f64),
}

impl Eq for Number {}

impl Number {
    /// Reads digits, which may have a `-` before them and a fraction after them.
    pub fn parse(text: &str) -> Option<Self> {
        let (sign, digits) = text.strip_prefix('-').map_or((1.0, text), |digits| (-1.0, digits));
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        if !is_digits(digits) && !digits.splitn(2, '.').all(is_digits) {
            return None;
        }
        match text.parse() {
            Ok(whole) => Some(Self::Integer(whole)),
            Err(_) => Some(Self::Decimal(sign * decimal(digits)?)),
        }
    }

    #[inline]
    pub fn as_f64(self) -> f64 {
        match self {
            Self::Integer(number) => number as f64,
            Self::Decimal(number) => number,
        }
    }

    /// Adds two numbers. A sum that is too large stops at the largest number.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Self::Integer(a.saturating_add(b)),
            _ => Self::sum(self.as_f64(), other.as_f64()),
        }
    }

    /// Subtracts `other`. A difference that is too large stops at the largest number.
    #[inline]
    pub fn minus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Self::Integer(a.saturating_sub(b)),
            _ => Self::sum(self.as_f64(), -other.as_f64()),
        }
    }

    /// Adds two numbers as they are written, so that 0.3 - 0.1 - 0.1 is exactly 0.1.
    ///
    /// The sum is rounded to nine decimal places. An `f64` has only 15 good digits, which leaves a
    /// large number fewer places than that. So its sum is rounded to the places that its terms have.
    fn sum(a: f64, b: f64) -> Self {
        /// From here on, neighbouring numbers are more than a billionth apart.
        const COARSE: f64 = (1 << 23) as f64;
        let sum = (a + b).clamp(f64::MIN, f64::MAX);
        let largest = a.abs().max(b.abs()).max(sum.abs());
        if largest * FINEST_SCALE >= FIFTEEN_DIGITS {
            let mut scale = 1.0;
            while largest * scale < FIFTEEN_DIGITS {
                if rounded(a, scale) == a && rounded(b, scale) == b {
                    return Self::Decimal(rounded(sum, scale));
                }
                scale *= 10.0;
            }
        }
        Self::Decimal(if sum.abs() < COARSE { rounded(sum, FINEST_SCALE) } else { sum })
    }

    /// Multiplies two numbers. A product that is too large stops at the largest number.
    pub fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Self::Integer(a.saturating_mul(b)),
            _ => Self::Decimal(tidied(self.as_f64() * other.as_f64())),
        }
    }

    /// Divides by `other`, unless that is zero. One whole number over another is rounded towards zero.
    pub fn over(self, other: Self) -> Option<Self> {
        match (self, other) {
            _ if other.as_f64() == 0.0 => None,
            (Self::Integer(a), Self::Integer(b)) => Some(Self::Integer(a.saturating_div(b))),
            _ => Some(Self::Decimal(tidied(self.as_f64() / other.as_f64()))),
        }
    }

    /// What is left after a division by `other`, unless that is zero. It has the sign of `self`.
    pub fn remainder(self, other: Self) -> Option<Self> {
        match (self, other) {
            _ if other.as_f64() == 0.0 => None,
            (Self::Integer(a), Self::Integer(b)) => Some(Self::Integer(a.wrapping_rem(b))),
            _ => {
                // In binary, 0.3 is a hair short of three times 0.1, which would leave a whole 0.1.
                let left = tidied(self.as_f64() % other.as_f64());
                Some(Self::Decimal(if left.abs() >= other.as_f64().abs() { 0.0 } else { left }))
            }
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Integer(number) => Self::Integer(number.saturating_neg()),
            Self::Decimal(number) => Self::Decimal(-number),
        }
    }

    pub fn abs(self) -> Self {
        match self {
            Self::Integer(number) => Self::Integer(number.saturating_abs()),
            Self::Decimal(number) => Self::Decimal(number.abs()),
        }
    }

    pub(crate) fn to_whole(self, round: fn(f64) -> f64) -> Self {
        match self {
            Self::Integer(_) => self,
            Self::Decimal(number) => Self::Integer(round(number) as i64),
        }
    }

    /// The whole number that is left without its fraction.
    pub fn truncated(self) -> i64 {
        match self {
            Self::Integer(number) => number,
            Self::Decimal(number) => number as i64,
        }
    }

    /// Gives each value one form, so that equal numbers hash alike: `2.0` becomes `2`.
    pub fn canonical(self) -> Self {
        match self {
            Self::Decimal(number) if Self::Integer(number as i64).compare(self).is_eq() => {
                Self::Integer(number as i64)
            }
            _ => self,
        }
    }

    /// Compares two numbers exactly, even whole numbers that no `f64` can hold.
    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        let decimals = |a: f64, b: f64| a.partial_cmp(&b).unwrap_or(Ordering::Equal);
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.cmp(&b),
            (Self::Decimal(a), Self::Decimal(b)) => decimals(a, b),
            (Self::Integer(a), Self::Decimal(b)) => {
                i128::from(a).cmp(&(b as i128)).then(decimals(0.0, b.fract()))
            }
            (Self::Decimal(_), Self::Integer(_)) => other.compare(self).reverse(),
        }
    }

    pub fn is_below(self, other: Self) -> bool {
        self.compare(other).is_lt()
    }
}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.canonical() {
            Self::Integer(number) => number.hash(state),
            Self::Decimal(number) => number.to_bits().hash(state),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            Self::Decimal(number) => number.fmt(f),
        }
    }
}

fn rounded(number: f64, scale: f64) -> f64 {
    // Adding zero turns a negative zero into the ordinary one.
    (number * scale).round() / scale + 0.0
}

/// Rounds a product or a quotient to nine decimal places, or to 15 digits if that is fewer.
fn tidied(number: f64) -> f64 {
    let mut scale = FINEST_SCALE;
    while scale >= 1.0 {
        if number.abs() * scale < FIFTEEN_DIGITS {
            return rounded(number, scale);
        }
        scale /= 10.0;
    }
    number.clamp(f64::MIN, f64::MAX)
}

/// Reads a decimal with the JSON reader, which a game carries anyway. `str::parse` would add 12 kB to a download.
fn decimal(digits: &str) -> Option<f64> {
    // JSON allows no zero before another digit.
    let padding =
        digits.as_bytes().array_windows().take_while(|pair| matches!(pair, [b'0', b'0'..=b'9']));
    serde_json::from_str(&digits[padding.count()..]).ok()
}

/// The numbers that an `int` or a `num` property can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NumberRange {
    Whole { min: i64, max: i64 },
    Fractional { min: f64, max: f64 },
}

impl NumberRange {
    pub fn whole(min: Option<Number>, max: Option<Number>) -> Self {
        Self::Whole { min: min.map_or(i64::MIN, truncate), max: max.map_or(i64::MAX, truncate) }
    }

    pub fn fractional(min: Option<Number>, max: Option<Number>) -> Self {
        Self::Fractional {
            min: min.map_or(f64::MIN, Number::as_f64),
            max: max.map_or(f64::MAX, Number::as_f64),
        }
    }

    /// What the property holds when it is given `number`.
    #[inline]
    pub fn clamp(self, number: Number) -> Number {
        // The standard `clamp` is avoided, because it panics on the backward range that a hand-edited world may
        // have.
        match self {
            Self::Whole { min, max } => Number::Integer(truncate(number).max(min).min(max)),
            Self::Fractional { min, max } => Number::Decimal(number.as_f64().max(min).min(max)),
        }
    }

    pub fn contains(self, number: Number) -> bool {
        match self {
            Self::Whole { .. } => self.clamp(number).compare(number).is_eq(),
            Self::Fractional { min, max } => (min..=max).contains(&number.as_f64()),
        }
    }
}

fn truncate(number: Number) -> i64 {
    match number {
        Number::Integer(number) => number,
        Number::Decimal(number) => number as i64,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_come_out_as_they_are_written() {
        let number = |text| Number::parse(text).unwrap();
        for (a, b, difference) in [
            ("0.3", "0.1", "0.2"),
            ("0.1", "0.3", "-0.2"),
            ("1000000.3", "0.1", "1000000.2"),
            ("0.0000000001", "0.0000000002", "0"),
            ("5000000.3", "0.1", "5000000.2"),
            ("50000000.1", "50000000", "0.1"),
            ("-987654321098.76", "0.07", "-987654321098.83"),
            ("5000000.000000001", "0", "5000000.000000001"),
            ("12345678901.5", "1", "12345678900.5"),
        ] {
            assert_eq!(number(a).minus(number(b)).to_string(), difference);
        }
    }

    #[test]
    fn products_quotients_and_remainders_come_out_as_on_paper() {
        let number = |text| Number::parse(text).unwrap();
        for (a, op, b, result) in [
            ("0.1", "*", "3", "0.3"),
            ("1000000.5", "*", "0.5", "500000.25"),
            ("12345678.9", "*", "3", "37037036.7"),
            ("-0.0000001", "*", "0.0000001", "0"),
            ("9223372036854775807", "*", "-2", "-9223372036854775808"),
            ("-7", "/", "2", "-3"),
            ("-9223372036854775808", "/", "-1", "9223372036854775807"),
            ("2", "/", "3.0", "0.666666667"),
            ("-7", "%", "4", "-3"),
            ("7", "%", "-4", "3"),
            ("-9223372036854775808", "%", "-1", "0"),
            ("0.3", "%", "0.1", "0"),
            ("-5.5", "%", "2", "-1.5"),
        ] {
            let found = crate::ArithmeticOp::parse(op).unwrap().apply(number(a), number(b));
            assert_eq!(found.unwrap().to_string(), result, "{a} {op} {b}");
        }
        assert_eq!(number("1").over(number("0.0")), None);
        assert_eq!(number("1").remainder(number("0")), None);
    }

    #[test]
    fn adding_a_tenth_again_and_again_stays_exact_at_any_size() {
        for digits in 0..=13 {
            let whole = 5 * 10_i64.pow(digits);
            let mut number = Number::Decimal(whole as f64);
            for tenths in 1..100 {
                number = number.plus(Number::Decimal(0.1));
                let written = format!("{}.{}", whole + tenths / 10, tenths % 10);
                assert_eq!(Some(number), Number::parse(&written));
            }
        }
    }

    #[test]
    fn a_decimal_is_read_as_the_standard_library_reads_it() {
        for text in ["0.1", "-0.30000000000000004", "007.50", "00.5", "099999999999999999999"] {
            assert_eq!(Number::parse(text), Some(Number::Decimal(text.parse().unwrap())), "{text}");
        }
        assert_eq!(Number::parse(&"9".repeat(400)), None);
    }
}
