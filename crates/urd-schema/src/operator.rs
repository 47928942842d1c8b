//! The operators of conditions, effects and decisions.

use std::cmp::Ordering;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use smol_str::SmolStr;

use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CompareOp {
    Eq,
    Ne,
    Lt,
    Gt,
    Le,
    Ge,
}

impl CompareOp {
    pub const ALL: [Self; 6] = [Self::Eq, Self::Ne, Self::Lt, Self::Gt, Self::Le, Self::Ge];

    /// Whether the comparison holds when its left side has this ordering to its right side.
    #[inline]
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Eq => ordering.is_eq(),
            Self::Ne => ordering.is_ne(),
            Self::Lt => ordering.is_lt(),
            Self::Gt => ordering.is_gt(),
            Self::Le => ordering.is_le(),
            Self::Ge => ordering.is_ge(),
        }
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Gt => ">",
            Self::Le => "<=",
            Self::Ge => ">=",
        }
    }

    pub fn parse(spelling: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.spelling() == spelling)
    }

    /// The comparison that means the same with its two sides swapped: `a < b` is `b > a`.
    #[must_use]
    pub fn mirrored(self) -> Self {
        match self {
            Self::Eq | Self::Ne => self,
            Self::Lt => Self::Gt,
            Self::Gt => Self::Lt,
            Self::Le => Self::Ge,
            Self::Ge => Self::Le,
        }
    }

    /// The comparison that holds whenever this one fails.
    pub fn negated(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
        }
    }

    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Eq | Self::Ne)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArithmeticOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl ArithmeticOp {
    pub const ALL: [Self; 5] =
        [Self::Add, Self::Subtract, Self::Multiply, Self::Divide, Self::Remainder];

    /// Returns `None` for a division by zero.
    #[inline]
    pub fn apply(self, left: Number, right: Number) -> Option<Number> {
        match self {
            Self::Add => Some(left.plus(right)),
            Self::Subtract => Some(left.minus(right)),
            Self::Multiply => Some(left.times(right)),
            Self::Divide => left.over(right),
            Self::Remainder => left.remainder(right),
        }
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }

    pub fn parse(spelling: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.spelling() == spelling)
    }

    /// Whether it joins the terms of a sum. The others bind more tightly, and join the factors of a product.
    pub fn is_additive(self) -> bool {
        match self {
            Self::Add | Self::Subtract => true,
            Self::Multiply | Self::Divide | Self::Remainder => false,
        }
    }
}

/// The functions that an expression can call. All of them take numbers and give one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Min,
    Max,
    Abs,
    Floor,
    Ceil,
    Round,
    Random,
}

impl Function {
    pub const ALL: [Self; 7] =
        [Self::Min, Self::Max, Self::Abs, Self::Floor, Self::Ceil, Self::Round, Self::Random];

    pub fn name(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
            Self::Abs => "abs",
            Self::Floor => "floor",
            Self::Ceil => "ceil",
            Self::Round => "round",
            Self::Random => "random",
        }
    }

    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.name() == name)
    }

    /// How many values it takes.
    pub fn arity(self) -> usize {
        match self {
            Self::Min | Self::Max | Self::Random => 2,
            Self::Abs | Self::Floor | Self::Ceil | Self::Round => 1,
        }
    }

    /// The result for its first and its last value, which are the same if it takes only one. Returns `None` for
    /// `random`, whose result is drawn.
    pub fn apply(self, first: Number, last: Number) -> Option<Number> {
        let is_whole = matches!((first, last), (Number::Integer(_), Number::Integer(_)));
        let of_same_type =
            |number: Number| if is_whole { number } else { Number::Decimal(number.as_f64()) };
        Some(match self {
            Self::Min => of_same_type(if last.is_below(first) { last } else { first }),
            Self::Max => of_same_type(if first.is_below(last) { last } else { first }),
            Self::Abs => first.abs(),
            Self::Floor => first.to_whole(f64::floor),
            Self::Ceil => first.to_whole(f64::ceil),
            Self::Round => first.to_whole(f64::round),
            Self::Random => return None,
        })
    }
}

/// Operands with an operator between each two, as in `a + b - c`. They are worked out from left to right.
///
/// This is the inner node of each model's expression tree. A list keeps that tree shallow, however
/// many operands a line has, so no walk over it can use up the stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arithmetic<E> {
    pub first: E,
    /// It is never empty.
    pub rest: Box<[(ArithmeticOp, E)]>,
}

impl<E> Arithmetic<E> {
    pub fn operands(&self) -> impl Iterator<Item = &E> {
        std::iter::once(&self.first).chain(self.rest.iter().map(|(_, operand)| operand))
    }

    /// Makes a list with the same operators, between what `convert` makes of each operand.
    pub fn try_map<'a, T, Error>(
        &'a self,
        mut convert: impl FnMut(&'a E) -> Result<T, Error>,
    ) -> Result<Arithmetic<T>, Error> {
        let first = convert(&self.first)?;
        let mut rest = Vec::with_capacity(self.rest.len());
        for (op, operand) in &self.rest {
            rest.push((*op, convert(operand)?));
        }
        Ok(Arithmetic { first, rest: rest.into() })
    }

    /// Whether it is a sum. Otherwise it is a product, since a source mixes no operators of the two in one list.
    pub fn is_sum(&self) -> bool {
        self.rest.iter().any(|(op, _)| op.is_additive())
    }

    /// Spells it as a source would, with each operand in the words that `spell` gives.
    pub fn to_source(&self, mut spell: impl FnMut(&E) -> String) -> String {
        let mut text = spell(&self.first);
        for (op, operand) in &self.rest {
            text.extend([" ", op.spelling(), " ", &spell(operand)]);
        }
        text
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WriteOp {
    Set,
    Add,
    Sub,
}

impl WriteOp {
    /// How the operand is combined with the old value. `=` replaces that instead.
    pub fn arithmetic(self) -> Option<ArithmeticOp> {
        match self {
            Self::Set => None,
            Self::Add => Some(ArithmeticOp::Add),
            Self::Sub => Some(ArithmeticOp::Subtract),
        }
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Set => "=",
            Self::Add => "+",
            Self::Sub => "-",
        }
    }
}

/// Which arms of a decision play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum DecisionKind {
    /// Each one whose gate holds when it is reached.
    #[default]
    Each,
    /// The first whose gate holds.
    First,
    /// One of those whose gate holds, by chance or by what has played before.
    Variants(VariantKind),
}

/// How one of several variants is picked, among those that take part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VariantKind {
    /// One by chance. It remembers nothing.
    OneOf,
    /// The first that has not played. When all have, the last.
    InOrder,
    /// The first that has not played in this round. When all have, a new round begins.
    Cycle,
    /// As a cycle, but by chance. A round does not begin with the variant that ended the last.
    Shuffle,
    /// The only variant, the first time. After that, none.
    Once,
}

impl VariantKind {
    pub const ALL: [Self; 5] = [Self::OneOf, Self::InOrder, Self::Cycle, Self::Shuffle, Self::Once];

    /// Its words, in a source and in a compiled world.
    pub fn name(self) -> &'static str {
        match self {
            Self::OneOf => "one of",
            Self::InOrder => "in order",
            Self::Cycle => "cycle",
            Self::Shuffle => "shuffle",
            Self::Once => "once",
        }
    }

    /// Whether a game keeps track of which variants have played.
    pub fn remembers(self) -> bool {
        self != Self::OneOf
    }
}

impl Serialize for VariantKind {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for VariantKind {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let name = SmolStr::deserialize(input)?;
        let known = Self::ALL.into_iter().find(|kind| kind.name() == name);
        known.ok_or_else(|| de::Error::custom("variants of no known kind"))
    }
}
