//! One file's share of the JSON, already written, so that a rebuild only copies the other files'.

use std::ops::Range;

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

#[derive(Debug, Default)]
pub struct Fragments([Fragment; Group::ALL.len()]);

/// Members of one group, each with a comma before it. They are cut into *items*: one for each
/// declaration in types, entities and rules, and one for each block in the other groups.
#[derive(Debug, Default)]
pub(crate) struct Fragment {
    pub(crate) json: Vec<u8>,
    ends: Vec<usize>,
}

impl Fragment {
    pub(crate) fn item(&self, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]
    }

    fn end_item(&mut self) {
        self.ends.push(self.json.len());
    }
}

impl Fragments {
    pub(crate) fn of(&self, group: Group) -> &Fragment {
        &self.0[group as usize]
    }

    fn add(&mut self, group: Group, key: &str, value: &impl Serialize) {
        pretty::member(&mut self.0[group as usize].json, 2, key, value);
    }

    fn add_item(&mut self, group: Group, key: &str, value: &impl Serialize) {
        self.add(group, key, value);
        self.0[group as usize].end_item();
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
    let (front, mut out) = (linked.block(BlockId::FRONTMATTER), Fragments::default());
    for def in &linked.ast.front.types {
        out.add_item(Group::Types, &def.name.text, &declarations::type_(def, schema));
    }
    for def in &linked.ast.front.entities {
        out.add_item(Group::Entities, &def.name.text, &declarations::entity(&front, def, schema));
    }
    for block in linked.blocks() {
        for rule in block.block.rules.iter().filter(|rule| !rule.name.text.is_empty()) {
            out.add_item(Group::Rules, &rule.name.text, &declarations::rule(&block, rule));
        }
        match schema {
            Schema::Full => out.full(&block),
            _ => out.v1(&block),
        }
        for group in [Group::Locations, Group::Actions, Group::Sequences, Group::Dialogue] {
            out.0[group as usize].end_item();
        }
    }
    out.0.iter_mut().for_each(|fragment| fragment.json.shrink_to_fit());
    out
}
