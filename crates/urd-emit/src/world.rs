//! Joins the pieces' fragments into the document.

use rustc_hash::FxHashMap;
use urd_db::{Db, Piece, Schema, WorldId};
use urd_link::{import_graph, output_order, resolve_file, symbol_table};
use urd_model::Namespace;

use crate::{
    compact::push_compact,
    declarations,
    fragments::{Form, Group, Layout, emit_piece},
    full_piece::Needs,
    full_world::preamble,
    json::JsonWriter,
};

/// What stands between the items, in one layout.
struct Punctuation {
    before_key: &'static [u8],
    after_key: &'static [u8],
    end_of_group: &'static [u8],
    end_of_document: &'static [u8],
}

impl Punctuation {
    fn of(layout: Layout) -> Self {
        match layout {
            Layout::Indented => Self {
                before_key: b",\n  \"",
                after_key: b"\": {",
                end_of_group: b"\n  }",
                end_of_document: b"\n}\n",
            },
            Layout::Compact => Self {
                before_key: b",\"",
                after_key: b"\":{",
                end_of_group: b"}",
                end_of_document: b"}\n",
            },
        }
    }
}

/// Gives the document as a list of parts to write in order. Nearly all are borrowed from the memoised
/// fragments. The world must have no errors.
pub fn world_json(db: &dyn Db, world: WorldId, form: Form) -> Vec<&[u8]> {
    let pieces = import_graph(db, world).linked().flat_map(|file| resolve_file(db, world, file));
    let fragments: FxHashMap<_, _> =
        pieces.map(|&piece| (piece.piece(db), emit_piece(db, piece, form))).collect();
    let needs =
        fragments.values().map(|fragment| fragment.needs).fold(Needs::default(), Needs::join);
    let punctuation = Punctuation::of(form.layout);
    let mut parts = vec![first_members(db, world, form, needs).as_slice()];
    let blocks = output_order(db, world);
    let declared = |namespace| {
        symbol_table(db, world, namespace)
            .iter()
            .map(|definition| (definition.site.block.piece, definition.site.ordinal as usize))
    };

    for group in Group::ALL {
        let items: Box<dyn Iterator<Item = (Piece, usize)>> = match group {
            Group::Types => Box::new(declared(Namespace::Type)),
            Group::Entities => Box::new(declared(Namespace::Entity)),
            Group::Variables => Box::new(declared(Namespace::Variable)),
            Group::Cues => Box::new(declared(Namespace::Cue)),
            Group::Rules => Box::new(declared(Namespace::Rule)),
            _ => Box::new(blocks.iter().map(|block| (block.piece, block.index()))),
        };
        let mut items = items
            .map(|(piece, index)| fragments[&piece].item(group, index))
            .filter(|item| !item.is_empty());
        let Some(first) = items.next() else { continue };
        let key = group.key().as_bytes();
        parts.extend([punctuation.before_key, key, punctuation.after_key, &first[",".len()..]]);
        parts.extend(items);
        parts.push(punctuation.end_of_group);
    }
    parts.push(punctuation.end_of_document);
    parts
}

/// Writes the opening brace, and the members that belong to no piece.
#[salsa::tracked]
fn first_members(db: &dyn Db, world: WorldId, form: Form, needs: Needs) -> Vec<u8> {
    let mut json = JsonWriter::inside(1);
    if form.schema == Schema::Full {
        let preamble = preamble(db, world, form.edition, needs);
        json.field("world").value(&preamble.world);
        if let Some(shown) = &preamble.shown {
            json.field("shown").value(shown);
        }
        if !preamble.plurals.is_empty() {
            json.field("plurals").value(&preamble.plurals);
        }
    } else {
        json.field("world").value(&declarations::header(db, world, form.schema, needs.version));
    }
    // The first member has a brace before it, not a comma.
    json.bytes[0] = b'{';
    if form.layout == Layout::Compact {
        let indented = std::mem::take(&mut json.bytes);
        push_compact(&mut json.bytes, &indented);
    }
    json.bytes
}
