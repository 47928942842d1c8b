//! Keeps names by their letters, so that a search can skip all names with a hopeless beginning at once.

use std::{collections::VecDeque, ops::Range};

use super::automaton::{Automaton, MAX_DISTANCE, MAX_LETTERS};

/// A name this long is near no word, so the rest of its letters would only take room.
const MAX_DEPTH: usize = MAX_LETTERS + MAX_DISTANCE + 1;

/// The root comes first.
#[derive(Debug)]
pub(super) struct Trie(Vec<TrieNode>);

#[derive(Debug, Default)]
struct TrieNode {
    letter: char,
    children: Range<u32>,
    /// The first name that ends here.
    name: Option<u32>,
}

impl Trie {
    pub(super) fn new(names: impl Iterator<Item = impl Iterator<Item = char>>) -> Self {
        let mut names: Vec<(Vec<char>, u32)> =
            names.map(|name| name.take(MAX_DEPTH).collect()).zip(0..).collect();
        names.sort_unstable();
        let mut nodes = vec![TrieNode::default()];
        // Breadth first, which puts the children of a node side by side.
        let mut waiting = VecDeque::from([(0, 0, names.as_slice())]);
        while let Some((node, depth, below)) = waiting.pop_front() {
            let first = nodes.len() as u32;
            for alike in below.chunk_by(|a, b| a.0.get(depth) == b.0.get(depth)) {
                let (letters, name) = &alike[0];
                let Some(&letter) = letters.get(depth) else {
                    nodes[node].name = Some(*name);
                    continue;
                };
                waiting.push_back((nodes.len(), depth + 1, alike));
                nodes.push(TrieNode { letter, ..TrieNode::default() });
            }
            nodes[node].children = first..nodes.len() as u32;
        }
        Self(nodes)
    }

    /// The index of each name that `automaton` accepts with at most `limit` edits.
    pub(super) fn search(&self, automaton: &Automaton, limit: usize) -> Vec<usize> {
        let mut found = Vec::new();
        let mut stack = vec![(&self.0[0], automaton.start())];
        while let Some((TrieNode { children, name, .. }, state)) = stack.pop() {
            if let Some(name) = *name
                && automaton.accepts(state[limit])
            {
                found.push(name as usize);
            }
            let children = &self.0[children.start as usize..children.end as usize];
            let states = children.iter().map(|child| (child, automaton.step(state, child.letter)));
            stack.extend(states.filter(|(_, state)| state[limit] != 0));
        }
        found
    }
}
