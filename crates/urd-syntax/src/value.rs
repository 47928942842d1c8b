//! Values, as the frontmatter and the body both write them.

use std::borrow::Cow;

use urd_schema::quote;

use crate::{
    ErrorKind, SyntaxError, SyntaxKind,
    error::{Fault, Parsed},
    lines::trim_end,
    names::is_word_char,
    parser::Parser,
};

/// How deep keys, and brackets in a value, may nest.
pub(crate) const MAX_DEPTH: usize = 8;

const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‟', '‘', '’', '‚', '‛'];

/// Whether a text in quotes may be meant to start with this. Only a straight quote does start one.
pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'') || CURLY_QUOTES.contains(&c)
}

/// The length of the text in quotes that `text` starts with, unless that never closes.
pub(crate) fn quoted_len(text: &str) -> Option<usize> {
    let (&quote, inside) = text.as_bytes().split_first()?;
    let mut escaped = false;
    let close = inside.iter().position(|&byte| {
        let closes = !escaped && byte == quote;
        escaped = !escaped && byte == b'\\';
        closes
    });
    close.map(|close| close + 2)
}

/// The length of the text in quotes that starts at `at`. A quote directly after a letter is an apostrophe, and
/// starts none.
pub(crate) fn opening_quote_len(text: &str, at: usize) -> Option<usize> {
    let (before, rest) = text.split_at(at);
    let opens =
        rest.starts_with(['"', '\'']) && !before.ends_with(|c| is_word_char(c) || c == '\\');
    if opens { quoted_len(rest) } else { None }
}

/// The characters of `text` that are in no quotes, each with its offset.
pub(crate) fn outside_quotes(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut quote_end = 0;
    text.char_indices().filter(move |&(at, _)| {
        if at >= quote_end {
            quote_end = at + opening_quote_len(text, at).unwrap_or_default();
        }
        at >= quote_end
    })
}

/// The text that a token stands for: without its quotes and escapes, if it has them.
pub fn unquote(token: &str) -> Cow<'_, str> {
    let inner =
        ['"', '\''].into_iter().find_map(|quote| token.strip_prefix(quote)?.strip_suffix(quote));
    let Some(inner) = inner else { return token.into() };
    if !inner.contains('\\') {
        return inner.into();
    }
    let mut chars = inner.chars().peekable();
    let mut text = String::with_capacity(inner.len());
    while let Some(c) = chars.next() {
        text.push(
            chars.next_if(|next| c == '\\' && matches!(next, '"' | '\'' | '\\')).unwrap_or(c),
        );
    }
    text.into()
}

/// Any value. A bare one runs up to the first of `stops`, or to the end of the line.
pub(crate) fn value(p: &mut Parser<'_>, stops: &[char], depth: usize) -> Parsed {
    if p.rest().starts_with('@') {
        return p.entity();
    }
    if !p.rest().starts_with('[') {
        return scalar(p, stops);
    }
    check_depth(p, depth)?;
    p.node(SyntaxKind::List, |p| {
        p.eat_punctuation("[");
        p.list("]", |p| value(p, &[',', ']', '}'], depth + 1))
    })
}

pub(crate) fn check_depth(p: &Parser<'_>, depth: usize) -> Parsed {
    if depth < MAX_DEPTH {
        return Ok(());
    }
    let message = format!("Brackets are nested more than {MAX_DEPTH} levels deep.");
    Err(SyntaxError::new(ErrorKind::TooDeep, p.ahead(1), message))
}

/// A number, a truth value or text.
pub(crate) fn scalar(p: &mut Parser<'_>, stops: &[char]) -> Parsed {
    if quoted(p, stops)? {
        return Ok(());
    }
    let text = bare(p.rest(), stops);
    let kind = match text {
        "" => return Err(p.expected("a value")),
        "true" | "false" => SyntaxKind::Bool,
        _ if is_number(text) => SyntaxKind::Number,
        _ => SyntaxKind::Text,
    };
    if kind == SyntaxKind::Text && text.len() == p.rest().len() {
        warn_of_cut(p);
    }
    p.bump(kind, text.len());
    Ok(())
}

/// The rest of the line as text, quoted or not. It may be missing.
pub(crate) fn text(p: &mut Parser<'_>) -> Parsed {
    if !quoted(p, &[])? {
        warn_of_cut(p);
        p.bump_rest(SyntaxKind::Text);
    }
    Ok(())
}

/// The rest of the line is a bare value. In the frontmatter, `The #1 bakery` is only `The`.
fn warn_of_cut(p: &mut Parser<'_>) {
    let whole = p.raw_rest();
    let value = p.rest();
    let comment = whole[value.len()..].trim_start();
    if !comment
        .strip_prefix('#')
        .is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
    {
        return;
    }
    let range = p.ahead(comment.len()) + p.ahead(whole.len() - comment.len()).len();
    let message = "This '#' starts a comment, so the value is cut here.";
    p.report(
        SyntaxError::new(ErrorKind::Lookalike, range, message)
            .help("Put the value in quotes. If this is a comment, put a space after the '#'.")
            .repair("Put the value in quotes", p.ahead(whole.len()), quote(whole)),
    );
}

fn bare<'t>(rest: &'t str, stops: &[char]) -> &'t str {
    match stops {
        [] => rest,
        _ => trim_end(&rest[..rest.find(stops).unwrap_or(rest.len())]),
    }
}

pub(crate) fn is_number(text: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    match unsigned.bytes().position(|byte| !byte.is_ascii_digit()) {
        None => !unsigned.is_empty(),
        Some(len) => len > 0 && unsigned[len..].strip_prefix('.').is_some_and(digits),
    }
}

/// Reads a quoted text, if one is next.
fn quoted(p: &mut Parser<'_>, stops: &[char]) -> Parsed<bool> {
    let quote = match p.rest().chars().next() {
        Some(quote @ ('"' | '\'')) => quote,
        Some(quote) if CURLY_QUOTES.contains(&quote) => return Err(curly(p, quote, stops)),
        _ => return Ok(false),
    };
    let Some(len) = quoted_len(p.raw_rest()) else {
        let error = p.fault_rest(format!("This text opens with {quote} and never closes."));
        return Err(error.help(if p.rest().contains(CURLY_QUOTES) {
            format!("A curly quote does not close it. Use a straight {quote}.")
        } else {
            format!("End it with {quote} on the same line.")
        }));
    };
    p.bump(SyntaxKind::Quoted, len);
    Ok(true)
}

fn curly(p: &Parser<'_>, opening: char, stops: &[char]) -> Fault {
    let inside = &p.rest()[opening.len_utf8()..];
    let is_double = |c: char| CURLY_QUOTES[..4].contains(&c);
    let ends_value = |rest: &str| bare(rest, stops).is_empty();
    let close = inside
        .match_indices(|c| {
            c == '"' || (CURLY_QUOTES.contains(&c) && is_double(c) == is_double(opening))
        })
        .take(100)
        .find(|(at, close)| ends_value(&inside[at + close.len()..]));
    let error = p
        .fault(opening.len_utf8(), format!("This value opens with the curly quote {opening}."))
        .help("Use straight quotes (\") around a value. Word processors often curl them.");
    let Some((at, close)) = close else { return error };
    let range = p.ahead(opening.len_utf8() + at + close.len());
    error.repair("Use straight quotes", range, quote(&inside[..at]))
}
