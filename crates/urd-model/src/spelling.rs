//! Finds the name that a misspelt word was meant to be.
//!
//! Measuring the distance to every name is quadratic when a whole world is in error. So a speller
//! that is asked often puts its names in two tries, one of them backwards. A near name is nearly
//! right in one half of the word, and a search that starts with that half stays narrow (Mihov and
//! Schulz).

mod automaton;
mod trie;

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering},
};

use smol_str::SmolStr;

use self::{
    automaton::{Automaton, MAX_DISTANCE},
    trie::Trie,
};

/// This many searches go through all names. That is still less work than building the tries.
const SCANS: usize = 8;

#[derive(Debug)]
pub struct Speller {
    names: Vec<SmolStr>,
    searches: AtomicUsize,
    tries: OnceLock<[Trie; 2]>,
}

impl Speller {
    pub fn new<S: Into<SmolStr>>(names: impl IntoIterator<Item = S>) -> Self {
        let names = names.into_iter().map(Into::into).collect();
        Self { names, searches: AtomicUsize::new(0), tries: OnceLock::new() }
    }

    /// The first of the names that are the fewest edits away, if those are at most two.
    pub fn nearest(&self, word: &str) -> Option<&str> {
        self.nearest_index(word, |_| true).map(|index| self.names[index].as_str())
    }

    /// Finds the nearest name. Among equally near ones, those that `prefer` likes come first.
    pub fn nearest_index(&self, word: &str, prefer: impl Fn(usize) -> bool) -> Option<usize> {
        let automaton = Automaton::new(word.chars())?;
        let rank =
            |index: usize| Some((automaton.distance(&self.names[index])?, !prefer(index), index));
        let best = if self.searches.fetch_add(1, Ordering::Relaxed) < SCANS {
            (0..self.names.len()).filter_map(rank).min()
        } else {
            (1..=MAX_DISTANCE).find_map(|limit| self.within(word, limit)?.filter_map(rank).min())
        };
        best.map(|(.., index)| index)
    }

    /// The names that are at most `limit` edits from `word`. Some come twice.
    fn within(&self, word: &str, limit: usize) -> Option<impl Iterator<Item = usize>> {
        let [forwards, backwards] = self.tries.get_or_init(|| {
            let letters = || self.names.iter().map(|name| name.chars());
            [Trie::new(letters()), Trie::new(letters().map(Iterator::rev))]
        });
        let len = word.chars().count();
        let half = len / 2;
        // If the first half takes all the edits, there are none left for the second.
        let ahead = Automaton::new(word.chars())?.strict(half, limit - 1);
        let behind = Automaton::new(word.chars().rev())?.strict(len - half + 1, 0);
        Some(forwards.search(&ahead, limit).into_iter().chain(backwards.search(&behind, limit)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scans_and_tries_agree_with_plain_levenshtein() {
        let letters = ["", "a", "b", "ö"];
        let extend = |words: Vec<String>| {
            words.iter().flat_map(|word| letters.map(|letter| format!("{word}{letter}"))).collect()
        };
        let mut words: Vec<String> = (0..6).fold(vec![String::new()], |words, _| extend(words));
        words.retain(|word| !word.is_empty());
        for step in [131, 997] {
            let names: Vec<&str> = words.iter().step_by(step).map(String::as_str).collect();
            let speller = || Speller::new(names.iter().copied());
            let well_used = speller();
            for word in &words {
                let distance = |name: &&str| strsim::levenshtein(name, word);
                let expected =
                    names.iter().copied().filter(|name| distance(name) <= 2).min_by_key(distance);
                assert_eq!(speller().nearest(word), expected, "{word}");
                assert_eq!(well_used.nearest(word), expected, "{word}");
            }
            assert!(well_used.tries.get().is_some());
        }
    }

    #[test]
    fn the_longest_word_finds_a_name_two_letters_longer_and_no_further() {
        let word = "a".repeat(automaton::MAX_LETTERS);
        for (more, expected) in [(2, Some(0)), (3, None), (1000, None)] {
            let speller = Speller::new([word.clone() + &"a".repeat(more)]);
            for _ in 0..=SCANS {
                assert_eq!(speller.nearest_index(&word, |_| true), expected, "{more}");
            }
        }
    }
}
