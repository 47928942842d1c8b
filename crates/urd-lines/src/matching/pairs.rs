//! Lines and rows side by side, and which of them are known to be the same.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{id::StableId, line::Line, rows::Row};

/// A message names at most this many rows that a line could be.
pub(super) const MAX_TIED: usize = 3;

/// A line or a row, with the number of its file. Two of them are neighbours only if they are in one file.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub(super) file: usize,
    pub(super) line: &'a Line,
}

impl Placed<'_> {
    /// Whether both stand in the same file and have the same owner.
    pub(super) fn has_same_owner(self, other: Self) -> bool {
        self.file == other.file && self.line.owner == other.line.owner
    }
}

/// Which rows to look among.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pool {
    Living,
    Gone,
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    Above,
    Below,
}

/// The indices that the lines and the rows of one file have.
pub(super) struct FileSpan {
    pub(super) lines: Range<usize>,
    pub(super) rows: Range<usize>,
}

/// Each line and each row goes by its index. One that is neither paired nor tied is *free*.
/// No two lines are ever paired with rows that have the same ID.
#[derive(Default)]
pub(super) struct Pairs<'a> {
    pub(super) lines: Vec<Placed<'a>>,
    pub(super) rows: Vec<Placed<'a>>,
    /// The row that each line is paired with.
    pub(super) row_of: Vec<Option<usize>>,
    /// The line that each row is paired with.
    pub(super) line_of: Vec<Option<usize>>,
    /// The same rows as in `rows`, with their IDs.
    whole_rows: Vec<&'a Row>,
    /// How many files have been added.
    files: usize,
    /// The IDs of the rows that are paired.
    taken: FxHashSet<StableId>,
    /// For each line that is tied, the rows that it could have. Neither it nor those rows are paired later.
    ties: FxHashMap<usize, Vec<usize>>,
    tied_rows: FxHashSet<usize>,
}

impl<'a> Pairs<'a> {
    pub(super) fn add_file(
        &mut self,
        lines: impl IntoIterator<Item = &'a Line>,
        rows: impl IntoIterator<Item = &'a Row>,
    ) -> FileSpan {
        let file = self.files;
        let first_line = self.lines.len();
        let first_row = self.rows.len();
        self.files += 1;
        self.lines.extend(lines.into_iter().map(|line| Placed { file, line }));
        self.whole_rows.extend(rows);
        self.rows.extend(
            self.whole_rows[first_row..].iter().map(|row| Placed { file, line: &row.line }),
        );
        self.row_of.resize(self.lines.len(), None);
        self.line_of.resize(self.rows.len(), None);
        FileSpan { lines: first_line..self.lines.len(), rows: first_row..self.rows.len() }
    }

    pub(super) fn is_free_line(&self, line: usize) -> bool {
        self.row_of[line].is_none() && !self.ties.contains_key(&line)
    }

    pub(super) fn is_free_row(&self, row: usize) -> bool {
        self.line_of[row].is_none()
            && !self.taken.contains(&self.whole_rows[row].id)
            && !self.tied_rows.contains(&row)
    }

    pub(super) fn pool_of(&self, row: usize) -> Pool {
        if self.whole_rows[row].is_gone { Pool::Gone } else { Pool::Living }
    }

    /// Pairs a line with a row, unless another row with the same ID is paired already.
    pub(super) fn join(&mut self, line: usize, row: usize) {
        if self.taken.insert(self.whole_rows[row].id) {
            self.row_of[line] = Some(row);
            self.line_of[row] = Some(line);
        }
    }

    /// Whether these rows are versions of one line, as a merge leaves them.
    pub(super) fn share_id(&self, rows: &[usize]) -> bool {
        rows.windows(2).all(|two| self.whole_rows[two[0]].id == self.whole_rows[two[1]].id)
    }

    /// Notes that a line could be any of these rows, so that it gets a new ID and a warning.
    pub(super) fn tie(&mut self, line: usize, rows: &[usize]) {
        let first = &rows[..rows.len().min(MAX_TIED)];
        self.tied_rows.extend(first);
        self.ties.insert(line, first.to_vec());
    }

    /// The row that a line is paired with.
    pub(super) fn row_for(&self, line: usize) -> Option<&'a Row> {
        self.row_of[line].map(|row| self.whole_rows[row])
    }

    /// Whether some line has been given this ID.
    pub(super) fn is_taken(&self, id: StableId) -> bool {
        self.taken.contains(&id)
    }

    pub(super) fn tied_rows(&self, line: usize) -> Vec<Row> {
        let Some(rows) = self.ties.get(&line) else { return Vec::new() };
        rows.iter().map(|&row| self.whole_rows[row].clone()).collect()
    }
}
