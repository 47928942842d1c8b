//! From a file's text to its [`FileAst`].
//!
//! Parsing and lowering are memoised for each piece of the file. A piece is known by its text, so
//! a keystroke parses one piece, and the others are found again wherever they have moved to.

use urd_db::{Db, SourceFile};
use urd_syntax::{Parse, PieceKind, TextSize};

use crate::{ast::FileAst, lower::Lowered};

#[salsa::tracked(debug)]
pub struct Piece<'db> {
    #[returns(copy)]
    pub kind: PieceKind,
    #[returns(deref)]
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct PlacedPiece<'db> {
    pub offset: TextSize,
    pub piece: Piece<'db>,
}

/// The first is the frontmatter. A file that cannot be read counts as empty.
#[salsa::tracked(returns(deref))]
pub fn file_pieces<'db>(db: &'db dyn Db, file: SourceFile) -> Vec<PlacedPiece<'db>> {
    let text = if file.problem(db).is_none() { file.text(db) } else { "" };
    let place = |piece: urd_syntax::Piece| PlacedPiece {
        offset: piece.range.start(),
        piece: Piece::new(db, piece.kind, text[piece.range].to_owned()),
    };
    urd_syntax::pieces(text).into_iter().map(place).collect()
}

/// Parses and lowers. A piece never changes, so nothing could use its tree again: letting that go
/// saves a third of a build's memory.
#[salsa::tracked(no_eq)]
pub(crate) fn lower_piece<'db>(db: &'db dyn Db, piece: Piece<'db>) -> Lowered {
    let (kind, text) = (piece.kind(db), piece.text(db));
    crate::lower::lower(kind, text, &urd_syntax::parse(kind, text))
}

/// The tree, for an editor that colours the file.
#[salsa::tracked(no_eq)]
pub fn syntax_tree<'db>(db: &'db dyn Db, piece: Piece<'db>) -> Parse {
    urd_syntax::parse(piece.kind(db), piece.text(db))
}

// Any edit moves a range, so comparing with the old result would be wasted.
#[salsa::tracked(no_eq)]
pub fn file_ast(db: &dyn Db, file: SourceFile) -> FileAst {
    let mut ast = FileAst::default();
    for placed in file_pieces(db, file) {
        ast.push_piece(placed.offset, lower_piece(db, placed.piece));
    }
    ast
}
