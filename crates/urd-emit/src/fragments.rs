//! Writes one piece's share of the JSON and keeps it, so that a rebuild only has to copy the shares of the others.

use serde::Serialize;
use urd_check::is_shown;
use urd_db::{Db, Schema};
use urd_lines::{Edition, goes_by_plurals};
use urd_link::ResolvedPiece;
use urd_model::{BlockKind, PieceSource};
use urd_schema::full::{Version, Versioned};

use crate::{
    declarations, full,
    json::JsonWriter,
    logic::LinkedNames,
    v1::{self, FlatChoice},
    worded::WordedBlock,
};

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
    /// The version of the full schema that this piece needs. Items that an overlay replaces do not count.
    pub(crate) version: Version,
    /// Some span of its source goes by plural categories.
    pub(crate) has_plurals: bool,
}

struct Items {
    json: JsonWriter,
    /// The offset in `json` at which each item ends.
    ends: Vec<usize>,
}

impl Fragments {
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

    /// Writes a member of the full schema, and raises the version to what it needs. A member that an overlay
    /// replaces is not live, and leaves the version alone.
    fn versioned(
        &mut self,
        group: Group,
        id: &str,
        member: &(impl Serialize + Versioned),
        is_live: bool,
    ) {
        self.json(group).key(id).value(member);
        if is_live {
            self.version = self.version.max(member.version());
        }
    }

    fn full_block(&mut self, block: &WordedBlock<'_>) {
        let id = block.owner_id();
        let is_live = block.is_live();
        match block.kind {
            BlockKind::Location => {
                self.versioned(Group::Locations, &id, &full::location(block), is_live)
            }
            BlockKind::Sequence => {
                self.versioned(Group::Sequences, &id, &full::sequence(block), is_live)
            }
            BlockKind::Section => {
                self.versioned(Group::Dialogue, &id, &full::section(block), is_live)
            }
            BlockKind::Frontmatter | BlockKind::Preamble | BlockKind::Phase => {}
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

/// Writes the JSON of one piece. The result means something only if the world has no errors.
#[salsa::tracked(no_eq)]
pub fn emit_piece<'db>(
    db: &'db dyn Db,
    resolved: ResolvedPiece<'db>,
    schema: Schema,
    edition: Edition,
) -> Fragments {
    let piece = resolved.piece(db);
    let mut out = Fragments {
        groups: Group::ALL.map(|_| Items { json: JsonWriter::inside(2), ends: Vec::new() }),
        version: Version::First,
        has_plurals: false,
    };
    // These two groups grow long. Reserving a multiple of the source's length spares them most reallocations.
    for (group, times_source) in [(Group::Actions, 1), (Group::Dialogue, 3)] {
        out.json(group).bytes.reserve(times_source * piece.text(db).len());
    }
    for block in resolved.linked(db).located(PieceSource::alone(db, piece)) {
        let block = WordedBlock::new(block, edition);
        let names = LinkedNames { schema, ..LinkedNames::full(&block, edition) };
        for def in block.type_defs() {
            out.declaration(Group::Types, &def.name.text, &declarations::type_or_cue(def, schema));
        }
        for def in block.entity_defs() {
            let mut entity = declarations::entity(names, def);
            if schema == Schema::Full {
                entity.shown = block.shown(def.name.loc);
            }
            out.declaration(Group::Entities, &def.name.text, &entity);
        }
        for def in block.variable_defs() {
            out.declaration(Group::Variables, &def.name.text, &declarations::variable(def));
        }
        for outermost in block.fills.iter().chain(block.fills_of_cue_lines()) {
            outermost.walk(&mut |fill| {
                out.has_plurals |= goes_by_plurals(&block, fill) && is_shown(&block, fill)
            });
        }
        for def in block.cue_defs() {
            if schema == Schema::Full {
                out.json(Group::Cues)
                    .key(&def.name.text)
                    .value(&declarations::type_or_cue(def, schema));
                out.version = out.version.max(Version::Second);
            }
            out.end_item(Group::Cues);
        }
        for rule in block.rules.iter().filter(|rule| !rule.name.text.is_empty()) {
            match schema {
                Schema::Full => out.versioned(
                    Group::Rules,
                    &rule.name.text,
                    &declarations::rule(names, rule),
                    block.is_live_rule(rule),
                ),
                _ => v1::rule(out.json(Group::Rules), &block, rule),
            }
            out.end_item(Group::Rules);
        }
        match schema {
            Schema::Full => out.full_block(&block),
            _ => out.v1_block(&block),
        }
        for group in [Group::Locations, Group::Actions, Group::Sequences, Group::Dialogue] {
            out.end_item(group);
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
