//! Types, entities, rules, and a location's exits and contents: what the two schemas all but share.

use rustc_hash::FxHashSet;
use urd_check::v1::holds_override;
use urd_db::Schema;
use urd_link::LinkedBlock;
use urd_model::{EntityDef, Exit, Operand, Override, Property, PropertyType, Rule, TypeDef};

use crate::{
    json::JsonWriter,
    logic::{self, Logic},
};

pub(crate) fn type_(json: &mut JsonWriter, def: &TypeDef, schema: Schema) {
    json.list("traits", &def.ty.traits, |json, it| json.text(it.name()));
    json.map(
        "properties",
        def.ty.properties.iter().zip(&def.properties),
        |json, ((name, it), declared)| {
            json.key(name).object(|json| {
                json.field("type").text(it.ty.name());
                if let Some(default) = &declared.default {
                    logic::value(json.field("default"), Some(&it.ty), default);
                }
                json.optional("visibility", it.visibility.name());
                constraints(json, &it.ty, schema);
            });
        },
    );
}

fn constraints(json: &mut JsonWriter, ty: &PropertyType, schema: Schema) {
    json.list("values", ty.variants(), |json, it| json.text(it));
    if let Some(bounds) = ty.bounds() {
        logic::number(json.field("min"), bounds.min);
        logic::number(json.field("max"), bounds.max);
    }
    if let PropertyType::Ref(target) = ty {
        json.optional("ref_type", target.as_ref());
    }
    if let Some(element) = ty.element().filter(|_| schema == Schema::Full) {
        json.field("element").object(|json| {
            json.field("type").text(element.name());
            constraints(json, element, schema);
        });
    }
}

pub(crate) fn entity(json: &mut JsonWriter, logic: Logic<'_, '_>, def: &EntityDef) {
    // The ref that an override sets to `null`.
    let unset = |it: &Override| {
        let (_, property) = logic.block.properties(it.access.property?).next()?;
        let is_null = matches!(&it.operand, Operand::Value(value) if value.is_null());
        Some(property).filter(|property| is_null && matches!(property.ty, PropertyType::Ref(_)))
    };
    let overrides =
        def.overrides.iter().filter(|it| logic.schema == Schema::Full || holds_override(it));
    // Left out, a ref is unset already, unless its type has a default.
    let overrides =
        overrides.filter(|it| unset(it).is_none_or(|property: &Property| property.has_default));
    json.field("type").text(&def.type_name);
    json.map("properties", overrides, |json, it| {
        json.key(it.access.property.map_or("container", |property| logic.block.name(property)));
        match unset(it) {
            Some(_) => json.scalar(()),
            None => logic.operand(json, it.access, &it.operand),
        }
    });
}

pub(crate) fn rule(json: &mut JsonWriter, logic: Logic<'_, '_>, rule: &Rule) {
    json.optional("actor", rule.actor.map(|actor| logic.block.name(actor)));
    json.field("trigger").text(&logic.block.trigger(rule));
    json.list("conditions", &rule.conditions, |json, &id| logic.condition(json, id));
    if let Some(select) = &rule.select {
        json.field("select").object(|json| {
            json.field("from").array_of(&select.from, |json, &id| json.text(logic.block.name(id)));
            json.field("as").text(&select.variable.text);
            json.list("where", &select.filters, |json, &id| logic.condition(json, id));
        });
    }
    json.field("effects").array_of(&rule.effects, |json, &id| logic.effect(json, id));
}

/// `contains` and `exits`. `write` adds what an exit has beside its destination.
pub(crate) fn contents_and_exits<'db>(
    json: &mut JsonWriter,
    location: &LinkedBlock<'db>,
    write: impl Fn(&mut JsonWriter, &LinkedBlock<'db>, &'db Exit),
) {
    let mut seen = FxHashSet::default();
    let listed = location.ast().blocks_under(location.id()).flat_map(|block| &block.own.listed);
    json.list("contains", listed.filter(|&name| seen.insert(name)), |json, name| json.text(name));
    json.map("exits", exits(location), |json, (block, exit)| {
        json.key(&exit.name.text).object(|json| {
            json.field("to").text(destination(&block, exit));
            write(json, &block, exit);
        });
    });
}

/// The location's exits, each with the block that it stands in.
pub(crate) fn exits<'db>(
    location: &LinkedBlock<'db>,
) -> impl Iterator<Item = (LinkedBlock<'db>, &'db Exit)> {
    let blocks =
        location.ast().blocks_under(location.id()).filter(|block| !block.own.exits.is_empty());
    blocks
        .map(|block| location.other(block.own.id))
        .flat_map(|block| block.block.exits.iter().map(move |exit| (block, exit)))
}

pub(crate) fn destination<'db>(block: &LinkedBlock<'db>, exit: &Exit) -> &'db str {
    exit.destination.map_or("", |destination| block.name(destination))
}

/// The `blocked_message` and `effects` of an exit.
pub(crate) fn exit_outcomes(json: &mut JsonWriter, logic: Logic<'_, '_>, exit: &Exit) {
    json.optional(
        "blocked_message",
        exit.blocked.as_ref().map(|line| logic.block.with_text().source.words(line)),
    );
    logic.effects(json, "effects", &exit.effects);
}
