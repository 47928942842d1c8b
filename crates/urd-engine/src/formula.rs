//! What stands on the two sides of an operator.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, Number};

use crate::cell::Cell;
use crate::ids::{CounterId, EntityId, SlotId, TypeId};

/// What `target` or the select variable stands for.
pub type Bound = Option<EntityId>;

/// A property, with a `T` that has been read by that property's type.
#[derive(Clone, Debug)]
pub enum Access<T> {
    Fixed(SlotId, T),
    /// Of `target` or a select variable: one entry for each type that it may have, sorted.
    Bound(Box<[ByType<T>]>),
}

#[derive(Clone, Debug)]
pub struct ByType<T> {
    pub ty: TypeId,
    /// From an entity's first slot.
    pub offset: u32,
    pub with: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Fixed(Cell),
    /// `target`, or the select variable.
    Bound,
    /// `player.container`
    Here,
}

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

#[derive(Clone, Debug)]
pub enum Formula {
    Operand(Operand),
    /// Of any type.
    Property(Access<()>),
    /// Added up from left to right.
    Sum(Box<[Term]>),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub is_minus: bool,
    pub amount: Amount,
}

#[derive(Clone, Debug)]
pub enum Amount {
    Fixed(Number),
    Property(Access<()>),
    Visits(Counted),
    /// One of `count` whole numbers from `low` on. No condition has one.
    Random {
        low: i64,
        count: u64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Counted {
    One(CounterId),
    /// The player's location.
    Here,
}

/// A comparison in which more than one side may vary, or a count of visits stands.
#[derive(Clone, Debug)]
pub struct Relation {
    pub left: Formula,
    pub op: CompareOp,
    pub right: Formula,
}
