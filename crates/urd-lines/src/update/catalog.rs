//! Brings a PO file up to date with the lines of the story.

use std::collections::hash_map;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::SourceFile;
use urd_link::world_info;

use super::{
    entries::{self, Circumstance},
    line_files::LivingIds,
    noted::NotedLine,
    remnants::Remnants,
};
use crate::{
    id::StableId,
    line_files::text_of,
    matching::displaced_lines,
    names::Cast,
    notes::plurals_note,
    po::{self, Entry, Reader},
    strays::{Adoption, adopted_strays},
    text_file::{Fault, FileLines, with_endings_of},
    translation::{Rank, id_of},
};

/// What two entries have in common if they are for the same thing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum EntryKey {
    Header,
    Id(StableId),
}

struct OldEntry<'a> {
    entry: Entry<'a>,
    /// Its text in the file, or nothing if it must be written anew.
    typed: Option<&'a str>,
}

/// The PO file as it is on the disk. Entries with one key have been merged into one.
#[derive(Default)]
struct OldFile<'a> {
    entries: Vec<OldEntry<'a>>,
    by_key: FxHashMap<EntryKey, usize>,
    /// The entries that lines take over, since they have no ID of their own. Each goes by its offset in the file, and
    /// is not among `entries`.
    adopted: FxHashMap<usize, Entry<'a>>,
    /// The comments that stand after the last entry.
    last_comments: &'a str,
    /// Some entries have been merged, so the file must be written again.
    had_repeats: bool,
}

impl<'a> OldFile<'a> {
    /// `adopted` has the offsets of the entries that lines take over, since they have no ID of their own.
    fn read(text: &'a str, adopted: &FxHashSet<usize>) -> Result<Self, Fault> {
        let mut old = Self::default();
        let mut reader = Reader::new(text);
        for read in reader.by_ref() {
            let read = read?;
            if adopted.contains(&read.range.start) {
                old.adopted.insert(read.range.start, read.entry);
            } else {
                old.add(OldEntry { entry: read.entry, typed: Some(&text[read.range]) });
            }
        }
        old.last_comments = &text[reader.entries_end()..];
        // Numeric escapes would mean something else once the header says UTF-8.
        let header =
            old.by_key.get(&EntryKey::Header).map(|&index| &old.entries[index].entry.translation);
        if old.had_repeats || header.is_some_and(|header| po::legacy_charset(header).is_some()) {
            for entry in &mut old.entries {
                entry.typed = None;
            }
        }
        Ok(old)
    }

    fn add(&mut self, mut new: OldEntry<'a>) {
        let key = if new.entry.is_header() {
            Some(EntryKey::Header)
        } else {
            id_of(&new.entry).map(EntryKey::Id)
        };
        match key.map(|key| self.by_key.entry(key)) {
            None => {}
            Some(hash_map::Entry::Vacant(free)) => _ = free.insert(self.entries.len()),
            Some(hash_map::Entry::Occupied(first)) => {
                let first = &mut self.entries[*first.get()];
                if Rank::of(&new.entry) > Rank::of(&first.entry) {
                    std::mem::swap(first, &mut new);
                }
                entries::absorb(&mut first.entry, &new.entry);
                self.had_repeats = true;
                return;
            }
        }
        self.entries.push(new);
    }
}

/// The new file. An entry that stays the same is copied as it is typed.
struct NewFile<'a> {
    old: &'a OldFile<'a>,
    text: String,
    /// How many entries have been written.
    count: usize,
    /// Some entry is new, has changed or has moved.
    differs: bool,
}

impl NewFile<'_> {
    /// Adds an entry. `was` is its index in the old file, if it was there.
    fn push(&mut self, entry: &Entry<'_>, was: Option<usize>) {
        let same = was.map(|index| &self.old.entries[index]).filter(|old| old.entry == *entry);
        // Its charset alone is no reason to touch a file.
        self.differs |= was != Some(self.count) || (same.is_none() && !entry.is_header());
        if self.count > 0 {
            self.text.push('\n');
        }
        self.count += 1;
        match same.and_then(|old| old.typed) {
            Some(typed) => self.copy(typed),
            None => po::write(entry, &mut self.text),
        }
    }

    fn copy(&mut self, typed: &str) {
        for line in FileLines::new(typed) {
            self.text.extend([line.text, "\n"]);
        }
    }
}

enum Item<'a> {
    Living(&'a NotedLine<'a>),
    /// An entry whose line is gone, by its index in the old file.
    Gone(usize),
}

/// What the PO files of a world must agree with.
pub(super) struct Story<'a> {
    pub(super) cast: Cast<'a>,
    pub(super) lines: &'a [NotedLine<'a>],
    pub(super) living: &'a LivingIds,
    pub(super) kept: &'a [StableId],
}

impl Story<'_> {
    /// The new text of a PO file. Returns `None` if the file says all that it should, however it is laid out.
    pub(super) fn update(&self, language: &str, file: SourceFile) -> Result<Option<String>, Fault> {
        let Cast { db, world } = self.cast;
        let text = text_of(db, file)?;
        let adopted = adopted_strays(db, world, file);
        let old = OldFile::read(text, &adopted.values().map(|adoption| adoption.offset).collect())?;
        let mut new = NewFile {
            old: &old,
            text: String::with_capacity(text.len()),
            count: 0,
            differs: old.had_repeats || !adopted.is_empty(),
        };

        let was = old.by_key.get(&EntryKey::Header).copied();
        let header = match was {
            Some(index) => entries::header_in_utf8(&old.entries[index].entry),
            None => entries::new_header(&world_info(db, world).name, language),
        };
        new.push(&header, was);

        let none = Entry::default();
        let plurals = plurals_note(language);
        for item in self.order(&old) {
            match item {
                Item::Gone(index) => new.push(
                    &Entry { is_obsolete: true, ..old.entries[index].entry.clone() },
                    Some(index),
                ),
                Item::Living(line) => {
                    let was = old.by_key.get(&EntryKey::Id(line.id)).copied();
                    let entry = was.map_or(&none, |index| &old.entries[index].entry);
                    let adoption = adopted.get(&line.id);
                    let circumstance = self.circumstance(line.id, adoption);
                    let taken_over = adoption
                        .map(|adoption| entries::taken_over(&old.adopted[&adoption.offset], entry));
                    let entry = taken_over.as_ref().unwrap_or(entry);
                    new.push(
                        &entries::renewed(entry, line, circumstance, &plurals, self.cast),
                        was,
                    );
                }
            }
        }
        new.copy(old.last_comments);
        Ok((new.differs || new.count != old.entries.len()).then(|| with_endings_of(text, new.text)))
    }

    fn circumstance(&self, id: StableId, adoption: Option<&Adoption>) -> Circumstance<'_> {
        if self.kept.contains(&id) {
            Circumstance::MeaningKept
        } else if let Some(owner) = displaced_lines(self.cast.db, self.cast.world).get(&id) {
            Circumstance::Displaced(owner)
        } else if adoption.is_some_and(|adoption| adoption.is_guess) {
            Circumstance::FoundByText
        } else {
            Circumstance::Ordinary
        }
    }

    /// The lines in story order, with each entry whose line is gone in the place where it was.
    fn order(&self, old: &OldFile<'_>) -> Vec<Item<'_>> {
        let mut remnants = Remnants::new();
        for (index, OldEntry { entry, .. }) in old.entries.iter().enumerate() {
            match id_of(entry).filter(|id| self.living.contains_key(id)) {
                Some(id) => remnants.pass_living(id),
                None if !entry.is_header() && entries::has_translators_words(entry) => {
                    remnants.push(Item::Gone(index))
                }
                None => {}
            }
        }
        remnants.among(self.lines.iter().map(|line| (line.id, Item::Living(line))))
    }
}
