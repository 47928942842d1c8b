//! Joins the files' fragments into the document.

use rustc_hash::FxHashMap;
use serde::Serialize;
use urd_db::{Db, Schema, SourceFile, World};
use urd_sema::{Namespace, import_graph, output_order, symbol_table, world_info};

use crate::{
    fragments::{Group, emit_file},
    pretty,
};

#[derive(Serialize)]
struct Header<'a> {
    name: &'a str,
    urd: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    author: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<i64>,
}

/// The document in parts, nearly all of them borrowed from the memos. The world must have no errors.
pub fn world_json(db: &dyn Db, world: World, schema: Schema) -> Vec<&[u8]> {
    let mut parts = vec![header(db, world, schema).as_slice()];
    let files = import_graph(db, world).linked();
    let fragments: FxHashMap<_, _> =
        files.map(|file| (file, emit_file(db, world, file, schema))).collect();
    let blocks = output_order(db, world);
    let declared = |namespace: Namespace| {
        symbol_table(db, world).names[namespace]
            .values()
            .map(|it| (it.site.file, it.site.ordinal as usize))
    };
    for group in Group::ALL {
        let items: Box<dyn Iterator<Item = (SourceFile, usize)>> = match group {
            Group::Types => Box::new(declared(Namespace::Type)),
            Group::Entities => Box::new(declared(Namespace::Entity)),
            Group::Rules => Box::new(declared(Namespace::Rule)),
            _ => Box::new(blocks.iter().map(|&(file, block)| (file, block.index()))),
        };
        let mut items = items
            .map(|(file, index)| fragments[&file].item(group, index))
            .filter(|item| !item.is_empty());
        let Some(first) = items.next() else { continue };
        parts.extend([b",\n  \"", group.key().as_bytes(), b"\": {", &first[",".len()..]]);
        parts.extend(items.chain([b"\n  }".as_slice()]));
    }
    parts.push(b"\n}\n");
    parts
}

#[salsa::tracked]
fn header(db: &dyn Db, world: World, schema: Schema) -> Vec<u8> {
    let info = world_info(db, world);
    let header = Header {
        name: &info.name,
        urd: if schema == Schema::Full { "1-full" } else { "1" },
        version: info.version.as_deref(),
        description: info.description.as_deref(),
        author: info.author.as_deref(),
        start: info.start.as_deref(),
        entry: info.entry.as_deref(),
        seed: info.seed,
    };
    let mut json = Vec::new();
    pretty::member(&mut json, 1, "world", &header);
    // The first member has a brace before it, not a comma.
    json[0] = b'{';
    json
}
