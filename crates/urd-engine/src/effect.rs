//! Effects, with every name resolved.
#![deny(clippy::wildcard_enum_match_arm)]

use crate::expr::{Access, CueCall, Expr, Subject, Worded};

#[derive(Clone, Debug)]
pub enum Effect {
    /// Gives a value to a variable, or to any property but `container`. `> @a.n + 1` has the value `@a.n + 1`.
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
    Cue(CueCall),
    /// Asks a question only to wait for the game. The answer is not used.
    Wait(Expr),
}

impl Effect {
    /// The expression whose value it writes.
    pub fn value(&self) -> Option<&Expr> {
        match self {
            Self::Set { value, .. } | Self::Move { to: value, .. } => Some(value),
            Self::Reveal(_) | Self::Destroy(_) | Self::Cue(_) | Self::Wait(_) => None,
        }
    }

    /// Whether it may draw a random number for the value that it writes.
    pub fn draws(&self) -> bool {
        self.value().is_some_and(Expr::draws)
    }

    /// Whether it may ask a question.
    pub(crate) fn asks(&self) -> bool {
        match self {
            Self::Set { value, .. } | Self::Move { to: value, .. } => value.has(Expr::is_question),
            Self::Cue(call) => call.asks(),
            Self::Wait(_) => true,
            Self::Reveal(_) | Self::Destroy(_) => false,
        }
    }

    /// Whether it may ask a question, or divide by zero.
    pub fn may_interrupt(&self) -> bool {
        match self {
            Self::Set { value, .. } | Self::Move { to: value, .. } => value.may_interrupt(),
            Self::Cue(call) => call.may_interrupt(),
            Self::Wait(_) => true,
            Self::Reveal(_) | Self::Destroy(_) => false,
        }
    }

    /// Whether it may bring the player to another location, by moving them or something that holds them.
    pub(crate) fn may_arrive(&self) -> bool {
        match self {
            Self::Move { .. } => true,
            Self::Set { .. }
            | Self::Reveal(_)
            | Self::Destroy(_)
            | Self::Cue(_)
            | Self::Wait(_) => false,
        }
    }

    /// Whether a later line can tell that it has run. No line can read a cue, or what is revealed.
    pub fn changes_state(&self) -> bool {
        match self {
            Self::Set { .. } | Self::Move { .. } | Self::Destroy(_) => true,
            Self::Reveal(_) | Self::Cue(_) | Self::Wait(_) => false,
        }
    }
}
