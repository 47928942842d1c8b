//! Looks for paths. All of this is guesswork: a fault here can only leave something unknown.

mod basis;
mod cover;
mod goal;
mod leads;
mod steer;
mod witness;

pub(super) use self::{basis::SearchBasis, leads::Leads, steer::Steering, witness::Witnesses};
