//! The proofs of *never*, and of traps. This module can be audited alone: it uses only the engine.
//!
//! There are four provers, and each file opens with an example and with why it is sound.
//!
//! - [`FixedPoint`], [`refute_by_projection`] and [`Flow`] may let too much happen, but never too little.
//! - [`Exhaustive`] plays the engine's own turns, and [`Traps`] reads what that has found.
//!
//! None of them has a rule of its own for how a turn goes. They read the blocks of the engine's flow
//! graph, and ask the model which routine comes next. What a line reads and writes, and what an
//! expression may come to, they learn from the engine too. No match here has a catch-all arm, so a new
//! kind of statement or terminator does not compile until each prover allows for it.
#![deny(clippy::wildcard_enum_match_arm)]

mod answers;
mod control;
mod exhaustive;
mod fixed_point;
mod flow;
mod hosted;
mod live;
mod moment;
mod possible;
mod preconditions;
mod projection;
mod relevant;
mod samples;
mod state_graph;
mod stepper;
mod trail;
mod traps;

pub use self::{
    answers::Answers,
    control::ControlGraph,
    exhaustive::Exhaustive,
    fixed_point::FixedPoint,
    flow::{Flow, Reachable},
    hosted::Hosted,
    live::Live,
    moment::{AnyMoment, Moment, Quantity},
    preconditions::Preconditions,
    projection::{MAX_EFFORT, refute_by_projection},
    relevant::Relevant,
    stepper::Keys,
    traps::{ProvedTrap, Traps},
};
pub(super) use self::{
    hosted::reads_hosted,
    preconditions::{Precondition, Truth},
    stepper::{Draw, DrawMode, MAX_TRACE, PlayedTurn, Stepper, is_fault_of_story, open_acts},
    trail::{Move, Trail},
};

/// A prover calls this now and then. Once it returns `true`, the prover stops without a claim.
pub type GiveUp<'a> = &'a dyn Fn() -> bool;
