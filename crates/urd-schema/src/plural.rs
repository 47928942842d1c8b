//! Plural categories, and the rules that say which one a number is in.
//!
//! The compiler copies the rules of each language in use from CLDR into the world, so a runtime needs no tables.

use serde::Serialize;
use smol_str::SmolStr;

use crate::number::Number;

/// The category of each number that no rule takes.
pub const OTHER: &str = "other";

/// The categories beside [`OTHER`], in CLDR's order.
pub const PLURAL_CATEGORIES: [&str; 5] = ["zero", "one", "two", "few", "many"];

/// A number is in the category if all of the relations hold. A category may have several rules.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct PluralRule {
    pub category: SmolStr,
    pub all: Vec<PluralRelation>,
}

crate::object!(PluralRule { category, all; });

/// A test such as CLDR's `i % 100 != 12..14`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct PluralRelation {
    /// One of CLDR's letters: `n`, `i`, `v`, `w`, `f`, `t`, `c` or `e`.
    pub operand: SmolStr,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modulo: Option<i64>,
    /// The relation holds if the operand is in none of the ranges.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub not: bool,
    /// Each range has both of its ends.
    pub ranges: Vec<[i64; 2]>,
}

crate::object!(PluralRelation { operand, ranges; modulo, not });

/// The category of a number, as it is shown: with the fewest digits that give it.
pub fn plural_category(rules: &[PluralRule], number: Number) -> &str {
    let shown = number.to_string();
    let digits = shown.trim_start_matches('-');
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    for rule in rules {
        if rule.all.iter().all(|relation| relation.holds(whole, fraction)) {
            return &rule.category;
        }
    }
    OTHER
}

impl PluralRelation {
    /// `whole` and `fraction` are the digits before and after the point.
    fn holds(&self, whole: &str, fraction: &str) -> bool {
        let value = match self.operand.as_str() {
            // A range has only whole numbers, so a number with a fraction is in none.
            "n" if !fraction.is_empty() => return self.not,
            "n" | "i" => read_digits(whole),
            "v" | "w" => fraction.len() as i64,
            "f" | "t" => read_digits(fraction),
            // The other operands are exponents, and a number is never shown with one.
            _ => 0,
        };
        let value = self.modulo.and_then(|modulo| value.checked_rem(modulo)).unwrap_or(value);
        self.ranges.iter().any(|&[low, high]| (low..=high).contains(&value)) != self.not
    }
}

/// Reads digits as a number. One that is too long keeps its last digits and stays large, which is all that a rule
/// can see of it.
fn read_digits(digits: &str) -> i64 {
    const LARGE: i64 = 1_000_000_000_000_000;
    let mut number = 0;
    for digit in digits.bytes() {
        number = number * 10 + i64::from(digit - b'0');
        if number >= LARGE {
            number = LARGE + number % LARGE;
        }
    }
    number
}
