//! What becomes of one entry of a PO file. None of it drops a translator's words.

use urd_db::Charset;

use super::noted::NotedLine;
use crate::{
    names::Cast,
    notes::Topic,
    po::{Entry, FUZZY},
    translation::Basis,
};

/// Whether the writer says that an edit to a line changed no meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Kept,
    Unknown,
}

/// The entry of a line that is there. `old` may be an empty one.
pub(super) fn renewed<'a>(
    old: &'a Entry<'a>,
    noted: &'a NotedLine<'_>,
    meaning: Meaning,
    cast: Cast<'_>,
) -> Entry<'a> {
    let mut new = Entry {
        comments: old.comments.clone(),
        notes: noted.notes.iter().map(|note| (&**note).into()).collect(),
        places: [noted.file.as_str().into()].into(),
        flags: old.flags.clone(),
        previous_context: old.previous_context.clone(),
        previous_source: old.previous_source.clone(),
        context: Some(noted.id.as_str().into()),
        source: noted.line.text.as_str().into(),
        translation: (&*old.translation).into(),
        is_obsolete: false,
    };
    // gettext takes a name with spaces for several, and may wrap between them.
    if old
        .places
        .iter()
        .flat_map(|place| place.split_whitespace())
        .eq(noted.file.split_whitespace())
    {
        new.places = old.places.clone();
    }

    let basis = Basis::of(old);
    if meaning == Meaning::Unknown && !old.translation.is_empty() && !basis.fits(noted.line, cast) {
        if !new.is_fuzzy() {
            new.flags.insert(0, FUZZY);
            new.previous_context = None;
        }
        new.previous_source = Some(basis.text.into());
        new.notes.extend(
            basis.other_speaker(noted.line, cast).map(|speaker| Topic::FormerSpeaker.note(speaker)),
        );
        new.notes.extend(basis.is_doubted.then(|| Topic::Doubt.note("before the line changed")));
    } else if old.is_fuzzy() && !basis.is_doubted {
        new.flags.retain(|flag| *flag != FUZZY);
        (new.previous_context, new.previous_source) = (None, None);
    } else if Topic::Doubt.find(&old.notes).is_some() {
        new.previous_source = None;
    }
    new.notes.extend(old.notes.iter().filter(|note| !Topic::is_of_any(note)).cloned());
    new
}

/// An entry without any can go when its line does, as gettext has it.
pub(super) fn has_translators_words(entry: &Entry<'_>) -> bool {
    !entry.translation.is_empty()
        || !entry.comments.is_empty()
        || entry.notes.iter().any(|note| !Topic::is_of_any(note))
}

/// gettext allows no entry twice, so what is in `other` stays as comments.
pub(super) fn absorb<'a>(entry: &mut Entry<'a>, other: Entry<'a>) {
    let differs = !other.translation.is_empty() && other.translation != entry.translation;
    let lines =
        other.translation.split(['\n', '\r']).filter(|line| differs && !line.trim().is_empty());
    let translation = lines.map(|line| format!("# Another translation: {}", line.trim()).into());
    let notes = other
        .notes
        .iter()
        .filter(|note| !Topic::is_of_any(note))
        .map(|note| format!("# {note}").into());
    for comment in other.comments.iter().cloned().chain(notes).chain(translation) {
        if !entry.comments.contains(&comment) {
            entry.comments.push(comment);
        }
    }
}

const CONTENT_TYPE: &str = "Content-Type: text/plain; charset=UTF-8\n";

/// It has every field that `msgfmt --check` asks for, and no date, so that two branches write the same.
pub(super) fn new_header(world: &str, language: &str) -> Entry<'static> {
    let language = language.replace('-', "_");
    let fields = format!(
        "Project-Id-Version: {world}\nPO-Revision-Date: \nLast-Translator: \nLanguage-Team: \n\
         Language: {language}\nMIME-Version: 1.0\n{CONTENT_TYPE}Content-Transfer-Encoding: 8bit\n"
    );
    Entry { translation: fields.into(), ..Entry::default() }
}

/// No other charset holds every text that a source may have.
pub(super) fn header_in_utf8<'a>(old: &Entry<'a>) -> Entry<'a> {
    let (mut new, fields) = (old.clone(), &*old.translation);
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
