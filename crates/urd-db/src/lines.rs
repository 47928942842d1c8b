//! Offsets to lines and columns. The `line-index` crate will not do: a lone CR ends no line there.

use text_size::{TextRange, TextSize};

use crate::{Db, SourceFile};

/// Both count from 0, the column in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineCol {
    pub line: u32,
    pub col: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// Never empty. The first line starts after the byte-order mark, if the text has one.
    starts: Vec<TextSize>,
    len: TextSize,
}

#[salsa::tracked(no_eq)]
pub fn line_index(db: &dyn Db, file: SourceFile) -> LineIndex {
    LineIndex::new(file.text(db))
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts =
            std::iter::once(first).chain(ends.map(|at| at + 1)).map(|at| TextSize::new(at as u32));
        Self { starts: starts.collect(), len: TextSize::new(text.len() as u32) }
    }

    pub fn line_col(&self, offset: TextSize) -> LineCol {
        let line = self.starts.partition_point(|&start| start <= offset).saturating_sub(1);
        LineCol {
            line: line as u32,
            col: offset.checked_sub(self.starts[line]).unwrap_or_default().into(),
        }
    }

    /// With the line's ending.
    pub fn line(&self, line: u32) -> Option<TextRange> {
        let start = *self.starts.get(line as usize)?;
        Some(TextRange::new(start, self.starts.get(line as usize + 1).copied().unwrap_or(self.len)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_ending_ends_a_line_and_the_mark_has_no_column() {
        let text = "\u{feff}a\r\nb\rc\nd";
        let index = LineIndex::new(text);
        for (line, letter) in (0..).zip(['a', 'b', 'c', 'd']) {
            let offset = TextSize::new(text.find(letter).unwrap() as u32);
            assert_eq!(index.line_col(offset), LineCol { line, col: 0 });
        }
        assert_eq!(index.line(4), None);
    }
}
