//! Converts between byte offsets and the protocol's positions.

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
    last: Cell<Option<KnownLine<'w>>>,
}

#[derive(Clone, Copy)]
struct KnownLine<'w> {
    position: Position,
    line_start: usize,
    line: &'w str,
    /// The column, in bytes.
    column: usize,
}

impl<'w> Positions<'w> {
    pub(crate) fn new(source: Source<'w>, encoding: Encoding) -> Self {
        Self { source, encoding, last: Cell::default() }
    }

    /// The offset and the text of a line, counted from 0. The first line includes any byte-order mark, because
    /// a client that keeps one in its text also counts it.
    fn line(&self, line: u32) -> Option<(usize, &'w str)> {
        let range = self.source.line(line.checked_add(1)?)?;
        let start = if line == 0 { 0 } else { range.start };
        Some((start, self.source.get(start..range.end)?))
    }

    /// The byte offset of a position, or `None` past the last line. A column past the end of its line means
    /// that end, as the protocol says.
    pub(crate) fn offset(&self, position: Position) -> Option<usize> {
        let (start, line) = self.line(position.line)?;
        let mut units = 0;
        let inside = line.char_indices().find(|&(_, c)| {
            units += if self.encoding == Encoding::Utf8 { c.len_utf8() } else { c.len_utf16() };
            units > position.character as usize
        });
        Some(start + inside.map_or(line.len(), |(at, _)| at))
    }

    /// The byte range of a protocol range, cut back to lie within the text.
    pub(crate) fn offsets(&self, range: Range) -> ops::Range<usize> {
        let [start, end] = [range.start, range.end]
            .map(|position| self.offset(position).unwrap_or(self.source.end()));
        start.min(end)..start.max(end)
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let on_line = self
            .last
            .get()
            .filter(|last| (last.line_start..=last.line_start + last.line.len()).contains(&offset));
        let from = on_line.unwrap_or_else(|| {
            let number = self.source.line_at(offset) - 1;
            let (line_start, line) = self.line(number).unwrap_or((offset, ""));
            KnownLine { position: Position::new(number, 0), line_start, line, column: 0 }
        });
        let column = from.line.floor_char_boundary(offset.saturating_sub(from.line_start));
        let between =
            self.encoding.len(&from.line[from.column.min(column)..from.column.max(column)]) as u32;
        let character = if from.column <= column {
            from.position.character + between
        } else {
            from.position.character - between
        };
        let position = Position::new(from.position.line, character);
        self.last.set(Some(KnownLine { position, column, ..from }));
        position
    }

    /// The positions of many offsets, which must rise. This reads the text between them once, which
    /// is several times quicker than to look each one up.
    pub(crate) fn rising(
        &self,
        within: ops::Range<usize>,
    ) -> impl FnMut(usize) -> Position + use<'w> {
        let mut at = within.start;
        let mut position = self.position(within.start);
        let encoding = self.encoding;
        let mut rest = self.source.get(within).unwrap_or_default();
        move |offset| {
            let (passed, after) =
                rest.split_at_checked(offset.saturating_sub(at)).unwrap_or((rest, ""));
            let mut line_start = 0;
            for end in memchr::memchr2_iter(b'\n', b'\r', passed.as_bytes())
                .filter(|&end| !rest[end..].starts_with("\r\n"))
            {
                position = Position::new(position.line + 1, 0);
                line_start = end + 1;
            }
            position.character += encoding.len(&passed[line_start..]) as u32;
            at += passed.len();
            rest = after;
            position
        }
    }

    pub(crate) fn line_of(&self, offset: usize) -> u32 {
        self.source.line_at(offset) - 1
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
