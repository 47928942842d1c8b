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

    /// With no vowels, it spells no word.
    fn from_hash(mut hash: u64) -> Self {
        const SIGNS: &[u8] = b"bcdfghjklmnpqrstvwxz0123456789";
        const LETTERS: u64 = 20;
        Self(std::array::from_fn(|index| {
            let base = if index == 0 { LETTERS } else { SIGNS.len() as u64 };
            let sign = SIGNS[(hash % base) as usize];
            hash /= base;
            sign
        }))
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

/// Makes IDs from place and text alone, so that two branches give a new line the same one.
pub(crate) struct Mint<'a> {
    in_files: &'a FxHashSet<StableId>,
    minted: FxHashSet<StableId>,
    /// By the hash of a place and text: how many IDs have been tried for it.
    tries: FxHashMap<u64, u64>,
}

impl<'a> Mint<'a> {
    pub(crate) fn avoiding(in_files: &'a FxHashSet<StableId>) -> Self {
        Self { in_files, minted: FxHashSet::default(), tries: FxHashMap::default() }
    }

    /// `stem` is that of the line's file.
    pub(crate) fn next(&mut self, stem: &str, line: &Line) -> StableId {
        let key = [stem, &line.owner, &line.speaker.mark(), &line.text].join("\0");
        let hash = xxh64(key.as_bytes(), 0);
        let tries = self.tries.entry(hash).or_default();
        loop {
            let id = StableId::from_hash(xxh64(&hash.to_le_bytes(), *tries));
            *tries += 1;
            if !self.in_files.contains(&id) && self.minted.insert(id) {
                return id;
            }
        }
    }
}
