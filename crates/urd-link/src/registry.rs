//! All symbols of a world, each with its key.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use urd_db::{Db, FileRange, SourceFile, WorldId};
use urd_model::{Namespace, OrderedMap, file_ast};

use crate::{
    fields::world_info,
    finding::Anchor,
    import::import_graph,
    linked::{LocatedBlock, linked_block, linked_file},
    occurrence::{declared_in, occurrences},
    sections::files_named,
    size::linked_files,
    symbol::{Builtin, Symbol},
    table::symbol_table,
};

pub type Registry = OrderedMap<Symbol, Registered>;

#[derive(Debug)]
pub struct Registered {
    /// The one copy of the key, which all who name the symbol share.
    pub key: Arc<str>,
    /// The place of the declaration that counts. What is built in has none.
    pub place: Option<FileRange>,
}

/// Every symbol, in link order and then in source order, with what is built in last. A build never needs it.
#[salsa::tracked(no_eq)]
pub fn symbol_registry(db: &dyn Db, world: WorldId) -> Registry {
    let graph = import_graph(db, world);
    let mut registry = Registry::default();
    for file in linked_files(db, world) {
        let linked = linked_file(db, world, file);
        let package = match graph.files[&file].layer {
            0 => &world_info(db, world).base_name,
            layer => &graph.files[&world.entries(db)[layer]].stem,
        };
        for block in linked.blocks() {
            for declared in declared_in(&block)
                .into_iter()
                .filter(|declared| !matches!(declared.symbol, Symbol::Selected { .. }))
            {
                // What is replaced still gives its key and its place in the order to the replacement.
                let entry = registry.entry(declared.symbol);
                let entry = entry.or_insert_with_key(|symbol| Registered {
                    key: symbol.key(package).into(),
                    place: None,
                });
                if entry.place.is_none() && block.keeps_text(declared.range.start()) {
                    entry.place = Some(FileRange { file, range: declared.range });
                }
            }
        }
    }
    registry.retain(|_, entry| entry.place.is_some());
    for symbol in Builtin::ALL.map(Symbol::Builtin) {
        let key = symbol.key("").into();
        registry.insert(symbol, Registered { key, place: None });
    }
    registry
}

/// Each key with its index in the [`symbol_registry`].
#[salsa::tracked(no_eq)]
pub fn symbol_keys(db: &dyn Db, world: WorldId) -> FxHashMap<Arc<str>, usize> {
    symbol_registry(db, world)
        .values()
        .enumerate()
        .map(|(index, entry)| (entry.key.clone(), index))
        .collect()
}

/// Lists the uses of each symbol of the [`symbol_registry`], in link order.
#[salsa::tracked(no_eq, returns(deref))]
pub fn symbol_uses(db: &dyn Db, world: WorldId) -> Vec<Vec<FileRange>> {
    let registry = symbol_registry(db, world);
    let mut uses = vec![Vec::new(); registry.len()];
    for file in linked_files(db, world) {
        for block in linked_file(db, world, file).blocks() {
            let mut found: Vec<_> = occurrences(block)
                .filter(|occurrence| {
                    occurrence.extent.is_none() && block.keeps_text(occurrence.range.start())
                })
                .collect();
            found.sort_by_key(|occurrence| occurrence.range.start());
            for occurrence in found {
                if let Some(index) = registry.get_index_of(&occurrence.symbol) {
                    uses[index].push(FileRange { file, range: occurrence.range });
                }
            }
        }
    }
    uses
}

/// The name in the declaration that counts, found without building the registry. `from` is a file
/// in which the symbol occurs.
pub fn find_declaration(
    db: &dyn Db,
    world: WorldId,
    from: SourceFile,
    symbol: &Symbol,
) -> Option<FileRange> {
    let site = |namespace, name: &str| Some(symbol_table(db, world, namespace).get(name)?.site);
    let located = |id| linked_block(db, world, id).in_file();
    let under = |namespace, name: &str| {
        let site = site(namespace, name)?;
        find_among(
            file_ast(db, site.file).blocks_under(site.block).map(|placed| located(placed.own.id)),
            symbol,
        )
    };
    match symbol {
        Symbol::Global(namespace, name) => site(*namespace, name)
            .map(|site| FileRange { file: site.file, range: Anchor::declared(site).range(db) }),
        Symbol::Builtin(Builtin::Player) => {
            find_declaration(db, world, from, &Symbol::Global(Namespace::Entity, "player".into()))
        }
        Symbol::Builtin(_) => None,
        Symbol::Property { ty, .. } => under(Namespace::Type, ty),
        Symbol::Parameter { cue, .. } => under(Namespace::Cue, cue),
        Symbol::Exit { location, .. } => under(Namespace::Location, location),
        Symbol::Phase { sequence, .. } => under(Namespace::Sequence, sequence),
        Symbol::Section { stem, name } => {
            let files = files_named(db, world, stem).iter().copied().rev();
            find_among(
                files
                    .filter_map(|file| file_ast(db, file).sections.get(name))
                    .map(|&id| located(id)),
                symbol,
            )
        }
        Symbol::Selected { .. } => find_among(linked_file(db, world, from).blocks(), symbol),
        // A trigger can name a choice of any file.
        Symbol::Choice { owner, .. } => {
            let files = std::iter::once(from).chain(import_graph(db, world).linked());
            let heads = files
                .flat_map(|file| file_ast(db, file).outlines())
                .filter(|outline| owner.ends_with(outline.name.as_str()));
            find_among(
                heads.map(|outline| located(outline.id)).filter(|candidate| candidate.is_live()),
                symbol,
            )
        }
    }
}

fn find_among<'db>(
    mut blocks: impl Iterator<Item = LocatedBlock<'db>>,
    symbol: &Symbol,
) -> Option<FileRange> {
    blocks.find_map(|block| {
        let found = declared_in(&block).into_iter().find(|declared| declared.symbol == *symbol)?;
        Some(FileRange { file: block.piece.file(), range: found.range })
    })
}
