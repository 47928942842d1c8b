//! Writes one piece's share of the JSON and keeps it, so that a rebuild only has to copy the shares of the others.

use serde::Serialize;
use urd_db::{Db, Schema};
use urd_lines::Edition;
use urd_link::ResolvedPiece;
use urd_model::{BlockKind, PieceSource};
use urd_schema::full::Members;

use crate::{
    compact::push_compact,
    declarations,
    full_piece::{Body, FullPiece, Needs},
    json::JsonWriter,
    logic::LinkedNames,
    v1::{self, FlatChoice},
    worded::WordedBlock,
};

/// Which JSON of a world is wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Form {
    pub schema: Schema,
    pub edition: Edition,
    pub layout: Layout,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Layout {
    Indented,
    Compact,
}

/// The objects at the top of the document, after `world`, in their order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Group {
    Types,
    Entities,
    Variables,
    Cues,
    Locations,
    Rules,
    Actions,
    Sequences,
    Dialogue,
}

impl Group {
    pub(crate) const ALL: [Self; 9] = [
        Self::Types,
        Self::Entities,
        Self::Variables,
        Self::Cues,
        Self::Locations,
        Self::Rules,
        Self::Actions,
        Self::Sequences,
        Self::Dialogue,
    ];

    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Types => "types",
            Self::Entities => "entities",
            Self::Variables => "variables",
            Self::Cues => "cues",
            Self::Locations => "locations",
            Self::Rules => "rules",
            Self::Actions => "actions",
            Self::Sequences => "sequences",
            Self::Dialogue => "dialogue",
        }
    }
}

/// The JSON of one piece, as a list of *items* for each group. In types, entities, variables, cues and rules there is an item for
/// each declaration, and in the others one for each block. An item is any number of members, each with a comma before
/// it.
pub struct Fragments {
    groups: [Items; Group::ALL.len()],
    /// The v1 schema has no use for this.
    pub(crate) needs: Needs,
}

struct Items {
    json: JsonWriter,
    /// The offset in `json` at which each item ends.
    ends: Vec<usize>,
}

impl Fragments {
    fn new(needs: Needs) -> Self {
        let empty = |_| Items { json: JsonWriter::inside(2), ends: Vec::new() };
        Self { groups: Group::ALL.map(empty), needs }
    }

    pub(crate) fn item(&self, group: Group, index: usize) -> &[u8] {
        let Items { json, ends } = &self.groups[group as usize];
        let start = if index == 0 { 0 } else { ends[index - 1] };
        &json.bytes[start..ends[index]]
    }

    fn json(&mut self, group: Group) -> &mut JsonWriter {
        &mut self.groups[group as usize].json
    }

    fn end_item(&mut self, group: Group) {
        let items = &mut self.groups[group as usize];
        items.ends.push(items.json.bytes.len());
    }

    fn declaration(&mut self, group: Group, name: &str, declared: &impl Serialize) {
        self.json(group).key(name).value(declared);
        self.end_item(group);
    }

    fn declarations<T: Serialize>(&mut self, group: Group, members: &Members<T>) {
        for (name, declared) in members.iter() {
            self.declaration(group, name, declared);
        }
    }

    fn end_block(&mut self) {
        for group in [Group::Locations, Group::Actions, Group::Sequences, Group::Dialogue] {
            self.end_item(group);
        }
    }

    fn write_full(&mut self, piece: &FullPiece) {
        self.needs = piece.needs;
        self.declarations(Group::Types, &piece.types);
        self.declarations(Group::Entities, &piece.entities);
        self.declarations(Group::Variables, &piece.variables);
        self.declarations(Group::Cues, &piece.cues);
        self.declarations(Group::Rules, &piece.rules);
        for body in &piece.bodies {
            match body {
                Some((id, Body::Location(body))) => self.json(Group::Locations).key(id).value(body),
                Some((id, Body::Sequence(body))) => self.json(Group::Sequences).key(id).value(body),
                Some((id, Body::Section(body))) => self.json(Group::Dialogue).key(id).value(body),
                None => {}
            }
            self.end_block();
        }
    }

    fn v1_declarations(&mut self, block: &WordedBlock<'_>) {
        let names = LinkedNames { schema: Schema::V1, ..LinkedNames::full(block, block.edition) };
        for def in block.type_defs() {
            self.declaration(
                Group::Types,
                &def.name.text,
                &declarations::type_or_cue(def, Schema::V1),
            );
        }
        for def in block.entity_defs() {
            self.declaration(Group::Entities, &def.name.text, &declarations::entity(names, def));
        }
        for def in block.variable_defs() {
            self.declaration(Group::Variables, &def.name.text, &declarations::variable(def));
        }
        // The v1 schema has no cues, so the item of each is empty.
        for _ in block.cue_defs() {
            self.end_item(Group::Cues);
        }
        for rule in block.rules.iter().filter(|rule| !rule.name.text.is_empty()) {
            v1::rule(self.json(Group::Rules), block, rule);
            self.end_item(Group::Rules);
        }
    }

    /// Writes a block in the v1 schema. Its choices are converted one at a time, since each may hold a copy of
    /// thousands of conditions.
    fn v1_block(&mut self, block: &WordedBlock<'_>) {
        let id = block.owner_id();
        match block.kind {
            BlockKind::Location => {
                self.json(Group::Locations).key(&id).object(|json| v1::location(json, block))
            }
            BlockKind::Sequence => {
                self.json(Group::Sequences).key(&id).object(|json| v1::sequence(json, block))
            }
            BlockKind::Section => {
                let [.., actions, _, dialogue] = &mut self.groups;
                return dialogue
                    .json
                    .key(&id)
                    .object(|json| v1::section(json, &mut actions.json, block, &id));
            }
            BlockKind::Frontmatter | BlockKind::Preamble | BlockKind::Phase => {}
        }
        for &choice in &block.body.choices {
            FlatChoice::new(block, &id, choice).as_actions(self.json(Group::Actions), block);
        }
    }
}

#[salsa::tracked(no_eq)]
fn indented_piece<'db>(
    db: &'db dyn Db,
    resolved: ResolvedPiece<'db>,
    schema: Schema,
    edition: Edition,
) -> Fragments {
    let piece = resolved.piece(db);
    let mut out = Fragments::new(Needs::default());
    // These two groups grow long. Reserving a multiple of the source's length spares them most reallocations.
    for (group, times_source) in [(Group::Actions, 1), (Group::Dialogue, 3)] {
        out.json(group).bytes.reserve(times_source * piece.text(db).len());
    }
    if schema == Schema::Full {
        // A build does not remember the data, which would double its memory.
        out.write_full(&FullPiece::new(db, resolved, edition));
    } else {
        for block in resolved.linked(db).located(PieceSource::alone(db, piece)) {
            let block = WordedBlock::new(block, edition);
            out.v1_declarations(&block);
            out.v1_block(&block);
            out.end_block();
        }
    }
    for Items { json: JsonWriter { bytes, .. }, .. } in &mut out.groups {
        if bytes.len() < bytes.capacity() / 3 * 2 {
            // The bytes are copied, because the allocator would keep the spare room if they were shrunk in place.
            *bytes = bytes.as_slice().to_vec();
        }
    }
    out
}

#[salsa::tracked(no_eq)]
fn compact_piece<'db>(
    db: &'db dyn Db,
    resolved: ResolvedPiece<'db>,
    schema: Schema,
    edition: Edition,
) -> Fragments {
    let indented = indented_piece(db, resolved, schema, edition);
    let mut out = Fragments::new(indented.needs);
    for group in Group::ALL {
        for index in 0..indented.groups[group as usize].ends.len() {
            push_compact(&mut out.json(group).bytes, indented.item(group, index));
            out.end_item(group);
        }
    }
    out
}

/// The JSON of one piece. It means something only if the world has no errors.
pub fn emit_piece<'db>(
    db: &'db dyn Db,
    resolved: ResolvedPiece<'db>,
    form: Form,
) -> &'db Fragments {
    match form.layout {
        Layout::Indented => indented_piece(db, resolved, form.schema, form.edition),
        Layout::Compact => compact_piece(db, resolved, form.schema, form.edition),
    }
}
