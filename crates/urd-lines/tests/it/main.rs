//! Line IDs and translations, on worlds in memory.
#![expect(clippy::unwrap_used, reason = "tests fail by panicking")]

mod edited_at_random;
mod fixture;
mod grammar;
mod ids;
mod incremental;
mod moves;
mod other_tools;
mod playing;
mod po_files;
mod renames;
mod saves;
mod spellings;
mod translations;
