//! Gives each line that a player reads an ID that outlasts edits, and finds its translation.
//! Internal to `urd-compiler`: any release may change it. `docs/architecture.md` has the map.
//!
//! The sources hold no IDs. Beside each source lies a *line file*, with one *row* for each line: its ID,
//! and what the line was when `urd lines` last ran. A row is *living* if its line existed then, and *gone* if
//! that had been deleted. A line's *owner* is the section, location or entity that it stands in.
//!
//! `piece_lines` lists the lines of the sources, and `matching` pairs them with the rows of the line
//! files. [`piece_wording`] joins each ID with its entry in a PO file, and is all that the output
//! needs. [`update`] says what `urd lines` writes.

mod collect;
mod fit;
mod id;
mod line;
mod line_files;
mod matching;
mod names;
mod notes;
pub mod po;
mod remarks;
mod renaming;
mod report;
pub mod rows;
mod script;
mod strays;
mod text_file;
mod translation;
mod update;
mod values;
mod walk;
mod warm_up;
mod wording;

pub use crate::{
    fit::goes_by_plurals,
    id::StableId,
    line::{Line, Speaker, Spot},
    line_files::find_line_files,
    names::shown_names,
    renaming::{FileEdit, follow_rename},
    report::{Amount, Found, Progress, problems, progress, unreadable},
    script::{ScriptLine, script},
    translation::TranslationStatus,
    update::{Update, UpdateOptions, update},
    values::{SourceText, flat, shown_fills, walk_shown},
    warm_up::warm_up,
    wording::{Edition, Worded, Wording, piece_wording, translation_needs},
};
