//! Builds the green tree.
//!
//! Rowan's own builder hashes every token and node into a table, which took a quarter of a whole
//! build. Most tokens are the same as the last one of their kind, and this shares just those.

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};

use crate::{SyntaxKind, Urd, kind};

pub(crate) struct Builder {
    /// The finished children of all open nodes.
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// Each open node, with the index of its first child.
    open: Vec<(SyntaxKind, usize)>,
    /// A third of all tokens.
    space: GreenToken,
    /// By kind.
    last_tokens: [Option<GreenToken>; kind::ALL.len()],
}

impl Builder {
    /// Opens the root.
    pub(crate) fn new() -> Self {
        Self {
            children: Vec::with_capacity(64),
            open: Vec::new(),
            space: GreenToken::new(Urd::kind_to_raw(SyntaxKind::Space), " "),
            last_tokens: [const { None }; _],
        }
    }

    #[inline]
    pub(crate) fn token(&mut self, kind: SyntaxKind, text: &str) {
        // Most are a byte or two, for which a call to compare them costs more than the comparison.
        let is_same = |last: &GreenToken| {
            last.text().len() == text.len() && last.text().bytes().eq(text.bytes())
        };
        let token = match &mut self.last_tokens[kind as usize] {
            _ if kind == SyntaxKind::Space && text == " " => self.space.clone(),
            Some(last) if is_same(last) => last.clone(),
            slot => slot.insert(GreenToken::new(Urd::kind_to_raw(kind), text)).clone(),
        };
        self.children.push(token.into());
    }

    pub(crate) fn open(&mut self, kind: SyntaxKind) {
        self.open.push((kind, self.children.len()));
    }

    pub(crate) fn close(&mut self) {
        if let Some((kind, first)) = self.open.pop() {
            let node = GreenNode::new(Urd::kind_to_raw(kind), self.children.drain(first..));
            self.children.push(node.into());
        }
    }

    pub(crate) fn finish(self) -> GreenNode {
        GreenNode::new(Urd::kind_to_raw(SyntaxKind::Root), self.children)
    }
}
