//! Looks for paths. All of this is guesswork: a fault here can only leave something unknown.

mod basis;
mod cover;
mod distance;
mod fuzz;
mod needs;
mod predecessors;
mod script;
mod steer;
mod witness;

pub(super) use self::{
    basis::SearchBasis,
    fuzz::Fuzzer,
    predecessors::{Predecessors, needed_move},
    script::Script,
    steer::Steering,
    witness::Witnesses,
};
