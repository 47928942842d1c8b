//! Conditions, effects and values.

use smol_str::SmolStr;
use urd_syntax::TextRange;

use super::{ConditionId, RefId};
use crate::types::Number;

/// All of its items must hold.
pub type Gate = Vec<Requirement>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    One(ConditionId),
    /// A `? any:` block: `count` conditions from `first` on, and at least one.
    Any {
        first: ConditionId,
        count: u32,
    },
}

impl Requirement {
    pub fn first(self) -> ConditionId {
        let (Self::One(first) | Self::Any { first, .. }) = self;
        first
    }

    pub fn last(self) -> ConditionId {
        match self {
            Self::One(id) => id,
            Self::Any { first, count } => ConditionId(first.0 + count - 1),
        }
    }

    pub fn conditions(self) -> impl Iterator<Item = ConditionId> + Clone {
        (self.first().0..self.last().0 + 1).map(ConditionId)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub test: Test,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// `x in place` is a comparison of the container.
    Compare {
        access: Access,
        op: CompareOp,
        op_range: TextRange,
        operand: Operand,
    },
    Exhausted(RefId),
}

/// `subject.property`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub subject: RefId,
    /// `None` for the container.
    pub property: Option<RefId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Value(Value),
    Place(Place),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// `here` or `player.container`.
    Here,
    Named(RefId),
}

impl Place {
    pub fn reference(self) -> Option<RefId> {
        if let Self::Named(id) = self { Some(id) } else { None }
    }
}

impl Operand {
    /// The entity or place that it names, unless that is in a list.
    pub fn reference(&self) -> Option<RefId> {
        match *self {
            Self::Value(Value { kind: ValueKind::Entity(id), .. }) => Some(id),
            Self::Value(_) => None,
            Self::Place(place) => place.reference(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    pub fn spelling(self) -> &'static str {
        ["==", "!=", "<", ">", "<=", ">="][self as usize]
    }

    pub(crate) fn is_ordering(self) -> bool {
        !matches!(self, Self::Eq | Self::Ne)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    pub change: Change,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Write { access: Access, op: WriteOp, op_range: TextRange, operand: Operand },
    Move { thing: RefId, to: Place },
    Reveal(Access),
    Destroy(RefId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteOp {
    Set,
    Add,
    Sub,
}

impl WriteOp {
    pub const ALL: [Self; 3] = [Self::Set, Self::Add, Self::Sub];

    pub fn spelling(self) -> &'static str {
        ["=", "+", "-"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub kind: ValueKind,
    /// As typed, without quotes, escapes or `@`. Empty for a list.
    pub text: SmolStr,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Bool(bool),
    Number(Number),
    Bare,
    Quoted,
    Entity(RefId),
    List(Box<[Value]>),
}

impl Value {
    /// Whether this is the word that leaves a `ref` unset.
    pub fn is_null(&self) -> bool {
        self.kind == ValueKind::Bare && self.text == "null"
    }
    pub fn number(&self) -> Option<Number> {
        if let ValueKind::Number(number) = self.kind { Some(number) } else { None }
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let ValueKind::List(items) = &self.kind { Some(items) } else { None }
    }
}
