//! The inside of a workspace, and what only the toolchain's own programs ask of it.
//! Internal to `urd-compiler`: any release may change it.
//!
//! The library's public types implement the traits here. So a program reaches their inside only by
//! depending on this crate, and the library has nothing to hide.

pub mod disk;
mod footprint;
mod item_spans;
mod line_updates;
mod sources;
mod terminal;
mod world;

use std::path::{Path, PathBuf};

use urd_ide::{Diagnostic, Edit};
use urd_schema::full::FullWorld;

pub use urd_db::{FileKind, is_test_name, line_file_path, path::normalize};
pub use urd_ide::{
    CueSignature, FixFinder, SectionWays, SpannedEdit, SpannedFix, cue_signature,
    highlights_digest, import_edit, rename_in_sources, section_ways,
};

pub use crate::{
    footprint::Footprint,
    item_spans::{FileItems, ItemKey, ItemSpan, item_spans},
    line_updates::LinePlan,
    sources::{Search, Sources, stored_spelling},
    terminal::plain,
    world::LinkedWorld,
};

pub trait WorkspaceInside {
    fn sources(&self) -> &Sources;

    fn sources_mut(&mut self) -> &mut Sources;

    /// Shows a diagnostic with its source lines, and with `notes` below those. Its paths count from `root`.
    fn snippet(
        &self,
        root: &Path,
        diagnostic: &Diagnostic,
        notes: &[String],
        look: Look<'_>,
    ) -> String;
}

/// How a snippet is shown.
#[derive(Clone, Copy)]
pub struct Look<'a> {
    pub has_color: bool,
    pub show_path: &'a dyn Fn(&Path) -> String,
}

pub trait WorldInside<'w> {
    fn linked(&self) -> LinkedWorld<'w>;

    /// What reading the world's JSON in the full schema would give. Returns `None` if there would be no such JSON.
    fn full_document(&self) -> Option<FullWorld>;

    /// The inputs that a build in the world's own schema reads, and the imports that are missing.
    fn files_in_use(&self) -> Vec<&'w Path>;

    fn fix_finder(&self) -> FixFinder<'w>;

    /// The world's diagnostics that are about line files and PO files.
    fn line_diagnostics(&self) -> Vec<Diagnostic>;

    /// The edits that keep these tests passing once the edits of a rename are made to the sources. Returns `None` if
    /// the world has errors, before or after.
    fn tests_after_rename(&self, rename: &[Edit], tests: &[PathBuf]) -> Option<Vec<Edit>>;

    /// The same, for a source that is about to get another name.
    fn tests_after_move(&self, from: &Path, to: &Path, tests: &[PathBuf]) -> Option<Vec<Edit>>;
}

pub trait ProjectInside {
    /// Has the world also link these files, which nothing imports yet.
    #[must_use]
    fn with_loose_files(self, loose: Vec<PathBuf>) -> Self;
}
