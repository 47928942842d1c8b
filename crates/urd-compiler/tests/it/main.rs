//! Tests of the language and of the library, through the public interface.
#![expect(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "tests set up real files, and fail by panicking"
)]

mod across_files;
mod analysis;
mod branches;
mod chains;
mod checks;
mod completion;
mod cues;
mod diff;
mod edits_across_cuts;
mod environment;
mod explanations;
mod fixture;
mod frontmatter;
mod gates;
mod gathers;
mod generator;
mod graphs;
mod growth_in_tools;
mod habits;
mod input;
mod invariants;
mod library;
mod light_start;
mod linking;
mod names;
mod navigation;
mod no_line_lost;
mod one_shot;
mod output;
mod overlays;
mod plays_as_meant;
mod promised_shapes;
mod questions;
mod quick_fixes;
mod rename;
mod robustness;
mod silent_misreadings;
mod size;
mod story_in_tools;
mod true_warnings;
mod values;
mod warm_equals_cold;
mod whole_library;
mod workspace;
