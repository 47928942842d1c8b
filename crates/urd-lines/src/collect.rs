//! The lines of the sources.

use text_size::TextRange;
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{ResolvedPiece, resolve_file};
use urd_model::PieceSource;

use crate::{
    line::{Line, Spot},
    walk::walk_lines,
};

#[derive(PartialEq, Eq)]
pub(crate) struct SourceLine {
    pub(crate) spot: Spot,
    pub(crate) line: Line,
}

/// The lines of a piece, in source order. Those that an overlay replaces are among them, so that the same line files
/// serve without it.
#[salsa::tracked(returns(deref))]
pub(crate) fn piece_lines<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> Vec<SourceLine> {
    let mut lines = Vec::new();
    walk_lines(db, piece, &mut |walked| {
        lines.push(SourceLine { spot: walked.spot, line: walked.line })
    });
    let source = PieceSource::alone(db, piece.piece(db));
    lines.sort_by_key(|source_line| range(source, source_line.spot).start());
    lines
}

/// The lines of a file in source order, each with its piece.
pub(crate) fn file_lines<'db>(
    db: &'db dyn Db,
    world: WorldId,
    file: SourceFile,
) -> impl Iterator<Item = (ResolvedPiece<'db>, &'db SourceLine)> {
    let pieces = resolve_file(db, world, file).iter();
    pieces.flat_map(move |&piece| piece_lines(db, piece).iter().map(move |line| (piece, line)))
}

/// Where a line stands. A line that no source spells out, such as that of `leave`, is at the very start.
pub(crate) fn range(source: PieceSource<'_>, spot: Spot) -> TextRange {
    if let Spot::At(loc) = spot { source.range(loc) } else { TextRange::default() }
}
