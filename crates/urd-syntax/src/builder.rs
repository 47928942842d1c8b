//! Builds the green tree.
//!
//! Rowan's own builder hashes every token and node into a table, which took a quarter of a whole
//! build. Nearly all repeats are short tokens close together, and a tiny cache finds those.

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::SyntaxKind;

/// A token of up to this many bytes fits in a key, along with its length and kind.
const MAX_CACHED_LEN: usize = 14;
const SLOT_BITS: u32 = 7;

pub(crate) struct Builder {
    /// The finished children of all open nodes.
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// Each open node, with the index of its first child.
    open: Vec<(SyntaxKind, usize)>,
    /// The latest token of one byte, and of one byte and a space, by that byte.
    tiny: Box<[Option<GreenToken>; 256]>,
    /// Each slot has the latest token whose key fell there.
    recent: Box<[Option<(u128, GreenToken)>]>,
}

impl Builder {
    /// Opens the root.
    pub(crate) fn new() -> Self {
        let (tiny, recent) = (Box::new([const { None }; _]), vec![None; 1 << SLOT_BITS].into());
        Self { children: Vec::with_capacity(64), open: Vec::new(), tiny, recent }
    }

    /// Adds `text[start..end]`.
    #[inline(always)]
    pub(crate) fn token(&mut self, kind: SyntaxKind, text: &str, start: usize, end: usize) {
        match tiny_slot(&text.as_bytes()[start..end]).and_then(|slot| self.tiny[slot].as_ref()) {
            Some(token) if token.kind() == kind.raw() => self.children.push(token.clone().into()),
            _ => self.other_token(kind, text, start, end),
        }
    }

    #[inline(never)]
    fn other_token(&mut self, kind: SyntaxKind, text: &str, start: usize, end: usize) {
        let new = || GreenToken::new(kind.raw(), &text[start..end]);
        let len = end - start;
        let token = match text.as_bytes()[start..].first_chunk::<16>() {
            Some(bytes) if len <= MAX_CACHED_LEN => {
                let key = u128::from_le_bytes(*bytes) & MASKS[len]
                    | u128::from(kind as u16 * 16 + len as u16) << 112;
                let hash = (key as u64 ^ (key >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                match &mut self.recent[(hash >> (64 - SLOT_BITS)) as usize] {
                    Some((known, token)) if *known == key => token.clone(),
                    slot => slot.insert((key, new())).1.clone(),
                }
            }
            _ => new(),
        };
        if let Some(slot) = tiny_slot(&text.as_bytes()[start..end]) {
            self.tiny[slot] = Some(token.clone());
        }
        self.children.push(token.into());
    }

    pub(crate) fn open(&mut self, kind: SyntaxKind) {
        self.open.push((kind, self.children.len()));
    }

    pub(crate) fn close(&mut self) {
        if let Some((kind, first)) = self.open.pop() {
            let node = GreenNode::new(kind.raw(), self.children.drain(first..));
            self.children.push(node.into());
        }
    }

    /// The node that was closed last.
    pub(crate) fn last_node(&self) -> Option<&GreenNode> {
        self.children.last()?.as_node()
    }

    pub(crate) fn add_node(&mut self, node: GreenNode) {
        self.children.push(node.into());
    }

    pub(crate) fn finish(self) -> GreenNode {
        GreenNode::new(SyntaxKind::Root.raw(), self.children)
    }
}

/// Only ASCII can be a whole character in one byte.
#[inline(always)]
fn tiny_slot(token: &[u8]) -> Option<usize> {
    match *token {
        [byte] => Some(usize::from(byte & 127)),
        [byte, b' '] => Some(usize::from(byte | 128)),
        _ => None,
    }
}

/// For each length, a mask of that many low bytes.
const MASKS: [u128; MAX_CACHED_LEN + 1] = {
    let (mut masks, mut len) = ([0; MAX_CACHED_LEN + 1], 0);
    while len <= MAX_CACHED_LEN {
        masks[len] = (1 << (8 * len)) - 1;
        len += 1;
    }
    masks
};
