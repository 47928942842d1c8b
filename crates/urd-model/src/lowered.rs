//! The query that parses and lowers a piece.

use std::sync::Arc;

use urd_db::{Db, Piece, SourceFile};
use urd_syntax::PieceKind;

use crate::{
    blocks::Block,
    declared::Declarations,
    lower::{Positioned, lower},
    mentions::Mentions,
    outline::{BlockId, Outline, outlines},
    piece::PieceModel,
};

/// All that a piece alone tells. Salsa compares each field by itself, so an edit goes no further
/// than those that it changes.
#[salsa::tracked]
pub struct LoweredPiece<'db> {
    /// Every edit changes this.
    #[tracked]
    #[no_eq]
    pub positioned: Positioned,
    /// An edit to prose leaves this equal, as does one that only moves lines.
    #[tracked]
    pub model: Arc<PieceModel>,
    #[tracked]
    pub outline: Vec<Arc<Outline>>,
    #[tracked]
    pub declarations: Declarations,
}

/// Parses and lowers a piece. The syntax tree is dropped, since keeping it would add a third to a build's
/// memory.
#[salsa::tracked(returns(copy))]
pub fn lower_piece(db: &dyn Db, piece: Piece) -> LoweredPiece<'_> {
    let kind = piece.kind(db);
    let text = piece.text(db);
    let (blocks, positioned) = lower(kind, text, &urd_syntax::parse(kind, text));
    let outline = outlines(piece, &blocks);
    let declarations = Declarations::of(&blocks);
    let model = Arc::new(PieceModel { mentions: Mentions::of(&blocks), blocks });
    LoweredPiece::new(db, positioned, model, outline, declarations)
}

pub fn piece_model(db: &dyn Db, piece: Piece) -> &Arc<PieceModel> {
    lower_piece(db, piece).model(db)
}

pub fn declarations(db: &dyn Db, piece: Piece) -> &Declarations {
    lower_piece(db, piece).declarations(db)
}

/// The pieces of a file's frontmatter.
pub fn front_pieces(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = Piece> {
    file.readable_pieces(db).iter().copied().take_while(|piece| piece.kind(db) != PieceKind::Body)
}

impl BlockId {
    pub fn model(self, db: &dyn Db) -> &Block {
        &piece_model(db, self.piece).blocks[self.index()]
    }
}
