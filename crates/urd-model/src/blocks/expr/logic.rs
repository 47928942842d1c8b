//! Conditions and effects.

use std::ops::Range;

use urd_schema::{CompareOp, WriteOp};

use crate::{Access, Block, ConditionId, Expr, Loc, RefId};

/// What must hold for something to play or be offered. All of its requirements must.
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

    /// Splits the requirement at each `or`. It holds if all conditions of one of these parts do.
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
    /// The first condition of a line has this, if the line can also be read as one expression.
    pub rereading: Option<Box<Rereading>>,
    /// An `and` stands before it.
    pub is_conjunct: bool,
    pub references: Range<RefId>,
    /// The length of its text.
    pub len: u32,
    pub loc: Loc,
}

/// The other reading of a line such as `? @ada.mood == wary and met`, in which a bare value has an `and` or an `or`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rereading {
    pub test: Test,
    /// How many conditions the line has in its plain reading.
    pub count: u32,
    /// A bare value of that reading has a mark that no prose has, such as an `@`.
    pub is_marked: bool,
    pub references: Range<RefId>,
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
        operand: Expr,
    },
    Exhausted(RefId),
    /// `counted` is a section, a choice or `here`.
    Visits {
        counted: RefId,
        op: CompareOp,
        op_loc: Loc,
        operand: Expr,
    },
    /// A comparison whose left side is neither a property nor a count.
    Relation {
        sides: Box<[Expr; 2]>,
        op: CompareOp,
        op_loc: Loc,
    },
    /// An expression by itself, which must be true or false.
    Flag(Expr),
    Not(Box<Test>),
    All(Box<[Test]>),
    Any(Box<[Test]>),
    /// The first condition of its line has been [read again](Rereading), and stands for this one too.
    Absorbed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    pub change: Change,
    /// What the line is if its first word turns out to be a cue, and no variable. Its references come last.
    pub as_cue: Option<Box<Change>>,
    pub references: Range<RefId>,
    /// The length of its line.
    pub len: u32,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Write { access: Access, op: WriteOp, op_loc: Loc, operand: Expr },
    Move { thing: RefId, to: Expr },
    Reveal(Access),
    Destroy(RefId),
    Cue { cue: RefId, values: Box<[Expr]> },
}
