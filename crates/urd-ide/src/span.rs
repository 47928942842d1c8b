//! Places in source files, by line and column.

use std::fmt;

use serde::Serialize;
use urd_db::{Db, SourceFile, Text, WorldId};
use urd_syntax::TextRange;

/// A range of a source file. Lines and columns count from 1, columns in bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Span {
    /// The path from the entry file's directory, with forward slashes.
    pub file: String,
    /// The line of the first byte.
    pub start_line: u32,
    /// The column of the first byte.
    pub start_col: u32,
    /// The line of the end.
    pub end_line: u32,
    /// The column just past the last byte.
    pub end_col: u32,
}

/// It is shown as `file:line:col`.
impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.start_line, self.start_col)
    }
}

/// Makes the spans of one file.
pub struct Spans<'db> {
    path: String,
    lines: Text<'db>,
}

impl<'db> Spans<'db> {
    /// Paths count from the root of `world`.
    pub fn new(db: &'db dyn Db, world: WorldId, file: SourceFile) -> Self {
        Self { path: world.path_of(db, file), lines: file.text(db) }
    }

    /// Gives the lines and columns of a range of the file.
    pub fn of(&self, range: TextRange) -> Span {
        let start = self.lines.line_col(range.start());
        let end = self.lines.line_col(range.end());
        Span {
            file: self.path.clone(),
            start_line: start.line + 1,
            start_col: start.col + 1,
            end_line: end.line + 1,
            end_col: end.col + 1,
        }
    }
}
