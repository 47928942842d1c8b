//! The text of a file, with its lines.

use std::{fmt, ops::Range};

use urd_db::{Db, SourceFile, line_index};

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
    /// The whole text.
    pub fn text(&self) -> &'w str {
        self.file.text(self.db)
    }

    /// The bytes of a line, without its ending. Nothing past the last line.
    pub fn line(&self, line: u32) -> Option<Range<usize>> {
        let range: Range<usize> = line_index(self.db, self.file).line(line.checked_sub(1)?)?.into();
        Some(range.start..range.start + self.text()[range].trim_end_matches(['\n', '\r']).len())
    }

    /// The line that the byte at `offset` is on.
    pub fn line_at(&self, offset: usize) -> u32 {
        line_index(self.db, self.file)
            .line_col(u32::try_from(offset).unwrap_or(u32::MAX).into())
            .line
            + 1
    }

    /// The offset of a line and column, kept within that line and within the text.
    pub fn offset(&self, line: u32, col: u32) -> usize {
        let at = |line: Range<usize>| line.end.min(line.start + (col as usize).saturating_sub(1));
        self.text().floor_char_boundary(self.line(line).map_or(usize::MAX, at))
    }
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.file.path(self.db)).finish()
    }
}
