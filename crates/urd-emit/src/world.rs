//! Joins the files' fragments into the document.

use std::{
    io::{self, Write},
    ops::Range,
};

use rustc_hash::FxHashMap;
use serde::Serialize;
use urd_db::{Db, Schema, SourceFile, World};
use urd_sema::{Namespace, import_graph, output_order, symbol_table, world_info};

use crate::{
    fragments::{Fragments, Group, emit_file},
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

/// The world must have no errors.
pub fn write_world(
    db: &dyn Db,
    world: World,
    schema: Schema,
    out: &mut dyn Write,
) -> io::Result<()> {
    out.write_all(&header(db, world, schema))?;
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
        let runs = match group {
            Group::Types => runs(&fragments, group, declared(Namespace::Type)),
            Group::Entities => runs(&fragments, group, declared(Namespace::Entity)),
            Group::Rules => runs(&fragments, group, declared(Namespace::Rule)),
            _ => runs(&fragments, group, blocks.iter().map(|&(file, block)| (file, block.index()))),
        };
        let Some((first, rest)) = runs.split_first() else { continue };
        write!(out, ",\n  \"{}\": {{", group.key())?;
        out.write_all(&first[",".len()..])?;
        rest.iter().try_for_each(|run| out.write_all(run))?;
        out.write_all(b"\n  }")?;
    }
    out.write_all(b"\n}\n")
}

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

/// The bytes of `items`. Neighbours are joined, so that without overlays each file gives one run.
fn runs<'a>(
    fragments: &FxHashMap<SourceFile, &'a Fragments>,
    group: Group,
    items: impl Iterator<Item = (SourceFile, usize)>,
) -> Vec<&'a [u8]> {
    let mut runs: Vec<(SourceFile, Range<usize>)> = Vec::new();
    for (file, index) in items {
        let range = fragments[&file].of(group).item(index);
        match runs.last_mut() {
            Some((last_file, last)) if *last_file == file && last.end == range.start => {
                last.end = range.end
            }
            _ if range.is_empty() => {}
            _ => runs.push((file, range)),
        }
    }
    runs.into_iter().map(|(file, range)| &fragments[&file].of(group).json[range]).collect()
}
