//! Conditions and effects, with every name resolved.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::CompareOp;

use crate::{
    expr::{Access, Expr, Subject},
    ids::{CueId, SectionId},
};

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

#[derive(Clone, Debug)]
pub enum Effect {
    /// Gives a value to any property but `container`. `> @a.n + 1` has the value `@a.n + 1`.
    Set {
        property: Access,
        value: Expr,
    },
    Move {
        thing: Subject,
        to: Expr,
    },
    Reveal(Access),
    Destroy(Subject),
    /// A cue has a value for each of its parameters.
    Cue(CueId, Box<[Expr]>),
}

impl Condition {
    /// Calls `visit` with each condition in this one that has no others inside it.
    pub fn each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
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

impl Effect {
    /// The expressions that it works out.
    pub fn values(&self) -> &[Expr] {
        match self {
            Self::Set { value, .. } | Self::Move { to: value, .. } => std::slice::from_ref(value),
            Self::Cue(_, values) => values,
            Self::Reveal(_) | Self::Destroy(_) => &[],
        }
    }

    /// Whether it may draw a random number.
    pub fn draws(&self) -> bool {
        self.values().iter().any(Expr::draws)
    }

    /// Whether it may bring the player to another location, by moving them or something that holds them.
    pub(crate) fn may_arrive(&self) -> bool {
        match self {
            Self::Move { .. } => true,
            Self::Set { .. } | Self::Reveal(_) | Self::Destroy(_) | Self::Cue(..) => false,
        }
    }

    /// Whether a later line can tell that it has run. No line can read a cue, or what is revealed.
    pub fn changes_state(&self) -> bool {
        match self {
            Self::Set { .. } | Self::Move { .. } | Self::Destroy(_) => true,
            Self::Reveal(_) | Self::Cue(..) => false,
        }
    }
}
