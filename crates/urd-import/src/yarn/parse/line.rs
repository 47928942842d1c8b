//! Parses what stands on one line: words with values, a condition, tags and a comment.

use super::expr::expr;
use crate::yarn::ast::{Condition, Line, Part};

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

/// Splits a command at its spaces, but not between quotes or braces.
pub(super) fn words(command: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = command.trim();
    while !rest.is_empty() {
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let (word, after) = quoted.unwrap_or_else(|| {
            let mut is_in_braces = false;
            let end = rest.find(|character: char| {
                is_in_braces = character == '{' || (is_in_braces && character != '}');
                character.is_whitespace() && !is_in_braces
            });
            rest.split_at(end.unwrap_or(rest.len()))
        });
        words.push(word);
        rest = after.trim_start();
    }
    words
}

/// Reads `always`, `once`, `once if x`, `if x` or `x`.
pub(super) fn when(text: &str) -> Result<Condition, String> {
    let without = |text: &'_ str, word: &str| {
        text.strip_prefix(word)
            .filter(|rest| !rest.starts_with(char::is_alphanumeric))
            .map(|rest| rest.trim().to_owned())
    };
    let after_once = without(text.trim(), "once");
    let rest = after_once.clone().unwrap_or_else(|| text.trim().to_owned());
    let test = without(&rest, "if").unwrap_or(rest);
    Ok(Condition {
        is_once: after_once.is_some(),
        test: if matches!(test.as_str(), "" | "always") { None } else { Some(expr(&test)?) },
    })
}

pub(super) fn parts(text: &str) -> Result<Vec<Part>, String> {
    parts_until(text, &[]).map(|(parts, _)| parts)
}

/// Reads words and values, up to one of `ends` that is not escaped. Returns the rest too.
fn parts_until<'t>(text: &'t str, ends: &[&str]) -> Result<(Vec<Part>, &'t str), String> {
    let mut parts = Vec::new();
    let mut words = String::new();
    let mut rest = text;
    while let Some(character) =
        rest.chars().next().filter(|_| !ends.iter().any(|end| rest.starts_with(end)))
    {
        rest = &rest[character.len_utf8()..];
        if character == '{' {
            let end = outside_quotes(rest, "}").ok_or("This value has no '}' at its end.")?;
            parts.extend((!words.is_empty()).then(|| Part::Words(std::mem::take(&mut words))));
            parts.push(Part::Value(expr(&rest[..end])?));
            rest = &rest[end + 1..];
            continue;
        }
        words.push(character);
        if let Some(escaped) = rest.chars().next().filter(|_| character == '\\') {
            words.push(escaped);
            rest = &rest[escaped.len_utf8()..];
        }
    }
    parts.extend((!words.is_empty()).then_some(Part::Words(words)));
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
        if !["if", "once"].iter().any(|word| inside.trim_start().starts_with(word)) {
            return Err("A command stands on a line of its own.".to_owned());
        }
        line.condition = when(inside)?;
        rest = after;
    }
    let (tags, comment) = rest
        .split_once("//")
        .map_or((rest, None), |(tags, comment)| (tags, Some(comment.trim().to_owned())));
    line.tags =
        tags.split('#').map(str::trim).filter(|tag| !tag.is_empty()).map(str::to_owned).collect();
    Ok((line, comment))
}
