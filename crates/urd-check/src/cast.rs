//! What entities are called.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Db, Piece, WorldId};
use urd_link::{LinkedBlock, linked_files, linked_piece, symbol_table};
use urd_model::{
    Access, Change, Effect, EntityDef, Namespace, PropertyType, Trait, Value, ValueKind,
    front_pieces, speaker_key,
};
use urd_schema::{NAME, WriteOp, readable};

fn is_name(block: &LinkedBlock<'_>, access: Access) -> bool {
    !access.is_variable() && access.property.is_some_and(|property| block.name(property) == NAME)
}

/// The text that a player reads if a `name` property of this type has this value.
fn as_name(ty: Option<&PropertyType>, value: &Value) -> Option<SmolStr> {
    let is_text = matches!(value.kind, ValueKind::Bare | ValueKind::Quoted);
    let text = match ty {
        None | Some(PropertyType::String) => is_text.then_some(&value.text),
        Some(ty) => ty.variant(&value.text),
    };
    text.filter(|text| !text.is_empty()).cloned()
}

/// The text that an effect gives to a `name`, if it does that.
pub fn given_name(block: &LinkedBlock<'_>, effect: &Effect) -> Option<SmolStr> {
    let Change::Write { access, op: WriteOp::Set, operand, .. } = &effect.change else {
        return None;
    };
    if !is_name(block, *access) {
        return None;
    }
    let ty = block.receiver_type(urd_model::Receiver::Property(*access));
    as_name(ty, operand.literal()?)
}

/// What an entity is called when the story starts. `block` declares it.
pub fn first_name(block: &LinkedBlock<'_>, entity: &EntityDef) -> String {
    let named = || {
        let declared = block.types(entity.ty?).first()?.properties.get(NAME)?;
        match entity.overrides.iter().find(|own| is_name(block, own.access)) {
            Some(own) => as_name(Some(&declared.ty), own.operand.literal()?),
            None if declared.has_default => {
                as_name(Some(&declared.ty), default_name(block, entity)?)
            }
            None => None,
        }
    };
    named().map_or_else(|| readable(&entity.name.text), Into::into)
}

fn default_name<'db>(block: &LinkedBlock<'db>, entity: &EntityDef) -> Option<&'db Value> {
    let types = symbol_table(block.piece.db, block.piece.world, Namespace::Type);
    let site = types.get(&entity.type_name)?.site;
    let properties = &block.other(site.block).block.type_defs()[site.ordinal as usize].properties;
    properties.iter().find(|property| property.name.text == NAME)?.default.as_ref()
}

/// The entities that a piece declares, each under the [keys](speaker_key) of its own name and of
/// what it is called. Things that are carried are left out: `Rope: 4 coins.` is a price list.
#[salsa::tracked(returns(deref))]
fn piece_speakers(db: &dyn Db, world: WorldId, piece: Piece) -> Vec<(SmolStr, SmolStr)> {
    let mut speakers = Vec::new();
    for block in linked_piece(db, world, piece).blocks() {
        for entity in block.live_entities() {
            let ty = entity.ty.and_then(|ty| block.types(ty).first());
            if ty.is_some_and(|ty| ty.traits.contains(&Trait::Portable)) {
                continue;
            }
            for name in [entity.name.text.as_str(), &first_name(&block, entity)] {
                speakers.push((speaker_key(name), entity.name.text.clone()));
            }
        }
    }
    speakers
}

/// The entity that each [key](speaker_key) stands for. Of two with one key, the first counts.
///
/// Only a piece with a line of prose like `Ann: Hello.` asks for this.
#[salsa::tracked]
pub(crate) fn speakers(db: &dyn Db, world: WorldId) -> FxHashMap<SmolStr, SmolStr> {
    let mut all = FxHashMap::default();
    for piece in linked_files(db, world).flat_map(|file| front_pieces(db, file)) {
        for (key, entity) in piece_speakers(db, world, piece) {
            all.entry(key.clone()).or_insert_with(|| entity.clone());
        }
    }
    all.entry("player".into()).or_insert("player".into());
    all
}
