//! Works out what overlays replace. The base of a world and each of its overlays is one *layer*.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_model::{
    BlockId, BlockKind, FileAst, Namespace, Outline, PerNamespace, PlacedBlock, Site, file_ast,
};

use crate::{
    import::{GraphNode, ImportGraph, import_graph},
    table::symbol_table,
};

/// How overlays bear on one file. Without overlays, it is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Replaced {
    /// The file's declarations that a later layer replaces, with the one that counts.
    names: PerNamespace<FxHashMap<SmolStr, Site>>,
    /// The file's sections that a later namesake replaces, with the one that counts.
    sections: FxHashMap<SmolStr, BlockId>,
    /// The sections of the file's namesakes, which it may jump to.
    pub(crate) shared_sections: FxHashSet<SmolStr>,
}

/// The files with the stem of `file`, in link order. They share one set of sections.
pub fn namesakes(
    graph: &ImportGraph,
    file: SourceFile,
) -> impl DoubleEndedIterator<Item = SourceFile> {
    let own = graph.files.get(&file);
    let merges = move |node: &GraphNode| {
        own.is_some_and(|own| node.stem == own.stem && node.layer != own.layer)
    };
    graph
        .files
        .iter()
        .filter(move |&(&other, node)| other == file || merges(node))
        .map(|(&other, _)| other)
}

#[salsa::tracked]
pub fn replaced(db: &dyn Db, world: WorldId, file: SourceFile) -> Arc<Replaced> {
    if world.entries(db).len() == 1 {
        return Arc::default();
    }
    let mut replaced = Replaced::default();
    for (name, site) in replacements(db, world).get(&file).into_iter().flatten() {
        replaced.names[site.namespace].insert(name.clone(), *site);
    }
    let mut is_later = false;
    for other in namesakes(import_graph(db, world), file) {
        if other == file {
            is_later = true;
            continue;
        }
        for (name, &block) in &file_ast(db, other).sections {
            replaced.shared_sections.insert(name.clone());
            if is_later && file_ast(db, file).sections.contains_key(name) {
                replaced.sections.insert(name.clone(), block);
            }
        }
    }
    Arc::new(replaced)
}

/// Lists for each file its declarations that are replaced, with the one that counts.
#[salsa::tracked]
fn replacements(db: &dyn Db, world: WorldId) -> FxHashMap<SourceFile, Vec<(SmolStr, Site)>> {
    let mut by_file = FxHashMap::<_, Vec<_>>::default();
    for definition in
        Namespace::ALL.into_iter().flat_map(|namespace| symbol_table(db, world, namespace).iter())
    {
        for old in definition.replaces {
            by_file.entry(old.file).or_default().push((definition.id().clone(), definition.site));
        }
    }
    by_file
}

impl Replaced {
    pub fn has(&self, namespace: Namespace, name: &str) -> bool {
        self.names[namespace].contains_key(name)
    }

    pub(crate) fn has_section(&self, name: &str) -> bool {
        self.sections.contains_key(name)
    }

    /// The location that counts in place of `own`, with its file.
    pub fn location<'db>(&self, db: &'db dyn Db, own: &Outline) -> (&'db FileAst, BlockId) {
        let block =
            self.names[Namespace::Location].get(&own.name).map_or(own.id, |site| site.block);
        (file_ast(db, block.piece.file(db)), block)
    }

    /// Whether the block's own text and choices count.
    pub fn keeps_body(&self, block: &PlacedBlock) -> bool {
        match block.own.kind {
            BlockKind::Location => !self.has(Namespace::Location, &block.own.name),
            BlockKind::Sequence | BlockKind::Phase => block
                .sequence
                .as_ref()
                .is_none_or(|sequence| !self.has(Namespace::Sequence, &sequence.name)),
            // A gather without a name goes with the section that it is a part of.
            BlockKind::Section if block.own.is_unnamed_gather() => {
                block.flow.as_ref().is_none_or(|flow| !self.has_section(&flow.anchor))
            }
            BlockKind::Section => !self.has_section(&block.own.name),
            BlockKind::Frontmatter | BlockKind::Preamble => true,
        }
    }

    /// The blocks that take the place of a replaced one.
    pub fn stand_ins(&self, db: &dyn Db, old: &Outline) -> Vec<BlockId> {
        match old.kind {
            BlockKind::Location => vec![self.names[Namespace::Location][&old.name].block],
            BlockKind::Section => Vec::from_iter(self.sections.get(&old.name).copied()),
            BlockKind::Sequence => {
                let site = self.names[Namespace::Sequence][&old.name];
                let phases = file_ast(db, site.file).phases(site.block).map(|phase| phase.id);
                std::iter::once(site.block).chain(phases).collect()
            }
            _ => Vec::new(),
        }
    }
}
