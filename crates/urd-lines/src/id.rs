//! The ID of a line.

use std::{
    borrow::Cow,
    fmt,
    hash::{Hash, Hasher},
};

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh64::xxh64;

use crate::line::Line;

/// The length of the IDs that Urd makes.
const LEN: usize = 10;

/// In a PO file, this stands before an ID from another tool, as it does in Yarn. Any other word there is no ID.
const FOREIGN_PREFIX: &str = "line:";

/// The ID of a line. It is one name on any file system.
///
/// One that Urd makes is a lower-case letter and nine more letters or digits, and none of the names that Windows keeps for
/// devices. One that has come from another tool may be longer or shorter, and may have capitals, `-` and `_`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StableId {
    len: u8,
    bytes: [u8; Self::MAX_LEN],
}

impl Hash for StableId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.as_bytes());
    }
}

impl StableId {
    pub const MAX_LEN: usize = 39;

    pub fn parse(text: &str) -> Option<Self> {
        let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_';
        let is_id = text.starts_with(|first: char| first.is_ascii_alphanumeric())
            && text.len() <= Self::MAX_LEN
            && text.bytes().all(is_allowed);
        is_id.then(|| Self::of_bytes(text.as_bytes()))
    }

    /// The ID that the `msgctxt` of a PO entry stands for.
    pub fn of_context(context: &str) -> Option<Self> {
        match context.strip_prefix(FOREIGN_PREFIX) {
            Some(foreign) => Self::parse(foreign).filter(|id| !id.has_own_form()),
            None => Self::parse(context).filter(Self::has_own_form),
        }
    }

    /// The `msgctxt` of its entry in a PO file.
    pub(crate) fn as_context(&self) -> Cow<'_, str> {
        if self.has_own_form() {
            self.as_str().into()
        } else {
            format!("{FOREIGN_PREFIX}{self}").into()
        }
    }

    fn of_bytes(id: &[u8]) -> Self {
        let mut bytes = [0; Self::MAX_LEN];
        bytes[..id.len()].copy_from_slice(id);
        Self { len: id.len() as u8, bytes }
    }

    fn as_bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.len)]
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(self.as_bytes()).unwrap_or_default()
    }

    /// Whether it has the form of the IDs that Urd makes.
    pub fn has_own_form(&self) -> bool {
        let is_allowed = |byte: &u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
        self.as_bytes().len() == LEN
            && self.bytes[0].is_ascii_lowercase()
            && self.as_bytes().iter().all(is_allowed)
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
        Self::of_bytes(&id)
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
