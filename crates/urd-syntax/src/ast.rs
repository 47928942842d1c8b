//! Typed views of the tree: one for each form of line, with a named accessor for each of its parts.
//!
//! An accessor gives nothing only if the part may be left out, or if the line [is
//! damaged](Line::is_damaged), and then the parser has reported why.

mod body;
mod expr;
mod front;
mod logic;
mod words;

use rowan::{TextRange, TextSize};
use smallvec::SmallVec;

pub use self::{body::*, expr::*, front::*, logic::*, words::*};
use crate::{Element, Node, SyntaxKind, Token, lines};

/// Declares views that wrap a [`Line`], and deref to it.
macro_rules! views {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a, 't>(&'a Line<'t>);

        impl<'t> std::ops::Deref for $name<'_, 't> {
            type Target = Line<'t>;

            fn deref(&self) -> &Line<'t> {
                self.0
            }
        }
    )*};
}
use views;

/// A node's own line, read once.
pub struct Line<'t> {
    node: Node<'t>,
    /// The line's tokens, without trivia.
    tokens: SmallVec<[Token<'t>; 6]>,
    indent: usize,
    range: TextRange,
    /// The line has nodes inside it, such as a list or a formula.
    has_inner: bool,
}

impl<'t> Line<'t> {
    #[inline]
    pub fn new(node: Node<'t>) -> Self {
        let mut tokens = SmallVec::new();
        let mut indent = 0;
        let mut start = node.start();
        let mut end = start;
        let mut has_inner = false;
        for element in node.elements() {
            match element {
                Element::Node(inner) if inner.kind().is_inline() => {
                    end = inner.content_end();
                    has_inner = true;
                }
                Element::Node(_) => break,
                Element::Token(token) => match token.kind() {
                    SyntaxKind::Newline => break,
                    SyntaxKind::Space if token.start() == start => {
                        indent = lines::width(token.text());
                        start = token.end();
                    }
                    SyntaxKind::Space | SyntaxKind::Comment => {}
                    SyntaxKind::Punctuation => end = token.end(),
                    _ => {
                        end = token.end();
                        tokens.push(token);
                    }
                },
            }
        }
        Self { node, tokens, indent, has_inner, range: TextRange::new(start, end.max(start)) }
    }

    /// The lines directly inside the root or a block.
    pub fn all_in(node: Node<'t>) -> impl Iterator<Item = Self> {
        node.nodes().map(Self::new)
    }

    pub fn kind(&self) -> SyntaxKind {
        self.node.kind()
    }

    /// The range of the line, without its indentation and comment.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// The line with all of its child lines.
    pub fn extent(&self) -> TextRange {
        TextRange::new(self.range.start(), self.node.content_end().max(self.range.end()))
    }

    /// Where the line ends, after any comment.
    pub fn end(&self) -> TextSize {
        self.node.line().last().map_or(self.range.end(), |last| match last {
            Element::Node(node) => node.range().end(),
            Element::Token(token) => token.range().end(),
        })
    }

    pub fn indent(&self) -> usize {
        self.indent
    }

    #[inline]
    pub fn is_damaged(&self) -> bool {
        self.unread().is_some()
    }

    /// What is left of a damaged line from its error on.
    #[inline]
    pub fn unread(&self) -> Option<Token<'t>> {
        self.tokens.last().copied().filter(|last| last.kind() == SyntaxKind::Error)
    }

    pub fn children(&self) -> impl Iterator<Item = Self> + use<'t> {
        self.node.child_lines().map(Self::new)
    }

    #[inline]
    fn token(&self, kind: SyntaxKind) -> Option<Token<'t>> {
        self.find(|own| own == kind)
    }

    #[inline]
    fn find(&self, is_wanted: impl Fn(SyntaxKind) -> bool) -> Option<Token<'t>> {
        self.tokens.iter().copied().find(|token| is_wanted(token.kind()))
    }

    fn all(&self, kind: SyntaxKind) -> impl Iterator<Item = Token<'t>> {
        self.tokens.iter().copied().filter(move |token| token.kind() == kind)
    }

    /// The tokens that follow the first wanted one.
    #[inline]
    fn after(&self, is_wanted: impl Fn(SyntaxKind) -> bool) -> &[Token<'t>] {
        let at = self.tokens.iter().position(|token| is_wanted(token.kind()));
        at.map_or(&[], |at| &self.tokens[at + 1..])
    }

    /// The nodes inside the line.
    fn inner(&self, kind: SyntaxKind) -> impl Iterator<Item = Node<'t>> + use<'t> {
        let parts = self.has_inner.then(|| self.node.line()).into_iter().flatten();
        parts.filter_map(Element::into_node).filter(move |node| node.kind() == kind)
    }

    /// The value or the expression that ends the line, after the last wanted token.
    #[inline]
    fn operand_after(&self, is_wanted: impl Fn(SyntaxKind) -> bool) -> Option<Operand<'t>> {
        let last = *self.tokens.last()?;
        if !is_wanted(last.kind()) {
            return Some(Operand::Value(Value::Scalar(last)));
        }
        let mut nodes = self.node.line().filter_map(Element::into_node);
        nodes.next().map(|node| Operand::of(Element::Node(node)))
    }

    /// Whether the section or the variable that it declares is marked `[hosted]`.
    pub fn is_hosted(&self) -> bool {
        self.token(SyntaxKind::HostedKw).is_some()
    }

    /// The value that follows the first wanted token.
    #[inline]
    fn value_after(&self, is_wanted: impl Fn(SyntaxKind) -> bool) -> Option<Value<'t>> {
        match self.after(is_wanted) {
            [token, ..] => Some(Value::Scalar(*token)),
            [] => self.inner(SyntaxKind::List).next().map(|list| Value::List(List(list))),
        }
    }
}
