//! One file's share of the JSON, already written, so that a rebuild only copies the other files'.

use serde::Serialize;
use urd_db::{Db, Schema, SourceFile, World};
use urd_sema::{
    LinkedBlock,
    ast::{BlockId, BlockKind},
    linked_file,
};

use crate::{declarations, full, pretty, v1};

/// The objects at the top of the document, after `world`, in their order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Group {
    Types,
    Entities,
    Locations,
    Rules,
    Actions,
    Sequences,
    Dialogue,
}

impl Group {
    pub(crate) const ALL: [Self; 7] = [
        Self::Types,
        Self::Entities,
        Self::Locations,
        Self::Rules,
        Self::Actions,
        Self::Sequences,
        Self::Dialogue,
    ];

    pub(crate) fn key(self) -> &'static str {
        ["types", "entities", "locations", "rules", "actions", "sequences", "dialogue"]
            [self as usize]
    }
}

/// For each group, its *items*: one for each declaration in types, entities and rules, and one for
/// each block in the others. An item is any number of members, each with a comma before it.
#[derive(Debug, Default)]
pub struct Fragments([Vec<Box<[u8]>>; Group::ALL.len()]);

impl Fragments {
    pub(crate) fn item(&self, group: Group, index: usize) -> &[u8] {
        &self.0[group as usize][index]
    }
}

#[derive(Default)]
struct Emitter {
    done: Fragments,
    /// Each group's next item, as far as it is written.
    open: [Vec<u8>; Group::ALL.len()],
}

impl Emitter {
    fn add(&mut self, group: Group, key: &str, value: &impl Serialize) {
        pretty::member(&mut self.open[group as usize], 2, key, value);
    }

    fn end_item(&mut self, group: Group) {
        let item = &mut self.open[group as usize];
        self.done.0[group as usize].push(item.as_slice().into());
        item.clear();
    }

    fn add_item(&mut self, group: Group, key: &str, value: &impl Serialize) {
        self.add(group, key, value);
        self.end_item(group);
    }

    fn v1(&mut self, block: &LinkedBlock<'_>) {
        let choices = v1::choices(block);
        v1::actions(block, &choices, &mut |id, action| self.add(Group::Actions, id, action));
        match block.kind {
            BlockKind::Location => self.add(Group::Locations, &block.head.id, &v1::location(block)),
            BlockKind::Sequence => self.add(Group::Sequences, &block.head.id, &v1::sequence(block)),
            BlockKind::Section => {
                self.add(Group::Dialogue, &block.owner_id(), &v1::section(block, &choices))
            }
            _ => {}
        }
    }

    fn full(&mut self, block: &LinkedBlock<'_>) {
        match block.kind {
            BlockKind::Location => {
                self.add(Group::Locations, &block.head.id, &full::location(block))
            }
            BlockKind::Sequence => {
                self.add(Group::Sequences, &block.head.id, &full::sequence(block))
            }
            BlockKind::Section => {
                self.add(Group::Dialogue, &block.owner_id(), &full::section(block))
            }
            _ => {}
        }
    }
}

/// Means something only if the world has no errors.
#[salsa::tracked(no_eq)]
pub fn emit_file(db: &dyn Db, world: World, file: SourceFile, schema: Schema) -> Fragments {
    let linked = linked_file(db, world, file);
    let (front, mut out) = (linked.block(BlockId::FRONTMATTER), Emitter::default());
    for def in &linked.ast.front.types {
        out.add_item(Group::Types, &def.name.text, &declarations::type_(def, schema));
    }
    for def in &linked.ast.front.entities {
        out.add_item(Group::Entities, &def.name.text, &declarations::entity(&front, def, schema));
    }
    for block in linked.blocks() {
        for rule in block.block.rules.iter().filter(|rule| !rule.name.text.is_empty()) {
            out.add_item(Group::Rules, &rule.name.text, &declarations::rule(&block, schema, rule));
        }
        match schema {
            Schema::Full => out.full(&block),
            _ => out.v1(&block),
        }
        for group in [Group::Locations, Group::Actions, Group::Sequences, Group::Dialogue] {
            out.end_item(group);
        }
    }
    out.done
}
