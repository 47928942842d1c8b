//! What a PO file has for each ID, and whether that still fits its line.

use std::collections::hash_map;

use rustc_hash::FxHashMap;
use text_size::TextRange;
use urd_db::{Db, SourceFile};

use crate::{
    id::StableId,
    line::Line,
    line_files::text_of,
    names::Cast,
    notes::{Topic, is_same_speaker},
    po::{Entry, ReadEntry, Reader},
    text_file::{Fault, text_range},
    values::foreign_value,
};

/// What `msgcat` puts into a translation that its files disagree on.
const DISAGREEMENT: &str = "#-#-#-#-#";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Done,
    /// It is used all the same.
    Stale,
    Missing,
    /// The source's words are used.
    Unusable,
}

/// What an entry's translation was made for.
#[derive(Clone, Copy)]
pub(crate) struct Basis<'a> {
    pub(crate) text: &'a str,
    /// As a note has it.
    pub(crate) speaker: Option<&'a str>,
    /// It is fuzzy for a reason of its own, and not only for an edit to its line.
    pub(crate) is_doubted: bool,
}

impl<'a> Basis<'a> {
    pub(crate) fn of(entry: &'a Entry<'_>) -> Self {
        let speaker = Topic::Speaker.find(&entry.notes);
        if !entry.is_fuzzy() {
            return Self { text: &entry.source, speaker, is_doubted: false };
        }
        let text = entry.previous_source.as_deref().unwrap_or(&entry.source);
        let former_speaker = Topic::FormerSpeaker.find(&entry.notes);
        let is_edited = text != entry.source || former_speaker.is_some();
        let is_borrowed =
            entry.previous_context.is_some() && entry.previous_context != entry.context;
        let is_doubted = !is_edited || is_borrowed || Topic::Doubt.find(&entry.notes).is_some();
        Self { text, speaker: former_speaker.or(speaker), is_doubted }
    }

    /// The speaker that it was made for, if the line has another now.
    pub(crate) fn other_speaker(self, line: &Line, cast: Cast<'_>) -> Option<&'a str> {
        self.speaker.filter(|note| !is_same_speaker(note, &line.speaker, cast))
    }

    pub(crate) fn fits(self, line: &Line, cast: Cast<'_>) -> bool {
        self.text == line.text && self.other_speaker(line, cast).is_none()
    }
}

/// Of two entries with one ID, the higher counts. A merge can leave both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    is_translated: bool,
    is_living: bool,
    is_checked: bool,
}

impl Rank {
    pub(crate) fn of(entry: &Entry<'_>) -> Self {
        Self {
            is_translated: !entry.translation.is_empty(),
            is_living: !entry.is_obsolete,
            is_checked: !entry.is_fuzzy(),
        }
    }
}

pub(crate) fn id_of(entry: &Entry<'_>) -> Option<StableId> {
    StableId::parse(entry.context.as_deref()?)
}

/// An entry that has a translation.
pub(crate) struct Translated {
    /// The translation, the text of its basis, and the speaker of that. One string is quicker to make than three.
    joined: String,
    ends: [usize; 2],
    is_doubted: bool,
    rank: Rank,
    pub(crate) at: TextRange,
}

impl Translated {
    fn new(ReadEntry { entry, translation_at, .. }: &ReadEntry<'_>) -> Self {
        let basis = Basis::of(entry);
        Self {
            joined: [&entry.translation, basis.text, basis.speaker.unwrap_or_default()].concat(),
            ends: [entry.translation.len(), entry.translation.len() + basis.text.len()],
            is_doubted: basis.is_doubted,
            rank: Rank::of(entry),
            at: text_range(translation_at.clone()),
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.joined[..self.ends[0]]
    }

    fn basis(&self) -> Basis<'_> {
        let speaker = Some(&self.joined[self.ends[1]..]).filter(|note| !note.is_empty());
        Basis {
            text: &self.joined[self.ends[0]..self.ends[1]],
            speaker,
            is_doubted: self.is_doubted,
        }
    }

    /// Why it cannot stand for the line, if that is so.
    pub(crate) fn flaw(&self, line: &Line) -> Option<Flaw<'_>> {
        if !self.rank.is_checked && self.text().contains(DISAGREEMENT) {
            return Some(Flaw::Disagreement);
        }
        foreign_value(&line.text, self.text()).map(Flaw::ForeignValue)
    }

    pub(crate) fn standing(&self, line: &Line, cast: Cast<'_>) -> Standing {
        match self.flaw(line) {
            Some(_) => Standing::Unusable,
            None if !self.is_doubted && self.basis().fits(line, cast) => Standing::Done,
            None => Standing::Stale,
        }
    }
}

pub(crate) enum Flaw<'a> {
    ForeignValue(&'a str),
    Disagreement,
}

/// Obsolete entries count, so a line that comes back is translated at once.
#[salsa::tracked(no_eq)]
pub(crate) fn read_translations(
    db: &dyn Db,
    file: SourceFile,
) -> Result<FxHashMap<StableId, Translated>, Fault> {
    let mut all = FxHashMap::default();
    for read in Reader::new(text_of(db, file)?) {
        let read = read?;
        let Some(id) = id_of(&read.entry).filter(|_| !read.entry.translation.is_empty()) else {
            continue;
        };
        let new = Translated::new(&read);
        match all.entry(id) {
            hash_map::Entry::Vacant(free) => _ = free.insert(new),
            hash_map::Entry::Occupied(mut old) if new.rank > old.get().rank => _ = old.insert(new),
            hash_map::Entry::Occupied(_) => {}
        }
    }
    Ok(all)
}
