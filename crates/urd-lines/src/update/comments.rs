//! Tells our own `#.` notes from those that other people have added, however a program has wrapped them.

use std::borrow::Cow;

use crate::notes::Topic;

/// polib breaks a longer comment into lines of at most this many characters, with their `#. `.
const WRAP_WIDTH: usize = 78;

/// The notes that an entry should have: `own`, and then the notes of other people in `old`.
/// If `old` says the same as `own`, its line breaks are kept.
pub(super) fn merge_notes<'a>(old: &[Cow<'a, str>], own: Vec<Cow<'a, str>>) -> Vec<Cow<'a, str>> {
    if old == own || old.is_empty() {
        return own;
    }
    let own_letters: String = own.iter().flat_map(|note| letters(note)).collect();
    let (mut notes, others) = match count_lines_that_spell(old, &own_letters) {
        Some(count) => (old[..count].to_vec(), foreign_notes(&old[count..])),
        None => (own, foreign_notes(old)),
    };
    // A note that only repeats a part of ours is what an earlier wrapping has left behind.
    for note in others {
        if note.is_empty() || !own_letters.contains(&letters(note).collect::<String>()) {
            notes.push(note.clone());
        }
    }
    notes
}

/// The notes that are neither ours, nor the wrapped rest of one of ours.
pub(super) fn foreign_notes<'n, 'a>(notes: &'n [Cow<'a, str>]) -> Vec<&'n Cow<'a, str>> {
    let mut foreign = Vec::new();
    let mut own_line_above = None;
    for note in notes {
        let is_rest = own_line_above.is_some_and(|above| is_wrapped_before(above, note));
        if is_rest || Topic::is_of_any(note) {
            own_line_above = Some(&**note);
        } else {
            own_line_above = None;
            foreign.push(note);
        }
    }
    foreign
}

/// Whether `line` is within the width of a wrapped comment, and the first word of `next` is not.
fn is_wrapped_before(line: &str, next: &str) -> bool {
    let width = "#. ".len() + line.chars().count();
    let first_word = next.split(' ').next().unwrap_or_default();
    // A word that is too long for any line is left whole.
    let was_wrapped = width <= WRAP_WIDTH || !line.contains(' ');
    was_wrapped && width + 1 + first_word.chars().count() > WRAP_WIDTH
}

/// How many lines at the start of `lines` have exactly these letters.
fn count_lines_that_spell(lines: &[Cow<'_, str>], wanted: &str) -> Option<usize> {
    let mut spelt = String::new();
    for (index, line) in lines.iter().enumerate() {
        spelt.extend(letters(line));
        if spelt.len() >= wanted.len() {
            return (spelt == wanted).then_some(index + 1);
        }
    }
    None
}

/// All characters but the spaces, since wrapping changes only those.
fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|character| !character.is_whitespace())
}
