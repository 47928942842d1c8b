//! The text of a file, with its lines.

use std::{fmt, ops::Range};

use text_size::{TextRange, TextSize};
use urd_db::{Db, SourceFile, Text};

/// The text of a file as a [`Workspace`](crate::Workspace) has it.
///
/// Lines count from 1, as in a [`Span`](crate::span::Span). LF, CRLF and CR each end one. A
/// byte-order mark is no part of the first line.
#[derive(Clone, Copy)]
pub struct Source<'w> {
    pub(crate) db: &'w dyn Db,
    pub(crate) file: SourceFile,
}

impl<'w> Source<'w> {
    fn pieces(&self) -> Text<'w> {
        self.file.text(self.db)
    }

    /// The whole text. After an edit, this copies the file once.
    pub fn text(&self) -> &'w str {
        self.pieces().whole()
    }

    /// The offset of the end of the text.
    pub fn end(&self) -> usize {
        self.pieces().end().into()
    }

    /// A part of the text. Returns `None` if the range is backwards, goes past the end, or splits a character.
    pub fn get(&self, range: Range<usize>) -> Option<&'w str> {
        self.pieces().get(text_range(range)?)
    }

    /// The bytes of a line, without its ending. Returns `None` past the last line.
    pub fn line(&self, line: u32) -> Option<Range<usize>> {
        let (start, text) = self.pieces().line(line.checked_sub(1)?)?;
        Some(TextRange::at(start, TextSize::of(text)).into())
    }

    /// The line that the byte at `offset` is on.
    pub fn line_at(&self, offset: usize) -> u32 {
        self.pieces().line_col(u32::try_from(offset).unwrap_or(u32::MAX).into()).line + 1
    }

    /// The offset of a line and column, kept within that line and within the text.
    pub fn offset(&self, line: u32, col: u32) -> usize {
        let found = line.checked_sub(1).and_then(|line| self.pieces().line(line));
        found.map_or(self.end(), |(start, text)| {
            usize::from(start) + text.floor_char_boundary((col as usize).saturating_sub(1))
        })
    }
}

pub(crate) fn text_range(range: Range<usize>) -> Option<TextRange> {
    let start = range.start.try_into().ok()?;
    let end = range.end.try_into().ok()?;
    (start <= end).then(|| TextRange::new(start, end))
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.file.path(self.db)).finish()
    }
}
