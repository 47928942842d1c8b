//! What each token is, for colouring.

use std::{hash::BuildHasher, ops::Range};

use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_db::{Db, Piece, WorldId};
use urd_link::{SymbolKind, linked_piece, occurrences};
use urd_model::PieceSource;
use urd_syntax::{SyntaxKind, TextRange, TextSize};

use crate::Document;

/// A token to colour. It lies on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// The token.
    pub range: Range<usize>,
    /// What it is.
    pub kind: HighlightKind,
    /// Whether it is a name that is declared here.
    pub is_declaration: bool,
}

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HighlightKind {
    /// A name, by what it stands for.
    Symbol(SymbolKind),
    /// A word of the language, or a frontmatter key.
    Keyword,
    /// An operator, or the marker that opens a line.
    Operator,
    /// A number.
    Number,
    /// Quoted text, a path, or the value of a world field.
    String,
    /// A value without quotes, such as one of an enum.
    Value,
    /// A comment.
    Comment,
}

impl Document<'_> {
    /// The file's highlights, in source order and without overlaps. Prose has none, but for its values.
    pub fn highlights(&self) -> Vec<Highlight> {
        self.highlights_in(0..usize::MAX)
    }

    /// The highlights that overlap `range`. Their cost does not depend on the size of the file.
    pub fn highlights_in(&self, range: Range<usize>) -> Vec<Highlight> {
        let world = self.linked().map(|linked| linked.world);
        let overlaps = |other: &Range<usize>| other.start < range.end && range.start < other.end;
        let mut all = Vec::new();
        if self.file.problem(self.db).is_some() {
            return all;
        }
        for (piece, start) in self.text().pieces() {
            let piece_range = TextRange::at(start, TextSize::of(piece.text(self.db)));
            if !overlaps(&piece_range.into()) {
                continue;
            }
            for &(in_piece, kind, is_declaration) in piece_highlights(self.db, world, piece) {
                let in_file = Range::from(in_piece + start);
                if overlaps(&in_file) {
                    all.push(Highlight { range: in_file, kind, is_declaration });
                }
            }
        }
        all
    }
}

#[salsa::tracked(returns(copy))]
fn piece_digest(db: &dyn Db, world: Option<WorldId>, piece: Piece) -> u64 {
    FxBuildHasher.hash_one(piece_highlights(db, world, piece))
}

/// Colours the tokens of one piece. Ranges count from the start of the piece, and the flag marks a declaration.
/// Without a world, a name gets only the colour that its form gives it.
#[salsa::tracked(returns(deref))]
fn piece_highlights(
    db: &dyn Db,
    world: Option<WorldId>,
    piece: Piece,
) -> Vec<(TextRange, HighlightKind, bool)> {
    let blocks = world
        .into_iter()
        .flat_map(|world| linked_piece(db, world, piece).located(PieceSource::alone(db, piece)));
    let names = blocks.flat_map(occurrences).map(|occurrence| {
        (
            occurrence.range,
            (HighlightKind::Symbol(occurrence.symbol.kind()), occurrence.extent.is_some()),
        )
    });
    let names: FxHashMap<_, _> = names.collect();
    let mut highlights = Vec::new();
    let mut is_in_manner = false;
    urd_syntax::parse(piece.kind(db), piece.text(db)).root().visit_tokens(&mut |holder, token| {
        let named = names.get(&token.range()).copied().filter(|_| !token.kind().is_marker());
        if token.kind() == SyntaxKind::Punctuation && holder.kind() == SyntaxKind::Speech {
            is_in_manner = matches!(token.text(), "(" | "（");
        }
        let mut own = by_syntax(holder.kind(), token);
        // What is left of a value in a manner has the manner's colour.
        if is_in_manner && holder.kind() == SyntaxKind::Fill {
            own = own.or(Some(HighlightKind::String));
        }
        let colour = named.or(own.map(|kind| (kind, false)));
        if let Some((kind, is_declaration)) = colour {
            highlights.push((token.range(), kind, is_declaration));
        }
    });
    highlights
}

/// The colour that a token has by its own kind and by the kind of the node that holds it.
fn by_syntax(holder: SyntaxKind, token: urd_syntax::Token<'_>) -> Option<HighlightKind> {
    use SyntaxKind::*;
    Some(match (token.kind(), holder) {
        (Comment, _) => HighlightKind::Comment,
        (Entity, Fill) if token.text() == "@target" => HighlightKind::Symbol(SymbolKind::Variable),
        // A value whose names stand for nothing is shown to the player as text.
        (_, Fill) => return None,
        (Tag, _) => HighlightKind::Value,
        (kind, _) if kind.is_marker() || kind.is_operator() => HighlightKind::Operator,
        (kind, _) if kind.is_keyword() || matches!(kind, Key | Bool) => HighlightKind::Keyword,
        (Name, _) if token.text() == "target" => HighlightKind::Symbol(SymbolKind::Variable),
        (PropertyName, _) if token.text() == "visits" => HighlightKind::Keyword,
        (CueName, _) => HighlightKind::Symbol(SymbolKind::Cue),
        (Entity, _) => HighlightKind::Symbol(SymbolKind::Entity),
        (Number, _) => HighlightKind::Number,
        (Quoted | Manner, _) | (Text, Import | Field | World) => HighlightKind::String,
        (Text, Condition | Clause | Effect | Argument | Property | TypeExpr | Override | List) => {
            HighlightKind::Value
        }
        _ => return None,
    })
}

/// A number that changes with the file's highlights.
pub fn highlights_digest(document: &Document<'_>) -> u64 {
    let db = document.db;
    let world = document.linked().map(|linked| linked.world);
    let pieces = document.file.readable_pieces(db).iter();
    let digests: Vec<_> = pieces.map(|&piece| piece_digest(db, world, piece)).collect();
    FxBuildHasher.hash_one(digests)
}
