//! Views of what a player reads: the words of a line, a manner or a label.

use rowan::TextRange;

use super::Line;
use crate::{Element, Node, SyntaxKind, Token};

#[derive(Clone, Copy)]
pub enum Words<'t> {
    Plain(Token<'t>),
    /// At least one of its parts is a value.
    Template(Node<'t>),
}

/// A part of a text that is worked out during play.
#[derive(Clone, Copy)]
pub enum TextValue<'t> {
    /// `{@subject}` or `{@subject.property}`. The subject has its `@`.
    Fill { range: TextRange, subject: Token<'t>, property: Option<Token<'t>> },
}

impl<'t> Words<'t> {
    #[inline]
    pub fn range(self) -> TextRange {
        match self {
            Self::Plain(token) => token.range(),
            Self::Template(node) => node.range(),
        }
    }

    /// Its values, in order. All between them is words.
    #[inline]
    pub fn values(self) -> impl Iterator<Item = TextValue<'t>> {
        let template = if let Self::Template(node) = self { Some(node) } else { None };
        template.into_iter().flat_map(Node::nodes).filter_map(|fill| {
            let mut names = fill.tokens();
            Some(TextValue::Fill {
                range: fill.range(),
                subject: names.next()?,
                property: names.next(),
            })
        })
    }
}

impl<'t> Line<'t> {
    /// The line's words if `kind` is `Text`, and its manner if that is `Manner`.
    #[inline]
    pub(super) fn text_of_kind(&self, kind: SyntaxKind) -> Option<Words<'t>> {
        match self.token(kind) {
            Some(token) => Some(Words::Plain(token)),
            None if self.has_inner => {
                self.template(kind == SyntaxKind::Manner).map(Words::Template)
            }
            None => None,
        }
    }

    /// A manner is told from the words of a speech by the bracket that follows it.
    fn template(&self, is_manner: bool) -> Option<Node<'t>> {
        let last_punctuation = self.node.line().filter_map(Element::into_token);
        let last_punctuation =
            last_punctuation.filter(|token| token.kind() == SyntaxKind::Punctuation).last();
        let is_in_brackets = |template: &Node<'t>| {
            last_punctuation.is_some_and(|token| template.start() < token.start())
        };
        self.inner(SyntaxKind::Template).find(|template| is_in_brackets(template) == is_manner)
    }
}
