//! Runs a writer's tests and explores a world, on the runtime's own steps.
//! Internal to `urd-cli`: any release may change it.

mod explore;
mod items;
mod seek;
mod test;

pub use crate::{
    explore::{DeadRegion, Limits, Path, Progress, Report, Verdict, explore, prove},
    items::{Item, ItemSet, SourceMap},
    seek::{Goal, seek},
    test::{Suite, TestFailure, record},
};
