//! Conditions and effects.

use urd_schema::VariantKind;

use super::{
    formula::{
        self, Reach, argument, condition_formula, eat_comparison, eat_product_operator, operand,
        place,
    },
    lookahead::{Path, after_joint, clause_len, exhausted_section, starts_condition},
    marker,
};
use crate::{
    NameKind,
    SyntaxKind::{self, *},
    error::Parsed,
    lines::{ends_word, is_gap, starts_with_word},
    parser::Parser,
    value,
};

pub const EFFECT_FORMS: &str = "An effect looks like 'met = true', 'gold + 5', '@door.locked = false', \
     'move @key -> player', 'reveal @ada.secret', 'destroy @key' or a cue.";

pub(super) fn any_of(p: &mut Parser<'_>) -> Parsed {
    marker(p, 1)?;
    p.eat(Keyword, "any");
    p.expect_punctuation(":", "Write '? any:', with the conditions indented below.")
}

/// `? one of:`, `? in order:`, `? cycle:`, `? shuffle:` or `? once:`
pub(super) fn variants(p: &mut Parser<'_>, kind: VariantKind) -> Parsed {
    marker(p, 1)?;
    for word in kind.name().split(' ') {
        p.eat(Keyword, word);
    }
    let help = format!("Write '? {}:', with its lines indented below.", kind.name());
    p.expect_punctuation(":", &help)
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
    // In a line of plain conditions, a bare value takes in each 'and' that no plain condition follows, as in
    // `@band.name == rock and roll`. So that reading is tried first.
    let start = p.checkpoint();
    let rest = p.rest();
    let may_be_plain =
        rest.starts_with('@') || rest.contains('.') || starts_condition(rest, p.selected);
    if may_be_plain && plain_conditions(p).is_ok() {
        return Ok(());
    }
    p.rewind(start);
    condition_formula(p)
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
    let is_else_if = word == "else" && (starts_with_word(after, "if") || after.starts_with("if("));
    if word != "if" && !is_else_if {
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

/// Reads the rest of the line as plain conditions, with `and` or `or` between them. Its errors are never shown.
#[inline]
fn plain_conditions(p: &mut Parser<'_>) -> Parsed {
    plain_condition(p)?;
    while after_joint(p.rest()).is_some() {
        p.node(Clause, |p| {
            _ = p.eat(AndKw, "and") || p.eat(OrKw, "or");
            plain_condition(p)
        })?;
    }
    p.expect_end()
}

/// `subject.property OP value`, `subject in place`, `section.visits OP value` or `section.exhausted`
fn plain_condition(p: &mut Parser<'_>) -> Parsed {
    if !p.rest().starts_with('@') {
        if let Some(section) = exhausted_section(p.rest()) {
            p.bump(Name, section.len());
            p.eat_punctuation(".");
            p.eat(ExhaustedKw, "exhausted");
            return Ok(());
        }
        if let Some(path) = Path::of(p.rest()).filter(|path| path.property == "visits") {
            formula::path(p, path);
            return plain_comparison(p, path.property);
        }
    }
    subject(p)?;
    if p.eat_word(NotKw, "not") && p.word() != "in" {
        return Err(p.expected("'in'"));
    }
    if p.eat_word(InKw, "in") {
        return p.up_to(plain_operand_len(p), place);
    }
    let property = property(p)?;
    plain_comparison(p, property)
}

#[inline]
fn plain_comparison(p: &mut Parser<'_>, property: &str) -> Parsed {
    if !eat_comparison(p) {
        return Err(p.expected("a comparison"));
    }
    p.up_to(plain_operand_len(p), |p| match p.rest().as_bytes() {
        [b'=' | b'<' | b'>', ..] => Err(p.expected("a value")),
        _ if property == "container" => place(p),
        [b'"' | b'\'', ..] => value::value(p, &[], 0),
        _ => operand(p, Reach::Arithmetic),
    })
}

/// The length of a condition's operand. It is all that is left, if the value's own form says where it ends.
#[inline]
fn plain_operand_len(p: &Parser<'_>) -> usize {
    if p.rest().starts_with(['"', '\'', '[']) {
        p.rest().len()
    } else {
        clause_len(p.rest(), p.selected)
    }
}

pub(super) fn effect(p: &mut Parser<'_>) -> Parsed {
    p.bump(Marker, 1);
    if p.eat_word(MoveKw, "move") {
        subject(p)?;
        if !p.eat(Arrow, "->") {
            return Err(p.expected("'->'").help("Write 'move @key -> player'."));
        }
        return place(p);
    }
    if p.eat_word(DestroyKw, "destroy") {
        return subject(p);
    }
    let reveals = p.eat_word(RevealKw, "reveal");
    let has_subject = p.rest().starts_with('@')
        || p.rest().is_empty()
        || p.rest()[p.word().len()..].starts_with('.');
    if !has_subject {
        return if reveals { p.name(NameKind::Variable).map(drop) } else { variable_or_cue(p) };
    }
    subject(p)?;
    let property = property(p)?;
    if reveals {
        return Ok(());
    }
    if p.eat(Assign, "=") {
        return if property == "container" { place(p) } else { operand(p, Reach::Whole) };
    }
    change(p)
}

/// Reads an operator that changes a number, such as `+` or `-=`, and what follows it.
fn change(p: &mut Parser<'_>) -> Parsed {
    let is_compound = p.rest().get(1..).is_some_and(|after| after.starts_with('='));
    if !(p.eat(Plus, "+") || p.eat(Minus, "-") || eat_product_operator(p)) {
        return Err(p.expected("'=', '+', '-', '*', '/' or '%'").help(EFFECT_FORMS));
    }
    if is_compound {
        p.eat(Assign, "=");
    }
    operand(p, Reach::Whole)
}

/// Reads an effect that starts with a bare word. What follows the word tells a variable from a cue.
fn variable_or_cue(p: &mut Parser<'_>) -> Parsed {
    let after = &p.rest()[p.word().len()..];
    let operator = after.trim_start_matches(is_gap);
    let is_spaced = |sign| ends_word(after) && starts_with_word(operator, sign);
    if operator.starts_with('=') || is_spaced("+") || is_spaced("-") {
        p.name(NameKind::Variable).map_err(|error| error.help(EFFECT_FORMS))?;
        return if p.eat(Assign, "=") { operand(p, Reach::Whole) } else { change(p) };
    }
    // The bare text of a cue may start with these signs too. Then it is a variable only if an expression follows.
    if let [b'*' | b'/' | b'%', ..] | [b'+' | b'-', b'=', ..] = operator.as_bytes() {
        let amount = operator[1..].trim_start_matches('=').trim_start_matches(is_gap);
        let is_expression = super::parse_formula(amount, p.selected).is_ok();
        if NameKind::Variable.allows(p.word()) && (is_expression || !ends_word(after)) {
            p.name(NameKind::Variable)?;
            return change(p);
        }
    }
    cue(p)
}

/// `name value, value`
pub(crate) fn cue(p: &mut Parser<'_>) -> Parsed {
    let name = p.word();
    let after = &p.rest()[name.len()..];
    if !NameKind::Cue.allows(name) || !ends_word(after) {
        let error = p.expected("an effect").help(EFFECT_FORMS);
        let whole = p.ahead(p.rest().len());
        return Err(match after.split_at_checked(1) {
            _ if !NameKind::Cue.allows(name) => error,
            Some(("(", values)) if let Some(values) = values.strip_suffix(')') => error
                .help("A cue's values have no brackets.")
                .repair("Remove the brackets", whole, format!("{name} {values}").trim_end()),
            Some((sign @ ("+" | "-"), amount)) => {
                let amount = if amount == sign { "1" } else { amount.trim_start() };
                error.repair("Write it with spaces", whole, format!("{name} {sign} {amount}"))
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

fn subject(p: &mut Parser<'_>) -> Parsed {
    if p.rest().starts_with('@') {
        return p.entity();
    }
    p.name(NameKind::Entity).map(drop).map_err(|_| p.expected("an entity").help(EFFECT_FORMS))
}

fn property<'t>(p: &mut Parser<'t>) -> Parsed<&'t str> {
    if !p.eat_punctuation(".") {
        return Err(p.expected("'.' and a property").help(EFFECT_FORMS));
    }
    p.name(NameKind::Property)
}
