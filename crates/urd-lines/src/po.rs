//! gettext's PO files.
//!
//! The crates for this each lose words: rspolib 0.1.2 wraps a line inside `\\`, polib 0.3 panics and joins
//! the two sides of a merge conflict, and ferrocat-po 3.4 drops `#|`. An entry here also keeps its
//! text as it was typed, so that a tool's wrapping stays until the entry changes.

mod read;
mod strings;
mod write;

use std::{borrow::Cow, ops::Range};

pub(crate) use self::read::legacy_charset;
pub use self::{read::Reader, write::write};

pub const FUZZY: &str = "fuzzy";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry<'t> {
    /// A translator's, each with its `#`.
    pub comments: Vec<Cow<'t, str>>,
    /// `#.`
    pub notes: Vec<Cow<'t, str>>,
    /// `#:`
    pub places: Vec<Cow<'t, str>>,
    /// `#,`
    pub flags: Vec<&'t str>,
    /// `#| msgctxt`
    pub previous_context: Option<Cow<'t, str>>,
    /// `#| msgid`
    pub previous_source: Option<Cow<'t, str>>,
    /// `msgctxt`
    pub context: Option<Cow<'t, str>>,
    /// `msgid`
    pub source: Cow<'t, str>,
    /// `msgstr`
    pub translation: Cow<'t, str>,
    /// `#~`
    pub is_obsolete: bool,
}

impl Entry<'_> {
    pub fn is_header(&self) -> bool {
        self.context.is_none() && self.source.is_empty() && !self.is_obsolete
    }

    pub fn is_fuzzy(&self) -> bool {
        self.flags.contains(&FUZZY)
    }
}

/// An entry of a file.
#[derive(Clone, Debug)]
pub struct ReadEntry<'t> {
    pub entry: Entry<'t>,
    /// All of its lines.
    pub range: Range<usize>,
    /// The line that has `msgstr`.
    pub translation_at: Range<usize>,
}
