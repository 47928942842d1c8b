//! A compiled world as data, for tools that look at it and have no use for its text.

use smol_str::SmolStr;
use urd_db::{Db, Schema, WorldId};
use urd_lines::Edition;
use urd_link::{Definition, LinkedBlock, linked_block, output_order, symbol_table};
use urd_model::{BlockKind, Namespace};
use urd_schema::full::{Entity, FullWorld, Members, Version};

use crate::{declarations, full, logic::LinkedNames, v1, worded::WordedBlock};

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
    let mut out = TypedWorld::default();
    // The version follows from the rest, and a diff has no use for it.
    out.full.world = declarations::header(db, world, Schema::Full, Version::First);
    for namespace in
        [Namespace::Type, Namespace::Entity, Namespace::Variable, Namespace::Cue, Namespace::Rule]
    {
        for definition in symbol_table(db, world, namespace).iter() {
            out.add_declaration(&linked_block(db, world, definition.site.block), definition);
        }
    }
    for id in output_order(db, world) {
        let block = WordedBlock::new(linked_block(db, world, id).with_text(), Edition::Plain);
        let id = SmolStr::from(block.owner_id());
        match block.kind {
            BlockKind::Location => {
                out.full.locations.push(id, full::location(&block));
                out.v1_descriptions.push(v1::description(&block));
            }
            BlockKind::Sequence => out.full.sequences.push(id, full::sequence(&block)),
            BlockKind::Section => out.full.dialogue.push(id, full::section(&block)),
            BlockKind::Frontmatter | BlockKind::Preamble | BlockKind::Phase => {}
        }
    }
    out
}

impl TypedWorld {
    fn add_declaration(&mut self, block: &LinkedBlock<'_>, definition: Definition<'_>) {
        let id = definition.id().clone();
        let ordinal = definition.site.ordinal as usize;
        let names =
            |schema| LinkedNames { block, schema, edition: Edition::Plain, is_for_menu: false };
        if let Some(rule) = definition.as_rule() {
            self.full.rules.push(id, declarations::rule(names(Schema::Full), &block[rule]));
        } else if definition.site.namespace == Namespace::Variable {
            self.full.variables.push(id, declarations::variable(&block.variable_defs()[ordinal]));
        } else if definition.site.namespace == Namespace::Cue {
            self.full
                .cues
                .push(id, declarations::type_or_cue(&block.cue_defs()[ordinal], Schema::Full));
        } else if definition.as_type().is_some() {
            self.full
                .types
                .push(id, declarations::type_or_cue(&block.type_defs()[ordinal], Schema::Full));
        } else {
            let def = &block.entity_defs()[ordinal];
            self.full.entities.push(id.clone(), declarations::entity(names(Schema::Full), def));
            self.v1_entities.push(id, declarations::entity(names(Schema::V1), def));
        }
    }
}
