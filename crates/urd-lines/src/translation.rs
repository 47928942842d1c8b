//! What a PO file has for each ID, and whether that still fits its line.

use std::collections::{BTreeMap, hash_map};

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;
use urd_db::{Db, SourceFile};

use crate::{
    fit::Flaw,
    id::StableId,
    line::Line,
    line_files::text_of,
    names::Cast,
    notes::{Topic, is_same_speaker},
    po::{Entry, ReadEntry, Reader},
    text_file::{Fault, FileLines, text_range},
};

/// What `msgcat` puts into a translation that its files disagree on.
const DISAGREEMENT: &str = "#-#-#-#-#";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TranslationStatus {
    Done,
    /// The translation needs checking. It is shown all the same.
    Stale,
    /// There is none, or only a program's guess. The source's words are shown.
    Missing,
    /// The translation has a [`Flaw`]. The source's words are shown.
    Unusable,
}

/// What an entry's translation was made for.
#[derive(Clone, Copy)]
pub(crate) struct Basis<'a> {
    pub(crate) text: &'a str,
    /// The speaker, as a note spells it.
    pub(crate) speaker: Option<&'a str>,
    /// Why `urd lines` has marked the entry as fuzzy, if that was for neither its text nor its speaker.
    pub(crate) reason_to_check: Option<&'a str>,
    /// Someone else has marked the entry as fuzzy, so it stays so whatever becomes of its line.
    pub(crate) is_doubted: bool,
    /// `msgmerge` has copied the translation from the entry of another line, as a guess.
    pub(crate) is_borrowed: bool,
}

impl<'a> Basis<'a> {
    pub(crate) fn of(entry: &'a Entry<'_>) -> Self {
        let mut basis = Self {
            text: &entry.source,
            speaker: Topic::Speaker.find(&entry.notes),
            reason_to_check: None,
            is_doubted: false,
            is_borrowed: false,
        };
        if !entry.is_fuzzy() {
            return basis;
        }
        let former_speaker = Topic::FormerSpeaker.find(&entry.notes);
        basis.text = entry.previous_source.as_deref().unwrap_or(&entry.source);
        basis.speaker = former_speaker.or(basis.speaker);
        basis.reason_to_check = Topic::Check.find(&entry.notes);
        basis.is_borrowed =
            entry.previous_context.is_some() && entry.previous_context != entry.context;
        let was_marked_by_us = basis.text != entry.source
            || former_speaker.is_some()
            || basis.reason_to_check.is_some();
        basis.is_doubted = !was_marked_by_us || Topic::Doubt.find(&entry.notes).is_some();
        basis
    }

    /// The speaker that the translation was made for, if the line has another now.
    pub(crate) fn other_speaker(self, line: &Line, cast: Cast<'_>) -> Option<&'a str> {
        self.speaker.filter(|note| !is_same_speaker(note, &line.speaker, cast))
    }

    /// Whether the line still has the text and the speaker that were translated.
    pub(crate) fn fits(self, line: &Line, cast: Cast<'_>) -> bool {
        self.text == line.text && self.other_speaker(line, cast).is_none()
    }
}

/// Of two entries with one ID, which a merge can leave, the one with the higher rank counts.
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

/// The line that an entry is for. An entry with plural forms is another program's, and has none.
pub(crate) fn id_of(entry: &Entry<'_>) -> Option<StableId> {
    if entry.plural.is_some() {
        return None;
    }
    StableId::of_context(entry.context.as_deref()?)
}

/// What an entry says of its translation, which may be empty.
#[derive(Clone)]
pub(crate) struct Translated {
    /// The translation, the text of its basis, and the speaker of that. One string is quicker to make than three.
    joined: String,
    /// Where the first two of those end.
    ends: [usize; 2],
    /// It is fuzzy for another reason than an edit to its line's text or speaker.
    needs_check: bool,
    is_doubted: bool,
    is_borrowed: bool,
    rank: Rank,
    /// Where the entry starts in its file.
    offset: usize,
    /// The line that has `msgstr`.
    pub(crate) at: TextRange,
}

impl Translated {
    fn new(ReadEntry { entry, range, translation_at }: &ReadEntry<'_>) -> Self {
        let basis = Basis::of(entry);
        Self {
            joined: [&entry.translation, basis.text, basis.speaker.unwrap_or_default()].concat(),
            ends: [entry.translation.len(), entry.translation.len() + basis.text.len()],
            needs_check: basis.is_doubted || basis.reason_to_check.is_some(),
            is_doubted: basis.is_doubted,
            is_borrowed: basis.is_borrowed,
            rank: Rank::of(entry),
            offset: range.start,
            at: text_range(translation_at.clone()),
        }
    }

    pub(crate) fn is_obsolete(&self) -> bool {
        !self.rank.is_living
    }

    pub(crate) fn text(&self) -> &str {
        &self.joined[..self.ends[0]]
    }

    /// The text of the line when it was translated.
    pub(crate) fn translated_source(&self) -> &str {
        &self.joined[self.ends[0]..self.ends[1]]
    }

    /// Why the translation cannot be shown for any line, if that is so.
    pub(crate) fn flaw(&self) -> Option<Flaw> {
        (!self.rank.is_checked && self.text().contains(DISAGREEMENT))
            .then(|| Flaw::new("holds two versions that msgcat has joined", "Keep one of them."))
    }

    /// The status of the translation, if its values and spans fit the line.
    pub(crate) fn status(&self, line: &Line, cast: Cast<'_>) -> TranslationStatus {
        if self.text().is_empty() || self.is_borrowed {
            return TranslationStatus::Missing;
        }
        if self.flaw().is_some() {
            return TranslationStatus::Unusable;
        }
        let speaker = &self.joined[self.ends[1]..];
        let has_same_speaker = speaker.is_empty() || is_same_speaker(speaker, &line.speaker, cast);
        if !self.needs_check && self.translated_source() == line.text && has_same_speaker {
            TranslationStatus::Done
        } else {
            TranslationStatus::Stale
        }
    }
}

/// All that a PO file has translated.
#[derive(Default)]
pub(crate) struct Translations {
    /// Obsolete entries are here too, so a line that comes back is translated at once.
    pub(crate) by_id: FxHashMap<StableId, Translated>,
    /// The entries that have no ID of their own, by their offsets in the file.
    pub(crate) strays: BTreeMap<usize, Translated>,
    /// For each ID that several living entries share, the offsets of those. They are all strays,
    /// and the best of them is also in `by_id`.
    pub(crate) twins: FxHashMap<StableId, Vec<usize>>,
    /// What the header gives as the `Language`, and the line that does.
    pub(crate) language: Option<(String, TextRange)>,
}

#[salsa::tracked(no_eq)]
pub(crate) fn read_translations(db: &dyn Db, file: SourceFile) -> Result<Translations, Fault> {
    let text = text_of(db, file)?;
    let mut all = Translations::default();
    for read in Reader::new(text) {
        let read = read?;
        if read.entry.is_header() {
            all.language = header_language(text, &read);
        } else {
            all.add(&read);
        }
    }
    all.find_unmarked_guesses();
    Ok(all)
}

impl Translations {
    fn add(&mut self, read: &ReadEntry<'_>) {
        let new = Translated::new(read);
        let Some(id) = id_of(&read.entry) else {
            if !new.text().is_empty() && !new.is_borrowed {
                self.strays.insert(new.offset, new);
            }
            return;
        };
        let best = match self.by_id.entry(id) {
            hash_map::Entry::Occupied(known) => known.into_mut(),
            hash_map::Entry::Vacant(free) => {
                free.insert(new);
                return;
            }
        };
        if !best.is_obsolete() && !new.is_obsolete() {
            for twin in [&*best, &new] {
                if self.strays.insert(twin.offset, twin.clone()).is_none() {
                    self.twins.entry(id).or_default().push(twin.offset);
                }
            }
        }
        if new.rank > best.rank {
            *best = new;
        }
    }

    /// The entries that have no ID at all, and that `urd lines` has not put aside yet.
    pub(crate) fn with_lost_ids(&self) -> Vec<(usize, &Translated)> {
        let twins: FxHashSet<_> = self.twins.values().flatten().collect();
        let strays = self.strays.iter();
        let lost = strays.filter(|(offset, stray)| !twins.contains(offset) && !stray.is_obsolete());
        lost.map(|(&offset, stray)| (offset, stray)).collect()
    }

    /// Without `--previous`, `msgmerge` does not say which entry a guess comes from. A guess is
    /// then a fuzzy entry with the very translation of a checked entry that has another text.
    fn find_unmarked_guesses(&mut self) {
        if !self.by_id.values().any(|entry| entry.is_doubted) {
            return;
        }
        let mut checked = FxHashMap::<&str, Vec<&str>>::default();
        for entry in
            self.by_id.values().filter(|entry| !entry.is_doubted && !entry.text().is_empty())
        {
            checked.entry(entry.text()).or_default().push(entry.translated_source());
        }
        let mut guesses = Vec::new();
        for (&id, entry) in self.by_id.iter().filter(|(_, entry)| entry.is_doubted) {
            let sources = checked.get(entry.text());
            if sources.is_some_and(|sources| !sources.contains(&entry.translated_source())) {
                guesses.push(id);
            }
        }
        for id in guesses {
            self.by_id.entry(id).and_modify(|entry| entry.is_borrowed = true);
        }
    }
}

fn header_language(text: &str, header: &ReadEntry<'_>) -> Option<(String, TextRange)> {
    const FIELD: &str = "Language:";
    let language = header.entry.translation.lines().find_map(|line| line.strip_prefix(FIELD))?;
    let start = header.range.start;
    let line = FileLines::new(&text[header.range.clone()]).find(|line| line.text.contains(FIELD));
    let at = match line {
        Some(line) => start + line.range().start..start + line.range().end,
        None => header.translation_at.clone(),
    };
    Some((language.trim().to_owned(), text_range(at)))
}
