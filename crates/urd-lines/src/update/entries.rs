//! What becomes of one entry of a PO file. None of it drops a translator's words.

use urd_db::Charset;

use super::{
    comments::{foreign_notes, merge_notes},
    noted::NotedLine,
};
use crate::{
    names::Cast,
    notes::Topic,
    po::{Entry, FUZZY, names_file},
    translation::Basis,
};

/// What is known of a line, beyond its text and its speaker, that bears on its translation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Circumstance<'a> {
    Ordinary,
    /// The writer says that the line's edits have changed no meaning.
    MeaningKept,
    /// The line is short and stands in a new context. This is the owner that it had.
    Displaced(&'a str),
    /// The entry had lost its ID, and was found by its text.
    FoundByText,
}

impl Circumstance<'_> {
    /// What to tell the translator, if this is a reason to look at the entry again.
    fn reason_to_check(self) -> Option<String> {
        match self {
            Self::Ordinary | Self::MeaningKept => None,
            Self::Displaced(owner) => {
                Some(format!("this was translated for another place, in {owner}"))
            }
            Self::FoundByText => Some("this had lost its ID, and was found by its text".to_owned()),
        }
    }
}

/// The entry of a line that is in the story. `old` may be an empty entry. `plurals` is the note on the language's
/// plural categories, which a line gets if it shows a number.
pub(super) fn renewed<'a>(
    old: &'a Entry<'a>,
    noted: &'a NotedLine<'_>,
    circumstance: Circumstance<'_>,
    plurals: &'a str,
    cast: Cast<'_>,
) -> Entry<'a> {
    let notes = noted.notes.iter().map(|note| &**note).chain(noted.has_number.then_some(plurals));
    let mut new = Entry {
        comments: old.comments.clone(),
        notes: notes.map(Into::into).collect(),
        places: old.places.clone(),
        flags: old.flags.clone(),
        previous_context: old.previous_context.clone(),
        previous_source: old.previous_source.clone(),
        previous_plural: old.previous_plural.clone(),
        context: Some(noted.id.as_context()),
        source: noted.line.text.as_str().into(),
        translation: (&*old.translation).into(),
        plural: None,
        is_obsolete: false,
    };
    if !names_file(old, &noted.file) {
        new.places = vec![noted.file.as_str().into()];
    }

    let basis = Basis::of(old);
    let reason_to_check =
        basis.reason_to_check.map(str::to_owned).or(circumstance.reason_to_check());
    let is_outdated = circumstance != Circumstance::MeaningKept
        && !old.translation.is_empty()
        && (!basis.fits(noted.line, cast) || reason_to_check.is_some());
    if basis.is_borrowed {
        // The guess stays as msgmerge has marked it, until a translator has looked at it.
    } else if is_outdated {
        mark_outdated(&mut new, basis);
        if let Some(speaker) = basis.other_speaker(noted.line, cast) {
            new.notes.push(Topic::FormerSpeaker.note(speaker));
        }
        if let Some(reason) = reason_to_check {
            new.notes.push(Topic::Check.note(&reason));
        }
    } else if old.is_fuzzy() && !basis.is_doubted {
        new.flags.retain(|flag| *flag != FUZZY);
        new.previous_context = None;
        new.previous_source = None;
    } else if Topic::Doubt.find(&old.notes).is_some() {
        new.previous_source = None;
    }
    new.notes = merge_notes(&old.notes, new.notes);
    new
}

/// Marks an entry as fuzzy, and keeps in it the text that it was translated for.
fn mark_outdated<'a>(entry: &mut Entry<'a>, basis: Basis<'a>) {
    if !entry.is_fuzzy() {
        entry.flags.insert(0, FUZZY);
        // If msgmerge copies this entry to another line, this shows whose translation it is.
        entry.previous_context = entry.context.clone();
    }
    entry.previous_source = Some(basis.text.into());
    if basis.is_doubted {
        entry.notes.push(Topic::Doubt.note("before the line changed"));
    }
}

/// Whether an entry holds any work of a translator. One that does not can go when its line does.
pub(super) fn has_translators_words(entry: &Entry<'_>) -> bool {
    !entry.translation.is_empty()
        || entry.plural.is_some()
        || !entry.comments.is_empty()
        || !foreign_notes(&entry.notes).is_empty()
}

/// A stray entry as the entry of a line, with any comments of the entry that the line had.
pub(super) fn taken_over<'a>(stray: &Entry<'a>, own: &Entry<'a>) -> Entry<'a> {
    let mut entry = stray.clone();
    if entry.previous_context == entry.context {
        entry.previous_context = None;
    }
    absorb(&mut entry, own);
    entry
}

/// gettext allows no entry twice, so what is in `other` stays as comments of `entry`.
pub(super) fn absorb<'a>(entry: &mut Entry<'a>, other: &Entry<'a>) {
    let mut comments = other.comments.clone();
    for note in foreign_notes(&other.notes) {
        comments.push(format!("# {note}").trim_end().to_owned().into());
    }
    if other.translation != entry.translation {
        for line in other.translation.split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
            comments.push(format!("# Another translation: {}", line.trim()).into());
        }
    }
    for comment in comments {
        if !entry.comments.contains(&comment) {
            entry.comments.push(comment);
        }
    }
}

const CONTENT_TYPE: &str = "Content-Type: text/plain; charset=UTF-8\n";

/// The header of a new file. It has every field that `msgfmt --check` asks for, and no date,
/// so that two branches write the same.
pub(super) fn new_header(world: &str, language: &str) -> Entry<'static> {
    let language = language.replace('-', "_");
    let fields = format!(
        "Project-Id-Version: {world}\nPO-Revision-Date: \nLast-Translator: \nLanguage-Team: \n\
         Language: {language}\nMIME-Version: 1.0\n{CONTENT_TYPE}Content-Transfer-Encoding: 8bit\n"
    );
    Entry { translation: fields.into(), ..Entry::default() }
}

/// Makes a header say UTF-8. No other charset holds every text that a source may have.
pub(super) fn header_in_utf8<'a>(old: &Entry<'a>) -> Entry<'a> {
    let mut new = old.clone();
    let fields = &*old.translation;
    match Charset::name_in(fields.as_bytes()) {
        Some(name) if fields[name.clone()].eq_ignore_ascii_case("UTF-8") => {}
        Some(name) => new.translation.to_mut().replace_range(name, "UTF-8"),
        None => {
            let ending = if fields.is_empty() || fields.ends_with('\n') { "" } else { "\n" };
            new.translation = [fields, ending, CONTENT_TYPE].concat().into();
        }
    }
    new
}
