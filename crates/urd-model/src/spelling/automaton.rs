//! A bit-parallel Levenshtein automaton (Wu and Manber), which reads a name a letter at a time.

pub(super) const MAX_DISTANCE: usize = 2;
/// A state has one bit for each letter of the word, and one to start in.
pub(super) const MAX_LETTERS: usize = 62;

/// For each number of edits, the prefixes of the word that match the letters read so far.
pub(super) type AutomatonState = [u64; MAX_DISTANCE + 1];

pub(super) struct Automaton {
    letters: Vec<char>,
    /// Where each ASCII letter stands.
    ascii: [u64; 128],
    /// For each number of edits, the prefixes that may have taken so many.
    allowed: AutomatonState,
}

impl Automaton {
    /// Returns `None` if the word is empty or too long.
    pub(super) fn new(word: impl Iterator<Item = char>) -> Option<Self> {
        let letters: Vec<_> = word.take(MAX_LETTERS + 1).collect();
        if !(1..=MAX_LETTERS).contains(&letters.len()) {
            return None;
        }
        let mut ascii = [0; 128];
        for (at, &letter) in letters.iter().enumerate().filter(|(_, letter)| letter.is_ascii()) {
            ascii[letter as usize] |= 2 << at;
        }
        Some(Self { allowed: [(2 << letters.len()) - 1; _], letters, ascii })
    }

    /// Allows only `edits` in each prefix that is shorter than `len`.
    pub(super) fn strict(mut self, len: usize, edits: usize) -> Self {
        for prefixes in self.allowed[edits + 1..].iter_mut() {
            *prefixes &= !0 << len;
        }
        self
    }

    pub(super) fn start(&self) -> AutomatonState {
        let mut state = [1; _];
        for edits in 1..=MAX_DISTANCE {
            state[edits] = state[edits - 1] | (state[edits - 1] << 1) & self.allowed[edits];
        }
        state
    }

    pub(super) fn step(&self, before: AutomatonState, letter: char) -> AutomatonState {
        let places = self.ascii.get(letter as usize).copied().unwrap_or_else(|| {
            (1..).zip(&self.letters).map(|(at, &own)| u64::from(own == letter) << at).sum()
        });
        let mut after = before.map(|prefixes| (prefixes << 1) & places);
        for edits in 1..=MAX_DISTANCE {
            let inserted = before[edits - 1];
            let replaced = before[edits - 1] << 1;
            let deleted = after[edits - 1] << 1;
            let reached = after[edits] | inserted | replaced | deleted;
            after[edits] = after[edits - 1] | reached & self.allowed[edits];
        }
        after
    }

    pub(super) fn accepts(&self, prefixes: u64) -> bool {
        prefixes >> self.letters.len() & 1 == 1
    }

    /// Returns `None` if it is more than [`MAX_DISTANCE`].
    pub(super) fn distance(&self, name: &str) -> Option<usize> {
        let step =
            |state, letter| Some(self.step(state, letter)).filter(|next| next[MAX_DISTANCE] != 0);
        name.chars().try_fold(self.start(), step)?.into_iter().position(|state| self.accepts(state))
    }
}
