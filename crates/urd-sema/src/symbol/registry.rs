//! All symbols of a world, each with its key.

use std::sync::Arc;

use urd_db::{Db, FileRange, SourceFile, World};

use super::{Builtin, Symbol, declared_in};
use crate::{
    Namespace, OrderedMap,
    ast::BlockId,
    import::import_graph,
    link::{linked_file, symbol_table, world_info},
};

pub type Registry = OrderedMap<Symbol, Registered>;

#[derive(Debug)]
pub struct Registered {
    /// The one copy of the key, which all who name the symbol share.
    pub key: Arc<str>,
    /// Of the declaration that counts. Nothing for what is built in.
    pub place: Option<FileRange>,
    pub block: BlockId,
}

/// In link order, then source order, and what is built in last. A build never needs it.
#[salsa::tracked(no_eq)]
pub fn symbol_registry(db: &dyn Db, world: World) -> Registry {
    let graph = import_graph(db, world);
    let mut registry = Registry::default();
    for file in crate::linked_files(db, world) {
        let linked = linked_file(db, world, file);
        let package = match graph.files[&file].layer {
            0 => &world_info(db, world).base_name,
            layer => &graph.files[&world.entries(db)[layer]].stem,
        };
        for block in linked.blocks() {
            for it in declared_in(&block)
                .into_iter()
                .filter(|it| !matches!(it.symbol, Symbol::Variable { .. }))
            {
                // What is replaced still gives its key and its place in the order to the replacement.
                let entry = registry.entry(it.symbol);
                let entry = entry.or_insert_with_key(|symbol| Registered {
                    key: symbol.key(package).into(),
                    place: None,
                    block: block.id,
                });
                if entry.place.is_none()
                    && linked.replaced().keeps_text(linked.ast, it.range.start())
                {
                    (entry.place, entry.block) =
                        (Some(FileRange { file, range: it.range }), block.id);
                }
            }
        }
    }
    registry.retain(|_, entry| entry.place.is_some());
    for symbol in Builtin::ALL.map(Symbol::Builtin) {
        let key = symbol.key("").into();
        registry.insert(symbol, Registered { key, place: None, block: BlockId::FRONTMATTER });
    }
    registry
}

/// The name in the declaration that counts, found without building the registry. `from` is a file
/// in which the symbol occurs.
pub fn find_declaration(
    db: &dyn Db,
    world: World,
    from: SourceFile,
    symbol: &Symbol,
) -> Option<FileRange> {
    let global = |namespace: Namespace, name: &str| {
        let site = symbol_table(db, world).names[namespace].get(name)?.site;
        let linked = linked_file(db, world, site.file);
        Some((linked, &linked.ast.declared[namespace][site.ordinal as usize]))
    };
    let (linked, head) = match symbol {
        Symbol::Global(namespace, name) => {
            return global(*namespace, name)
                .map(|(linked, it)| FileRange { file: linked.file, range: it.range });
        }
        Symbol::Builtin(Builtin::Player) => {
            return find_declaration(
                db,
                world,
                from,
                &Symbol::Global(Namespace::Entity, "player".into()),
            );
        }
        Symbol::Builtin(_) => return None,
        Symbol::Property { ty, .. } => {
            global(Namespace::Type, ty).map(|(linked, it)| (linked, it.block))?
        }
        Symbol::Exit { location, .. } => {
            global(Namespace::Location, location).map(|(linked, it)| (linked, it.block))?
        }
        Symbol::Phase { sequence, .. } => {
            global(Namespace::Sequence, sequence).map(|(linked, it)| (linked, it.block))?
        }
        Symbol::Section { name, .. } => {
            let files = crate::link::namesakes(import_graph(db, world), from).rev();
            files
                .map(|file| linked_file(db, world, file))
                .find_map(|it| Some((it, *it.ast.sections.get(name)?)))?
        }
        Symbol::Variable { .. } => {
            return find_among(linked_file(db, world, from).blocks(), symbol);
        }
        // A trigger can name a choice of any file.
        Symbol::Choice { owner, .. } => {
            let files = std::iter::once(from).chain(import_graph(db, world).linked());
            let blocks = files.flat_map(|file| linked_file(db, world, file).blocks());
            let owners = blocks.filter(|it| owner.ends_with(it.head.id.as_str()) && it.is_live());
            return find_among(owners, symbol);
        }
    };
    find_among(linked.ast.blocks_under(head).map(|block| linked.block(block.id)), symbol)
}

fn find_among<'db>(
    mut blocks: impl Iterator<Item = crate::LinkedBlock<'db>>,
    symbol: &Symbol,
) -> Option<FileRange> {
    blocks.find_map(|block| {
        let found = declared_in(&block).into_iter().find(|it| it.symbol == *symbol)?;
        Some(FileRange { file: block.file.file, range: found.range })
    })
}
