//! What each token is, for colouring.

use std::ops::Range;

use rustc_hash::FxHashMap;
use urd_sema::{
    source::{file_pieces, syntax_tree},
    symbol::{SymbolKind, occurrences},
};
use urd_syntax::SyntaxKind;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    /// In source order, without overlaps. Prose has none.
    pub fn highlights(&self) -> Vec<Highlight> {
        let names =
            self.linked().into_iter().flat_map(|linked| linked.blocks()).flat_map(occurrences);
        let names: FxHashMap<_, _> = names
            .map(|it| (it.range, (HighlightKind::Symbol(it.symbol.kind()), it.extent.is_some())))
            .collect();
        let mut highlights = Vec::new();
        for placed in file_pieces(self.db, self.file) {
            syntax_tree(self.db, placed.piece).root().visit_tokens(&mut |holder, token| {
                let range = token.range() + placed.offset;
                let found = names
                    .get(&range)
                    .copied()
                    .or_else(|| Some((by_syntax(holder.kind(), token)?, false)));
                highlights.extend(found.map(|(kind, is_declaration)| Highlight {
                    range: range.into(),
                    kind,
                    is_declaration,
                }));
            });
        }
        highlights
    }
}

fn by_syntax(holder: SyntaxKind, token: urd_syntax::Token<'_>) -> Option<HighlightKind> {
    use SyntaxKind::*;
    Some(match (token.kind(), holder) {
        (Comment, _) => HighlightKind::Comment,
        (Tag, _) => HighlightKind::Value,
        (Marker | Arrow | Operator | Escape, _) => HighlightKind::Operator,
        (Keyword | Key | Bool, _) => HighlightKind::Keyword,
        (Name, _) if token.text() == "target" => HighlightKind::Symbol(SymbolKind::Variable),
        (Entity, _) => HighlightKind::Symbol(SymbolKind::Entity),
        (Number, _) => HighlightKind::Number,
        (Quoted, _) | (Text, Import | Field | World) => HighlightKind::String,
        (Text, Condition | Effect | Property | TypeExpr | Override | List) => HighlightKind::Value,
        _ => return None,
    })
}
