//! A borrowing view of the green tree that knows its offsets. Walking it allocates nothing.

use std::fmt;

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken, TextRange, TextSize};

use crate::{SyntaxError, SyntaxKind, kind::Spacing};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub errors: Vec<SyntaxError>,
}

impl Parse {
    pub fn root(&self) -> Node<'_> {
        self.root_at(0.into())
    }

    /// The root, with ranges as if the text started at `start`.
    pub(crate) fn root_at(&self, start: TextSize) -> Node<'_> {
        Node { green: &self.green, start }
    }
}

#[derive(Clone, Copy)]
pub struct Node<'t> {
    green: &'t GreenNodeData,
    start: TextSize,
}

#[derive(Clone, Copy)]
pub struct Token<'t> {
    green: &'t GreenTokenData,
    start: TextSize,
    kind: SyntaxKind,
    spacing: Spacing,
}

pub type Element<'t> = NodeOrToken<Node<'t>, Token<'t>>;

impl<'t> Node<'t> {
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.green.kind()).0
    }

    #[inline]
    pub(crate) fn start(self) -> TextSize {
        self.start
    }

    /// The range of the node, with its indentation, its line ending and all of its child lines.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    #[inline]
    pub fn elements(self) -> impl Iterator<Item = Element<'t>> + Clone {
        let mut next = self.start;
        self.green.children().map(move |child| {
            let start = next;
            match child {
                NodeOrToken::Node(green) => {
                    next += green.text_len();
                    Element::Node(Node { green, start })
                }
                NodeOrToken::Token(green) => {
                    next += TextSize::new(green.text().len() as u32);
                    Element::Token(Token::new(green, start))
                }
            }
        })
    }

    /// Calls `visit` with each token below this node, in order, and the node that holds it.
    pub fn visit_tokens(self, visit: &mut impl FnMut(Node<'t>, Token<'t>)) {
        for element in self.elements() {
            match element {
                Element::Node(node) => node.visit_tokens(visit),
                Element::Token(token) => visit(self, token),
            }
        }
    }

    #[inline]
    pub fn nodes(self) -> impl Iterator<Item = Node<'t>> + Clone {
        self.elements().filter_map(NodeOrToken::into_node)
    }

    /// The node's own line, without its ending and child lines.
    #[inline]
    pub(crate) fn line(self) -> impl Iterator<Item = Element<'t>> + Clone {
        self.elements().take_while(|element| match element {
            Element::Token(token) => token.kind() != SyntaxKind::Newline,
            Element::Node(node) => node.kind().is_inline(),
        })
    }

    /// The lines that are children of the node's own line.
    #[inline]
    pub(crate) fn child_lines(self) -> impl Iterator<Item = Node<'t>> + Clone {
        self.nodes().filter(|node| !node.kind().is_inline())
    }

    /// Where the node's text starts, after any space.
    pub(crate) fn content_start(self) -> TextSize {
        for element in self.elements() {
            match element {
                Element::Node(node) => return node.content_start(),
                Element::Token(token) if !token.kind.is_blank() => return token.start,
                Element::Token(_) => {}
            }
        }
        self.start
    }

    /// Where the last of the node's text ends, in whichever of its lines, before any comment.
    pub fn content_end(self) -> TextSize {
        let mut end = self.range().end();
        for child in self.green.children().rev() {
            let start = end - child.text_len();
            match child {
                NodeOrToken::Node(green) => return Node { green, start }.content_end(),
                NodeOrToken::Token(green) => {
                    let token = Token::new(green, start);
                    if !token.kind.is_blank() {
                        return token.end();
                    }
                    end = start;
                }
            }
        }
        end
    }

    /// The node's own line, without trivia.
    #[inline]
    pub(crate) fn parts(self) -> impl Iterator<Item = Element<'t>> + Clone {
        self.line().filter(|part| !part.as_token().is_some_and(|token| token.kind().is_trivia()))
    }

    /// The tokens among [`Node::parts`].
    pub(crate) fn tokens(self) -> impl Iterator<Item = Token<'t>> + Clone {
        self.parts().filter_map(NodeOrToken::into_token)
    }

    fn dump(self, depth: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:depth$}{:?}", "", self.kind())?;
        for token in self.elements().filter_map(NodeOrToken::into_token) {
            if !token.kind().is_trivia() || token.kind() == SyntaxKind::Comment {
                write!(f, " {:?}({:?})", token.kind(), token.text())?;
            }
        }
        writeln!(f)?;
        self.nodes().try_for_each(|node| node.dump(depth + 2, f))
    }
}

/// Prints the source text.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.green.fmt(f)
    }
}

/// Prints an outline with one line for each node.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.dump(0, f)
    }
}

impl<'t> Token<'t> {
    #[inline]
    fn new(green: &'t GreenTokenData, start: TextSize) -> Self {
        let (kind, spacing) = SyntaxKind::from_raw(green.kind());
        Self { green, start, kind, spacing }
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        self.kind
    }

    #[inline]
    pub fn text(self) -> &'t str {
        let text = self.green.text();
        match self.spacing {
            Spacing::Bare => text,
            Spacing::Spaced => text.strip_suffix(' ').unwrap_or(text),
        }
    }

    /// The token's text, with the space after it that the token may hold.
    pub(crate) fn text_with_space(self) -> &'t str {
        self.green.text()
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::new(self.start, self.end())
    }

    #[inline]
    pub(crate) fn start(self) -> TextSize {
        self.start
    }

    #[inline]
    pub(crate) fn end(self) -> TextSize {
        // No piece is anywhere near 4 GiB long.
        let len = self.green.text().len() as u32 - u32::from(self.spacing == Spacing::Spaced);
        self.start + TextSize::new(len)
    }
}
