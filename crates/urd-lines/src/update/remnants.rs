//! Keeps what is gone in the place where it was.
//!
//! At the end of a file, the deletions of two branches would always meet in a conflict.

use rustc_hash::FxHashMap;

use crate::id::StableId;

/// Rows or entries that are gone, by the nearest one above them that is not.
pub(super) struct Remnants<T> {
    below: FxHashMap<Option<StableId>, Vec<T>>,
    last_living: Option<StableId>,
}

impl<T> Remnants<T> {
    pub(super) fn new() -> Self {
        Self { below: FxHashMap::default(), last_living: None }
    }

    pub(super) fn pass_living(&mut self, id: StableId) {
        self.last_living = Some(id);
    }

    pub(super) fn push(&mut self, gone: T) {
        self.below.entry(self.last_living).or_default().push(gone);
    }

    /// `living` must have each ID that has been passed.
    pub(super) fn among(mut self, living: impl IntoIterator<Item = (StableId, T)>) -> Vec<T> {
        let mut all = self.below.remove(&None).unwrap_or_default();
        for (id, item) in living {
            all.push(item);
            all.extend(self.below.remove(&Some(id)).into_iter().flatten());
        }
        all
    }
}
