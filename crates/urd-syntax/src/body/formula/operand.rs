//! What stands to the right of an operator, or is given to a cue.
//!
//! Such a value may be bare text, with any signs and brackets in it. So it is read as an expression only if all
//! of it is one. Even then it may be meant as text, which linking decides by the type of the property.

use super::{arithmetic, formula, unexpected_operator};
use crate::{
    Parse, SyntaxError,
    body::lookahead::{Path, argument_len},
    error::{Fault, Parsed},
    lines::is_space,
    names::{starts_with_access, word},
    parser::Parser,
    value::{self, is_number, quoted_len},
};

/// How much of the grammar of expressions an operand may use outside brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::body) enum Reach {
    /// It is one side of a comparison.
    Arithmetic,
    Whole,
}

/// Reads all that is left as a value or an expression.
#[inline]
pub(in crate::body) fn operand(p: &mut Parser<'_>, reach: Reach) -> Parsed {
    if p.rest().starts_with(['=', '<', '>']) {
        return Err(p.expected("a value"));
    }
    let text = p.rest();
    if is_one_value(p, text) || !try_formula(p, reach, text, str::is_empty)? {
        return value::value(p, &[], 0);
    }
    Ok(())
}

/// Reads one value of a cue.
pub(in crate::body) fn argument(p: &mut Parser<'_>) -> Parsed {
    p.skip_gap_ahead();
    let text = &p.rest()[..argument_len(p.rest())];
    if text.is_empty() {
        return Err(p.expected("a value"));
    }
    let ends_argument = |rest: &str| rest.is_empty() || rest.starts_with(',');
    if !is_one_value(p, text) && try_formula(p, Reach::Whole, text, ends_argument)? {
        return Ok(());
    }
    if text.starts_with(['"', '\'', '[']) {
        return value::value(p, &[','], 0);
    }
    p.up_to(text.len(), |p| value::value(p, &[], 0))
}

/// Whether `text`, which the parser stands at, is one word, number, entity, list or text in quotes.
#[inline]
fn is_one_value(p: &Parser<'_>, text: &str) -> bool {
    match text.as_bytes() {
        [] | [b'[', ..] => true,
        // What looked like a comment or a comma may be inside the quotes.
        [b'"' | b'\'', ..] => quoted_len(p.raw_rest()).is_none_or(|len| len >= text.len()),
        [b'@', ..] => word(&text[1..]).len() + 1 == text.len(),
        // A word may have a hyphen in it, but one at its start is a sign.
        [b'-', ..] => is_number(text),
        _ => word(text).len() == text.len() || is_number(text),
    }
}

/// Reads an expression, if one is next and `is_end` holds for what follows it. If not, `text` is to be read as
/// bare text, or else it is an error.
fn try_formula(
    p: &mut Parser<'_>,
    reach: Reach,
    text: &str,
    is_end: fn(&str) -> bool,
) -> Parsed<bool> {
    let start = p.checkpoint();
    let error = match if reach == Reach::Whole { formula(p) } else { arithmetic(p) } {
        Ok(()) if is_end(p.rest()) => return Ok(true),
        Ok(()) => two_things(p),
        Err(error) => error,
    };
    if cannot_be_text(text) {
        return Err(error.help("If this is meant as text, put all of it in quotes."));
    }
    p.rewind(start);
    Ok(false)
}

/// Whether a value is too much like code to be bare text. Without this, `calm @ada.trust > 1` would be one text.
pub fn cannot_be_text(value: &str) -> bool {
    value.starts_with(['"', '\'', '@'])
        || (value.contains('@')
            && value.split(|c| is_space(c) || ",;&|(".contains(c)).any(starts_with_access))
}

fn two_things(p: &Parser<'_>) -> Fault {
    if p.rest().starts_with(['&', '|', ')']) {
        return unexpected_operator(p);
    }
    p.fault_rest("The value should end here, but more follows it.")
        .help("Join conditions with 'and' or 'or', and give each effect a line of its own.")
}

/// Reads all that is left as a place.
pub(in crate::body) fn place(p: &mut Parser<'_>) -> Parsed {
    match p.rest() {
        "" => {
            Err(p.expected("a place").help("A place is 'player', 'here', an entity or a location."))
        }
        rest if is_held_place(rest, p.selected) => arithmetic(p),
        rest if starts_with_access(rest) => Err(p
            .fault_rest("A place cannot be worked out.")
            .help("Write one place, or one property that holds one, such as '@ada.container'.")),
        rest if rest.starts_with('@') => p.entity_or_location(),
        _ => value::text(p),
    }
}

/// Whether all of `text` is a property. Any other name with a dot in it may be a location's.
fn is_held_place(text: &str, selected: Option<&str>) -> bool {
    let is_whole = |path: &Path<'_>| path.len() == text.len();
    let path = if text.bytes().any(|byte| byte == b'.') { Path::of(text) } else { None };
    path.filter(is_whole).is_some_and(|path| {
        text.starts_with('@')
            || path.property == "container"
            || matches!(path.subject, "player" | "target")
            || selected == Some(path.subject)
    })
}

/// Parses an expression that stands by itself. `selected` is the select variable that is in reach.
/// [`Formula::of`](crate::ast::Formula::of) gives its view.
pub fn parse_formula(text: &str, selected: Option<&str>) -> Result<Parse, Box<SyntaxError>> {
    let mut p = Parser::of_fragment(text);
    p.selected = selected;
    formula(&mut p)?;
    if !p.rest().is_empty() {
        return Err(unexpected_operator(&p));
    }
    Ok(p.finish())
}
