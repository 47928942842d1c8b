//! A test's conditions and effects. The compiler's parser reads them, they are spelt as the output
//! would have them, and the runtime's loader looks their names up in the whole world.

use serde_json::json;
use urd_runtime::{
    LoadError,
    internals::{Condition, Effect, Loader, Model, last_part},
};
use urd_sema::{normalize, slugify};
use urd_syntax::{Element, Node, Parse, PieceKind, SyntaxKind, unquote};

type Read<T> = Result<T, String>;

fn sentence(error: LoadError) -> String {
    let text = error.to_string();
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    format!("{}{rest}.", first.to_uppercase())
}

fn parse(marker: &str, text: &str) -> Read<Parse> {
    let parse =
        urd_syntax::parse(PieceKind::Body, &format!("{marker} {}", text.replace('\t', " ")));
    match parse.errors.first() {
        Some(error) => Err(error.message.clone()),
        None => Ok(parse),
    }
}

/// The parts of the parsed line after its marker.
fn parts(parse: &Parse) -> Vec<Element<'_>> {
    parse.root().nodes().flat_map(Node::nodes).flat_map(Node::parts).skip(1).collect()
}

fn word<'t>(part: &Element<'t>) -> &'t str {
    part.as_token().map_or("", |token| token.text())
}

fn is_keyword(part: &Element<'_>, keyword: &str) -> bool {
    part.as_token().is_some_and(|it| it.kind() == SyntaxKind::Keyword && it.text() == keyword)
}

fn name(part: &Element<'_>) -> String {
    normalize(word(part).trim_start_matches('@')).into()
}

fn path(subject: &Element<'_>, property: &Element<'_>) -> String {
    format!("{}.{}", name(subject), name(property))
}

fn place(model: &Model, parts: &[Element<'_>]) -> String {
    let [part] = parts else { return "player.container".to_owned() };
    let name = normalize(&unquote(word(part).trim_start_matches('@')));
    match name.as_str() {
        "here" => "player.container".to_owned(),
        name if model.entity_names.contains_key(name) => name.to_owned(),
        name => format!("#{}", slugify(name)),
    }
}

fn value(part: &Element<'_>) -> String {
    match part {
        Element::Node(list) => {
            format!("[{}]", list.parts().map(|it| value(&it)).collect::<Vec<_>>().join(", "))
        }
        Element::Token(token) => match token.kind() {
            SyntaxKind::Entity => name(part),
            SyntaxKind::Quoted => {
                format!("\"{}\"", unquote(token.text()).replace('\\', "\\\\").replace('"', "\\\""))
            }
            _ => token.text().to_owned(),
        },
    }
}

/// A section goes by its ID, or by its name if no other file has one so called.
fn section_id(model: &Model, name: &str) -> Read<String> {
    let name = normalize(name);
    let ids =
        model.sections.iter().map(|it| &*it.id).filter(|&id| id == name || last_part(id) == name);
    match ids.collect::<Vec<_>>()[..] {
        [] => Err(format!("The world has no section '{name}'.")),
        [id] => Ok(id.to_owned()),
        ref several => Err(format!(
            "Several sections are called '{name}'. Write one of {}.",
            several.join(", ")
        )),
    }
}

pub(super) fn condition(loader: &mut Loader, text: &str) -> Read<Condition> {
    let model = loader.model();
    let spelt = match text.strip_suffix(".exhausted").filter(|it| !it.contains(['=', '<', '>'])) {
        Some(section) => section_id(model, section)? + ".exhausted",
        None => match &parts(&parse("?", text)?)[..] {
            [subject, word, rest @ ..] if is_keyword(word, "in") => {
                format!("{}.container == {}", name(subject), place(model, rest))
            }
            [subject, word, _, rest @ ..] if is_keyword(word, "not") => {
                format!("{}.container != {}", name(subject), place(model, rest))
            }
            [subject, property, op, rest @ ..] if word(property) == "container" => {
                format!("{} {} {}", path(subject, property), word(op), place(model, rest))
            }
            [subject, property, op, operand] => {
                format!("{} {} {}", path(subject, property), word(op), value(operand))
            }
            _ => return Err("A test cannot have this kind of condition.".to_owned()),
        },
    };
    loader.outside_condition(&spelt).map_err(sentence)
}

pub(super) fn effect(loader: &mut Loader, text: &str) -> Read<Effect> {
    let model = loader.model();
    let spelt = match &parts(&parse(">", text)?)[..] {
        [verb, thing, _, rest @ ..] if is_keyword(verb, "move") => {
            json!({ "move": name(thing), "to": place(model, rest) })
        }
        [verb, thing] if is_keyword(verb, "destroy") => json!({ "destroy": name(thing) }),
        [verb, subject, property] if is_keyword(verb, "reveal") => {
            json!({ "reveal": path(subject, property) })
        }
        [thing, property, _, rest @ ..] if word(property) == "container" => {
            json!({ "move": name(thing), "to": place(model, rest) })
        }
        [subject, property, op, operand] => {
            let path = path(subject, property);
            match word(op) {
                "=" => json!({ "set": path, "to": loader.outside_value(&path, &value(operand)) }),
                op => json!({ "set": path, "to": format!("{path} {op} {}", value(operand)) }),
            }
        }
        _ => return Err("A test cannot have this kind of effect.".to_owned()),
    };
    loader.outside_effect(&spelt.to_string()).map_err(sentence)
}
