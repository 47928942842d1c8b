//! Expressions: what stands on either side of a comparison, and what an effect or a cue is given.
//!
//! `query/evaluate.rs` works out an expression in one state, and `sets/evaluate.rs` in many at once.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::Arithmetic;

use crate::{
    cell::Cell,
    ids::{CounterId, EntityId, SlotId, TypeId},
};

/// The entity that `target`, or a rule's select variable, stands for while a line plays.
pub type Bound = Option<EntityId>;

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(Cell),
    /// The bound entity itself.
    Bound,
    /// The value of a property. `here` is the player's `container`.
    Property(Access),
    Visits(Counted),
    /// One of `count` whole numbers from `low` on. No condition has one.
    Random {
        low: i64,
        count: u64,
    },
    Arithmetic(Box<Arithmetic<Expr>>),
    /// An expression for each type that the bound entity may have, sorted by type. In `x.size == 5`,
    /// the `5` is a number for one type and text for another.
    ByType(Box<[(TypeId, Expr)]>),
}

/// Names a property of an entity.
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
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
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
            Self::ByType(alternatives) => {
                for (_, alternative) in alternatives {
                    alternative.walk(visit);
                }
            }
        }
    }

    /// Whether it may draw a random number.
    pub fn draws(&self) -> bool {
        let mut draws = false;
        self.walk(&mut |expr| draws |= matches!(expr, Self::Random { .. }));
        draws
    }

    /// How many steps of a turn's budget it takes, beside that of its line.
    #[inline]
    pub(crate) fn cost(&self) -> usize {
        if let Self::Arithmetic(arithmetic) = self { arithmetic.rest.len() } else { 0 }
    }
}
