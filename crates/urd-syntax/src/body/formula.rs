//! Values that come from properties, counts and chance.
//!
//! Bare text may have dots, signs and brackets in it. So a value is looked over first, and is read
//! as a formula only if all of it fits.

use super::lookahead::Path;
use crate::{
    SyntaxKind::*,
    error::{Fault, Parsed},
    lines::{is_gap, is_space, starts_with_word},
    names::starts_with_access,
    parser::Parser,
    value::is_number,
};

#[derive(Clone, Copy)]
enum Amount<'t> {
    Number(&'t str),
    Path(Path<'t>),
    /// `random(…)`, with the text of its two ends.
    Random([&'t str; 2]),
}

/// The amount that `text` starts with, and what is left after it.
fn amount(text: &str) -> Option<(Amount<'_>, &str)> {
    if let Some(path) = Path::of(text) {
        return Some((Amount::Path(path), &text[path.len()..]));
    }
    if let Some(call) = text.strip_prefix("random") {
        let (ends, rest) = call.trim_start_matches(is_space).strip_prefix('(')?.split_once(')')?;
        let (low, high) = ends.split_once(',')?;
        let ends = [low, high].map(|end| end.trim_matches(is_space));
        return ends.into_iter().all(is_number).then_some((Amount::Random(ends), rest));
    }
    let (number, rest) = text.split_at(text.find(is_gap).unwrap_or(text.len()));
    is_number(number).then_some((Amount::Number(number), rest))
}

/// What follows the `+` or `-` that `text` has after a space.
fn after_sign(text: &str) -> Option<&str> {
    let signed = Some(text.trim_start_matches(is_gap)).filter(|rest| rest.len() < text.len())?;
    let has_sign = starts_with_word(signed, "+") || starts_with_word(signed, "-");
    has_sign.then(|| signed[1..].trim_start_matches(is_gap))
}

/// Whether all of `text` is a formula. A number by itself is none.
#[inline]
pub(super) fn is_formula(text: &str) -> bool {
    text.bytes().any(|byte| matches!(byte, b'.' | b'(' | b'+' | b'-')) && fits(text)
}

fn fits(text: &str) -> bool {
    let mut rest = match amount(text) {
        None | Some((Amount::Number(_), "")) => return false,
        Some((_, rest)) => rest,
    };
    while !rest.is_empty() {
        match after_sign(rest).and_then(amount) {
            Some((_, later)) => rest = later,
            None => return false,
        }
    }
    true
}

/// Reads the rest of the line, which must be a [formula](is_formula).
pub(super) fn formula(p: &mut Parser<'_>) -> Parsed {
    p.node(Formula, |p| {
        p.node(Term, term)?;
        while !p.rest().is_empty() {
            p.node(Term, |p| {
                _ = p.eat(Plus, "+") || p.eat(Minus, "-");
                term(p)
            })?;
        }
        Ok(())
    })
}

fn term(p: &mut Parser<'_>) -> Parsed {
    p.skip_gap_ahead();
    match amount(p.rest()).ok_or_else(|| p.expected("a number or a property"))?.0 {
        Amount::Number(number) => p.bump(Number, number.len()),
        Amount::Path(found) => path(p, found),
        Amount::Random([low, high]) => {
            p.eat(RandomKw, "random");
            p.eat_punctuation("(");
            p.bump(Number, low.len());
            p.eat_punctuation(",");
            p.bump(Number, high.len());
            p.eat_punctuation(")");
        }
    }
    p.skip_gap_ahead();
    Ok(())
}

pub(super) fn path(p: &mut Parser<'_>, path: Path<'_>) {
    p.bump(if path.subject.starts_with('@') { Entity } else { Name }, path.subject.len());
    p.eat_punctuation(".");
    p.bump(PropertyName, path.property.len());
}

/// Refuses a value that names a property and yet is no formula. Without this, `calm @ada.trust > 1` would be
/// one text.
#[inline]
pub(super) fn refuse_near_miss(p: &Parser<'_>) -> Parsed {
    let value = p.rest();
    if value.starts_with(['"', '\'', '[']) || !value.contains('@') {
        return Ok(());
    }
    if value.split(|c| is_space(c) || ",;&|(".contains(c)).any(starts_with_access) {
        Err(near_miss(p))
    } else {
        Ok(())
    }
}

#[cold]
fn near_miss(p: &Parser<'_>) -> Fault {
    let value = p.rest();
    let spaced = spaced_sum(value);
    let has_test = ["==", "!=", "<", ">", "=", "&", "|", ";", " and ", " or "]
        .iter()
        .any(|mark| value.contains(mark));
    let (message, help) = match value {
        _ if fits(&spaced) => {
            let error = p.fault_rest("A sum needs a space on each side of its '+' and '-'.");
            return error.repair("Add the spaces", p.ahead(value.len()), spaced);
        }
        _ if value.contains("random") => (
            "'random' takes two whole numbers that are written out.",
            "Write 'random(1, 6)', and add any property to that.",
        ),
        _ if has_test => (
            "This line holds two things, and a line can hold only one.",
            "Join conditions with 'and' or 'or', and give each effect a line of its own. If this is meant as text, put it in quotes.",
        ),
        _ if value.contains(['*', '/', '%', '(']) => (
            "A value can only be added up, with no brackets.",
            "Urd does not multiply or divide. Write a sum such as '@ada.gold + 2 - @bo.gold'.",
        ),
        _ => (
            "This value is neither one property nor a sum of numbers.",
            "A sum looks like '@ada.gold + 2 - @bo.gold'. If this is meant as text, put it in quotes.",
        ),
    };
    p.fault_rest(message).help(help)
}

fn spaced_sum(text: &str) -> String {
    let spread = text.replace('+', " + ").replace('-', " - ");
    spread.split_whitespace().collect::<Vec<_>>().join(" ")
}
