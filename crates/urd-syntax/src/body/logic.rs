//! Conditions and effects.

use super::{
    formula::{self, formula, is_formula, refuse_near_miss},
    lookahead::{Path, after_joint, argument_len, clause_len, exhausted_section},
    marker,
};
use crate::{
    NameKind,
    SyntaxKind::{self, *},
    error::Parsed,
    lines::{ends_word, is_gap, starts_with_word},
    names::starts_with_access,
    parser::Parser,
    value,
};

const CONDITION_FORMS: &str =
    "A condition looks like '@door.locked == false', '@key in player' or 'section.exhausted'.";
pub const EFFECT_FORMS: &str = "An effect looks like '@door.locked = false', '@ada.trust + 5', \
     'move @key -> player', 'reveal @ada.secret', 'destroy @key' or a cue.";

pub const RANDOM_TEST: &str = "A condition cannot roll dice, because it is tested again each time that the options are listed.";
pub const ROLL_FIRST: &str = "Roll first, as in '> @ada.roll = random(1, 6)', and then test '@ada.roll'. To play one of several lines by chance, write '? one of:'.";

/// The operators of a comparison. `<=` comes before `<`, so that the longer one is found first.
const COMPARISONS: [(&str, SyntaxKind); 6] = [
    ("==", Equal),
    ("!=", NotEqual),
    ("<=", LessEqual),
    (">=", GreaterEqual),
    ("<", Less),
    (">", Greater),
];

pub(super) fn any_of(p: &mut Parser<'_>) -> Parsed {
    marker(p, 1)?;
    p.eat(Keyword, "any");
    p.expect_punctuation(":", "Write '? any:', with the conditions indented below.")
}

pub(super) fn one_of(p: &mut Parser<'_>) -> Parsed {
    marker(p, 1)?;
    p.eat(Keyword, "one");
    p.eat(Keyword, "of");
    p.expect_punctuation(":", "Write '? one of:', with the lines to draw from indented below.")
}

pub(super) fn else_line(p: &mut Parser<'_>) -> Parsed {
    marker(p, 1)?;
    p.eat(ElseKw, "else");
    p.eat_punctuation(":");
    Ok(())
}

pub(super) fn condition_line(p: &mut Parser<'_>, parent: Option<SyntaxKind>) -> Parsed {
    match parent {
        Some(AnyOf) if p.rest().starts_with('?') => {
            let error = p.fault(1, "The conditions below '? any:' have no '?' of their own.");
            let marker = p.rest().len() - p.rest()[1..].trim_start().len();
            return Err(error.repair("Remove the '?'", p.ahead(marker), ""));
        }
        Some(AnyOf) => {}
        Some(Rule) => _ = p.eat_word(Keyword, "where"),
        _ => {
            marker(p, 1)?;
            branching(p, parent)?;
        }
    }
    condition(p)?;
    while after_joint(p.rest()).is_some() {
        p.node(Clause, |p| {
            _ = p.eat(AndKw, "and") || p.eat(OrKw, "or");
            condition(p)
        })?;
    }
    Ok(())
}

/// Reads the `if` or `else if` after a `?`.
#[inline]
fn branching(p: &mut Parser<'_>, parent: Option<SyntaxKind>) -> Parsed {
    if !matches!(p.rest().as_bytes(), [b'i' | b'e', ..]) {
        return Ok(());
    }
    let rest = p.rest();
    let word = p.word();
    let after = rest[word.len()..].trim_start_matches(is_gap);
    let is_whole = ends_word(&rest[word.len()..]) || after.starts_with([':', '(']);
    if !is_whole || !matches!(word, "if" | "else" | "elif" | "elseif" | "elsif") {
        return Ok(());
    }
    if parent == Some(Exit) {
        let error = p.fault(word.len(), "An exit has no branches.").help("A plain '?' line says when it is open. For different outcomes, write choices that jump through it.");
        return Err(if word == "if" {
            error.repair("Make it a gate", p.ahead(rest.len() - after.len()), "")
        } else {
            error
        });
    }
    if word != "if" && !(word == "else" && starts_with_word(after, "if")) {
        let error = p.fault(word.len(), "A further test is written '? else if'.");
        return Err(error.repair("Write '? else if'", p.ahead(word.len()), "else if"));
    }
    p.eat(ElseKw, "else");
    p.eat(IfKw, "if");
    if p.rest().strip_prefix("any").is_some_and(|rest| matches!(rest, "" | ":")) {
        return Err(p
            .fault_rest("'? if' cannot take 'any:'.")
            .help("Join the conditions with 'or', on this line."));
    }
    Ok(())
}

fn condition(p: &mut Parser<'_>) -> Parsed {
    if p.rest().starts_with('@') { about_subject(p) } else { bare_condition(p) }
}

/// Reads a condition that does not start with `@`, and so may be about a section.
fn bare_condition(p: &mut Parser<'_>) -> Parsed {
    if let Some(section) = exhausted_section(p.rest()) {
        p.bump(Name, section.len());
        p.eat_punctuation(".");
        p.eat(ExhaustedKw, "exhausted");
        return Ok(());
    }
    if p.word() == "else" && !p.rest()["else".len()..].starts_with('.') {
        return Err(p
            .fault_rest("'else' has no place here.")
            .help("'? else' and '? else if' each start a line, directly after a branch."));
    }
    if p.rest().strip_prefix("random").is_some_and(|rest| rest.trim_start().starts_with('(')) {
        return Err(p.fault("random".len(), RANDOM_TEST).help(ROLL_FIRST));
    }
    if p.rest().starts_with('(') {
        return Err(p.fault(1, "Conditions have no brackets.").help("'and' binds tighter than 'or'. For 'a and (b or c)', give 'b or c' a '?' line of its own."));
    }
    if let Some(path) = Path::of(p.rest()).filter(|path| path.property == "visits") {
        formula::path(p, path);
        return comparison(p, path.property);
    }
    about_subject(p)
}

fn about_subject(p: &mut Parser<'_>) -> Parsed {
    subject(p, CONDITION_FORMS)?;
    if p.eat_word(NotKw, "not") && p.word() != "in" {
        return Err(p.expected("'in'").help(CONDITION_FORMS));
    }
    if p.eat_word(InKw, "in") {
        return p.up_to(operand_len(p), place);
    }
    let property = property(p, CONDITION_FORMS)?;
    comparison(p, property)
}

#[inline]
fn comparison(p: &mut Parser<'_>, property: &str) -> Parsed {
    let Some(&(spelling, kind)) =
        COMPARISONS.iter().find(|(spelling, _)| p.rest().starts_with(spelling))
    else {
        let error = p
            .expected("a comparison")
            .help("Compare with ==, !=, <, <=, > or >=, as in '@door.locked == true'.");
        let error = if p.rest().starts_with(['+', '-']) {
            error.help("A sum can stand only on the right side.")
        } else {
            error
        };
        let is_single = p.rest().starts_with('=') && !p.rest()[1..].starts_with(['<', '>']);
        return Err(if is_single {
            error.repair("Compare with '=='", p.ahead(1), "==")
        } else {
            error
        });
    };
    p.bump(kind, spelling.len());
    p.up_to(operand_len(p), |p| operand(p, property, CONDITION_FORMS))
}

/// The length of a condition's operand. It is all that is left, if the value's own form says where it ends.
#[inline]
fn operand_len(p: &Parser<'_>) -> usize {
    if p.rest().starts_with(['"', '\'', '[']) {
        p.rest().len()
    } else {
        clause_len(p.rest(), p.variable)
    }
}

pub(super) fn effect(p: &mut Parser<'_>) -> Parsed {
    p.bump(Marker, 1);
    if p.eat_word(MoveKw, "move") {
        subject(p, EFFECT_FORMS)?;
        if !p.eat(Arrow, "->") {
            return Err(p.expected("'->'").help("Write 'move @key -> player'."));
        }
        return place(p);
    }
    if p.eat_word(DestroyKw, "destroy") {
        return subject(p, EFFECT_FORMS);
    }
    let reveals = p.eat_word(RevealKw, "reveal");
    if !reveals
        && !p.rest().starts_with('@')
        && !p.rest().is_empty()
        && !p.rest()[p.word().len()..].starts_with('.')
    {
        return cue(p);
    }
    subject(p, EFFECT_FORMS)?;
    let property = property(p, EFFECT_FORMS)?;
    if reveals {
        return Ok(());
    }
    if p.eat(Assign, "=") {
        return operand(p, property, EFFECT_FORMS);
    }
    if p.eat(Plus, "+") || p.eat(Minus, "-") {
        return operand(p, "", EFFECT_FORMS);
    }
    Err(p.expected("'=', '+' or '-'").help(EFFECT_FORMS))
}

/// `name value, value`
fn cue(p: &mut Parser<'_>) -> Parsed {
    let after = &p.rest()[p.word().len()..];
    let values = after.trim_start_matches(is_gap);
    let is_change =
        values.starts_with('=') || starts_with_word(values, "+") || starts_with_word(values, "-");
    if !NameKind::Cue.allows(p.word()) || !ends_word(after) || is_change {
        let error = p.expected("an effect").help(EFFECT_FORMS);
        return Err(match after.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            Some(values) if NameKind::Cue.allows(p.word()) => {
                let line = format!("{} {values}", p.word());
                error.help("A cue's values have no brackets.").repair(
                    "Remove the brackets",
                    p.ahead(p.rest().len()),
                    line.trim_end(),
                )
            }
            _ => error,
        });
    }
    p.name(NameKind::Cue)?;
    while !p.rest().is_empty() {
        p.node(Argument, argument)?;
        if !p.eat_punctuation(",") {
            break;
        }
        if p.rest().is_empty() {
            return Err(p.expected("a value"));
        }
    }
    Ok(())
}

fn argument(p: &mut Parser<'_>) -> Parsed {
    p.skip_gap_ahead();
    match argument_len(p.rest()) {
        _ if p.rest().starts_with(['"', '\'', '[']) => value::value(p, &[','], 0),
        0 => Err(p.expected("a value")),
        len => p.up_to(len, given),
    }
}

/// Whether all of `text` is a property. Any other name with a dot in it may be a location's.
fn is_held_place(text: &str, variable: Option<&str>) -> bool {
    let is_whole = |path: &Path<'_>| path.len() == text.len();
    let path = if text.bytes().any(|byte| byte == b'.') { Path::of(text) } else { None };
    path.filter(is_whole).is_some_and(|path| {
        text.starts_with('@')
            || path.property == "container"
            || matches!(path.subject, "player" | "target")
            || variable == Some(path.subject)
    })
}

fn subject(p: &mut Parser<'_>, forms: &str) -> Parsed {
    if p.rest().starts_with('@') {
        return p.entity();
    }
    p.name(NameKind::Entity).map(drop).map_err(|_| p.expected("an entity").help(forms))
}

fn property<'t>(p: &mut Parser<'t>, forms: &str) -> Parsed<&'t str> {
    if !p.eat_punctuation(".") {
        return Err(p.expected("'.' and a property").help(forms));
    }
    p.name(NameKind::Property)
}

fn operand(p: &mut Parser<'_>, property: &str, forms: &str) -> Parsed {
    if p.rest().starts_with(['=', '<', '>']) {
        return Err(p.expected("a value").help(forms));
    }
    if property == "container" {
        return place(p);
    }
    given(p)
}

/// Reads what is left of the line as a value or a formula.
#[inline]
fn given(p: &mut Parser<'_>) -> Parsed {
    let is_one_word = p.rest().bytes().all(|byte| byte.is_ascii_alphanumeric());
    if !is_one_word {
        if is_formula(p.rest()) {
            return formula(p);
        }
        refuse_near_miss(p)?;
    }
    value::value(p, &[], 0)
}

fn place(p: &mut Parser<'_>) -> Parsed {
    match p.rest() {
        "" => {
            Err(p.expected("a place").help("A place is 'player', 'here', an entity or a location."))
        }
        "player.container" | "@player.container" => {
            subject(p, "")?;
            property(p, "").map(drop)
        }
        rest if is_held_place(rest, p.variable) => formula(p),
        rest if starts_with_access(rest) => Err(p
            .fault_rest("A place cannot be worked out.")
            .help("Write one place, or one property that holds one, such as '@ada.container'.")),
        rest if rest.starts_with('@') => p.entity_or_location(),
        _ => value::text(p),
    }
}
