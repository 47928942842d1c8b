//! Conditions, effects and values, which both schemas write alike.

use std::borrow::Cow;

use serde::Serialize;
use smol_str::SmolStr;
use urd_db::Schema;
use urd_sema::{
    LinkedBlock, Target,
    ast::{
        self, Access, Change, ConditionId, EffectId, Operand, Place, RefId, Test, ValueKind,
        WriteOp,
    },
    types::{Number, PropertyType},
};

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Value<'a> {
    Null(()),
    Bool(bool),
    Integer(i64),
    Decimal(f64),
    Text(&'a str),
    Computed(String),
    List(Vec<Value<'a>>),
}

impl From<Number> for Value<'_> {
    fn from(number: Number) -> Self {
        match number {
            Number::Integer(number) => Self::Integer(number),
            Number::Decimal(number) => Self::Decimal(number),
        }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Effect<'a> {
    Set { set: String, to: Value<'a> },
    Move { r#move: Cow<'a, str>, to: Value<'a> },
    Reveal { reveal: String },
    Destroy { destroy: Cow<'a, str> },
}

/// Typed by its property, or else by how it looks.
pub(crate) fn value<'a>(ty: Option<&'a PropertyType>, value: &'a ast::Value) -> Value<'a> {
    match (ty.and_then(|ty| ty.variant(&value.text)), &value.kind) {
        (Some(variant), _) => Value::Text(variant),
        (_, ValueKind::Bool(value)) => Value::Bool(*value),
        (_, ValueKind::Number(number)) => (*number).into(),
        (_, ValueKind::Bare | ValueKind::Quoted | ValueKind::Entity(_)) => Value::Text(&value.text),
        (_, ValueKind::List(items)) => Value::List(
            items
                .iter()
                .map(|item| self::value(ty.and_then(PropertyType::element), item))
                .collect(),
        ),
    }
}

/// A value as a condition string has it.
pub fn spell_value(ty: Option<&PropertyType>, value: &ast::Value) -> SmolStr {
    match (ty.and_then(|ty| ty.variant(&value.text)), &value.kind) {
        (Some(variant), _) => variant.clone(),
        (_, ValueKind::Quoted) => smol_str::format_smolstr!(
            "\"{}\"",
            value.text.replace('\\', "\\\\").replace('"', "\\\"")
        ),
        (_, ValueKind::List(items)) => {
            let items: Vec<_> = items
                .iter()
                .map(|item| spell_value(ty.and_then(PropertyType::element), item))
                .collect();
            smol_str::format_smolstr!("[{}]", items.join(", "))
        }
        _ => value.text.clone(),
    }
}

pub(crate) fn operand<'a>(
    block: &LinkedBlock<'a>,
    schema: Schema,
    access: Access,
    operand: &'a Operand,
) -> Value<'a> {
    match operand {
        &Operand::Value(ast::Value { kind: ValueKind::Entity(id), .. }) => {
            Value::Computed(name(block, schema, id).into())
        }
        Operand::Value(it) => value(type_of(block, access), it),
        Operand::Place(it) => Value::Computed(place(block, schema, *it).into()),
    }
}

fn type_of<'a>(block: &LinkedBlock<'a>, access: Access) -> Option<&'a PropertyType> {
    block.properties(access.property?).next().map(|(_, property)| &property.ty)
}

fn place<'a>(block: &LinkedBlock<'a>, schema: Schema, place: Place) -> Cow<'a, str> {
    match place {
        Place::Here => "player.container".into(),
        Place::Named(id) => name(block, schema, id),
    }
}

/// A subject or a place, with its mark if it needs one and the schema has marks.
fn name<'a>(block: &LinkedBlock<'a>, schema: Schema, id: RefId) -> Cow<'a, str> {
    let name = match block.target(id) {
        Target::Location => block[id].location_id().to_string().into(),
        _ => Cow::from(block.name(id).as_str()),
    };
    match schema {
        Schema::Full => block.mark(id).map_or(name.clone(), |mark| format!("{mark}{name}").into()),
        _ => name,
    }
}

/// `subject.property`, with room for `more` bytes.
fn path(block: &LinkedBlock<'_>, schema: Schema, access: Access, more: usize) -> String {
    let subject = name(block, schema, access.subject);
    let property = access.property.map_or("container", |it| block.name(it));
    let mut path = String::with_capacity(subject.len() + 1 + property.len() + more);
    path.push_str(&subject);
    path.push('.');
    path + property
}

/// `subject.property OP operand`
fn expression(
    block: &LinkedBlock<'_>,
    schema: Schema,
    access: Access,
    op: &str,
    operand: &Operand,
) -> String {
    let operand = match operand {
        &Operand::Value(ast::Value { kind: ValueKind::Entity(id), .. }) => {
            name(block, schema, id).into()
        }
        Operand::Value(value) => spell_value(type_of(block, access), value),
        Operand::Place(it) => place(block, schema, *it).into(),
    };
    let mut text = path(block, schema, access, op.len() + 2 + operand.len());
    text.push(' ');
    text.push_str(op);
    text.push(' ');
    text + &operand
}

pub(crate) fn condition(block: &LinkedBlock<'_>, schema: Schema, id: ConditionId) -> String {
    match &block[id].test {
        Test::Compare { access, op, operand, .. } => {
            expression(block, schema, *access, op.spelling(), operand)
        }
        Test::Exhausted(section) => block.section_id(block.name(*section)) + ".exhausted",
    }
}

pub(crate) fn conditions(
    block: &LinkedBlock<'_>,
    schema: Schema,
    ids: &[ConditionId],
) -> Vec<String> {
    ids.iter().map(|&id| condition(block, schema, id)).collect()
}

pub(crate) fn effect<'a>(block: &LinkedBlock<'a>, schema: Schema, id: EffectId) -> Effect<'a> {
    match &block.block[id].change {
        Change::Write { access, op, operand: it, .. } => Effect::Set {
            set: path(block, schema, *access, 0),
            to: match op {
                WriteOp::Set => operand(block, schema, *access, it),
                WriteOp::Add | WriteOp::Sub => {
                    Value::Computed(expression(block, schema, *access, op.spelling(), it))
                }
            },
        },
        Change::Move { thing, to } => Effect::Move {
            r#move: name(block, schema, *thing),
            to: Value::Computed(place(block, schema, *to).into()),
        },
        Change::Reveal(access) => Effect::Reveal { reveal: path(block, schema, *access, 0) },
        Change::Destroy(thing) => Effect::Destroy { destroy: name(block, schema, *thing) },
    }
}

pub(crate) fn effects<'a>(
    block: &LinkedBlock<'a>,
    schema: Schema,
    ids: &[EffectId],
) -> Vec<Effect<'a>> {
    ids.iter().map(|&id| effect(block, schema, id)).collect()
}

/// A choice's `target` and `target_type`.
pub(crate) fn choice_target<'a>(
    block: &LinkedBlock<'a>,
    choice: &ast::Choice,
) -> (Option<&'a str>, Option<&'a str>) {
    match choice.target.map(|id| (block.target(id), block.name(id).as_str())) {
        Some((Target::Entity(_), name)) => (Some(name), None),
        Some((Target::Type(_), name)) => (None, Some(name)),
        _ => (None, None),
    }
}
