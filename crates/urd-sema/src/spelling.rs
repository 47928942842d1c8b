//! Finds the name that a misspelt word was meant to be.
//!
//! Measuring the distance to every name is quadratic when a whole world is in error. So the names
//! form a trie, which a bit-parallel Levenshtein automaton (Wu and Manber) leaves as soon as no
//! name below can be near enough.

use smol_str::SmolStr;

const MAX_DISTANCE: usize = 2;
/// The automaton has one bit for each character of the word, and one to start in.
const MAX_CHARS: usize = 62;
const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Speller {
    names: Vec<SmolStr>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Node {
    letter: char,
    first_child: u32,
    next_sibling: u32,
    /// The first name that ends here.
    name: u32,
}

/// For each number of edits, the prefixes of the word that match the letters read so far.
type State = [u64; MAX_DISTANCE + 1];

impl Speller {
    pub(crate) fn new<S: Into<SmolStr>>(names: impl IntoIterator<Item = S>) -> Self {
        let names: Vec<SmolStr> = names.into_iter().map(Into::into).collect();
        let mut nodes =
            vec![Node { letter: '\0', first_child: NONE, next_sibling: NONE, name: NONE }];
        for (index, name) in (0..)
            .zip(&names)
            .filter(|(_, name)| name.chars().nth(MAX_CHARS + MAX_DISTANCE).is_none())
        {
            let end = name.chars().fold(0, |parent, letter| {
                let found = children(&nodes, parent).find(|&child| nodes[child].letter == letter);
                found.unwrap_or_else(|| {
                    let next_sibling = nodes[parent].first_child;
                    nodes[parent].first_child = nodes.len() as u32;
                    nodes.push(Node { letter, first_child: NONE, next_sibling, name: NONE });
                    nodes.len() - 1
                })
            });
            nodes[end].name = nodes[end].name.min(index);
        }
        Self { names, nodes }
    }

    /// The first of the names that are the fewest edits away, if those are at most two.
    pub(crate) fn nearest(&self, word: &str) -> Option<&str> {
        self.nearest_index(word, |_| true).map(|index| self.names[index].as_str())
    }

    /// Among equally near names, those that `prefer` likes come first.
    pub(crate) fn nearest_index(
        &self,
        word: &str,
        prefer: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let word = Word::new(word)?;
        // Most slips are one edit away, and that search is far smaller.
        (1..=MAX_DISTANCE).find_map(|limit| {
            let mut best = None;
            let mut stack: Vec<(usize, State)> = vec![(0, [0b1, 0b11, 0b111])];
            while let Some((parent, before)) = stack.pop() {
                for child in children(&self.nodes, parent) {
                    let Node { letter, name, .. } = self.nodes[child];
                    let state = word.step(before, letter);
                    if state[limit] == 0 {
                        continue;
                    }
                    stack.push((child, state));
                    if name != NONE && word.accepts(state[limit]) {
                        let found =
                            (!word.accepts(state[0]), !prefer(name as usize), name as usize);
                        best = Some(best.map_or(found, |best| found.min(best)));
                    }
                }
            }
            best.map(|(_, _, index)| index)
        })
    }
}

fn children(nodes: &[Node], parent: usize) -> impl Iterator<Item = usize> {
    let link = |index: u32| (index != NONE).then_some(index as usize);
    std::iter::successors(link(nodes[parent].first_child), move |&child| {
        link(nodes[child].next_sibling)
    })
}

struct Word<'a> {
    text: &'a str,
    len: usize,
    /// Where each ASCII letter stands.
    ascii: [u64; 128],
}

impl<'a> Word<'a> {
    fn new(text: &'a str) -> Option<Self> {
        let len = Some(text.chars().count()).filter(|len| (1..=MAX_CHARS).contains(len))?;
        let mut ascii = [0; 128];
        for (at, letter) in text.chars().enumerate().filter(|(_, letter)| letter.is_ascii()) {
            ascii[letter as usize] |= 2 << at;
        }
        Some(Self { text, len, ascii })
    }

    fn step(&self, before: State, letter: char) -> State {
        let places = self.ascii.get(letter as usize).copied().unwrap_or_else(|| {
            self.text
                .chars()
                .enumerate()
                .map(|(at, own)| u64::from(own == letter) << (at + 1))
                .sum()
        });
        let mut after = before.map(|prefixes| (prefixes << 1) & places);
        for edits in 1..=MAX_DISTANCE {
            let (inserted, replaced, deleted) =
                (before[edits - 1], before[edits - 1] << 1, after[edits - 1] << 1);
            after[edits] |= (inserted | replaced | deleted) & ((2 << self.len) - 1);
        }
        after
    }

    fn accepts(&self, prefixes: u64) -> bool {
        prefixes >> self.len & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_plain_levenshtein() {
        let letters = ["", "a", "b", "ö"];
        let extend = |words: Vec<String>| {
            words.iter().flat_map(|word| letters.map(|it| format!("{word}{it}"))).collect()
        };
        let words: Vec<String> = (0..5).fold(vec!["a".to_owned()], |words, _| extend(words));
        let names: Vec<&str> = words.iter().step_by(131).map(String::as_str).collect();
        let speller = Speller::new(names.iter().copied());
        for word in &words {
            let distance = |name: &&str| strsim::levenshtein(name, word);
            let expected =
                names.iter().copied().filter(|name| distance(name) <= 2).min_by_key(distance);
            assert_eq!(speller.nearest(word), expected, "{word}");
        }
    }
}
