//! Conditions, effects and values.

use std::ops::Range;

use smol_str::SmolStr;
use urd_schema::{CompareOp, Number, WriteOp};

use super::{Block, ConditionId, Loc, RefId, Role};

/// All of its items must hold.
pub type Gate = Vec<Requirement>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    One(ConditionId),
    /// A `? any:` block or a line with `or`: `count` conditions from `first` on, and at least one.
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

    /// It holds if all conditions of one of these do.
    pub fn alternatives(
        self,
        block: &Block,
    ) -> impl Iterator<Item = impl Iterator<Item = ConditionId> + Clone> {
        let mut next = self.first().0;
        let all = &block.conditions[self.first().index()..=self.last().index()];
        all.chunk_by(|_, later| later.is_conjunct).map(move |alternative| {
            let start = next;
            next += alternative.len() as u32;
            (start..next).map(ConditionId)
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub test: Test,
    /// An `and` stands before it.
    pub is_conjunct: bool,
    pub references: Range<RefId>,
    /// The length of its text.
    pub len: u32,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// `x in place` is a comparison of the container.
    Compare {
        access: Access,
        op: CompareOp,
        op_loc: Loc,
        operand: Operand,
    },
    Exhausted(RefId),
    /// `counted` is a section, a choice or `here`.
    Visits {
        counted: RefId,
        op: CompareOp,
        op_loc: Loc,
        operand: Operand,
    },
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
    Place(PlaceRef),
    Formula(Box<Formula>),
}

impl Operand {
    /// Of all of it, unless it is a place.
    pub fn loc(&self) -> Option<Loc> {
        match self {
            Self::Value(value) => Some(value.loc),
            Self::Formula(formula) => Some(formula.loc),
            Self::Place(_) => None,
        }
    }
}

/// A value that is worked out during play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    /// One of any type, or several numbers to add up.
    pub terms: Vec<Term>,
    /// Without an `@` it is also bare text, and the property that it is for decides which is meant.
    pub as_text: Option<Operand>,
    pub references: Range<RefId>,
    pub loc: Loc,
}

impl Formula {
    /// If that is all of it.
    pub fn property(&self) -> Option<Access> {
        if let [Term { amount: Amount::Property(access), .. }] = self.terms[..] {
            Some(access)
        } else {
            None
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub is_minus: bool,
    pub amount: Amount,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amount {
    Number(Value),
    Property(Access),
    /// Of a section, a choice or `here`.
    Visits(RefId),
    Random([Value; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlaceRef {
    /// `here` or `player.container`.
    Here,
    Named(RefId),
    /// Whatever a container or a ref holds.
    Held(Access),
}

impl PlaceRef {
    pub fn reference(self) -> Option<RefId> {
        if let Self::Named(id) = self { Some(id) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    pub change: Change,
    /// The length of its line.
    pub len: u32,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Write { access: Access, op: WriteOp, op_loc: Loc, operand: Operand },
    Move { thing: RefId, to: PlaceRef },
    Reveal(Access),
    Destroy(RefId),
    Cue { cue: RefId, values: Box<[Operand]> },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub kind: ValueKind,
    /// As typed, without quotes, escapes or `@`. Empty for a list.
    pub text: SmolStr,
    /// Of the bare word `player`, `target` or a select variable: what it is as the value of a ref.
    /// For any other type it is text, and so it is no [`Reference`](super::Reference).
    pub subject: Option<Role>,
    pub loc: Loc,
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

    /// Whether, as the value of a ref, it stands for different entities at different times.
    pub fn varies(&self) -> bool {
        matches!(self.subject, Some(Role::Target(_) | Role::Variable(_)))
    }

    pub fn number(&self) -> Option<Number> {
        if let ValueKind::Number(number) = self.kind { Some(number) } else { None }
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let ValueKind::List(items) = &self.kind { Some(items) } else { None }
    }
}
