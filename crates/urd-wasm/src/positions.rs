//! Converts between byte offsets, and lines with UTF-16 columns.

use std::ops;

use serde::Serialize;
use urd_compiler::{Source, span::Span};

/// A line and a UTF-16 column, which both count from 0.
#[derive(Serialize)]
pub(crate) struct Position {
    line: u32,
    character: usize,
}

#[derive(Serialize)]
pub(crate) struct Range {
    start: Position,
    end: Position,
}

#[derive(Clone, Copy)]
pub(crate) struct Positions<'w>(pub(crate) Source<'w>);

impl<'w> Positions<'w> {
    /// The offset and the text of a line. The first line includes any byte-order mark, as it does in a
    /// JavaScript string.
    fn line(self, line: u32) -> Option<(usize, &'w str)> {
        let range = self.0.line(line.checked_add(1)?)?;
        let start = if line == 0 { 0 } else { range.start };
        Some((start, self.0.get(start..range.end)?))
    }

    /// The byte offset of a position, cut back to lie within its line and within the text.
    pub(crate) fn offset(self, line: u32, character: usize) -> usize {
        let Some((start, text)) = self.line(line) else { return self.0.end() };
        let mut units = 0;
        let inside = text.char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > character
        });
        start + inside.map_or(text.len(), |(at, _)| at)
    }

    fn position(self, offset: usize) -> Position {
        let line = self.0.line_at(offset) - 1;
        let before = self.line(line).map_or("", |(start, text)| {
            &text[..text.floor_char_boundary(offset.saturating_sub(start))]
        });
        Position { line, character: before.encode_utf16().count() }
    }

    pub(crate) fn range(self, range: &ops::Range<usize>) -> Range {
        Range { start: self.position(range.start), end: self.position(range.end) }
    }

    pub(crate) fn span(self, span: &Span) -> Range {
        self.range(
            &(self.0.offset(span.start_line, span.start_col)
                ..self.0.offset(span.end_line, span.end_col)),
        )
    }
}
