//! One piece's share of the JSON, already written, so that a rebuild only copies the other pieces'.

use urd_db::{Db, Piece, Schema, WorldId};
use urd_link::{LocatedBlock, linked_piece};
use urd_model::{BlockKind, PieceSource};

use crate::{declarations, full, json::JsonWriter, logic::Logic, v1};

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
pub struct Fragments([Items; Group::ALL.len()]);

struct Items {
    json: JsonWriter,
    ends: Vec<usize>,
}

impl Fragments {
    pub(crate) fn item(&self, group: Group, index: usize) -> &[u8] {
        let Items { json, ends } = &self.0[group as usize];
        &json.bytes[index.checked_sub(1).map_or(0, |previous| ends[previous])..ends[index]]
    }

    fn json(&mut self, group: Group) -> &mut JsonWriter {
        &mut self.0[group as usize].json
    }

    fn end_item(&mut self, group: Group) {
        let items = &mut self.0[group as usize];
        items.ends.push(items.json.bytes.len());
    }

    fn declaration(&mut self, group: Group, name: &str, members: impl FnOnce(&mut JsonWriter)) {
        self.json(group).key(name).object(members);
        self.end_item(group);
    }

    fn block(&mut self, block: &LocatedBlock<'_>, schema: Schema) {
        let is_full = schema == Schema::Full;
        let choices = if is_full { Vec::new() } else { v1::choices(block) };
        choices.iter().for_each(|choice| choice.as_actions(self.json(Group::Actions), block));
        let (group, id) = match block.kind {
            BlockKind::Location => (Group::Locations, block.owner_id()),
            BlockKind::Sequence => (Group::Sequences, block.owner_id()),
            BlockKind::Section => (Group::Dialogue, block.owner_id()),
            _ => return,
        };
        self.json(group).key(&id).object(|json| match (group, is_full) {
            (Group::Locations, true) => full::location(json, block),
            (Group::Locations, false) => v1::location(json, block),
            (Group::Sequences, true) => full::sequence(json, block),
            (Group::Sequences, false) => v1::sequence(json, block),
            (_, true) => full::section(json, block),
            (_, false) => v1::section(json, block, &choices),
        });
    }
}

/// Means something only if the world has no errors.
#[salsa::tracked(no_eq)]
pub fn emit_piece(db: &dyn Db, world: WorldId, piece: Piece, schema: Schema) -> Fragments {
    let mut out =
        Fragments(Group::ALL.map(|_| Items { json: JsonWriter::inside(2), ends: Vec::new() }));
    // With room for most of what they get, the two long ones are not copied again and again.
    for group in [Group::Actions, Group::Dialogue] {
        out.json(group).bytes.reserve(3 * piece.text(db).len());
    }
    for block in linked_piece(db, world, piece).located(PieceSource::alone(db, piece)) {
        let logic = Logic { block: &block, schema };
        for def in block.type_defs() {
            out.declaration(Group::Types, &def.name.text, |json| {
                declarations::type_(json, def, schema)
            });
        }
        for def in block.entity_defs() {
            out.declaration(Group::Entities, &def.name.text, |json| {
                declarations::entity(json, logic, def)
            });
        }
        for rule in block.rules.iter().filter(|rule| !rule.name.text.is_empty()) {
            out.declaration(Group::Rules, &rule.name.text, |json| {
                declarations::rule(json, logic, rule)
            });
        }
        out.block(&block, schema);
        for group in [Group::Locations, Group::Actions, Group::Sequences, Group::Dialogue] {
            out.end_item(group);
        }
    }
    // To shrink in place would keep the room.
    out.0.iter_mut().for_each(|items| items.json.bytes = items.json.bytes.as_slice().to_vec());
    out
}
