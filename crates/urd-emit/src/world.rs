//! Joins the pieces' fragments into the document.

use rustc_hash::FxHashMap;
use urd_check::{has_new_forms, plural_rules};
use urd_db::{Db, Piece, Schema, WorldId};
use urd_lines::{Edition, translation_needs};
use urd_link::{import_graph, output_order, resolve_file, symbol_table};
use urd_model::Namespace;
use urd_schema::full::{Members, Version};

use crate::{
    declarations,
    fragments::{Group, emit_piece},
    json::JsonWriter,
    worded::shared_words,
};

/// Gives the document as a list of parts to write in order. Nearly all are borrowed from the memoised
/// fragments. The world must have no errors.
pub fn world_json(db: &dyn Db, world: WorldId, schema: Schema, edition: Edition) -> Vec<&[u8]> {
    let pieces = import_graph(db, world).linked().flat_map(|file| resolve_file(db, world, file));
    let fragments: FxHashMap<_, _> =
        pieces.map(|&piece| (piece.piece(db), emit_piece(db, piece, schema, edition))).collect();
    let version = fragments.values().map(|fragment| fragment.version).max().unwrap_or_default();
    let has_plurals = fragments.values().any(|fragment| fragment.has_plurals);
    let mut parts = vec![header(db, world, schema, version, edition, has_plurals).as_slice()];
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
        parts.extend([b",\n  \"", group.key().as_bytes(), b"\": {", &first[",".len()..]]);
        parts.extend(items.chain([b"\n  }".as_slice()]));
    }
    parts.push(b"\n}\n");
    parts
}

/// `version` is what the fragments need, and `has_plurals` says whether a span of the sources goes by plural
/// categories.
#[salsa::tracked]
fn header(
    db: &dyn Db,
    world: WorldId,
    schema: Schema,
    version: Version,
    edition: Edition,
    has_plurals: bool,
) -> Vec<u8> {
    let shared = (schema == Schema::Full).then(|| shared_words(db, world, edition)).flatten();
    let version = version.max(Version::second_if(shared.is_some()));
    // Some newer forms, such as `+=`, are written as the older ones are.
    let version =
        if schema == Schema::Full && has_new_forms(db, world) { Version::Third } else { version };
    let mut json = JsonWriter::inside(1);
    json.field("world").value(&declarations::header(db, world, schema, version));
    if let Some(shared) = shared {
        json.field("shown").value(&shared);
    }
    let source = has_plurals.then(|| world.settings(db).source_language().to_owned());
    let translation =
        edition.translation().filter(|&file| translation_needs(db, world, file).plural_rules);
    let mut plurals = Members::default();
    for language in
        source.into_iter().chain(translation.map(|file| urd_db::path::stem(file.path(db))))
    {
        if plurals.iter().all(|(known, _)| *known != language) {
            plurals.push(&language, plural_rules(&language));
        }
    }
    if schema == Schema::Full && !plurals.is_empty() {
        json.field("plurals").value(&plurals);
    }
    // The first member has a brace before it, not a comma.
    json.bytes[0] = b'{';
    json.bytes
}
