//! The operators of conditions, effects and decisions.

use std::cmp::Ordering;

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
}

impl ArithmeticOp {
    pub const ALL: [Self; 2] = [Self::Add, Self::Subtract];

    #[inline]
    pub fn apply(self, left: Number, right: Number) -> Number {
        match self {
            Self::Add => left.plus(right),
            Self::Subtract => left.minus(right),
        }
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
        }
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
    /// One arm, drawn at random. The arms have no gates.
    Drawn,
}
