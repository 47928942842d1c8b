//! Parses what stands on one line: words with values, a condition, tags and a comment.

use std::mem;

use super::expr::expr;
use crate::{
    story::is_word_char,
    yarn::ast::{Condition, Line, Part},
};

/// The offset of the first `end` that is not between quotes.
fn outside_quotes(text: &str, end: &str) -> Option<usize> {
    let mut is_quoted = false;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '"' => is_quoted = !is_quoted,
            _ if !is_quoted && text[at..].starts_with(end) => return Some(at),
            _ => {}
        }
    }
    None
}

/// What stands between the `<<` that a text starts with and its `>>`, and what follows.
pub(super) fn command(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix("<<")?;
    // A command for the game may have a quotation mark by itself.
    let end = outside_quotes(inside, ">>").or_else(|| inside.find(">>"))?;
    Some((&inside[..end], &inside[end + 2..]))
}

/// Splits off the letters and digits that a text starts with. Neither part has spaces at its ends.
pub(super) fn split_first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let end = text.find(|character| !is_word_char(character)).unwrap_or(text.len());
    (&text[..end], text[end..].trim_start())
}

/// The first word of a line that is a command, and the rest of that command.
pub(super) fn keyword(text: &str) -> Option<(&str, &str)> {
    command(text).map(|(inside, _)| split_first_word(inside))
}

/// Splits a command at its spaces, but not between quotes or braces.
pub(super) fn words(command: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = command.trim();
    while !rest.is_empty() {
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let (word, after) = quoted.unwrap_or_else(|| rest.split_at(end_of_word(rest)));
        words.push(word);
        rest = after.trim_start();
    }
    words
}

fn end_of_word(text: &str) -> usize {
    let mut is_in_braces = false;
    for (at, character) in text.char_indices() {
        match character {
            '{' => is_in_braces = true,
            '}' => is_in_braces = false,
            _ if character.is_whitespace() && !is_in_braces => return at,
            _ => {}
        }
    }
    text.len()
}

/// Reads `always`, `once`, `once if x`, `if x` or `x`.
pub(super) fn when(text: &str) -> Result<Condition, String> {
    let (is_once, rest) = match split_first_word(text) {
        ("once", rest) => (true, rest),
        _ => (false, text.trim()),
    };
    let test = match split_first_word(rest) {
        ("" | "always", "") => None,
        ("if", test) => Some(expr(test)?),
        _ => Some(expr(rest)?),
    };
    Ok(Condition { is_once, test })
}

pub(super) fn parts(text: &str) -> Result<Vec<Part>, String> {
    parts_until(text, &[]).map(|(parts, _)| parts)
}

/// Reads words and values, up to one of `ends` that is not escaped. Returns the rest too.
fn parts_until<'t>(text: &'t str, ends: &[&str]) -> Result<(Vec<Part>, &'t str), String> {
    let mut parts = Vec::new();
    let mut words = String::new();
    let mut rest = text;
    while let Some(character) = rest.chars().next()
        && !ends.iter().any(|end| rest.starts_with(end))
    {
        rest = &rest[character.len_utf8()..];
        if character == '{' {
            let end = outside_quotes(rest, "}").ok_or("This value has no '}' at its end.")?;
            if !words.is_empty() {
                parts.push(Part::Words(mem::take(&mut words)));
            }
            parts.push(Part::Value(expr(&rest[..end])?));
            rest = &rest[end + 1..];
            continue;
        }
        words.push(character);
        if character == '\\'
            && let Some(escaped) = rest.chars().next()
        {
            words.push(escaped);
            rest = &rest[escaped.len_utf8()..];
        }
    }
    if !words.is_empty() {
        parts.push(Part::Words(words));
    }
    Ok((parts, rest))
}

/// Returns the line's comment too.
pub(super) fn line(text: &str) -> Result<(Line, Option<String>), String> {
    let (mut parts, mut rest) = parts_until(text, &["<<", "#", "//"])?;
    if let Some(Part::Words(last)) = parts.last_mut() {
        last.truncate(last.trim_end().len());
    }
    let mut line = Line { parts, ..Line::default() };
    if rest.starts_with("<<") {
        let (inside, after) = command(rest).ok_or("This condition has no '>>' at its end.")?;
        if !matches!(split_first_word(inside), ("if" | "once", _)) {
            return Err("A command stands on a line of its own.".to_owned());
        }
        line.condition = when(inside)?;
        rest = after;
    }
    let mut comment = None;
    if let Some((tags, words)) = rest.split_once("//") {
        comment = Some(words.trim().to_owned());
        rest = tags;
    }
    for tag in rest.split('#').map(str::trim).filter(|tag| !tag.is_empty()) {
        line.tags.push(tag.to_owned());
    }
    Ok((line, comment))
}
