//! The tightest level of an expression: a value, a name, a function, a question, or brackets.

use urd_schema::Function;

use super::{any_of, nested, unexpected_operator};
use crate::{
    NameKind,
    SyntaxKind::*,
    body::lookahead::Path,
    error::Parsed,
    lines::is_space,
    names::is_word_char,
    parser::Parser,
    value::{self, is_number},
};

pub(super) fn primary(p: &mut Parser<'_>) -> Parsed {
    if p.rest().starts_with('(') {
        return p.node(Brackets, |p| {
            p.bump(Punctuation, 1);
            nested(p, any_of)?;
            close_bracket(p)
        });
    }
    if let Some(found) = Path::of(p.rest()) {
        return p.node(PathExpr, |p| {
            path(p, found);
            Ok(())
        });
    }
    if let Some(len) = number_len(p.rest()) {
        p.bump(Number, len);
        return Ok(());
    }
    match p.rest().chars().next() {
        Some('@') => p.entity()?,
        Some('!') if !p.rest().starts_with("!=") => {
            let error = p.fault(1, "Urd writes 'not' here, and not '!'.");
            return Err(error.repair("Write 'not'", p.ahead(1), "not "));
        }
        Some('$') if p.rest()[1..].starts_with(char::is_alphabetic) => {
            let error = p.fault(1, "The name of a variable has no '$'.");
            return Err(error.repair("Remove the '$'", p.ahead(1), ""));
        }
        Some(first) if first == '[' || value::is_quote(first) => return value::value(p, &[], 0),
        _ => word(p)?,
    }
    if !p.follows_gap() && p.eat_punctuation(".") {
        // A valid name would have made a path, unless the subject is none.
        let property = p.name(NameKind::Property)?;
        let error = p.fault(0, format!("What stands before '.{property}' has no properties."));
        return Err(error.help("An entity is written with '@', as in '@ada.gold'."));
    }
    Ok(())
}

pub(in crate::body) fn path(p: &mut Parser<'_>, path: Path<'_>) {
    p.bump(if path.subject.starts_with('@') { Entity } else { Name }, path.subject.len());
    p.eat_punctuation(".");
    p.bump(PropertyName, path.property.len());
}

fn number_len(text: &str) -> Option<usize> {
    let sign = usize::from(text.starts_with('-'));
    let len =
        text[sign..].find(|c| !is_word_char(c) && c != '.').map_or(text.len(), |len| sign + len);
    is_number(&text[..len]).then_some(len)
}

fn word(p: &mut Parser<'_>) -> Parsed {
    let word = p.word();
    let after = &p.rest()[word.len()..];
    match word {
        "else" => Err(p
            .fault_rest("'else' has no place here.")
            .help("'? else' and '? else if' each start a line, directly after a branch.")),
        "" | "and" | "or" | "not" | "in" => Err(p.expected("a value")),
        _ if !word.starts_with(char::is_alphabetic) => Err(p.expected("a value")),
        _ if let Some(function) = Function::parse(word)
            && after.trim_start_matches(is_space).starts_with('(') =>
        {
            p.node(FunctionCall, |p| call(p, function))
        }
        _ if after.starts_with('(') => p.node(Question, |p| {
            p.name(NameKind::Cue)?;
            values(p).map(drop)
        }),
        _ => {
            p.bump(if matches!(word, "true" | "false") { Bool } else { Name }, word.len());
            Ok(())
        }
    }
}

fn call(p: &mut Parser<'_>, function: Function) -> Parsed {
    let name = function.name();
    let name_range = p.ahead(name.len());
    p.bump(FunctionName, name.len());
    if values(p)? == function.arity() {
        return Ok(());
    }
    let message = match function.arity() {
        1 => format!("'{name}' takes one number, as in '{name}(gold)'."),
        _ => format!("'{name}' takes two numbers, as in '{name}(1, 6)'."),
    };
    let mut error = p.fault(0, message);
    error.range = name_range;
    Err(error)
}

/// Reads the values of a function or a question, with their brackets. Returns how many they are.
fn values(p: &mut Parser<'_>) -> Parsed<usize> {
    p.eat_punctuation("(");
    let mut count = 0;
    while !p.rest().starts_with(')') && (count == 0 || p.eat_punctuation(",")) {
        nested(p, any_of)?;
        count += 1;
    }
    close_bracket(p)?;
    Ok(count)
}

fn close_bracket(p: &mut Parser<'_>) -> Parsed {
    match p.rest().chars().next() {
        Some(')') => {
            p.bump(Punctuation, 1);
            Ok(())
        }
        Some(_) => Err(unexpected_operator(p)),
        None => Err(p.expected("')'").help("Close the bracket on the same line.").repair(
            "Close the bracket",
            p.ahead(0),
            ")",
        )),
    }
}
