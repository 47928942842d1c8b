//! Finds the short lines that have come to stand in a new context.
//!
//! `Right` is a direction below "Which way?", and an answer below "Is that so?". A line of a few
//! words keeps its ID wherever it goes, but its translation can be trusted only while the lines
//! around it are the same. A longer line means the same everywhere.

use rustc_hash::FxHashMap;

use super::pairs::Pairs;
use crate::{
    id::StableId,
    line::{Line, TextKind},
    rows::Row,
};

const MAX_SHORT_WORDS: usize = 3;
const MAX_SHORT_CHARACTERS: usize = 16;

/// A line of a source, with the row that it was, if it is no new line.
pub(super) struct MatchedLine<'a> {
    pub(super) line: &'a Line,
    pub(super) row: Option<&'a Row>,
}

impl MatchedLine<'_> {
    /// Whether this is a short line that has a new owner, or has come back after it was deleted.
    pub(super) fn may_be_displaced(&self) -> bool {
        let Some(row) = self.row else { return false };
        let has_moved = row.is_gone || row.line.owner != self.line.owner;
        has_moved && is_short(self.line)
    }
}

/// The name of a person or a place does not depend on its context, however short it is.
fn is_short(line: &Line) -> bool {
    line.speaker.text_kind() != TextKind::Title
        && line.text.chars().count() <= MAX_SHORT_CHARACTERS
        && line.text.split_whitespace().count() <= MAX_SHORT_WORDS
}

/// Where a row stands in its line file.
struct OldPlace {
    /// The ID of the row above it.
    above: Option<StableId>,
    is_first_of_owner: bool,
    is_last_of_owner: bool,
}

/// The place of each row in the line files.
pub(super) struct OldPlaces(FxHashMap<StableId, OldPlace>);

impl OldPlaces {
    /// The rows of deleted lines are passed over, unless their lines have come back.
    pub(super) fn new<'a>(files: impl Iterator<Item = &'a [Row]>, pairs: &Pairs<'_>) -> Self {
        let mut places = FxHashMap::default();
        for rows in files {
            let rows: Vec<_> =
                rows.iter().filter(|row| !row.is_gone || pairs.is_taken(row.id)).collect();
            for (index, row) in rows.iter().enumerate() {
                let above = index.checked_sub(1).map(|before| rows[before]);
                let below = rows.get(index + 1).copied();
                let has_other_owner = |other: &Row| other.line.owner != row.line.owner;
                places.entry(row.id).or_insert(OldPlace {
                    above: above.map(|above| above.id),
                    is_first_of_owner: above.is_none_or(has_other_owner),
                    is_last_of_owner: below.is_none_or(has_other_owner),
                });
            }
        }
        Self(places)
    }

    /// The rows of those `lines` that stand in a new context. `lines` are all lines of one source.
    pub(super) fn displaced<'a>(&self, lines: &[MatchedLine<'a>]) -> Vec<&'a Row> {
        let mut displaced = Vec::new();
        for run in lines.chunk_by(|above, below| self.were_neighbours(above, below)) {
            // A line that keeps its meaning is the context of all the lines that still follow it.
            // It also vouches for the lines of its own owner that still come before it.
            for part in run.chunk_by(|above, below| above.line.owner == below.line.owner) {
                if part.iter().any(|line| !line.may_be_displaced()) || self.is_whole_owner(part) {
                    break;
                }
                displaced.extend(part.iter().filter_map(|line| line.row));
            }
        }
        displaced
    }

    fn place_of(&self, line: &MatchedLine<'_>) -> Option<&OldPlace> {
        self.0.get(&line.row?.id)
    }

    /// Whether the row of `below` stands directly below the row of `above`.
    fn were_neighbours(&self, above: &MatchedLine<'_>, below: &MatchedLine<'_>) -> bool {
        match (above.row, self.place_of(below)) {
            (Some(row), Some(place)) => place.above == Some(row.id),
            _ => false,
        }
    }

    /// Whether these lines are all that their old owner had, as when a section is renamed.
    fn is_whole_owner(&self, lines: &[MatchedLine<'_>]) -> bool {
        let first = lines.first().and_then(|line| self.place_of(line));
        let last = lines.last().and_then(|line| self.place_of(line));
        first.is_some_and(|place| place.is_first_of_owner)
            && last.is_some_and(|place| place.is_last_of_owner)
    }
}
