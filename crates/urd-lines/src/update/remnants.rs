//! Keeps the row or entry of a deleted line in the place where it was.
//!
//! If these were moved to the end of the file, two branches that each delete a line would always conflict there.

use rustc_hash::FxHashMap;

use crate::id::StableId;

/// Collects the rows or entries of deleted lines while an old file is read from its top.
pub(super) struct Remnants<T> {
    /// They are grouped by the nearest living line above them. `None` stands for the top of the file.
    below: FxHashMap<Option<StableId>, Vec<T>>,
    last_living: Option<StableId>,
}

impl<T> Remnants<T> {
    pub(super) fn new() -> Self {
        Self { below: FxHashMap::default(), last_living: None }
    }

    /// Notes that the next thing in the old file is a line that still exists.
    pub(super) fn pass_living(&mut self, id: StableId) {
        self.last_living = Some(id);
    }

    pub(super) fn push(&mut self, gone: T) {
        self.below.entry(self.last_living).or_default().push(gone);
    }

    /// Puts each remnant below the line that was above it. `living` must have each ID that has been passed.
    pub(super) fn among(mut self, living: impl IntoIterator<Item = (StableId, T)>) -> Vec<T> {
        let mut all = self.below.remove(&None).unwrap_or_default();
        for (id, item) in living {
            all.push(item);
            all.extend(self.below.remove(&Some(id)).into_iter().flatten());
        }
        all
    }
}
