//! Builds the green tree.
//!
//! Rowan's own builder hashes every token and node into a table, which took a quarter of a whole
//! build. This shares only short tokens, through a small cache that looks at little of each.

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::kind::{Spacing, SyntaxKind};

const SLOTS: usize = 256;

pub(crate) struct Builder {
    /// The finished children of all open nodes.
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// Each open node, with the index of its first child.
    open: Vec<(SyntaxKind, usize)>,
    /// The one token for a line feed, since those are a quarter of all tokens.
    line_feed: GreenToken,
    /// The cache. A new token takes the place of any other that has its [`slot`].
    recent: [Option<GreenToken>; SLOTS],
}

impl Builder {
    /// Makes a builder whose root is open.
    pub(crate) fn new() -> Self {
        Self {
            children: Vec::with_capacity(64),
            open: Vec::new(),

            line_feed: GreenToken::new(SyntaxKind::Newline.to_raw(Spacing::Bare), "\n"),
            recent: [const { None }; _],
        }
    }

    #[inline]
    pub(crate) fn token(&mut self, kind: SyntaxKind, spacing: Spacing, text: &str) {
        let raw = kind.to_raw(spacing);
        let is_same = |known: &GreenToken| match (known.text().as_bytes(), text.as_bytes()) {
            _ if known.kind() != raw => false,
            // Most are so short that a call to compare them would cost more than the comparison.
            ([a], [b]) => a == b,
            ([a, b], [c, d]) => (a, b) == (c, d),
            (known, text) if known.len() == text.len() && (4..=8).contains(&text.len()) => {
                ends(known) == ends(text)
            }
            (known, text) => known == text,
        };
        let token = if kind == SyntaxKind::Text {
            GreenToken::new(raw, text)
        } else {
            match &mut self.recent[slot(raw, text)] {
                Some(known) if is_same(known) => known.clone(),
                slot => slot.insert(GreenToken::new(raw, text)).clone(),
            }
        };
        self.children.push(token.into());
    }

    #[inline]
    pub(crate) fn line_feed(&mut self) {
        self.children.push(self.line_feed.clone().into());
    }

    pub(crate) fn open(&mut self, kind: SyntaxKind) {
        self.open.push((kind, self.children.len()));
    }

    pub(crate) fn close(&mut self) {
        if let Some((kind, first)) = self.open.pop() {
            let node = GreenNode::new(kind.to_raw(Spacing::Bare), self.children.drain(first..));
            self.children.push(node.into());
        }
    }

    /// How many finished elements the open nodes have in all.
    pub(crate) fn len(&self) -> usize {
        self.children.len()
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.children.truncate(len);
    }

    /// Makes a node of the elements from `first` on.
    pub(crate) fn wrap(&mut self, first: usize, kind: SyntaxKind) {
        self.open.push((kind, first));
        self.close();
    }

    pub(crate) fn finish(self) -> GreenNode {
        GreenNode::new(SyntaxKind::Root.to_raw(Spacing::Bare), self.children)
    }
}

#[inline]
fn slot(kind: rowan::SyntaxKind, text: &str) -> usize {
    let ends = [text.bytes().next(), text.bytes().next_back()];
    let [first, last] = ends.map(|byte| usize::from(byte.unwrap_or_default()));
    (usize::from(kind.0) + 7 * first + 13 * last + 41 * text.len()) % SLOTS
}

/// The first four bytes and the last four. For a text of up to eight bytes, those are all of it.
#[inline]
fn ends(bytes: &[u8]) -> Option<([u8; 4], [u8; 4])> {
    Some((*bytes.first_chunk()?, *bytes.last_chunk()?))
}
