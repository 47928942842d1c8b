//! Builds the green tree.
//!
//! Rowan's own builder hashes every token and node into a table, which took a quarter of a whole
//! build. Most tokens are the same as the last one of their kind, and this shares just those.

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::kind::{RAW_KINDS, Spacing, SyntaxKind};

pub(crate) struct Builder {
    /// The finished children of all open nodes.
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// Each open node, with the index of its first child.
    open: Vec<(SyntaxKind, usize)>,
    /// By raw kind.
    last_tokens: [Option<GreenToken>; RAW_KINDS],
}

impl Builder {
    /// Opens the root.
    pub(crate) fn new() -> Self {
        Self {
            children: Vec::with_capacity(64),
            open: Vec::new(),

            last_tokens: [const { None }; _],
        }
    }

    #[inline]
    pub(crate) fn token(&mut self, kind: SyntaxKind, spacing: Spacing, text: &str) {
        let raw = kind.to_raw(spacing);
        // Most are a byte or two, for which a call to compare them costs more than the comparison.
        let is_same = |last: &GreenToken| {
            last.text().len() == text.len() && last.text().bytes().eq(text.bytes())
        };
        let token = match &mut self.last_tokens[usize::from(raw.0)] {
            Some(last) if is_same(last) => last.clone(),
            slot => slot.insert(GreenToken::new(raw, text)).clone(),
        };
        self.children.push(token.into());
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

    pub(crate) fn finish(self) -> GreenNode {
        GreenNode::new(SyntaxKind::Root.to_raw(Spacing::Bare), self.children)
    }
}
