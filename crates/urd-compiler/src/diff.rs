//! What differs between two worlds.
//!
//! ```
//! use urd_compiler::{compile_source, diff::{DiffSnapshot, diff}};
//!
//! let snapshot = |text| DiffSnapshot::from_compilation(&compile_source("main.urd.md", text));
//! let report = diff(&snapshot("# Yard\nRain.\n"), &snapshot("# Yard\nSnow.\n"));
//! assert_eq!(report.summary(), "1 change: 1 location");
//! ```

mod compare;
mod digest;
mod order;
mod snapshot;
mod take;

use std::fmt;

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::{Value, json};

pub use self::{compare::diff, digest::Digest, snapshot::*};

/// The changes from one world to another.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DiffReport {
    /// The changes, sorted by category, then with `added` and `removed` before the rest, then by ID.
    pub changes: Vec<ChangeEntry>,
}

/// One change.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ChangeEntry {
    /// Such as `entity` or `choice`.
    pub category: String,
    /// Such as `added` or `label_changed`.
    pub kind: String,
    /// The ID of the thing that changed.
    pub id: String,
    /// This is usually `{"before": …, "after": …}`, and `{}` for what is on one side only.
    pub detail: Value,
}

impl DiffReport {
    /// `{"changes": […], "summary": {"total_changes", "by_category"}}`
    pub fn to_json(&self) -> Value {
        json!(self)
    }

    /// One line, such as `3 changes: 1 entity, 2 choice`.
    pub fn summary(&self) -> String {
        let counts: Vec<_> = self
            .by_category()
            .iter()
            .map(|(category, count)| format!("{count} {category}"))
            .collect();
        match self.changes.len() {
            0 => "No changes detected.".to_owned(),
            1 => format!("1 change: {}", counts.join(", ")),
            total => format!("{total} changes: {}", counts.join(", ")),
        }
    }

    fn by_category(&self) -> IndexMap<&str, usize> {
        let mut counts = IndexMap::new();
        for change in self.changes.iter() {
            *counts.entry(change.category.as_str()).or_default() += 1;
        }
        counts
    }
}

/// It serialises to the form of [`DiffReport::to_json`].
impl Serialize for DiffReport {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Summary<'a> {
            total_changes: usize,
            by_category: IndexMap<&'a str, usize>,
        }
        #[derive(Serialize)]
        struct Report<'a> {
            changes: &'a [ChangeEntry],
            summary: Summary<'a>,
        }
        let summary =
            Summary { total_changes: self.changes.len(), by_category: self.by_category() };
        Report { changes: &self.changes, summary }.serialize(serializer)
    }
}

/// Why a text is no snapshot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DiffError {
    /// The snapshot's `urd_snapshot` is not `"1"`.
    UnsupportedSnapshotVersion,
    /// It is not JSON.
    ParseError(String),
}

impl fmt::Display for DiffError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnsupportedSnapshotVersion => f.write_str("Unsupported snapshot version: its 'urd_snapshot' must be \"1\". Make it again with 'urd snapshot'"),
            Self::ParseError(why) => write!(f, "Failed to parse the snapshot: {why}"),
        }
    }
}

impl std::error::Error for DiffError {}
