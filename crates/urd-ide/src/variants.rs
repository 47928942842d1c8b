//! The values of enums. They are no symbols of a world, but can be found and renamed like one.

use smol_str::{SmolStr, format_smolstr};
use urd_check::facts::TypeProperty;
use urd_db::FileRange;
use urd_link::{LinkedFile, LocatedBlock};
use urd_model::{Loc, PropertyType, Receiver, Value};

use crate::Document;

/// A place that names a value of an enum.
pub(crate) struct Variant<'db> {
    /// The properties whose value this is. There is one, unless the subject is a select variable, which may
    /// have several types.
    pub(crate) properties: Vec<TypeProperty>,
    pub(crate) ty: &'db PropertyType,
    pub(crate) name: &'db SmolStr,
    pub(crate) place: FileRange,
    pub(crate) is_declaration: bool,
}

impl<'db> Document<'db> {
    pub(crate) fn variant_at(&self, offset: usize) -> Option<Variant<'db>> {
        let offset = self.offset(offset)?;
        variants_in(self.block_at(offset)?)
            .into_iter()
            .find(|variant| variant.place.range.contains_inclusive(offset))
    }

    /// The places of an enum's value, in link order and then in source order.
    pub(crate) fn variant_places(
        &self,
        of: &Variant<'_>,
        files: impl Iterator<Item = LinkedFile<'db>>,
    ) -> Vec<Variant<'db>> {
        let all = files.flat_map(|file| file.blocks()).flat_map(variants_in);
        all.filter(|variant| variant.is_same_value(of)).collect()
    }
}

impl Variant<'_> {
    pub(crate) fn is_same_value(&self, other: &Variant<'_>) -> bool {
        self.name == other.name && self.properties.iter().any(|key| other.properties.contains(key))
    }
}

/// Finds every place in a block that names a value of an enum: in declarations, in conditions, effects and spans,
/// and in the arguments of cues.
pub(crate) fn variants_in(block: LocatedBlock<'_>) -> Vec<Variant<'_>> {
    let mut found = Vec::new();
    let file = block.piece.file();
    let place = |loc: Loc| FileRange { file, range: block.range(loc) };
    let key = |ty: &SmolStr, property: &SmolStr| TypeProperty {
        ty: ty.clone(),
        property: property.clone(),
    };
    let model = block.linked.block;
    // A cue's parameters are keyed like the properties of a type named `cue NAME`. No real type has a space in
    // its name, so the two cannot be confused.
    let of_cue = |cue: &SmolStr| format_smolstr!("cue {cue}");
    let types =
        model.type_defs().iter().chain(model.variable_defs()).map(|def| (def.ty.name.clone(), def));
    for (owner, def) in
        types.chain(model.cue_defs().iter().map(|def| (of_cue(&def.name.text), def)))
    {
        for (property, declared) in def.ty.properties.values().zip(&def.properties) {
            let ty = innermost(&property.ty);
            let properties = vec![key(&owner, &declared.name.text)];
            let listed = declared.variants.iter().map(|variant| (&variant.text, variant.loc, true));
            let defaults = declared
                .default
                .iter()
                .flat_map(|default| named_in(ty, default))
                .map(|(name, loc)| (name, loc, false));
            found.extend(listed.chain(defaults).map(|(name, loc, is_declaration)| Variant {
                properties: properties.clone(),
                ty,
                name,
                place: place(loc),
                is_declaration,
            }));
        }
    }
    for (id, value) in block.linked.block.literals() {
        let Some(ty) = block.properties(id).next().map(|(_, property)| innermost(&property.ty))
        else {
            continue;
        };
        found.extend(named_in(ty, value).into_iter().map(|(name, loc)| {
            let properties =
                block.types(id).iter().map(|owner| key(&owner.name, block.name(id))).collect();
            Variant { properties, ty, name, place: place(loc), is_declaration: false }
        }));
    }
    for (receiver, operand) in model.arguments() {
        if let Receiver::Parameter { cue, index } = receiver
            && let Some(((parameter, declared), value)) =
                block.parameter(cue, index).zip(operand.literal())
        {
            let ty = innermost(&declared.ty);
            let properties = vec![key(&of_cue(block.name(cue)), parameter)];
            found.extend(named_in(ty, value).into_iter().map(|(name, loc)| Variant {
                properties: properties.clone(),
                ty,
                name,
                place: place(loc),
                is_declaration: false,
            }));
        }
    }
    for def in model.cue_defs() {
        let Some(ty) = &def.ty.result else { continue };
        found.extend(def.answers.iter().map(|answer| Variant {
            properties: vec![key(&of_cue(&def.name.text), &ANSWER)],
            ty,
            name: &answer.text,
            place: place(answer.loc),
            is_declaration: true,
        }));
    }
    for (question, value) in model.compared_answers() {
        let Some(ty) = block.receiver_type(Receiver::Answer(question)) else { continue };
        found.extend(named_in(ty, value).into_iter().map(|(name, loc)| Variant {
            properties: vec![key(&of_cue(block.name(question)), &ANSWER)],
            ty,
            name,
            place: place(loc),
            is_declaration: false,
        }));
    }
    found.sort_by_key(|variant| variant.place.range.start());
    found
}

/// What stands for the answer to a question among its values. No value can have this name.
const ANSWER: SmolStr = SmolStr::new_static("its answer");

/// The type of the items of a list, or the type itself if it is no list.
fn innermost(ty: &PropertyType) -> &PropertyType {
    ty.element().map_or(ty, innermost)
}

/// The values of the enum `ty` that a literal names. A list may name several.
fn named_in<'db>(ty: &'db PropertyType, value: &Value) -> Vec<(&'db SmolStr, Loc)> {
    match value.items() {
        Some(items) => items.iter().flat_map(|item| named_in(ty, item)).collect(),
        None => ty.variant(&value.text).map(|name| (name, value.loc)).into_iter().collect(),
    }
}
