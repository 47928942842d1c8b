//! Tests of the runtime and of this crate, on worlds that are compiled from source.
#![expect(clippy::unwrap_used, reason = "tests fail by panicking")]

mod asides;
mod calls;
mod endings;
mod exploring;
mod expressions;
mod fixture;
mod fuzzing;
mod generator;
mod host;
mod invariants;
mod loading;
mod provers;
mod questions;
mod rehearsals;
mod saves;
mod script;
mod spans;
mod stepping;
mod stories;
mod story;
mod test_files;
mod traps;
mod true_warnings;
mod truth;
mod turns;
mod value_sets;
mod variants;
mod woven;
