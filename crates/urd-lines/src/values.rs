//! The `{@…}` values in a line and in its translation.

use std::borrow::Cow;

use smol_str::SmolStr;
use urd_model::normalize;
use urd_syntax::{FillSpan, TextPart, text_parts};

const OPENING: &str = "{@";
const ESCAPED: &str = "\\{@";

/// Takes the escapes out of `typed`. Only `\{@` stays, so that it can still be told from a value.
pub(crate) fn with_values(typed: &str, unescape: fn(&str) -> Cow<'_, str>) -> Cow<'_, str> {
    match unescape(typed) {
        Cow::Borrowed(plain) => plain.into(),
        Cow::Owned(_) => {
            typed.split(ESCAPED).map(unescape).collect::<Vec<_>>().join(ESCAPED).into()
        }
    }
}

/// What a player reads of a line's text or of its translation, if values stay as they are typed.
pub fn flat(text: &str) -> Cow<'_, str> {
    if text.contains('\\') { text.replace(ESCAPED, OPENING).into() } else { text.into() }
}

pub enum Part<'t> {
    Words(Cow<'t, str>),
    /// A value as it is typed, with its braces.
    Value(&'t str),
}

/// The parts of a line's text or of its translation. No words are empty.
pub fn parts(text: &str) -> Vec<Part<'_>> {
    let part = |part| match part {
        TextPart::Words(words) => Part::Words(flat(&text[words])),
        TextPart::Fill(fill) => Part::Value(&text[fill.whole]),
    };
    text_parts(text).into_iter().map(part).collect()
}

fn fills(text: &str) -> impl Iterator<Item = FillSpan> {
    text_parts(text).into_iter().filter_map(|part| match part {
        TextPart::Words(_) => None,
        TextPart::Fill(fill) => Some(fill),
    })
}

const OPENING_BRACES: [char; 3] = ['{', '｛', '﹛'];
const CLOSING_BRACES: [char; 3] = ['}', '｝', '﹜'];

/// The first part of `translation` that is meant as a value, but is none of the values of `source`.
/// A player would see it as it is typed, or would see a value that the line should not show.
pub(crate) fn mistyped_value<'t>(source: &str, translation: &'t str) -> Option<&'t str> {
    if !source.contains(OPENING) && !translation.contains(OPENING_BRACES) {
        return None;
    }
    let known: Vec<_> = fills(source).map(|value| normalize(&source[value.whole])).collect();
    let mut done = 0;
    for value in fills(translation) {
        let before = &translation[done..value.whole.start];
        let after = &translation[value.whole.end..];
        let typed = &translation[value.whole.clone()];
        let has_two_pairs_of_braces = before.ends_with('{') && after.starts_with('}');
        if has_two_pairs_of_braces && !source.contains("{{@") {
            return Some(&translation[value.whole.start - 1..value.whole.end + 1]);
        }
        if let Some(mistyped) = lookalike(before, source, &known) {
            return Some(mistyped);
        }
        if !known.contains(&normalize(typed)) {
            return Some(typed);
        }
        done = value.whole.end;
    }
    lookalike(&translation[done..], source, &known)
}

/// What looks like a value among `words`, which hold no real one. `known` has the values of `source`.
/// What the source has as plain text is plain text in the translation too.
fn lookalike<'t>(words: &'t str, source: &str, known: &[SmolStr]) -> Option<&'t str> {
    let mut names: Vec<_> = known.iter().map(|value| value.trim_matches(['{', '@', '}'])).collect();
    // `ada.coins` is looked for before `ada`, so that a message quotes all of it.
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    let is_plain_in_source = |text: &str| {
        parts(source).iter().any(|part| matches!(part, Part::Words(words) if words.contains(text)))
    };
    for (start, _) in words.match_indices(OPENING_BRACES) {
        let group = braced_group(&words[start..]);
        let is_escaped = words[..start].ends_with('\\') && group.starts_with(OPENING);
        if !is_escaped && holds_name(group, &names) && !is_plain_in_source(group) {
            return Some(group);
        }
    }
    // The braces may be missing, or be other brackets.
    for name in names {
        let spelling = if name.contains('.') { name.to_owned() } else { format!("@{name}") };
        let Some(start) = words.find(&spelling) else { continue };
        let is_escaped = words[..start].ends_with("\\{") || words[..start].ends_with(ESCAPED);
        if !is_escaped && !is_plain_in_source(&spelling) {
            let start_with_mark = words[..start].trim_end_matches('@').len();
            return Some(&words[start_with_mark..start + spelling.len()]);
        }
    }
    None
}

/// `text` starts with a brace. This is its start up to the closing brace, or else its first word.
fn braced_group(text: &str) -> &str {
    const MAX_LEN: usize = 200;
    let near = &text[..text.floor_char_boundary(MAX_LEN)];
    match near.match_indices(CLOSING_BRACES).next() {
        Some((at, brace)) => &near[..at + brace.len()],
        None => near.split_whitespace().next().unwrap_or(near),
    }
}

/// Whether a group in braces starts with `@`, or holds `a.b` or one of `names`. Other groups, such
/// as `{b}`, may be markup for the game's code.
fn holds_name(group: &str, names: &[&str]) -> bool {
    let inside = group.trim_start_matches(OPENING_BRACES).trim_end_matches(CLOSING_BRACES).trim();
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let is_path = inside
        .split_once('.')
        .is_some_and(|(subject, property)| is_word(subject.trim()) && is_word(property.trim()));
    let lower_case = inside.to_lowercase();
    inside.starts_with(['@', '＠'])
        || is_path
        || names.iter().any(|name| name.to_lowercase() == lower_case)
}
