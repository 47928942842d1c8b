//! The proofs of *never*, and of traps. This module can be audited alone: it uses only the engine.
//!
//! [`FixedPoint`], [`refute_by_projection`] and [`Flow`] may let too much happen, and never too little.
//! [`Exhaustive`] plays the engine's own turns, and [`Traps`] reads what that has found. Each learns what
//! a line touches from the engine's `reads` and `writes`, or from a match with no catch-all.
#![deny(clippy::wildcard_enum_match_arm)]

mod control;
mod demands;
mod exhaustive;
mod fixed_point;
mod flow;
mod hosted;
mod live;
mod possible;
mod projection;
mod relevant;
mod state_graph;
mod stepper;
mod trail;
mod traps;
mod values;

pub use self::{
    control::ControlGraph,
    demands::Demands,
    exhaustive::Exhaustive,
    fixed_point::FixedPoint,
    flow::{Ahead, Flow},
    hosted::Hosted,
    live::Live,
    possible::AnyMoment,
    projection::refute_by_projection,
    relevant::Relevant,
    stepper::Keys,
    traps::{ProvedTrap, Traps},
};
pub(super) use self::{
    demands::{Demand, Truth},
    stepper::{Draw, Luck, PlayedTurn, Stepper},
    trail::{Move, Trail},
};

/// Asked now and then. Once it says yes, a prover stops without a claim.
pub type GiveUp<'a> = &'a dyn Fn() -> bool;
