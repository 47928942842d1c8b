//! The three proofs of *never*. This module can be audited alone: it uses only the engine.
//!
//! [`FixedPoint`] and [`refute_by_projection`] may let too much happen, and never too little.
//! [`Exhaustive`] plays the engine's own turns. Each learns what a line touches from the engine's
//! `reads` and `writes`, or from a match with no catch-all.
#![deny(clippy::wildcard_enum_match_arm)]

mod demands;
mod exhaustive;
mod fixed_point;
mod possible;
mod projection;
mod relevant;
mod stepper;
mod values;

pub use self::{
    demands::Demands, exhaustive::Exhaustive, fixed_point::FixedPoint,
    projection::refute_by_projection, relevant::Relevant,
};
pub(super) use self::{
    demands::{Demand, Truth},
    possible::NOTHING_EXACT,
    stepper::{Draw, Move, MoveTree, PlayedTurn, Stepper, TurnStart},
};

/// Asked now and then. Once it says yes, a prover stops without a claim.
type GiveUp<'a> = &'a dyn Fn() -> bool;
