//! While a world has errors, its last game without any is shown. This finds where the lines of that game stand now.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffOp, capture_diff_slices};
use urd_engine::SourcePlace;
use urd_workspace::LinkedWorld;

/// The sources as they were when the world last had no errors.
#[derive(Default)]
pub(super) struct GoodTexts(FxHashMap<PathBuf, String>);

impl GoodTexts {
    /// Copies the texts that have changed.
    pub(super) fn update(&mut self, world: LinkedWorld<'_>) {
        let db = &world.sources.db;
        let mut old = std::mem::take(&mut self.0);
        for (path, text) in world.texts() {
            let pieces = || text.pieces().map(|(piece, _)| -> &str { piece.text(db) });
            let is_same =
                |kept: &String| pieces().try_fold(kept.as_str(), str::strip_prefix) == Some("");
            let kept = old.remove(path).filter(is_same);
            self.0.insert(path.to_owned(), kept.unwrap_or_else(|| pieces().collect()));
        }
    }

    /// Has each place name the line that it has become.
    pub(super) fn follow(&self, world: LinkedWorld<'_>, places: Vec<&mut SourcePlace>) {
        let mut changes_by_file = FxHashMap::<PathBuf, Vec<DiffOp>>::default();
        for place in places {
            let changes = changes_by_file
                .entry(place.path.clone())
                .or_insert_with(|| self.changes(world, &place.path));
            if let Some(index) = new_index(changes, (place.line as usize).saturating_sub(1)) {
                place.line = index as u32 + 1;
            }
        }
    }

    fn changes(&self, world: LinkedWorld<'_>, path: &Path) -> Vec<DiffOp> {
        let Some(old) = self.0.get(path) else { return Vec::new() };
        let new = world.sources.file(path).text(&world.sources.db).whole();
        let old: Vec<_> = old.lines().collect();
        let new: Vec<_> = new.lines().collect();
        capture_diff_slices(Algorithm::Patience, &old, &new)
    }
}

/// A line that has been changed or deleted leads to what stands in its place.
fn new_index(changes: &[DiffOp], old_index: usize) -> Option<usize> {
    let change = changes.iter().find(|change| change.old_range().contains(&old_index))?;
    let offset = old_index - change.old_range().start;
    let new = change.new_range();
    Some(new.start + offset.min(new.len().saturating_sub(1)))
}
