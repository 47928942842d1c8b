//! Leads from the model of a piece back to its text.

use std::borrow::Cow;

use urd_db::{Db, Piece, SourceFile};
use urd_syntax::{TextRange, TextSize};

use crate::{
    blocks::{Block, Choice, Loc, TextLine},
    lowered::{front_pieces, lower_piece, piece_model},
    outer_cues::without_outer_cues,
};

/// The range of the path on each `import:` line.
pub fn import_ranges(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = TextRange> {
    front_pieces(db, file).flat_map(move |piece| {
        let source = PieceSource::in_file(db, piece);
        piece_model(db, piece)
            .blocks
            .iter()
            .flat_map(Block::imports)
            .map(move |path| source.range(path.loc))
    })
}

/// The text of a piece with its source map. A query that reads it runs again after every edit there.
#[derive(Clone, Copy)]
pub struct PieceSource<'db> {
    text: &'db str,
    ranges: &'db [TextRange],
    start: TextSize,
}

impl<'db> PieceSource<'db> {
    /// A source map whose ranges count from the start of the piece, so that edits to other pieces do not change
    /// them.
    pub fn alone(db: &'db dyn Db, piece: Piece) -> Self {
        Self {
            text: piece.text(db),
            ranges: &lower_piece(db, piece).positioned(db).ranges,
            start: 0.into(),
        }
    }

    /// A source map whose ranges count from the start of the file.
    pub fn in_file(db: &'db dyn Db, piece: Piece) -> Self {
        Self::alone(db, piece).starting_at(piece.file(db).text(db).start_of(piece))
    }

    pub(crate) fn of_text(text: &'db str, ranges: &'db [TextRange]) -> Self {
        Self { text, ranges, start: 0.into() }
    }

    pub fn starting_at(self, start: TextSize) -> Self {
        Self { start, ..self }
    }

    #[inline]
    pub fn range(&self, loc: Loc) -> TextRange {
        self.ranges[loc.0 as usize] + self.start
    }

    /// Where the line ends that `loc` ends in.
    pub fn line_end(&self, loc: Loc) -> TextSize {
        let rest = &self.text[self.ranges[loc.0 as usize].end().into()..];
        self.range(loc).end() + TextSize::of(rest.split(['\n', '\r']).next().unwrap_or(rest))
    }

    /// The text at `loc`, as it is typed.
    #[inline]
    pub fn quote(&self, loc: Loc) -> &'db str {
        &self.text[self.ranges[loc.0 as usize]]
    }

    /// The text in a range, as it is typed.
    pub fn slice(&self, range: TextRange) -> &'db str {
        &self.text[range - self.start]
    }

    /// All of the piece that comes before `loc`.
    pub fn before(&self, loc: Loc) -> &'db str {
        &self.text[..self.ranges[loc.0 as usize].start().into()]
    }

    /// The range of a text without the cues at its ends. Those are `cues`, with any in its middle.
    pub fn without_outer_cues(&self, text: Loc, cues: impl Iterator<Item = Loc>) -> TextRange {
        let range = |loc: Loc| self.ranges[loc.0 as usize];
        without_outer_cues(self.text, range(text), &cues.map(range).collect::<Vec<_>>())
            + self.start
    }

    /// Where the line's text starts, if no more than `marker` stands before `loc`. It looks no
    /// further back than that, because one line may have any number of errors.
    pub fn opened_by(&self, marker: &str, loc: Loc) -> Option<TextSize> {
        let before = self.before(loc);
        let indent = match marker {
            "" => before,
            _ => before.trim_end_matches(' ').strip_suffix(marker)?,
        };
        let starts_line = indent
            .trim_end_matches(' ')
            .bytes()
            .next_back()
            .is_none_or(|byte| b"\r\n".contains(&byte));
        starts_line.then(|| self.start + TextSize::of(indent))
    }

    /// What the player reads.
    pub fn words(&self, line: &TextLine) -> Cow<'db, str> {
        urd_syntax::ast::prose(line.words.map_or("", |words| self.quote(words)))
    }

    pub fn manner(&self, line: &TextLine) -> Option<Cow<'db, str>> {
        line.manner.map(|manner| urd_syntax::ast::prose(self.quote(manner)))
    }

    pub fn label(&self, choice: &Choice) -> Cow<'db, str> {
        urd_syntax::ast::label(self.quote(choice.label))
    }
}
