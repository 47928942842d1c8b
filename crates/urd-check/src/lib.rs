//! What is wrong with a linked world.
//! Internal to `urd-compiler`: any release may change it. `docs/architecture.md` has the map.

mod allow;
mod analysis;
mod cast;
mod check;
mod checked;
mod digest;
pub mod facts;
mod flow;
mod forms;
mod names;
mod needed_schema;
mod openings;
mod plurals;
mod report;
mod size;
mod start;
mod touches;
mod usage;
pub mod v1;
mod warm_up;

pub use crate::{
    allow::allow_comment,
    analysis::{accesses, listed_in, reachable_locations},
    cast::{first_name, given_name},
    check::{CaseKey, case_key, has_number, is_shown, missing_categories, span_error},
    flow::gather_ways,
    needed_schema::{has_new_forms, has_structural_forms},
    openings::{has_speaker, opening_sections},
    plurals::{plural_examples, plural_rules},
    report::{Wanted, chosen_schema, file_diagnostics, is_checkable},
    size::fits,
    start::{Start, stated_start},
    warm_up::{Interrupted, for_each_piece, on_all_cores, warm_up},
};
