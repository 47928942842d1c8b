//! What each token is, for colouring.

use std::{hash::BuildHasher, ops::Range};

use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_db::{Db, Piece, WorldId};
use urd_link::{SymbolKind, linked_piece, occurrences};
use urd_model::PieceSource;
use urd_syntax::{SyntaxKind, TextRange};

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
    /// In source order, without overlaps. Prose has none, but for its values.
    pub fn highlights(&self) -> Vec<Highlight> {
        self.highlights_in(0..usize::MAX)
    }

    /// Those that overlap `range`. Their cost does not depend on the size of the file.
    pub fn highlights_in(&self, range: Range<usize>) -> Vec<Highlight> {
        let world = self.linked().map(|linked| linked.world);
        let overlaps = |it: &Range<usize>| it.start < range.end && range.start < it.end;
        let mut all = Vec::new();
        for (piece, start) in self.text().pieces().filter(|_| self.file.problem(self.db).is_none())
        {
            if overlaps(&(start.into()..usize::from(start) + piece.text(self.db).len())) {
                let found = piece_highlights(self.db, world, piece).iter();
                let found = found.map(|&(range, kind, is_declaration)| Highlight {
                    range: (range + start).into(),
                    kind,
                    is_declaration,
                });
                all.extend(found.filter(|it| overlaps(&it.range)));
            }
        }
        all
    }
}

#[salsa::tracked(returns(copy))]
fn piece_digest(db: &dyn Db, world: Option<WorldId>, piece: Piece) -> u64 {
    FxBuildHasher.hash_one(piece_highlights(db, world, piece))
}

/// Ranges count from the start of the piece. Without a world, names have only the colour of their form.
#[salsa::tracked(returns(deref))]
fn piece_highlights(
    db: &dyn Db,
    world: Option<WorldId>,
    piece: Piece,
) -> Vec<(TextRange, HighlightKind, bool)> {
    let blocks = world
        .into_iter()
        .flat_map(|world| linked_piece(db, world, piece).located(PieceSource::alone(db, piece)));
    let names = blocks
        .flat_map(occurrences)
        .map(|it| (it.range, (HighlightKind::Symbol(it.symbol.kind()), it.extent.is_some())));
    let (names, mut highlights) = (names.collect::<FxHashMap<_, _>>(), Vec::new());
    urd_syntax::parse(piece.kind(db), piece.text(db)).root().visit_tokens(&mut |holder, token| {
        let named = names.get(&token.range()).copied().filter(|_| !token.kind().is_marker());
        let own = named.or_else(|| Some((by_syntax(holder.kind(), token)?, false)));
        // The token's own colour is for what the values in it leave.
        let mut rest = token.range();
        for (range, kind) in values_in(token, &names) {
            let before = TextRange::new(rest.start(), range.start());
            highlights.extend(
                own.filter(|_| !before.is_empty()).map(|(kind, declares)| (before, kind, declares)),
            );
            highlights.push((range, kind, false));
            rest = TextRange::new(range.end(), rest.end());
        }
        highlights.extend(
            own.filter(|_| !rest.is_empty()).map(|(kind, declares)| (rest, kind, declares)),
        );
    });
    highlights
}

/// The names in each `{@…}` of a text that stands for something.
fn values_in(
    token: urd_syntax::Token<'_>,
    names: &FxHashMap<TextRange, (HighlightKind, bool)>,
) -> Vec<(TextRange, HighlightKind)> {
    if !matches!(token.kind(), SyntaxKind::Text | SyntaxKind::Manner) {
        return Vec::new();
    }
    let place = |part: Range<usize>| {
        TextRange::new((part.start as u32).into(), (part.end as u32).into()) + token.range().start()
    };
    let parts = urd_syntax::fills(token.text())
        .flat_map(|fill| std::iter::once(fill.subject).chain(fill.property));
    let named = parts.filter_map(|part| match names.get(&place(part.clone())) {
        Some(&(kind, _)) => Some((place(part), kind)),
        None => (&token.text()[part.clone()] == "@target")
            .then(|| (place(part), HighlightKind::Symbol(SymbolKind::Variable))),
    });
    named.collect()
}

fn by_syntax(holder: SyntaxKind, token: urd_syntax::Token<'_>) -> Option<HighlightKind> {
    use SyntaxKind::*;
    Some(match (token.kind(), holder) {
        (Comment, _) => HighlightKind::Comment,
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
    let (db, world) = (document.db, document.linked().map(|linked| linked.world));
    let pieces = document.file.readable_pieces(db).iter();
    let digests: Vec<_> = pieces.map(|&piece| piece_digest(db, world, piece)).collect();
    FxBuildHasher.hash_one(digests)
}
