//! Turns the text of a line into words and spans. `[select]`, `[plural]` and `[ordinal]` become spans, and all other markup
//! stays text, for the game to read.

use crate::{
    originals::{Carried, unsupported},
    story::{Expr, Operator, Piece, Text},
    yarn::types::Ty,
};

/// A value in a line.
pub(super) struct Shown {
    pub(super) expr: Expr,
    pub(super) ty: Ty,
}

pub(super) fn text(template: &str, values: &[Shown], language: &str) -> Carried<Text> {
    let mut text = Text::default();
    let mut rest = template;
    while let Some((start, kind)) = next_replacement(rest) {
        let Some((inside, after)) = rest[start + 1 + kind.len()..].split_once("/]") else { break };
        text.append(plain_text(&rest[..start], values));
        text.push(replacement(kind, inside, values, language)?);
        rest = after;
    }
    text.append(plain_text(rest, values));
    Ok(text)
}

fn next_replacement(text: &str) -> Option<(usize, &'static str)> {
    let mut brackets =
        text.match_indices('[').map(|(at, _)| at).filter(|&at| !text[..at].ends_with('\\'));
    brackets.find_map(|at| {
        ["select ", "plural ", "ordinal "]
            .into_iter()
            .find(|kind| text[at + 1..].starts_with(kind))
            .map(|kind| (at, kind))
    })
}

/// Fills in the values, and takes out the escapes. Those of square brackets stay, since the game reads them with its markup.
pub(super) fn plain_text(template: &str, values: &[Shown]) -> Text {
    let mut text = Text::default();
    let mut characters = template.chars();
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        if let Some((value, after)) = (character == '{')
            .then(|| rest.split_once('}'))
            .flatten()
            .and_then(|(index, after)| Some((values.get(index.parse::<usize>().ok()?)?, after)))
        {
            text.push(shown(value));
            characters = after.chars();
        } else if character == '\\' && !rest.starts_with(['[', ']']) {
            text.push_words(characters.next().unwrap_or(character).encode_utf8(&mut [0; 4]));
        } else {
            text.push_words(character.encode_utf8(&mut [0; 4]));
        }
    }
    text
}

fn shown(value: &Shown) -> Piece {
    if value.ty == Ty::Bool {
        Piece::If(value.expr.clone(), vec![Text::of("True"), Text::of("False")])
    } else {
        Piece::Value(value.expr.clone())
    }
}

/// Reads `key=value` and `key="some words"`.
fn properties(inside: &str) -> Vec<(&str, &str)> {
    let mut found = Vec::new();
    let mut rest = inside;
    while let Some((key, after)) = rest.split_once('=') {
        let after = after.trim_start();
        let quoted = after.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let (value, after) = quoted.or(after.split_once(' ')).unwrap_or((after, ""));
        found.push((key.trim(), value));
        rest = after;
    }
    found
}

fn replacement(kind: &str, inside: &str, values: &[Shown], language: &str) -> Carried<Piece> {
    /// Each case of a `select` is a span inside the one before.
    const MAX_CASES: usize = 12;
    let mut cases = properties(inside);
    let placeholder =
        cases.iter().position(|&(key, _)| key == "value").map(|index| cases.remove(index).1);
    let value = placeholder.and_then(|placeholder| {
        values.get(placeholder.trim_matches(['{', '}']).parse::<usize>().ok()?)
    });
    let Some((value, placeholder)) = value
        .zip(placeholder)
        .filter(|(value, _)| !value.expr.has_effect() && cases.len() <= MAX_CASES)
    else {
        return unsupported(
            "This markup is carried only if its 'value' is a plain expression in braces.",
        );
    };
    let words = |case: &str| plain_text(&case.replace('%', placeholder), values);
    if kind == "plural " && !value.expr.is_literal() {
        let (categories, mut parts): (Vec<_>, Vec<_>) = cases
            .iter()
            .filter(|&&(key, _)| key != "other")
            .map(|&(key, case)| (key.to_owned(), words(case)))
            .unzip();
        parts.push(
            cases
                .iter()
                .find(|&&(key, _)| key == "other")
                .map(|&(_, case)| words(case))
                .unwrap_or_default(),
        );
        return Ok(Piece::Plural(
            value.expr.clone(),
            [categories, vec!["other".to_owned()]].concat(),
            parts,
        ));
    }
    if kind != "select " && !matches!(language.split('-').next(), Some("" | "en")) {
        return unsupported("Ordinals are carried only in English.");
    }
    let mut span = cases
        .iter()
        .find(|&&(key, _)| key == "other")
        .map(|&(_, case)| words(case))
        .unwrap_or_default();
    for &(key, case) in cases.iter().rev().filter(|&&(key, _)| key != "other") {
        let mut outer = Text::default();
        outer.push(Piece::If(test(kind, key, value), vec![words(case), span]));
        span = outer;
    }
    Ok(if span.0.len() == 1 {
        span.0.swap_remove(0)
    } else {
        Piece::If(Expr::Bool(true), vec![span, Text::default()])
    })
}

/// The condition under which the case with this key is shown.
fn test(kind: &str, key: &str, value: &Shown) -> Expr {
    let is = |other| Expr::binary(Operator::Equal, value.expr.clone(), other);
    let last_digits = |modulus, digits| {
        Expr::binary(
            Operator::Equal,
            Expr::binary(Operator::Remainder, value.expr.clone(), Expr::Int(modulus)),
            Expr::Int(digits),
        )
    };
    match (kind, value.ty) {
        ("ordinal ", _) => {
            match (1..).zip(["one", "two", "few"]).find(|&(_, category)| category == key) {
                Some((digit, _)) => Expr::binary(
                    Operator::And,
                    last_digits(10, digit),
                    last_digits(100, 10 + digit).negated(),
                ),
                None => Expr::Bool(false),
            }
        }
        ("plural ", _) => {
            if key == "one" {
                is(Expr::Int(1))
            } else {
                Expr::Bool(false)
            }
        }
        (_, Ty::Bool) if key.eq_ignore_ascii_case("true") => value.expr.clone(),
        (_, Ty::Bool) => value.expr.clone().negated(),
        (_, Ty::Int | Ty::Num) => {
            key.parse().map_or(Expr::Bool(false), |number| is(Expr::Int(number)))
        }
        (_, Ty::Enum(_)) => is(Expr::Word(key.to_owned())),
        (_, Ty::Text | Ty::Unknown) => is(Expr::Text(key.to_owned())),
    }
}
