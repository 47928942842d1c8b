//! What each token is, for colouring.

use std::collections::BTreeMap;
use std::{hash::BuildHasher, ops::Range};

use rustc_hash::{FxBuildHasher, FxHashSet};
use urd_check::is_shown;
use urd_db::{Db, Piece, WorldId};
use urd_link::{SymbolKind, linked_piece, occurrences};
use urd_model::PieceSource;
use urd_syntax::{Element, Node, SyntaxKind, TextRange, TextSize, Token};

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

/// Colours the tokens of one piece. Ranges count from the start of the piece.
/// Without a world, a name gets only the colour that its form gives it.
#[salsa::tracked(returns(deref))]
fn piece_highlights(db: &dyn Db, world: Option<WorldId>, piece: Piece) -> Vec<Painted> {
    let mut painter = Painter::default();
    let source = PieceSource::alone(db, piece);
    for block in world.into_iter().flat_map(|world| linked_piece(db, world, piece).located(source))
    {
        for occurrence in occurrences(block) {
            let kind = HighlightKind::Symbol(occurrence.symbol.kind());
            painter.names.insert(
                occurrence.range.start(),
                (occurrence.range, kind, occurrence.extent.is_some()),
            );
        }
        for outermost in &block.fills {
            outermost.walk(&mut |fill| {
                if is_shown(&block, fill) {
                    painter.spans.insert(block.range(fill.loc));
                }
            });
        }
    }
    painter.node(urd_syntax::parse(piece.kind(db), piece.text(db)).root(), false);
    painter.highlights
}

/// The range of a highlight in its piece, its kind, and whether it is a declaration.
type Painted = (TextRange, HighlightKind, bool);

#[derive(Default)]
struct Painter {
    /// The names that stand for something, by where they start.
    names: BTreeMap<TextSize, Painted>,
    /// The values and spans that do what they say.
    spans: FxHashSet<TextRange>,
    is_in_manner: bool,
    highlights: Vec<Painted>,
}

impl Painter {
    /// `is_text` says that the node is, or is in, braces that the player will see as they are typed.
    fn node(&mut self, node: Node<'_>, is_text: bool) {
        for element in node.elements() {
            match element {
                Element::Node(inner) if inner.kind().is_span() => {
                    self.node(inner, !self.spans.contains(&inner.range()))
                }
                Element::Node(inner) => self.node(inner, is_text),
                Element::Token(token) => self.token(node.kind(), token, is_text),
            }
        }
    }

    fn token(&mut self, holder: SyntaxKind, token: Token<'_>, is_text: bool) {
        if token.kind() == SyntaxKind::Punctuation && holder == SyntaxKind::Speech {
            self.is_in_manner = matches!(token.text(), "(" | "（");
        }
        let mut own = if is_text { None } else { by_syntax(holder, token) };
        // What is left of a value in a manner has the manner's colour.
        if self.is_in_manner && (is_text || holder == SyntaxKind::Fill) {
            own = own.or(Some(HighlightKind::String));
        }
        let whole = token.range();
        // Bare text and a line in quotes are one token, even where linking has found names in them.
        let may_hold_names =
            matches!(token.kind(), SyntaxKind::Text | SyntaxKind::Quoted) && own.is_some();
        let is_its_name =
            |name: TextRange| name == whole || (may_hold_names && whole.contains_range(name));
        let mut done = whole.start();
        for &name in self.names.range(whole.start()..whole.end()).map(|(_, name)| name) {
            if is_its_name(name.0) && name.0.start() >= done && !token.kind().is_marker() {
                let before = TextRange::new(done, name.0.start());
                self.highlights
                    .extend(own.filter(|_| !before.is_empty()).map(|kind| (before, kind, false)));
                self.highlights.push(name);
                done = name.0.end();
            }
        }
        if let Some(kind) = own.filter(|_| done < whole.end()) {
            self.highlights.push((TextRange::new(done, whole.end()), kind, false));
        }
    }
}

/// The colour that a token has by its own kind and by the kind of the node that holds it.
fn by_syntax(holder: SyntaxKind, token: Token<'_>) -> Option<HighlightKind> {
    use SyntaxKind::*;
    Some(match (token.kind(), holder) {
        (Comment, _) => HighlightKind::Comment,
        (Entity, Fill) if token.text() == "@target" => HighlightKind::Symbol(SymbolKind::Variable),
        (_, Fill) => return None,
        (Punctuation, _) if holder.is_span() || holder == Case => HighlightKind::Operator,
        (Tag, _) => HighlightKind::Value,
        (kind, _) if kind.is_marker() || kind.is_operator() => HighlightKind::Operator,
        (kind, _) if kind.is_keyword() || matches!(kind, Key | Bool) => HighlightKind::Keyword,
        (Name, _) if token.text() == "target" => HighlightKind::Symbol(SymbolKind::Variable),
        (PropertyName, _) if matches!(token.text(), "visits" | "exhausted") => {
            HighlightKind::Keyword
        }
        (CueName, _) => HighlightKind::Symbol(SymbolKind::Cue),
        (Entity, _) => HighlightKind::Symbol(SymbolKind::Entity),
        (Number, _) => HighlightKind::Number,
        (Quoted | Manner, _) | (Text, Import | Field | World) => HighlightKind::String,
        (
            Text,
            Condition | Clause | Effect | Argument | Property | VariableDef | TypeExpr | Override
            | List | Comparison | Case,
        )
        | (Name, Formula | Sum | Product | NotExpr | AndExpr | OrExpr | Brackets | Negative) => {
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
