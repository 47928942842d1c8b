//! Types, entities, rules and a location's furniture: what the two schemas all but share.

use rustc_hash::FxHashSet;
use serde::Serialize;
use urd_db::Schema;
use urd_sema::{
    LinkedBlock,
    ast::{self, EntityDef, Operand, TypeDef},
    types::PropertyType,
    v1::holds_override,
};

use crate::{
    logic::{self, Effect, Value},
    pretty::Members,
};

#[derive(Serialize)]
pub(crate) struct Type<'a> {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    traits: Vec<&'static str>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    properties: Members<'a, Property<'a>>,
}

#[derive(Serialize)]
struct Property<'a> {
    r#type: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    default: Option<Value<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    visibility: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    values: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min: Option<Value<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<Value<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ref_type: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    element: Option<Box<Property<'a>>>,
}

pub(crate) fn type_(def: &TypeDef, schema: Schema) -> Type<'_> {
    let properties = def.ty.properties.iter().zip(&def.properties).map(|((name, it), declared)| {
        let default = declared.default.as_ref().map(|default| logic::value(Some(&it.ty), default));
        (
            name.as_str(),
            Property { default, visibility: it.visibility.name(), ..property(&it.ty, schema) },
        )
    });
    Type {
        traits: def.ty.traits.iter().map(|it| it.name()).collect(),
        properties: properties.collect(),
    }
}

fn property(ty: &PropertyType, schema: Schema) -> Property<'_> {
    Property {
        r#type: ty.name(),
        default: None,
        visibility: None,
        values: ty.variants().map(|variant| variant.as_str()).collect(),
        min: ty.bounds().map(|bounds| bounds.min.into()),
        max: ty.bounds().map(|bounds| bounds.max.into()),
        ref_type: if let PropertyType::Ref(target) = ty { target.as_deref() } else { None },
        element: ty
            .element()
            .filter(|_| schema == Schema::Full)
            .map(|element| Box::new(property(element, schema))),
    }
}

#[derive(Serialize)]
pub(crate) struct Entity<'a> {
    r#type: &'a str,
    #[serde(skip_serializing_if = "Members::is_empty")]
    properties: Members<'a, Value<'a>>,
}

pub(crate) fn entity<'a>(
    front: &LinkedBlock<'a>,
    def: &'a EntityDef,
    schema: Schema,
) -> Entity<'a> {
    let overrides = def.overrides.iter().filter(|it| schema == Schema::Full || holds_override(it));
    let overrides = overrides.filter_map(|it| {
        let name = it.access.property.map_or("container", |property| front.name(property));
        let declared = it.access.property.and_then(|id| front.properties(id).next());
        let value = match (&it.operand, declared) {
            // Left out, a ref is unset already, unless its type has a default.
            (Operand::Value(value), Some((_, it)))
                if value.is_null() && matches!(it.ty, PropertyType::Ref(_)) =>
            {
                it.has_default.then_some(Value::Null(()))?
            }
            _ => logic::operand(front, schema, it.access, &it.operand),
        };
        Some((name, value))
    });
    Entity { r#type: &def.type_name, properties: overrides.collect() }
}

#[derive(Serialize)]
pub(crate) struct Rule<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    actor: Option<&'a str>,
    trigger: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conditions: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    select: Option<Select<'a>>,
    effects: Vec<Effect<'a>>,
}

#[derive(Serialize)]
struct Select<'a> {
    from: Vec<&'a str>,
    r#as: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    r#where: Vec<String>,
}

pub(crate) fn rule<'a>(block: &LinkedBlock<'a>, schema: Schema, rule: &'a ast::Rule) -> Rule<'a> {
    Rule {
        actor: rule.actor.map(|actor| block.name(actor).as_str()),
        trigger: block.trigger(rule),
        conditions: logic::conditions(block, schema, &rule.conditions),
        select: rule.select.as_ref().map(|select| Select {
            from: select.from.iter().map(|&entity| block.name(entity).as_str()).collect(),
            r#as: &select.variable.text,
            r#where: logic::conditions(block, schema, &select.filters),
        }),
        effects: logic::effects(block, schema, &rule.effects),
    }
}

/// Each entity that starts in the location, once.
pub(crate) fn contents<'a>(location: &LinkedBlock<'a>) -> Vec<&'a str> {
    let lists = location.file.ast.blocks_under(location.id).flat_map(|block| {
        block
            .contents
            .iter()
            .flat_map(|list| &list.entities)
            .map(|&entity| block[entity].name.as_str())
    });
    let mut seen = FxHashSet::default();
    lists.filter(|&name| seen.insert(name)).collect()
}

/// The location's exits, wherever they stand. `write` gets each with its block and destination.
pub(crate) fn exits<'a, V>(
    location: &LinkedBlock<'a>,
    write: impl Fn(&LinkedBlock<'a>, &'a ast::Exit, &'a str) -> V,
) -> Members<'a, V> {
    let mut exits = Vec::new();
    for block in location.file.ast.blocks_under(location.id).filter(|block| !block.exits.is_empty())
    {
        let linked = location.file.block(block.id);
        exits.extend(block.exits.iter().map(|exit| {
            (exit.name.text.as_str(), write(&linked, exit, destination(&linked, exit)))
        }));
    }
    Members(exits)
}

pub(crate) fn destination<'a>(block: &LinkedBlock<'a>, exit: &ast::Exit) -> &'a str {
    exit.destination.map_or("", |destination| block.name(destination))
}
