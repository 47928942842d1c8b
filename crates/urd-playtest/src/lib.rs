//! Runs a writer's tests and explores a world, on the runtime's own steps.
//! Internal to the toolchain: any release may change it.

mod act;
mod explore;
mod goal;
mod items;
mod rehearsal;
mod seek;
mod source_map;
mod test;
mod way;

pub use crate::{
    act::{Act, host_step, is_host_step},
    explore::{
        DeadRegion, Ending, FailedJump, Limits, Path, Progress, Report, Trap, UnknownRegion,
        Verdict, explore, prove,
    },
    goal::{Goal, Goals},
    items::{Item, ItemSet},
    rehearsal::{
        Explored, LatestRehearsal, Performance, Playthrough, Rehearsal, SourcePlace, whereabouts,
    },
    seek::seek,
    source_map::SourceMap,
    test::{Suite, TestEdit, TestFailure, follow_move, follow_rename, record},
    way::{NoWay, way_to},
};
