//! Looks for paths. All of this is guesswork: a fault here can only leave something unknown.

mod cover;
mod goal;
mod leads;
mod steer;
mod witness;

pub(super) use self::{
    leads::Leads,
    steer::{SearchBasis, Steering},
    witness::Witnesses,
};
