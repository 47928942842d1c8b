//! A compiled world as `urd diff` looks at it: in the full schema, and with what a snapshot takes from v1.

use urd_db::{Db, Schema, WorldId};
use urd_lines::Edition;
use urd_link::{linked_block, output_order, symbol_table};
use urd_model::{BlockKind, Namespace};
use urd_schema::full::{Entity, FullWorld, Members, Version};

use crate::{declarations, full_world::full_world, logic::LinkedNames, v1, worded::WordedBlock};

#[derive(Debug, Default)]
pub struct TypedWorld {
    pub full: FullWorld,
    /// The entities as the v1 schema has them.
    pub v1_entities: Members<Entity>,
    /// The `description` that each of [`FullWorld::locations`] has in the v1 schema.
    pub v1_descriptions: Vec<Option<String>>,
}

/// The world must have no errors.
pub fn typed_world(db: &dyn Db, world: WorldId) -> TypedWorld {
    let mut typed =
        TypedWorld { full: full_world(db, world, Edition::Plain), ..TypedWorld::default() };
    // A snapshot has a digest of the header. The version follows from the rest, so it must be no part of that.
    typed.full.world = declarations::header(db, world, Schema::Full, Version::First);
    for definition in symbol_table(db, world, Namespace::Entity).iter() {
        let block = &linked_block(db, world, definition.site.block);
        let names =
            LinkedNames { block, schema: Schema::V1, edition: Edition::Plain, is_for_menu: false };
        let def = &block.entity_defs()[definition.site.ordinal as usize];
        typed.v1_entities.push(definition.id().clone(), declarations::entity(names, def));
    }
    for id in output_order(db, world) {
        let block = linked_block(db, world, id);
        if block.kind == BlockKind::Location {
            let block = WordedBlock::new(block.with_text(), Edition::Plain);
            typed.v1_descriptions.push(v1::description(&block));
        }
    }
    typed
}
