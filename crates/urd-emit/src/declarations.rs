//! Converts what is nearly the same in both schemas: the header, types, entities, variables, rules, and a location's exits and
//! contents.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_check::{Start, stated_start, v1::holds_override};
use urd_db::{Db, Schema, WorldId};
use urd_link::{LinkedBlock, world_info};
use urd_model::{
    EffectId, EntityDef, Exit, Gate, Override, PropertyType, Receiver, Rule, Trait, TypeDef,
};
use urd_schema::{
    Value, ValueType,
    full::{self, Members, Version},
};

use crate::logic::{LinkedNames, Spelt, assigned, property_name, spell_effect, spell_gate, value};

/// Makes the `world` member. `version` is the version of the full schema that the rest of the world needs.
pub(crate) fn header(
    db: &dyn Db,
    world: WorldId,
    schema: Schema,
    version: Version,
) -> full::Header {
    let info = world_info(db, world);
    let (start, start_section) = match stated_start(db, world) {
        Some(Start::Location(location)) => (Some(location.clone()), None),
        Some(Start::Section(section)) if schema == Schema::Full => (None, Some(section.clone())),
        Some(Start::Section(_)) | None => (info.start.clone(), None),
    };
    let version = if start_section.is_some() { Version::Third } else { version };
    full::Header {
        name: info.name.clone(),
        urd: if schema == Schema::Full {
            version.max(Version::second_if(info.is_hosted)).name()
        } else {
            "1"
        }
        .into(),
        version: info.version.clone(),
        description: info.description.clone(),
        author: info.author.clone(),
        start,
        start_section,
        entry: info.entry.clone(),
        seed: info.seed.map(Into::into),
        hosted: info.is_hosted && schema == Schema::Full,
    }
}

/// Converts the declaration of a type or a cue.
pub(crate) fn type_or_cue(def: &TypeDef, schema: Schema) -> full::Type {
    let mut properties = Members::default();
    for ((name, property), declared) in def.ty.properties.iter().zip(&def.properties) {
        let default = declared.default.as_ref().map(|default| value(Some(&property.ty), default));
        let visibility = property.visibility.name().map(SmolStr::new_static);
        properties.push(
            name.clone(),
            full::Property { default, visibility, ..constraints(&property.ty, schema) },
        );
    }
    let traits = def
        .ty
        .traits
        .iter()
        .filter(|&&own_trait| own_trait != Trait::Hosted || schema == Schema::Full);
    full::Type {
        traits: traits.map(|own_trait| own_trait.name().into()).collect(),
        properties,
        result: def.ty.result.as_ref().map(|result| constraints(result, schema)),
    }
}

pub(crate) fn variable(def: &TypeDef) -> full::Property {
    let (_, property) = type_or_cue(def, Schema::Full).properties.0.pop().unwrap_or_default();
    full::Property { hosted: def.ty.is_hosted(), joins: def.ty.joins_lines, ..property }
}

fn constraints(ty: &PropertyType, schema: Schema) -> full::Property {
    let element = ty.element().filter(|_| schema == Schema::Full);
    full::Property {
        // Only a type with an error has no value type, and a world with an error is never written.
        r#type: ty.value_type().unwrap_or(ValueType::String),
        default: None,
        visibility: None,
        values: ty.variants().cloned().collect(),
        min: ty.bounds().map(|bounds| bounds.min.to_value()),
        max: ty.bounds().map(|bounds| bounds.max.to_value()),
        ref_type: if let PropertyType::Ref(target) = ty { target.clone() } else { None },
        element: element.map(|element| Box::new(constraints(element, schema))),
        hosted: false,
        joins: false,
    }
}

pub(crate) fn entity(names: LinkedNames<'_, '_>, def: &EntityDef) -> full::Entity {
    let mut properties = Members::default();
    for given in &def.overrides {
        if let Some(value) = own_value(names, given) {
            properties.push(property_name(names.block, given.access), value);
        }
    }
    full::Entity { r#type: def.type_name.clone(), properties, shown: full::Shown::default() }
}

/// The value that an entity gives a property in place of the default. Returns `None` if it is left out of the
/// output.
fn own_value(names: LinkedNames<'_, '_>, given: &Override) -> Option<Value> {
    if names.schema == Schema::V1 && !holds_override(given) {
        return None;
    }
    if given.operand.literal().is_some_and(urd_model::Value::is_null)
        && let Some((_, property)) =
            given.access.property.and_then(|id| names.block.properties(id).next())
        && matches!(property.ty, PropertyType::Ref(_))
    {
        // A ref that is left out is unset anyway, unless its type has a default.
        return property.has_default.then_some(Value::Unset);
    }
    match assigned(&names, Receiver::Property(given.access), &given.operand) {
        Spelt::Fixed(value) => Some(value),
        Spelt::Computed(_) => None,
    }
}

/// Converts a rule for the full schema.
pub(crate) fn rule(names: LinkedNames<'_, '_>, rule: &Rule) -> full::Rule {
    let gate = |gate: &Gate| spell_gate(&names, gate);
    let select = rule.select.as_ref().map(|select| full::Select {
        from: select.from.iter().map(|&id| names.block.name(id).clone()).collect(),
        r#as: select.variable.text.clone(),
        r#where: gate(&select.filters),
    });
    full::Rule {
        actor: rule.actor.map(|actor| names.block.name(actor).clone()),
        trigger: names.block.trigger(rule).into(),
        conditions: gate(&rule.conditions),
        select,
        effects: effects(names, &rule.effects),
    }
}

pub(crate) fn effects(names: LinkedNames<'_, '_>, ids: &[EffectId]) -> Vec<full::Effect> {
    ids.iter().map(|&id| spell_effect(&names, &names.block[id].change)).collect()
}

/// The entities that a location lists, each once.
pub(crate) fn contents<'db>(location: &LinkedBlock<'db>) -> impl Iterator<Item = &'db SmolStr> {
    let mut seen = FxHashSet::default();
    let listed = location.ast().blocks_under(location.id()).flat_map(|block| &block.own.listed);
    listed.filter(move |&name| seen.insert(name))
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
