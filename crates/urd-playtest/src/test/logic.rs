//! A test's conditions and effects. The compiler's parser reads them, they are spelt as the output
//! would have them, and the runtime's loader looks their names up in the whole world.

use serde_json::json;
use urd_engine::{Condition, Effect, LoadError, Loader, Model};
use urd_model::{normalize, slugify};
use urd_schema::{WriteOp, last_part};
use urd_syntax::{
    Parse, PieceKind, SyntaxKind, Token,
    ast::{self, BodyLine, Line},
    unquote,
};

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

fn line(parse: &Parse) -> Option<Line<'_>> {
    parse.root().nodes().flat_map(Line::all_in).next()
}

fn name(token: Token<'_>) -> String {
    normalize(token.text().trim_start_matches('@')).into()
}

fn path(line: &Line<'_>) -> Option<String> {
    Some(format!("{}.{}", name(line.subject()?), name(line.property()?)))
}

fn is_about_container(line: &Line<'_>) -> bool {
    line.property().is_some_and(|it| it.text() == "container")
}

fn place(model: &Model, place: ast::PlaceExpr<'_>) -> String {
    let ast::PlaceExpr::Named(token) = place else { return "player.container".to_owned() };
    let name = normalize(&unquote(token.text().trim_start_matches('@')));
    match name.as_str() {
        "here" => "player.container".to_owned(),
        name if model.entity_names.contains_key(name) => name.to_owned(),
        name => format!("#{}", slugify(name)),
    }
}

fn value(it: ast::Value<'_>) -> String {
    match it {
        ast::Value::List(list) => {
            format!("[{}]", list.items().map(value).collect::<Vec<_>>().join(", "))
        }
        ast::Value::Scalar(token) => match token.kind() {
            SyntaxKind::Entity => name(token),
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
        None => line(&parse("?", text)?)
            .and_then(|line| comparison(model, &line))
            .ok_or("A test cannot have this kind of condition.")?,
    };
    loader.outside_condition(&spelt).map_err(sentence)
}

fn comparison(model: &Model, line: &Line<'_>) -> Option<String> {
    let ((op, _), operand) = match line.in_body() {
        BodyLine::Condition(ast::Condition::Within(it)) => {
            (it.operator()?, place(model, it.place()?))
        }
        BodyLine::Condition(ast::Condition::Compare(it)) if is_about_container(line) => {
            (it.operator()?, place(model, it.place()?))
        }
        BodyLine::Condition(ast::Condition::Compare(it)) => (it.operator()?, value(it.value()?)),
        _ => return None,
    };
    let is_within = matches!(line.in_body(), BodyLine::Condition(ast::Condition::Within(_)));
    let path = if is_within { format!("{}.container", name(line.subject()?)) } else { path(line)? };
    Some(format!("{path} {} {operand}", op.spelling()))
}

pub(super) fn effect(loader: &mut Loader, text: &str) -> Read<Effect> {
    let spelt = line(&parse(">", text)?)
        .and_then(|line| change(loader, &line))
        .ok_or("A test cannot have this kind of effect.")?;
    loader.outside_effect(&spelt.to_string()).map_err(sentence)
}

fn change(loader: &Loader, line: &Line<'_>) -> Option<serde_json::Value> {
    let (BodyLine::Effect(effect), subject) = (line.in_body(), name(line.subject()?)) else {
        return None;
    };
    Some(match effect {
        ast::Effect::Move(it) => {
            json!({ "move": subject, "to": place(loader.model(), it.place()?) })
        }
        ast::Effect::Destroy(_) => json!({ "destroy": subject }),
        ast::Effect::Reveal(_) => json!({ "reveal": path(line)? }),
        ast::Effect::Write(it) if is_about_container(line) => {
            json!({ "move": subject, "to": place(loader.model(), it.place()?) })
        }
        ast::Effect::Write(it) => match (path(line)?, it.operator()?.0, value(it.value()?)) {
            (path, WriteOp::Set, value) => {
                json!({ "set": path, "to": loader.outside_value(&path, &value) })
            }
            (path, op, value) => {
                json!({ "set": path, "to": format!("{path} {} {value}", op.spelling()) })
            }
        },
    })
}
