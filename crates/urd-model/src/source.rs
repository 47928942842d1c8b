//! From the text of a piece to its model, and from the model back to the text.

use std::{borrow::Cow, sync::Arc};

use urd_db::{Db, Piece, SourceFile};
use urd_syntax::{PieceKind, TextRange, TextSize};

use crate::{
    blocks::{Block, Choice, Loc, TextLine},
    lower::{Lowered, lower},
    piece::PieceModel,
};

/// Parses and lowers. Keeping the tree would add a third to a build's memory.
#[salsa::tracked(no_eq)]
pub fn lower_piece(db: &dyn Db, piece: Piece) -> Lowered {
    let (kind, text) = (piece.kind(db), piece.text(db));
    lower(kind, text, &urd_syntax::parse(kind, text))
}

/// An edit that changes only prose or positions goes no further than this query.
#[salsa::tracked(returns(deref))]
pub fn piece_model(db: &dyn Db, piece: Piece) -> Arc<PieceModel> {
    lower_piece(db, piece).model.clone()
}

/// The pieces of a file's frontmatter.
pub fn front_pieces(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = Piece> {
    file.readable_pieces(db).iter().copied().take_while(|piece| piece.kind(db) != PieceKind::Body)
}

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
    /// Its ranges count from the start of the piece, so edits to other pieces do not matter.
    pub fn alone(db: &'db dyn Db, piece: Piece) -> Self {
        Self { text: piece.text(db), ranges: &lower_piece(db, piece).ranges, start: 0.into() }
    }

    /// Its ranges count from the start of the file.
    pub fn in_file(db: &'db dyn Db, piece: Piece) -> Self {
        Self::alone(db, piece).starting_at(piece.file(db).text(db).start_of(piece))
    }

    pub fn starting_at(self, start: TextSize) -> Self {
        Self { start, ..self }
    }

    #[inline]
    pub fn range(&self, loc: Loc) -> TextRange {
        self.ranges[loc.0 as usize] + self.start
    }

    /// As typed.
    #[inline]
    pub fn quote(&self, loc: Loc) -> &'db str {
        &self.text[self.ranges[loc.0 as usize]]
    }

    /// Where the line's text starts, if no more than `marker` stands before `loc`. It looks no
    /// further back than that, because one line may have any number of errors.
    pub fn opened_by(&self, marker: &str, loc: Loc) -> Option<TextSize> {
        let before = &self.text[..self.ranges[loc.0 as usize].start().into()];
        let indent = match marker {
            "" => before,
            _ => before.trim_end_matches(' ').strip_suffix(marker)?,
        };
        let starts_line =
            indent.trim_end_matches(' ').bytes().next_back().is_none_or(|it| b"\r\n".contains(&it));
        starts_line.then(|| self.start + TextSize::of(indent))
    }

    /// What the player reads.
    pub fn words(&self, line: &TextLine) -> Cow<'db, str> {
        urd_syntax::ast::prose(line.words.map_or("", |words| self.quote(words)))
    }

    pub fn label(&self, choice: &Choice) -> Cow<'db, str> {
        urd_syntax::ast::label(self.quote(choice.label))
    }
}
