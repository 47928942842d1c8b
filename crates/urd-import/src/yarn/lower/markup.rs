//! Turns the text of a line into words and spans. `[select]`, `[plural]` and `[ordinal]` become spans, and all other markup
//! stays text, for the game to read.
//!
//! A *template* is a line as a string table has it, with `{0}` for its first value.

use crate::{
    originals::{Carried, unsupported},
    story::{Expr, Operator, Piece, Text},
    yarn::types::Ty,
};

/// A case of a `[select]` may be a span inside the one before, and spans can be only so deep.
const MAX_CASES: usize = 12;

/// A value in a line.
pub(super) struct Shown {
    pub(super) expr: Expr,
    pub(super) ty: Ty,
    /// What the player reads for it.
    pub(super) piece: Piece,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Select,
    Plural,
    Ordinal,
}

const OPENINGS: [(&str, Kind); 3] =
    [("[select ", Kind::Select), ("[plural ", Kind::Plural), ("[ordinal ", Kind::Ordinal)];

/// Markup that Yarn replaces with some words, such as `[plural value={0} one="a pie" other="% pies"/]`.
struct Replacement<'t> {
    before: &'t str,
    kind: Kind,
    properties: &'t str,
    after: &'t str,
}

pub(super) fn text(template: &str, values: &[Shown], language: &str) -> Carried<Text> {
    let mut text = Text::default();
    let mut rest = template;
    while let Some(replacement) = first_replacement(rest) {
        text.append(plain_text(replacement.before, values));
        text.append(span(&replacement, values, language)?);
        rest = replacement.after;
    }
    text.append(plain_text(rest, values));
    Ok(text)
}

fn first_replacement(template: &str) -> Option<Replacement<'_>> {
    for (at, _) in template.match_indices('[') {
        let (before, from_bracket) = template.split_at(at);
        for (opening, kind) in OPENINGS {
            if let Some(inside) = from_bracket.strip_prefix(opening)
                && !before.ends_with('\\')
            {
                let (properties, after) = inside.split_once("/]")?;
                return Some(Replacement { before, kind, properties, after });
            }
        }
    }
    None
}

/// Fills in the values, and takes out the escapes. Those of square brackets stay, since the game reads them with its markup.
pub(super) fn plain_text(template: &str, values: &[Shown]) -> Text {
    let mut text = Text::default();
    let mut characters = template.chars();
    loop {
        if let Some((value, after)) = value_at_start(characters.as_str(), values) {
            text.push(value.piece.clone());
            characters = after.chars();
            continue;
        }
        let Some(mut character) = characters.next() else { return text };
        if character == '\\' && !characters.as_str().starts_with(['[', ']']) {
            character = characters.next().unwrap_or(character);
        }
        text.push_words(character.encode_utf8(&mut [0; 4]));
    }
}

/// The value of the `{0}` that a template starts with, and the rest.
fn value_at_start<'t, 'v>(template: &'t str, values: &'v [Shown]) -> Option<(&'v Shown, &'t str)> {
    let (index, after) = template.strip_prefix('{')?.split_once('}')?;
    Some((values.get(index.parse::<usize>().ok()?)?, after))
}

/// Reads `key=value` and `key="some words"`.
fn read_properties(mut rest: &str) -> Vec<(&str, &str)> {
    let mut properties = Vec::new();
    while let Some((key, after)) = rest.split_once('=') {
        let after = after.trim_start();
        let quoted = after.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let (value, after) = quoted.or(after.split_once(' ')).unwrap_or((after, ""));
        properties.push((key.trim(), value));
        rest = after;
    }
    properties
}

fn span(replacement: &Replacement<'_>, values: &[Shown], language: &str) -> Carried<Text> {
    let properties = read_properties(replacement.properties);
    let placeholder =
        properties.iter().find(|(key, _)| *key == "value").map_or("", |found| found.1);
    let value = match value_at_start(placeholder, values) {
        Some((value, "")) if !value.expr.has_effect() => value,
        _ => {
            return unsupported(
                "This markup is carried only if its 'value' is a plain expression in braces.",
            );
        }
    };
    let mut cases = Vec::new();
    let mut other = Text::default();
    for (key, template) in properties {
        let words = plain_text(&template.replace('%', placeholder), values);
        match key {
            "value" => {}
            "other" => other = words,
            _ => cases.push((key.to_owned(), words)),
        }
    }

    let kind = replacement.kind;
    if kind == Kind::Plural && !value.expr.is_literal() {
        cases.push(("other".to_owned(), other));
        let (categories, parts) = cases.into_iter().unzip();
        return Ok(Text(vec![Piece::Select(value.expr.clone(), categories, parts)]));
    }
    let is_english = matches!(language.split('-').next(), Some("" | "en"));
    if kind != Kind::Select && !is_english {
        return unsupported(
            "Ordinals, and the plurals of fixed numbers, are carried only in English.",
        );
    }
    if cases.len() > MAX_CASES {
        return unsupported(format!("This markup is carried only with up to {MAX_CASES} cases."));
    }
    let mut span = other;
    for (key, words) in cases.into_iter().rev() {
        let condition = match kind {
            Kind::Select => is_selected(&key, value),
            Kind::Plural if key == "one" => is(value, Expr::Int(1)),
            Kind::Plural => Expr::Bool(false),
            Kind::Ordinal => has_english_ordinal(&key, value),
        };
        span = Text::choosing(condition, words, span);
    }
    Ok(span)
}

fn is(value: &Shown, other: Expr) -> Expr {
    Expr::binary(Operator::Equal, value.expr.clone(), other)
}

fn is_selected(key: &str, value: &Shown) -> Expr {
    match value.ty {
        Ty::Bool if key.eq_ignore_ascii_case("true") => value.expr.clone(),
        Ty::Bool => value.expr.clone().negated(),
        Ty::Int | Ty::Num => match key.parse() {
            Ok(number) => is(value, Expr::Int(number)),
            Err(_) => Expr::Bool(false),
        },
        Ty::Enum(_) => is(value, Expr::Word(key.to_owned())),
        Ty::Text | Ty::Unknown => is(value, Expr::Text(key.to_owned())),
    }
}

/// English has 1st, 2nd and 3rd, and so for each number with such a last digit, except in 11th, 12th and 13th.
fn has_english_ordinal(category: &str, value: &Shown) -> Expr {
    let digit = match category {
        "one" => 1,
        "two" => 2,
        "few" => 3,
        _ => return Expr::Bool(false),
    };
    let leaves = |modulus, rest| {
        let own = Expr::binary(Operator::Remainder, value.expr.clone(), Expr::Int(modulus));
        Expr::binary(Operator::Equal, own, Expr::Int(rest))
    };
    Expr::binary(Operator::And, leaves(10, digit), leaves(100, 10 + digit).negated())
}
