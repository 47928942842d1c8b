//! Checks of the whole world. Each merges summaries of files, in time that is linear in their size.
//!
//! A summary holds no positions, so these run again only when a file's facts really change.

mod advice;
mod choices;
mod dry;
mod endless;
mod jumps;
mod map;
mod moves;
mod properties;
mod starts;
mod summary;
mod ways;

pub(crate) use self::{
    advice::advice_findings, choices::choice_findings, dry::dry_findings,
    endless::endless_findings, map::map_findings, properties::property_findings,
    starts::start_findings, ways::setting,
};
pub use self::{
    map::{listed_in, reachable_locations},
    summary::accesses,
};
