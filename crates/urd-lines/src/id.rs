//! The ID of a line.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh64::xxh64;

use crate::line::Line;

const LEN: usize = 10;

/// A lower-case letter and nine more letters or digits. That is one name on a file system that
/// ignores case, and none of those that Windows keeps for devices.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StableId([u8; LEN]);

impl StableId {
    pub fn parse(text: &str) -> Option<Self> {
        let bytes: [u8; LEN] = text.as_bytes().try_into().ok()?;
        let is_allowed = |byte: &u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
        (bytes[0].is_ascii_lowercase() && bytes.iter().all(is_allowed)).then_some(Self(bytes))
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }

    /// Whether this is the ID that `line` gets if it is new in the file with this stem.
    pub(crate) fn was_made_for(self, stem: &str, line: &Line) -> bool {
        self == Self::from_seed(seed(stem, line), 0)
    }

    /// The ID has no vowels, so that it spells no word.
    fn from_seed(seed: u64, attempt: u64) -> Self {
        const ALPHABET: &[u8] = b"bcdfghjklmnpqrstvwxz0123456789";
        const LETTERS: u64 = 20;
        let mut hash = xxh64(&seed.to_le_bytes(), attempt);
        let mut id = [0; LEN];
        for (index, character) in id.iter_mut().enumerate() {
            // The first character must be a letter.
            let base = if index == 0 { LETTERS } else { ALPHABET.len() as u64 };
            *character = ALPHABET[(hash % base) as usize];
            hash /= base;
        }
        Self(id)
    }
}

impl fmt::Display for StableId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for StableId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Makes the IDs of new lines.
///
/// An ID depends only on the line's file, owner, speaker and text, in every release. So two
/// branches that add the same line give it the same ID.
pub(crate) struct IdMaker<'a> {
    /// The IDs that the line files have. None of them is given out again.
    in_files: &'a FxHashSet<StableId>,
    made: FxHashSet<StableId>,
    /// How many IDs have been tried for each seed. Equal lines share a seed.
    tries: FxHashMap<u64, u64>,
}

impl<'a> IdMaker<'a> {
    pub(crate) fn avoiding(in_files: &'a FxHashSet<StableId>) -> Self {
        Self { in_files, made: FxHashSet::default(), tries: FxHashMap::default() }
    }

    /// `stem` is the name of the line's file.
    pub(crate) fn next(&mut self, stem: &str, line: &Line) -> StableId {
        let seed = seed(stem, line);
        let tries = self.tries.entry(seed).or_default();
        loop {
            let id = StableId::from_seed(seed, *tries);
            *tries += 1;
            if !self.in_files.contains(&id) && self.made.insert(id) {
                return id;
            }
        }
    }
}

fn seed(stem: &str, line: &Line) -> u64 {
    let key = [stem, &line.owner, &line.speaker.mark(), &line.text].join("\0");
    xxh64(key.as_bytes(), 0)
}
