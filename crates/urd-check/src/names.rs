//! Names that are declared twice, or that stand for nothing.

mod duplicates;
mod structure;
mod unresolved;

pub(crate) use self::{
    duplicates::duplicate_findings,
    structure::{no_location, structure_findings},
    unresolved::unresolved_in,
};
