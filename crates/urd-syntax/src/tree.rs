//! A borrowing view of the green tree that knows its offsets. Walking it allocates nothing.

use std::fmt;

use rowan::{
    GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken, TextRange, TextSize,
};

use crate::{SyntaxError, SyntaxKind, lines};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub errors: Vec<SyntaxError>,
}

impl Parse {
    pub fn root(&self) -> Node<'_> {
        Node { green: &self.green, start: 0.into() }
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
}

pub type Element<'t> = NodeOrToken<Node<'t>, Token<'t>>;

impl<'t> Node<'t> {
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.green.kind())
    }

    /// With the indentation, the line ending and all child lines.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    #[inline]
    pub fn elements(self) -> impl Iterator<Item = Element<'t>> + Clone {
        let mut next = self.start;
        self.green.children().map(move |child| {
            let start = next;
            next += child.text_len();
            match child {
                NodeOrToken::Node(green) => Element::Node(Node { green, start }),
                NodeOrToken::Token(green) => Element::Token(Token { green, start }),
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
    pub fn line(self) -> impl Iterator<Item = Element<'t>> + Clone {
        let is_newline = |token: &Token<'_>| token.kind() == SyntaxKind::Newline;
        self.elements().take_while(move |element| !element.as_token().is_some_and(is_newline))
    }

    /// Calls `visit` with the tokens of the node's own line that are no trivia. Returns the range
    /// of the line without its indentation and comment.
    #[inline]
    pub fn scan_line(self, mut visit: impl FnMut(Token<'t>)) -> TextRange {
        let (mut start, mut next, mut last) = (self.start, self.start, None);
        for child in self.green.children() {
            let at = next;
            next += child.text_len();
            if let NodeOrToken::Token(green) = child {
                match SyntaxKind::from_raw(green.kind()) {
                    SyntaxKind::Newline => break,
                    SyntaxKind::Space if at == start => start = next,
                    SyntaxKind::Space | SyntaxKind::Comment => continue,
                    SyntaxKind::Punctuation => {}
                    _ => visit(Token { green, start: at }),
                }
            }
            last = Some((child, at));
        }
        let end = last.map_or(start, |(child, start)| match child {
            NodeOrToken::Node(green) => Node { green, start }.content_end(),
            NodeOrToken::Token(green) => Token { green, start }.range().end(),
        });
        TextRange::new(start, end)
    }

    /// The lines that are children of the node's own line.
    #[inline]
    pub fn child_lines(self) -> impl Iterator<Item = Node<'t>> + Clone {
        self.nodes().filter(|node| !node.kind().is_inline())
    }

    /// Where the last of the node's text ends, in whichever of its lines, before any comment.
    pub fn content_end(self) -> TextSize {
        let mut end = self.range().end();
        for child in self.green.children().rev() {
            let start = end - child.text_len();
            match child {
                NodeOrToken::Node(green) => return Node { green, start }.content_end(),
                NodeOrToken::Token(green) if !SyntaxKind::from_raw(green.kind()).is_blank() => {
                    return Token { green, start }.range().end();
                }
                NodeOrToken::Token(_) => end = start,
            }
        }
        end
    }

    /// Where the node's own line ends, before its line ending.
    pub fn line_end(self) -> TextSize {
        self.line().last().map_or(self.start, |last| match last {
            Element::Node(node) => node.range().end(),
            Element::Token(token) => token.range().end(),
        })
    }

    /// The node's own line, without trivia.
    #[inline]
    pub fn parts(self) -> impl Iterator<Item = Element<'t>> + Clone {
        self.line().filter(|part| !part.as_token().is_some_and(|token| token.kind().is_trivia()))
    }

    /// The tokens among [`Node::parts`].
    #[inline]
    pub fn tokens(self) -> impl Iterator<Item = Token<'t>> + Clone {
        self.parts().filter_map(NodeOrToken::into_token)
    }

    pub fn token(self, kind: SyntaxKind) -> Option<Token<'t>> {
        self.tokens().find(|token| token.kind() == kind)
    }

    /// The width of the line's indentation.
    #[inline]
    pub fn indent(self) -> usize {
        let first = self.elements().next().and_then(NodeOrToken::into_token);
        first.filter(|it| it.kind() == SyntaxKind::Space).map_or(0, |it| lines::width(it.text()))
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
    pub fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.green.kind())
    }

    #[inline]
    pub fn text(self) -> &'t str {
        let text = self.green.text();
        if self.has_space() { &text[..text.len() - 1] } else { text }
    }

    pub fn start(self) -> TextSize {
        self.start
    }

    #[inline]
    fn has_space(self) -> bool {
        self.green.text().as_bytes().last() == Some(&b' ') && self.kind().takes_space()
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len() - TextSize::new(self.has_space().into()))
    }

    /// What the player reads of a [`SyntaxKind::Text`] in a line of text.
    pub fn prose(self) -> Text {
        self.unescaped(&["\\//"])
    }

    /// What the player reads of a [`SyntaxKind::Text`] in a choice.
    pub fn label(self) -> Text {
        self.unescaped(&["\\//", "\\->"])
    }

    fn unescaped(self, escapes: &[&str]) -> Text {
        if memchr::memchr(b'\\', self.text().as_bytes()).is_none() {
            return Text(self.green.to_owned());
        }
        let unescape = |text: String, escape: &&str| text.replace(escape, &escape[1..]);
        let text = escapes.iter().fold(self.text().to_owned(), unescape);
        Text(GreenToken::new(self.green.kind(), &text))
    }
}

/// The text of a token, kept without a copy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text(GreenToken);

impl std::ops::Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.0.text()
    }
}
