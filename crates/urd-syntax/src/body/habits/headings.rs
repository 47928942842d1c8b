//! Headings that are meant as comments or tags. In many languages, `#` starts one of those.

use super::warning;
use crate::{error::Fault, lines::trim_start, parser::Parser};

/// The words that programmers start a note with. They count in capitals, or in any letter case before a colon.
const NOTE_WORDS: [&str; 7] = ["TODO", "FIXME", "NOTE", "XXX", "HACK", "TBD", "WIP"];

/// The tags that ink's own web template knows, and their like. They count only in capitals.
const TAG_WORDS: [&str; 9] =
    ["AUDIO", "AUDIOLOOP", "BACKGROUND", "CLASS", "CLEAR", "IMAGE", "MUSIC", "RESTART", "SFX"];

/// A heading in small letters with this many words is a sentence, and no name.
const MIN_WORDS_OF_SENTENCE: usize = 4;

/// Warns if a heading reads like a comment. The parser stands at its first `#`.
pub(super) fn as_comment(p: &Parser<'_>) -> Option<Fault> {
    let after_marker = p.rest().trim_start_matches('#');
    let title = trim_start(after_marker);
    // Without its space the line has an error already.
    if title.len() == after_marker.len() || !is_note(title) {
        return None;
    }
    let marker = p.ahead(p.rest().len() - after_marker.len());
    Some(
        warning(marker, "This looks like a comment or a tag, but it is a heading. The lines below it are no longer a part of what is above it.")
            .help("A comment starts with '//'. To tell the game something, write a cue: '> sound bell'.")
            .repair("Make it a comment", marker, "//"),
    )
}

fn is_note(title: &str) -> bool {
    let word_len = title.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(title.len());
    let (word, rest) = title.split_at(word_len);
    let has_colon = rest.starts_with(':');
    let is_lower_case = !title.contains(char::is_uppercase) && word.starts_with(char::is_lowercase);

    let is_marked = word == "todo"
        || NOTE_WORDS.iter().any(|note| {
            (word == *note && !is_all_capitals(rest))
                || (word.eq_ignore_ascii_case(note) && has_colon)
        });
    let is_tag = (has_colon && word.starts_with(char::is_lowercase))
        || (TAG_WORDS.contains(&word) && (has_colon || matches!(title, "CLEAR" | "RESTART")));
    let is_long = title.split(' ').count() >= MIN_WORDS_OF_SENTENCE;
    let has_full_stop = title.ends_with('.') && !title.ends_with("..");
    let names_a_place = ["the ", "a ", "an "].iter().any(|article| title.starts_with(article));
    is_marked || is_tag || (is_long && (has_full_stop || (is_lower_case && !names_a_place)))
}

fn is_all_capitals(text: &str) -> bool {
    text.contains(char::is_uppercase) && !text.contains(char::is_lowercase)
}
