//! Lines and rows side by side, and which of them are known to be the same.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{id::StableId, line::Line, rows::Row};

/// No more are named in a message.
pub(super) const MAX_TIED: usize = 3;

/// A line or a row. Two are neighbours only in one file.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub(super) file: usize,
    pub(super) line: &'a Line,
}

impl Placed<'_> {
    pub(super) fn is_with(self, other: Self) -> bool {
        self.file == other.file && self.line.owner == other.line.owner
    }
}

/// Which rows to look among.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pool {
    Living,
    Gone,
}

pub(super) struct FileSpan {
    pub(super) lines: Range<usize>,
    pub(super) rows: Range<usize>,
}

#[derive(Default)]
pub(super) struct Pairs<'a> {
    pub(super) lines: Vec<Placed<'a>>,
    pub(super) rows: Vec<Placed<'a>>,
    pub(super) row_of: Vec<Option<usize>>,
    pub(super) line_of: Vec<Option<usize>>,
    whole_rows: Vec<&'a Row>,
    files: usize,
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

    /// Does nothing if another row has given the ID away.
    pub(super) fn join(&mut self, line: usize, row: usize) {
        if self.taken.insert(self.whole_rows[row].id) {
            (self.row_of[line], self.line_of[row]) = (Some(row), Some(line));
        }
    }

    /// Whether these rows are versions of one line, as a merge leaves them.
    pub(super) fn share_id(&self, rows: &[usize]) -> bool {
        rows.windows(2).all(|two| self.whole_rows[two[0]].id == self.whole_rows[two[1]].id)
    }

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
        self.ties
            .get(&line)
            .into_iter()
            .flatten()
            .map(|&row| self.whole_rows[row].clone())
            .collect()
    }
}
