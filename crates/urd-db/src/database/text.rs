//! A file's text by offset and by line, without joining its pieces.
//!
//! The `line-index` crate will not do: a lone CR ends no line there.

use text_size::{TextRange, TextSize};

use super::{Db, Piece, SourceFile};

/// A line and a column. Both count from 0, and the column counts bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineCol {
    pub line: u32,
    pub col: u32,
}

/// The offset after each line ending. No line goes on into the next piece.
#[salsa::tracked(returns(deref))]
fn line_ends(db: &dyn Db, piece: Piece) -> Vec<TextSize> {
    let bytes = piece.text(db).as_bytes();
    // Few sources have lines that are shorter than this on average, so the list seldom has to grow.
    let mut ends = Vec::with_capacity(bytes.len() / 32);
    let after = |at: usize| TextSize::new(at as u32 + 1);
    ends.extend(memchr::memchr_iter(b'\n', bytes).map(after));
    let line_feeds = ends.len();
    let lone_returns =
        memchr::memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n'));
    ends.extend(lone_returns.map(after));
    if ends.len() > line_feeds {
        ends.sort();
    }
    ends
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct PlacedPiece {
    piece: Piece,
    start: TextSize,
}

#[salsa::tracked(no_eq, returns(deref))]
fn layout(db: &dyn Db, file: SourceFile) -> Vec<PlacedPiece> {
    let mut next = TextSize::new(0);
    let place = |&piece: &Piece| {
        let start = next;
        next += TextSize::of(piece.text(db));
        PlacedPiece { piece, start }
    };
    file.pieces(db).iter().map(place).collect()
}

/// Gives for each piece how many lines end before it.
#[salsa::tracked(returns(deref))]
fn first_lines(db: &dyn Db, file: SourceFile) -> Vec<u32> {
    let mut firsts = Vec::new();
    let mut count = 0;
    for &piece in file.pieces(db) {
        firsts.push(count);
        count += line_ends(db, piece).len() as u32;
    }
    firsts
}

#[salsa::tracked(no_eq, returns(deref))]
fn whole_text(db: &dyn Db, file: SourceFile) -> String {
    file.pieces(db).iter().map(|piece| piece.text(db)).collect()
}

#[derive(Clone, Copy)]
pub struct Text<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    layout: &'db [PlacedPiece],
}

impl SourceFile {
    pub fn text(self, db: &dyn Db) -> Text<'_> {
        Text { db, file: self, layout: layout(db, self) }
    }
}

impl<'db> Text<'db> {
    pub fn end(&self) -> TextSize {
        self.layout.last().map_or_else(TextSize::default, |last| {
            last.start + TextSize::of(last.piece.text(self.db))
        })
    }

    /// The whole text. For a file of several pieces this makes a copy, once after each edit.
    pub fn whole(&self) -> &'db str {
        match self.layout {
            [only] => only.piece.text(self.db),
            _ => whole_text(self.db, self.file),
        }
    }

    /// Each piece with its offset.
    pub fn pieces(&self) -> impl Iterator<Item = (Piece, TextSize)> + use<'db> {
        self.layout.iter().map(|placed| (placed.piece, placed.start))
    }

    pub fn start_of(&self, piece: Piece) -> TextSize {
        self.layout
            .iter()
            .find(|placed| placed.piece == piece)
            .map(|placed| placed.start)
            .unwrap_or_default()
    }

    pub(crate) fn index_at(&self, offset: TextSize) -> usize {
        self.layout.partition_point(|placed| placed.start <= offset).saturating_sub(1)
    }

    /// The last piece that starts at or before `offset`, with its own offset.
    pub fn piece_at(&self, offset: TextSize) -> (Piece, TextSize) {
        let PlacedPiece { piece, start } = self.layout[self.index_at(offset)];
        (piece, start)
    }

    /// The text of a range. Returns `None` if the range goes past the end or splits a character.
    pub fn get(&self, range: TextRange) -> Option<&'db str> {
        let (piece, start) = self.piece_at(range.start());
        let text = piece.text(self.db);
        match range - start {
            within if within.end() <= TextSize::of(text) => {
                text.get(std::ops::Range::<usize>::from(within))
            }
            _ => self.whole().get(std::ops::Range::<usize>::from(range)),
        }
    }

    /// Where the first line starts, which is after any byte-order mark.
    fn first_line_start(&self) -> TextSize {
        let mark = TextSize::of('\u{feff}');
        let has_mark = self.piece_at(0.into()).0.text(self.db).starts_with('\u{feff}');
        if has_mark { mark } else { 0.into() }
    }

    pub fn line_col(&self, offset: TextSize) -> LineCol {
        let index = self.index_at(offset);
        let PlacedPiece { piece, start } = self.layout[index];
        let ends = line_ends(self.db, piece);
        let within = ends.partition_point(|&end| start + end <= offset);
        let line = first_lines(self.db, self.file)[index] + within as u32;
        let line_start = match within.checked_sub(1) {
            Some(previous) => start + ends[previous],
            None if line == 0 => self.first_line_start(),
            None => start,
        };
        LineCol { line, col: offset.checked_sub(line_start).unwrap_or_default().into() }
    }

    /// The offset of a line, and its text without the line ending. Returns `None` past the last line.
    pub fn line(&self, line: u32) -> Option<(TextSize, &'db str)> {
        let firsts = first_lines(self.db, self.file);
        let index = firsts.partition_point(|&first| first <= line).saturating_sub(1);
        let PlacedPiece { piece, start } = self.layout[index];
        let ends = line_ends(self.db, piece);
        let text = piece.text(self.db);
        let within = (line - firsts[index]) as usize;
        let from = match within.checked_sub(1) {
            Some(previous) => *ends.get(previous)?,
            None if line == 0 => self.first_line_start(),
            None => 0.into(),
        };
        let to = ends.get(within).copied().unwrap_or(TextSize::of(text));
        Some((start + from, text[TextRange::new(from, to)].trim_end_matches(['\n', '\r'])))
    }
}

#[cfg(test)]
mod tests {
    use std::{path::Path, sync::Arc};

    use super::*;
    use crate::{Database, fs::MemoryFileSystem};

    #[test]
    fn every_ending_ends_a_line_in_whichever_piece() {
        let text = "\u{feff}---\r\nb: 1\r---\nd";
        let mut db = Database::new(Arc::new(MemoryFileSystem::default()));
        db.pin(Path::new("a"), Some(text.to_owned()));
        let file = db.files().file(&db, Path::new("a")).text(&db);
        for (line, (start, content)) in (0..).zip([(3, "---"), (8, "b: 1"), (13, "---"), (17, "d")])
        {
            assert_eq!(file.line_col(start.into()), LineCol { line, col: 0 });
            assert_eq!(file.line(line), Some((start.into(), content)));
        }
        assert_eq!((file.line(4), file.whole()), (None, text));
    }
}
