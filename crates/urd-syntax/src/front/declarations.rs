//! The lines that declare types, properties, variables and entities.

use super::yaml;
use crate::{
    NameKind,
    SyntaxKind::*,
    error::Parsed,
    names::{HOSTED_MARK, JOINS_MARK},
    parser::Parser,
    value,
};

/// `Name [trait, …]:`
pub(super) fn type_def(p: &mut Parser<'_>) -> Parsed {
    const HELP: &str =
        "Write 'Name:' or 'Name [trait, trait]:', with the properties indented below.";
    let has_value = p.rest().split_once(':').is_some_and(|(_, value)| !value.is_empty());
    p.name(NameKind::Type).map_err(|error| {
        if has_value {
            error.help("If this is a property, indent it below its type.")
        } else {
            error
        }
    })?;
    if p.eat_punctuation("[") {
        p.list("]", |p| any_word(p, "a trait"))?;
    }
    p.expect_punctuation(":", HELP)?;
    yaml::refuse_value(p, &[])?;
    match p.rest() {
        "" => Ok(()),
        _ => Err(p.fault_rest("Nothing may follow the colon of a type.").help(HELP)),
    }
}

/// `name:`, or `name -> type:` for a question
pub(super) fn cue_def(p: &mut Parser<'_>) -> Parsed {
    const HELP: &str = "Write 'name:', with a line such as 'volume: num = 1' indented below it for each value that it takes.";
    p.name(NameKind::Cue)?;
    if p.eat(Arrow, "->") {
        type_expr(p, 0)?;
    }
    p.expect_punctuation(":", HELP)?;
    match p.rest() {
        "" => Ok(()),
        _ => Err(p.fault_rest("Nothing may follow the colon of a cue.").help(format!(
            "{HELP} For a question, put the type of its answer before the colon: 'name -> bool:'."
        ))),
    }
}

/// `~name: type = default`
pub(super) fn property(p: &mut Parser<'_>) -> Parsed {
    let _ = p.eat(OwnerMarker, "~~") || p.eat(HiddenMarker, "~");
    p.name(NameKind::Property)?;
    p.expect_punctuation(":", "Write a property as 'name: type' or 'name: type = default'.")?;
    yaml::refuse_value(p, &[])?;
    type_and_default(p)
}

/// `name: type = default`, or `name: value`. The name may be followed by `[hosted]` or `[joins]`.
pub(super) fn variable(p: &mut Parser<'_>) -> Parsed {
    const HELP: &str =
        "Write a variable as 'gold: 5', 'met: false', 'title: \"friend\"' or 'name: type = value'.";
    let _ = p.eat(OwnerMarker, "~~") || p.eat(HiddenMarker, "~");
    let name = p.word();
    if !NameKind::Variable.allows(name) {
        return p.name(NameKind::Variable).map(drop).map_err(|error| error.help(HELP));
    }
    p.bump(PropertyName, name.len());
    let joins_lines = p.eat(JoinsKw, JOINS_MARK);
    if !joins_lines && !p.eat(HostedKw, HOSTED_MARK) && p.eat_punctuation("[") {
        let help = "For a variable that the game's code sets, write 'hour [hosted]: 8'.";
        return Err(p.expected("'hosted]'").help(help));
    }
    p.expect_punctuation(":", HELP)?;
    yaml::refuse_value(p, &[])?;
    match p.word() {
        _ if p.rest().is_empty() => Err(p.expected("a first value or a type").help(HELP)),
        "true" | "false" => value::value(p, &[], 0),
        _ if joins_lines => {
            let help =
                "Lines are joined while this variable is true, so write 'run_on [joins]: false'.";
            Err(p.expected("'true' or 'false'").help(help))
        }
        word if word.starts_with(char::is_alphabetic) => {
            type_and_default(p).map_err(|error| error.help(HELP))
        }
        _ => value::value(p, &[], 0),
    }
}

fn type_and_default(p: &mut Parser<'_>) -> Parsed {
    type_expr(p, 0)?;
    if p.eat(Assign, "=") {
        yaml::refuse_value(p, &[])?;
        value::value(p, &[], 0)?;
    }
    Ok(())
}

/// `name`, `name(value, …)` or `list(type)`. Lowering knows which values suit which type.
fn type_expr(p: &mut Parser<'_>, depth: usize) -> Parsed {
    p.node(TypeExpr, |p| {
        let is_list = p.word() == "list";
        any_word(p, "a type such as bool, int or string")?;
        if !p.rest().starts_with('(') {
            return Ok(());
        }
        value::check_depth(p, depth)?;
        p.eat_punctuation("(");
        if is_list && p.rest().starts_with(char::is_alphabetic) {
            type_expr(p, depth + 1)?;
            return p.expect_punctuation(")", "A list has one element type: 'list(int)'.");
        }
        p.list(")", |p| value::scalar(p, &[',', ')']))
    })
}

/// `@id: Type { property: value, … }`. The type and the braces may each be left out.
pub(super) fn entity_def(p: &mut Parser<'_>) -> Parsed {
    if NameKind::Entity.allows(p.word()) {
        let word = p.word();
        let error = p.fault(word.len(), format!("An entity's name starts with '@': '@{word}'."));
        let error = error.repair("Add '@'", p.ahead(0), "@");
        p.bump(Name, word.len());
        return Err(error);
    }
    p.entity()?;
    p.expect_punctuation(":", "Write an entity as '@name:', or with a type as '@name: Type'.")?;
    if !p.rest().is_empty() && !p.rest().starts_with('{') {
        yaml::refuse_value(p, &[])?;
        p.name(NameKind::Type)?;
    }
    if p.eat_punctuation("{") {
        p.list("}", |p| p.node(Override, property_override))?;
    }
    Ok(())
}

fn property_override(p: &mut Parser<'_>) -> Parsed {
    const STOPS: [char; 2] = [',', '}'];
    yaml::refuse_line(p)?;
    if p.rest().starts_with(|c: char| c.is_ascii_digit()) {
        let help = "A comma separates values. Write a decimal as 0.5, and put text with a comma in quotes.";
        return Err(p.expected("a property name").help(help));
    }
    let property = p.name(NameKind::Property)?;
    p.expect_punctuation(":", "Write 'property: value', and put text with a comma in quotes.")?;
    yaml::refuse_value(p, &STOPS)?;
    if property == "container" && p.rest().starts_with('@') {
        return p.entity_or_location();
    }
    value::value(p, &STOPS, 0)
}

fn any_word(p: &mut Parser<'_>, what: &str) -> Parsed {
    match p.word() {
        "" => return Err(p.expected(what)),
        word => p.bump(Keyword, word.len()),
    }
    Ok(())
}
