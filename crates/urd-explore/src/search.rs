//! Looks for paths. All of this is guesswork: a fault here can only leave something unknown.

mod basis;
mod cover;
mod distance;
mod predecessors;
mod steer;
mod witness;

pub(super) use self::{
    basis::SearchBasis, predecessors::Predecessors, steer::Steering, witness::Witnesses,
};
