//! Expressions and conditions, with every name resolved. Each can stand inside the other.
//!
//! `query/` works them out in one state, and `sets/evaluate.rs` in many at once.
#![deny(clippy::wildcard_enum_match_arm)]

mod text;

use urd_schema::{Arithmetic, ArithmeticOp, CompareOp, Function};

pub use self::text::{Argument, CueCall, Inner, Line, Selection, Text, TextPart, Voice, Worded};
use crate::{
    cell::Cell,
    ids::{CounterId, EntityId, SectionId, SlotId, TypeId},
};

/// The entity that `target`, or a rule's select variable, stands for while a line plays.
pub type Bound = Option<EntityId>;

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(Cell),
    /// The bound entity itself.
    Bound,
    /// The value of a property or a variable. `here` is the player's `container`.
    Property(Access),
    Visits(Counted),
    /// One of `count` whole numbers from `low` on.
    Random {
        low: i64,
        count: u64,
    },
    Arithmetic(Box<Arithmetic<Expr>>),
    /// It has as many values as the function takes.
    Function(Function, Box<[Expr]>),
    /// Texts with `+` between them.
    Join(Box<[Expr]>),
    /// `true` if the gate holds, and else `false`.
    Holds(Gate),
    /// An expression for each type that the bound entity may have, sorted by type. In `x.size == 5`,
    /// the `5` is a number for one type and text for another.
    ByType(Box<[(TypeId, Expr)]>),
    /// The game's answer to a question.
    Ask(Box<Ask>),
}

#[derive(Clone, Debug)]
pub struct Ask {
    pub call: CueCall,
    /// It decides what a menu offers. Its answer then holds until the next pick, for each line that asks the same.
    pub is_for_menu: bool,
}

/// A gate holds if all of its conditions do.
pub type Gate = Box<[Condition]>;

#[derive(Clone, Debug)]
pub enum Condition {
    /// It fails if a side names a property that the bound entity lacks.
    Compare {
        left: Expr,
        op: CompareOp,
        right: Expr,
    },
    Exhausted(SectionId),
    Any(Box<[Gate]>),
    Not(Gate),
}

/// Names a variable, or a property of an entity.
#[derive(Clone, Debug)]
pub enum Access {
    Fixed(SlotId),
    /// A property of the bound entity. For each type that has it, sorted by type, this holds its
    /// offset from an entity's first slot.
    Bound(Box<[(TypeId, u32)]>),
}

/// Names an entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Entity(EntityId),
    Bound,
}

impl Subject {
    pub fn entity(self, bound: Bound) -> Option<EntityId> {
        match self {
            Self::Entity(entity) => Some(entity),
            Self::Bound => bound,
        }
    }
}

/// Names a count of visits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Counted {
    One(CounterId),
    /// The count of whichever location the player is in.
    Here,
}

impl Expr {
    /// The one walk: calls `visit` with this expression, and then with each one inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Constant(_)
            | Self::Bound
            | Self::Property(_)
            | Self::Visits(_)
            | Self::Random { .. } => {}
            Self::Arithmetic(arithmetic) => {
                for operand in arithmetic.operands() {
                    operand.walk(visit);
                }
            }
            Self::Function(_, values) | Self::Join(values) => {
                for value in values {
                    value.walk(visit);
                }
            }
            Self::Holds(gate) => walk_gate(gate, visit),
            Self::Ask(ask) => ask.call.walk(&mut |inner| {
                if let Inner::Expr(expr) = inner {
                    visit(expr);
                }
            }),
            Self::ByType(alternatives) => {
                for (_, alternative) in alternatives {
                    alternative.walk(visit);
                }
            }
        }
    }

    /// Whether it is, or has inside it, an expression that `is_wanted`.
    pub(crate) fn has(&self, is_wanted: fn(&Self) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |expr| is_found |= is_wanted(expr));
        is_found
    }

    pub(crate) fn is_draw(&self) -> bool {
        matches!(self, Self::Random { .. } | Self::Function(Function::Random, _))
    }

    pub(crate) fn is_question(&self) -> bool {
        matches!(self, Self::Ask(_))
    }

    /// Whether it may draw a random number, at any depth.
    pub fn draws(&self) -> bool {
        self.has(Self::is_draw)
    }

    /// Whether it divides by anything but a number that is written out and is not zero.
    fn may_divide_by_zero(&self) -> bool {
        let Self::Arithmetic(arithmetic) = self else { return false };
        arithmetic.rest.iter().any(|(op, operand)| {
            matches!(op, ArithmeticOp::Divide | ArithmeticOp::Remainder)
                && !matches!(operand, Self::Constant(cell) if cell.amount().as_f64() != 0.0)
        })
    }

    /// Whether it may stop a turn by itself, and not only by an expression inside it.
    pub(crate) fn interrupts(&self) -> bool {
        self.is_question() || self.may_divide_by_zero()
    }

    /// Whether it may stop its turn: by asking a question, or by dividing by zero, for which the turn is refused.
    pub fn may_interrupt(&self) -> bool {
        self.has(Self::interrupts)
    }
}

impl Condition {
    /// Calls `visit` with each condition in this one that is made of no others.
    pub fn each_leaf<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        let gates = match self {
            Self::Compare { .. } | Self::Exhausted(_) => return visit(self),
            Self::Any(gates) => &**gates,
            Self::Not(gate) => std::slice::from_ref(gate),
        };
        for inner in gates.iter().flatten() {
            inner.each_leaf(visit);
        }
    }
}

/// Calls `visit` with each expression in a gate, at any depth.
pub fn walk_gate<'a>(gate: &'a [Condition], visit: &mut dyn FnMut(&'a Expr)) {
    for condition in gate {
        condition.each_leaf(&mut |leaf| {
            if let Condition::Compare { left, op: _, right } = leaf {
                left.walk(visit);
                right.walk(visit);
            }
        });
    }
}

/// Whether the gate has an expression that `is_wanted`, at any depth.
pub(crate) fn gate_has(gate: &[Condition], is_wanted: fn(&Expr) -> bool) -> bool {
    let mut is_found = false;
    walk_gate(gate, &mut |expr| is_found |= is_wanted(expr));
    is_found
}

/// Whether testing the gate may draw a random number.
pub fn gate_draws(gate: &[Condition]) -> bool {
    gate_has(gate, Expr::is_draw)
}

/// Whether testing the gate may ask the game a question.
pub fn gate_asks(gate: &[Condition]) -> bool {
    gate_has(gate, Expr::is_question)
}

/// Whether testing the gate may ask a question, or divide by zero.
pub fn gate_may_interrupt(gate: &[Condition]) -> bool {
    gate_has(gate, Expr::interrupts)
}
