//! Finds out what a player can and cannot reach, and where they get stuck. `docs/playing.md` tells a
//! writer how to use it. Internal to the toolchain: any release may change it.
//!
//! Only [`prove`] may say *never*, and it uses nothing but the engine. Only a path that `replay` has
//! played says *reached*, and `traps` takes both. So a fault in `search` or `explain` cannot make a
//! claim false. Start with `run.rs`.
//!
//! The tests need the compiler, so they are with those of `urd-playtest`.

mod act;
mod clock;
mod endings;
mod explain;
mod findings;
mod goal;
mod items;
pub mod prove;
mod refute;
mod replay;
mod report;
mod results;
mod run;
mod search;
mod seek;
mod threads;
mod traps;
mod way;
mod words;

pub use crate::{
    act::Act,
    findings::{Finding, FindingKind},
    goal::{Goal, Goals},
    items::{ItemSet, capitalised},
    report::{
        DeadEnd, DeadRegion, Ending, FailedJump, Path, Progress, Report, Trap, UnknownRegion,
        Verdict,
    },
    results::Limits,
    run::explore,
    way::{NoWay, way_to},
};
