//! Names that are declared twice, or that stand for nothing.

mod duplicates;
mod structure;
mod unresolved;

pub(crate) use self::{
    duplicates::duplicate_findings,
    structure::{no_location, structure_findings},
    unresolved::unresolved_in,
};

/// Why two names that differ have one ID.
pub(crate) const ACCENTS_DROPPED: &str =
    "An ID leaves out accented Latin letters, so those do not tell the two apart.";
