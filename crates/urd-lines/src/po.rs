//! gettext's PO files.
//!
//! The crates for this each lose words: rspolib 0.1.2 wraps a line inside `\\`, polib 0.3 panics and joins
//! the two sides of a merge conflict, and ferrocat-po 3.4 drops `#|`. An entry here also keeps its
//! text as it was typed, so that a tool's wrapping stays until the entry changes.

mod read;
mod strings;
mod write;

use std::{borrow::Cow, collections::BTreeSet, ops::Range};

pub(crate) use self::read::legacy_charset;
pub use self::{read::Reader, write::write};

pub const FUZZY: &str = "fuzzy";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry<'t> {
    /// The translator's comments, each with its `#`.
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
    /// `#| msgid_plural`
    pub previous_plural: Option<Cow<'t, str>>,
    /// `msgctxt`
    pub context: Option<Cow<'t, str>>,
    /// `msgid`
    pub source: Cow<'t, str>,
    /// `msgstr`
    pub translation: Cow<'t, str>,
    /// The plural forms, which only an obsolete entry can have. Its `translation` is then empty.
    pub plural: Option<Plural<'t>>,
    /// `#~`
    pub is_obsolete: bool,
}

/// The plural forms of an entry that another program has left in the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plural<'t> {
    /// `msgid_plural`
    pub source: Cow<'t, str>,
    /// `msgstr[0]`, `msgstr[1]` and so on.
    pub translations: Vec<Cow<'t, str>>,
}

impl Entry<'_> {
    pub fn is_header(&self) -> bool {
        self.context.is_none() && self.source.is_empty() && !self.is_obsolete
    }

    pub fn is_fuzzy(&self) -> bool {
        self.flags.contains(&FUZZY)
    }
}

/// Whether the `#:` lines of an entry name this file and no other.
///
/// gettext takes a name with spaces for several names. So it may wrap the line between its words,
/// and it drops a word that is there twice. Newer versions put Unicode's isolates around the name.
pub(crate) fn names_file(entry: &Entry<'_>, file: &str) -> bool {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split_whitespace().map(|word| word.trim_matches(['\u{2068}', '\u{2069}']))
    }
    if entry.places == [file] {
        return true;
    }
    let noted: BTreeSet<_> = entry.places.iter().flat_map(|place| words(place)).collect();
    noted == words(file).collect()
}

/// An entry, with where it is in its file.
#[derive(Clone, Debug)]
pub struct ReadEntry<'t> {
    pub entry: Entry<'t>,
    /// All of the entry's lines.
    pub range: Range<usize>,
    /// The line that has `msgstr`.
    pub translation_at: Range<usize>,
}
