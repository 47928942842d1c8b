//! What later layers do to earlier ones.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, World};
use urd_syntax::TextSize;

use super::{
    LinkedBlock, LinkedFile, linked_file,
    table::{Site, symbol_table},
};
use crate::{
    Namespace, PerNamespace,
    ast::{BlockId, BlockKind, FileAst, PlacedBlock},
    import::{GraphNode, ImportGraph, import_graph},
    source::file_ast,
};

/// How overlays bear on one file. Without overlays, it is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Replaced {
    /// The file's declarations that a later layer replaces, with the one that counts.
    pub(super) names: PerNamespace<FxHashMap<SmolStr, Site>>,
    /// The file's sections that a later namesake replaces, with the file whose section counts.
    sections: FxHashMap<SmolStr, SourceFile>,
    /// The sections of the file's namesakes, which it may jump to.
    pub(super) shared_sections: FxHashSet<SmolStr>,
}

#[salsa::tracked]
fn section_names(db: &dyn Db, file: SourceFile) -> FxHashSet<SmolStr> {
    file_ast(db, file).sections.keys().cloned().collect()
}

/// The files with the stem of `file`, in link order. They share one set of sections.
pub fn namesakes(
    graph: &ImportGraph,
    file: SourceFile,
) -> impl DoubleEndedIterator<Item = SourceFile> {
    let own = &graph.files[&file];
    let merges = move |other: SourceFile, node: &GraphNode| {
        node.stem == own.stem && (other == file || node.layer != own.layer)
    };
    graph.files.iter().filter(move |&(&other, node)| merges(other, node)).map(|(&other, _)| other)
}

pub(crate) fn replaced(db: &dyn Db, world: World, file: SourceFile) -> Replaced {
    let mut replaced = Replaced::default();
    if world.entries(db).len() == 1 {
        return replaced;
    }
    for replacement in replacements(db, world).get(&file).into_iter().flatten() {
        let (namespace, name, site) = replacement;
        replaced.names[*namespace].insert(name.clone(), *site);
    }
    let mut is_later = false;
    for other in namesakes(import_graph(db, world), file) {
        is_later |= other == file;
        for name in (other != file).then(|| section_names(db, other)).into_iter().flatten() {
            replaced.shared_sections.insert(name.clone());
            if is_later && section_names(db, file).contains(name) {
                replaced.sections.insert(name.clone(), other);
            }
        }
    }
    replaced
}

/// For each file, its declarations that are replaced.
#[salsa::tracked]
fn replacements(
    db: &dyn Db,
    world: World,
) -> FxHashMap<SourceFile, Vec<(Namespace, SmolStr, Site)>> {
    let mut by_file = FxHashMap::<_, Vec<_>>::default();
    for namespace in Namespace::ALL {
        for (name, definition) in symbol_table(db, world).names[namespace].iter() {
            for old in &definition.replaces {
                by_file.entry(old.file).or_default().push((
                    namespace,
                    name.clone(),
                    definition.site,
                ));
            }
        }
    }
    by_file
}

impl Replaced {
    pub fn has(&self, namespace: Namespace, name: &str) -> bool {
        self.names[namespace].contains_key(name)
    }

    /// The location that counts in place of `own`, which is one of `file`.
    pub(super) fn location<'db>(
        &self,
        db: &'db dyn Db,
        file: SourceFile,
        ast: &'db FileAst,
        own: BlockId,
    ) -> (SourceFile, &'db FileAst, BlockId) {
        let Some(site) = self.names[Namespace::Location].get(&ast[own].head.id) else {
            return (file, ast, own);
        };
        let ast = file_ast(db, site.file);
        (site.file, ast, ast.declared[Namespace::Location][site.ordinal as usize].block)
    }

    /// Whether the block's own text and choices count.
    pub(super) fn keeps_body(&self, ast: &FileAst, block: &PlacedBlock) -> bool {
        match block.kind {
            BlockKind::Location => !self.has(Namespace::Location, &block.head.id),
            BlockKind::Sequence | BlockKind::Phase => {
                self.keeps(ast, Namespace::Sequence, block.sequence)
            }
            BlockKind::Section => !self.sections.contains_key(&block.head.id),
            BlockKind::Frontmatter | BlockKind::Preamble => true,
        }
    }

    /// Whether the block's exits and entity lists count.
    pub(super) fn keeps_furniture(&self, ast: &FileAst, block: &PlacedBlock) -> bool {
        block.location.is_some() && self.keeps(ast, Namespace::Location, block.location)
    }

    fn keeps(&self, ast: &FileAst, namespace: Namespace, head: Option<BlockId>) -> bool {
        !head.is_some_and(|head| self.has(namespace, &ast[head].head.id))
    }

    /// Whether the text at `offset` counts, and so whether an error in it is worth reporting.
    pub fn keeps_text(&self, ast: &FileAst, offset: TextSize) -> bool {
        let block = ast.block_at(offset);
        let at = offset.checked_sub(block.offset()).unwrap_or_default();
        if block.kind == BlockKind::Frontmatter {
            let ty =
                around(&ast.front.types, at, |ty| ty.range).map(|ty| (Namespace::Type, &ty.name));
            let entity = around(&ast.front.entities, at, |it| it.range)
                .map(|it| (Namespace::Entity, &it.name));
            return !ty.or(entity).is_some_and(|(namespace, name)| self.has(namespace, &name.text));
        }
        if let Some(rule) = around(&block.rules, at, |rule| rule.range) {
            return !self.has(Namespace::Rule, &rule.name.text);
        }
        if around(&block.exits, at, |exit| exit.range).is_some()
            || around(&block.contents, at, |list| list.range).is_some()
        {
            return self.keeps_furniture(ast, block);
        }
        self.keeps_body(ast, block)
    }
}

/// The one of `items`, which are in source order, that `offset` is in.
fn around<T>(
    items: &[T],
    offset: TextSize,
    range: impl Fn(&T) -> urd_syntax::TextRange,
) -> Option<&T> {
    let item = items.get(items.partition_point(|item| range(item).end() < offset))?;
    range(item).contains_inclusive(offset).then_some(item)
}

/// The locations, sequences, phases and sections that count, in the order of the output: link
/// order, then source order, with each replacement in the place of what it replaces.
pub fn output_order(db: &dyn Db, world: World) -> Vec<(SourceFile, BlockId)> {
    let mut placed = FxHashSet::default();
    let mut order = Vec::new();
    for file in crate::linked_files(db, world) {
        let linked = linked_file(db, world, file);
        for block in linked
            .blocks()
            .filter(|block| !matches!(block.kind, BlockKind::Frontmatter | BlockKind::Preamble))
        {
            if block.is_live() {
                order.extend(Some((file, block.id)).filter(|own| !placed.contains(own)));
                continue;
            }
            let replacement = replacement_blocks(&linked, &block);
            order.extend(replacement.into_iter().filter(|&block| placed.insert(block)));
        }
    }
    order
}

fn replacement_blocks(
    linked: &LinkedFile<'_>,
    block: &LinkedBlock<'_>,
) -> Vec<(SourceFile, BlockId)> {
    let (db, replaced, id) = (linked.db, linked.replaced(), &block.head.id);
    let namespace = match block.kind {
        BlockKind::Location => Namespace::Location,
        BlockKind::Sequence => Namespace::Sequence,
        BlockKind::Section => {
            return replaced
                .sections
                .get(id)
                .map(|&file| (file, file_ast(db, file).sections[id]))
                .into_iter()
                .collect();
        }
        _ => return Vec::new(),
    };
    let site = replaced.names[namespace][id];
    let ast = file_ast(db, site.file);
    let head = ast.declared[namespace][site.ordinal as usize].block;
    let phases =
        ast.phases(head).filter(|_| namespace == Namespace::Sequence).map(|phase| phase.id);
    std::iter::once(head).chain(phases).map(|block| (site.file, block)).collect()
}
