//! Between byte offsets and the protocol's positions.

use std::{cell::Cell, ops};

use lsp_types::{Position, Range};
use urd_compiler::{Source, span::Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16,
}

impl Encoding {
    fn len(self, text: &str) -> usize {
        if self == Self::Utf8 || text.is_ascii() {
            text.len()
        } else {
            text.chars().map(char::len_utf16).sum()
        }
    }
}

/// The positions of one file.
pub(crate) struct Positions<'w> {
    source: Source<'w>,
    encoding: Encoding,
    /// The last answer. Counting on from it keeps a very long line from being counted again and again.
    last: Cell<(usize, Position)>,
}

impl<'w> Positions<'w> {
    pub(crate) fn new(source: Source<'w>, encoding: Encoding) -> Self {
        Self { source, encoding, last: Cell::default() }
    }

    /// A client that keeps a byte-order mark in its text also counts it in the first line.
    fn line(&self, line: u32) -> Option<ops::Range<usize>> {
        self.source
            .line(line.checked_add(1)?)
            .map(|range| if line == 0 { 0..range.end } else { range })
    }

    /// Nothing past the last line. Past the end of a line is its end, as the protocol says.
    pub(crate) fn offset(&self, position: Position) -> Option<usize> {
        let line = self.line(position.line)?;
        let mut units = 0;
        let inside = self.source.text()[line.clone()].char_indices().find(|&(_, c)| {
            units += if self.encoding == Encoding::Utf8 { c.len_utf8() } else { c.len_utf16() };
            units > position.character as usize
        });
        Some(inside.map_or(line.end, |(at, _)| line.start + at))
    }

    /// Kept within the text.
    pub(crate) fn offsets(&self, range: Range) -> ops::Range<usize> {
        let [start, end] = [range.start, range.end]
            .map(|position| self.offset(position).unwrap_or(self.source.text().len()));
        start.min(end)..start.max(end)
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let (text, line) = (self.source.text(), self.source.line_at(offset) - 1);
        let (from, character) = match self.last.get() {
            (from, last) if last.line == line => (from, last.character as usize),
            _ => (self.line(line).map_or(offset, |line| line.start), 0),
        };
        let between =
            self.encoding.len(text.get(from.min(offset)..from.max(offset)).unwrap_or_default());
        let position = Position::new(
            line,
            if from <= offset { character + between } else { character - between } as u32,
        );
        self.last.set((offset, position));
        position
    }

    pub(crate) fn range(&self, range: &ops::Range<usize>) -> Range {
        Range::new(self.position(range.start), self.position(range.end))
    }

    pub(crate) fn span(&self, span: &Span) -> Range {
        self.range(
            &(self.source.offset(span.start_line, span.start_col)
                ..self.source.offset(span.end_line, span.end_col)),
        )
    }
}
