//! What is wrong with a linked world.
//! Internal to `urd-compiler`: any release may change it. `docs/architecture.md` has the map.

mod analysis;
mod cast;
mod check;
mod checked;
mod digest;
pub mod facts;
mod flow;
mod names;
mod openings;
mod report;
mod size;
mod touches;
mod usage;
pub mod v1;
mod warm_up;

pub use crate::{
    analysis::{accesses, listed_in, reachable_locations},
    cast::{first_name, given_name},
    flow::gather_ways,
    openings::{has_speaker, opening_sections},
    report::{Wanted, file_diagnostics, is_checkable},
    size::fits,
    warm_up::{Interrupted, for_each_piece, on_all_cores, warm_up},
};
