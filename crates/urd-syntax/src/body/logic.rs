//! Conditions and effects.

use super::marker;
use crate::{
    NameKind,
    SyntaxKind::{self, *},
    error::Parsed,
    lines::is_space,
    names::starts_with_access,
    parser::Parser,
    value,
};

const CONDITION_FORMS: &str =
    "A condition looks like '@door.locked == false', '@key in player' or 'section.exhausted'.";
const EFFECT_FORMS: &str = "An effect looks like '@door.locked = false', '@ada.trust + 5', \
    'move @key -> player', 'reveal @ada.secret' or 'destroy @key'.";

/// Each comes before any that it starts with.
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

pub(super) fn else_line(p: &mut Parser<'_>) -> Parsed {
    marker(p, 1)?;
    p.eat(Keyword, "else");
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
        _ => marker(p, 1)?,
    }
    condition(p)
}

fn condition(p: &mut Parser<'_>) -> Parsed {
    if let Some(section) =
        p.rest().strip_suffix(".exhausted").filter(|name| NameKind::Section.allows(name))
    {
        p.bump(Name, section.len());
        p.eat_punctuation(".");
        p.bump_rest(ExhaustedKw);
        return Ok(());
    }
    if p.word() == "else" && !p.rest()["else".len()..].starts_with('.') {
        return Err(p
            .fault_rest("'? else' stands alone on its line, directly after a branch.")
            .help("For a further test, indent a '?' line below it."));
    }
    subject(p, CONDITION_FORMS)?;
    if p.eat_word(NotKw, "not") && p.word() != "in" {
        return Err(p.expected("'in'").help(CONDITION_FORMS));
    }
    if p.eat_word(InKw, "in") {
        return place(p);
    }
    let property = property(p, CONDITION_FORMS)?;
    let Some(&(spelling, kind)) = COMPARISONS.iter().find(|(it, _)| p.rest().starts_with(it))
    else {
        let error = p
            .expected("a comparison")
            .help("Compare with ==, !=, <, <=, > or >=, as in '@door.locked == true'.");
        let is_single = p.rest().starts_with('=') && !p.rest()[1..].starts_with(['<', '>']);
        return Err(if is_single {
            error.repair("Compare with '=='", p.ahead(1), "==")
        } else {
            error
        });
    };
    p.bump(kind, spelling.len());
    operand(p, property, CONDITION_FORMS)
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
        return Err(p.expected("an effect").help(EFFECT_FORMS));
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
    refuse_second_access(p)?;
    value::value(p, &[], 0)
}

/// Without this, `calm and @ada.trust > 1` would be one text value.
fn refuse_second_access(p: &Parser<'_>) -> Parsed {
    let value = p.rest();
    if value.starts_with(['"', '\'', '[']) || !value.contains('@') {
        return Ok(());
    }
    if starts_with_access(value) {
        return Err(p
            .fault_rest("Urd cannot compare with a second property, or take a value from one.")
            .help("Write a fixed value here, such as a number."));
    }
    if value.split(|c| is_space(c) || ",;&|(".contains(c)).any(starts_with_access) {
        return Err(p.fault_rest("This line holds two things, and a line can hold only one.").help(
            "Give each condition or effect a line of its own; for 'or', use '? any:'. If this is meant as text, put it in quotes.",
        ));
    }
    Ok(())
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
        rest if starts_with_access(rest) => refuse_second_access(p),
        rest if rest.starts_with('@') => p.entity_or_location(),
        _ => value::text(p),
    }
}
