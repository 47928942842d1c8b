//! Runs a writer's tests, and plays a world for an editor, on the runtime's own steps.
//! Internal to the toolchain: any release may change it.

mod host_step;
mod rehearsal;
mod source_map;
mod story_map;
mod test;
#[cfg(test)]
mod typescript;
mod whereabouts;

pub use crate::{
    host_step::{HostSteps, host_step, is_host_step},
    rehearsal::{Explored, Fact, LatestRehearsal, Performance, Playthrough, Rehearsal, facts},
    source_map::SourceMap,
    story_map::{StoryMap, story_map},
    test::{
        Suite, TestEdit, TestFailure, TestMessage, TestResult, TestRun, follow_move, follow_rename,
        record, run_tests,
    },
    whereabouts::whereabouts,
};
