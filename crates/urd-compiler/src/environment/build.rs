//! Copies a linked world into an [`Environment`].

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

use rustc_hash::FxHashMap;
use text_size::TextRange;
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{
    Builtin, LinkedBlock, LocatedBlock, Occurrence, Symbol, Target, declared_in, import_graph,
    imports, linked_file, namesakes, referred_to, symbol_registry, symbol_table, world_info,
};
use urd_model::{BlockKind, Namespace, RefId, Role, import_ranges};

use super::{Data, Environment, Index, NodeKind, Tree, lines::Lines, scope::FileScope};
use crate::{Spans, SymbolKey, SymbolKind, diagnostics::Diagnostic, span::Span};

impl Environment {
    /// Builds the tree. `errors` are the errors of the world, sorted by place.
    pub(crate) fn new(db: &dyn Db, world: WorldId, errors: Vec<Diagnostic>) -> Self {
        let mut builder = TreeBuilder {
            db,
            world,
            errors,
            tree: Tree::default(),
            files: FxHashMap::default(),
            symbols: FxHashMap::default(),
            pending: Vec::new(),
            locations: Vec::new(),
        };
        builder.root();
        for file in urd_link::linked_files(db, world) {
            builder.file(file);
        }
        builder.link();
        builder.scopes();
        builder.tree.sources = fingerprint(db, world);
        Self(Arc::new(builder.tree))
    }
}

fn fingerprint(db: &dyn Db, world: WorldId) -> u64 {
    let mut hasher = DefaultHasher::new();
    world.settings(db).exits.hash(&mut hasher);
    let graph = import_graph(db, world);
    for (file, node) in graph.files.iter() {
        (&node.path, node.layer, node.imports.len(), file.text(db).whole()).hash(&mut hasher);
    }
    hasher.finish()
}

/// What a reference means, until all declarations have their nodes.
enum Meaning {
    Symbol(Symbol),
    /// It means what another reference means. So it is with `target`, and with a property of a player that has
    /// no type.
    Same(Index),
    /// It means nothing. If the fault lies with another reference, or with the line that declares its target,
    /// this is that reference.
    Broken(Option<Index>),
}

struct TreeBuilder<'w> {
    db: &'w dyn Db,
    world: WorldId,
    /// The world's errors, sorted by place.
    errors: Vec<Diagnostic>,
    tree: Tree,
    files: FxHashMap<SourceFile, Index>,
    symbols: FxHashMap<Symbol, Index>,
    pending: Vec<(Index, Meaning)>,
    /// The nodes of each block that stands in a location, with that location.
    locations: Vec<(std::ops::Range<Index>, Symbol)>,
}

/// A declaration or a reference of a block.
enum NameSpot {
    Declared(Occurrence),
    Reference(RefId),
}

impl Data {
    pub(super) fn new(kind: NodeKind, name: &str, span: Span, parent: Option<Index>) -> Self {
        Self {
            kind,
            name: name.into(),
            span,
            key: None,
            compiled_id: None,
            parent,
            children: Vec::new(),
            target: None,
            references: Vec::new(),
            problems: Vec::new(),
            location: None,
            binds_target: None,
            detail: None,
        }
    }
}

impl<'w> TreeBuilder<'w> {
    fn add(&mut self, kind: NodeKind, name: &str, span: Span, parent: Option<Index>) -> Index {
        let index = self.tree.nodes.len();
        self.tree.nodes.push(Data::new(kind, name, span, parent));
        if let Some(parent) = parent {
            self.tree.nodes[parent].children.push(index);
        }
        index
    }

    /// Records the node that declares a symbol. If there are several, references lead to the first.
    fn register(&mut self, symbol: Symbol, index: Index) {
        let key = symbol_registry(self.db, self.world).get(&symbol).map(|entry| entry.key.clone());
        let is_first = *self.symbols.entry(symbol).or_insert(index) == index;
        if is_first && let Some(key) = key {
            self.tree.nodes[index].key = Some(SymbolKey(key.clone()));
            self.tree.keys.insert(key, index);
        }
    }

    fn root(&mut self) {
        let Self { db, world, .. } = *self;
        let start = Spans::new(db, world, world.entry(db)).of(TextRange::default());
        let root = self.add(NodeKind::World, &world_info(db, world).name, start.clone(), None);
        for builtin in Builtin::ALL {
            let index = self.add(
                NodeKind::Declaration(SymbolKind::Builtin),
                builtin.name(),
                start.clone(),
                Some(root),
            );
            self.register(Symbol::Builtin(builtin), index);
        }
        for (&file, node) in import_graph(db, world).files.iter() {
            let span = Spans::new(db, world, file).of(TextRange::up_to(file.text(db).end()));
            let index = self.add(NodeKind::File, &node.path, span, Some(root));
            self.files.insert(file, index);
        }
    }

    fn file(&mut self, file: SourceFile) {
        let Self { db, world, .. } = *self;
        let linked = linked_file(db, world, file);
        let spans = Spans::new(db, world, file);
        let parent = self.files[&file];
        let lines = imports(db, file).iter().zip(import_ranges(db, file));
        for ((path, range), target) in lines.zip(&import_graph(db, world).files[&file].lines) {
            let index = self.add(NodeKind::Reference, path, spans.of(range), Some(parent));
            match target {
                Some(target) => self.point(index, self.files[target]),
                None => self.pending.push((index, Meaning::Broken(None))),
            }
        }
        let mut heads = FxHashMap::default();
        for block in linked.blocks() {
            let first = self.tree.nodes.len();
            let owner = match block.kind {
                BlockKind::Phase => block.placed.sequence.as_ref(),
                BlockKind::Section => {
                    block.placed.phase.as_ref().or(block.placed.location.as_ref())
                }
                _ => None,
            };
            let node_of = |head: Option<&Arc<urd_model::Outline>>| {
                head.and_then(|head| heads.get(&head.id).copied()).unwrap_or(parent)
            };
            let head =
                self.block(&block, &spans, node_of(owner), node_of(block.placed.location.as_ref()));
            if let Some(head) = head {
                heads.insert(block.id(), head);
            }
            if let Some(id) = block.location_id() {
                let location = Symbol::Global(Namespace::Location, id.clone());
                self.locations.push((first..self.tree.nodes.len(), location));
            }
        }
        // Imports were added before the declarations around them.
        let mut children = std::mem::take(&mut self.tree.nodes[parent].children);
        children.sort_by_key(|&child| self.tree.nodes[child].span.start_line);
        self.tree.nodes[parent].children = children;
    }

    /// Adds the declarations, references and lines of a block, and returns the node of its heading.
    fn block(
        &mut self,
        block: &LocatedBlock<'w>,
        spans: &Spans<'w>,
        owner: Index,
        mut location: Index,
    ) -> Option<Index> {
        let mut names = FxHashMap::default();
        let mut references = Vec::new();
        let declared = declared_in(block)
            .into_iter()
            .map(|declared| (declared.range, NameSpot::Declared(declared)));
        let mut parts: Vec<_> = declared
            .chain(
                RefId::all(block).map(|id| (block.range(block[id].loc), NameSpot::Reference(id))),
            )
            .collect();
        parts.retain(|(range, _)| block.keeps_text(range.start()));
        parts.sort_by_key(|(range, _)| range.start());

        let listed: rustc_hash::FxHashSet<_> = block.listed().collect();
        let binders: rustc_hash::FxHashSet<_> =
            block.choices.iter().filter_map(|choice| choice.target).collect();
        let mut head = None;
        // These are the declarations around the current name, the outermost first.
        let mut open = Vec::<(TextRange, Index)>::new();
        let mut nodes = FxHashMap::default();
        for (range, part) in parts {
            while open.pop_if(|(extent, _)| !extent.contains_range(range)).is_some() {}
            let around = open.last().map_or(owner, |&(_, index)| index);
            let text = block.piece.file().text(block.piece.db).get(range).unwrap_or_default();
            match part {
                NameSpot::Declared(Occurrence { symbol, extent, .. }) => {
                    let kind = symbol.kind();
                    let name =
                        if symbol.kind() == SymbolKind::Entity { symbol.path().1 } else { text };
                    let parent = match kind {
                        SymbolKind::Exit => location,
                        SymbolKind::Rule => self.files[&block.piece.file()],
                        _ => around,
                    };
                    let index =
                        self.add(NodeKind::Declaration(kind), name, spans.of(range), Some(parent));
                    if kind == SymbolKind::Location {
                        location = index;
                    }
                    if head.is_none() && range == block.range(block.head.title.loc) {
                        head = Some(index);
                    }
                    if let Some(extent) = extent {
                        open.push((extent, index));
                    }
                    if !matches!(symbol, Symbol::Selected { .. }) {
                        self.tree.nodes[index].compiled_id = Some(symbol.id().into());
                    }
                    self.register(symbol, index);
                    names.insert(range, index);
                }
                NameSpot::Reference(id) => {
                    let Some(meaning) = self.meaning(block, id, &spans.of(range), &nodes) else {
                        continue;
                    };
                    let parent = if listed.contains(&id) { location } else { around };
                    let index = self.add(
                        NodeKind::Reference,
                        text.trim_start_matches('@'),
                        spans.of(range),
                        Some(parent),
                    );
                    if binders.contains(&id)
                        && !matches!(
                            block.target(id),
                            Target::Section | Target::Exit(_) | Target::End
                        )
                    {
                        self.tree.nodes[parent].binds_target = Some(index);
                    }
                    nodes.insert(id, index);
                    references.push((range, index));
                    self.pending.push((index, meaning));
                }
            }
        }
        Lines { tree: &mut self.tree, block: *block, spans, declared: names, references }.add();
        head
    }

    /// Returns `None` for a word that only might have been a name, such as that of an `enter` trigger.
    fn meaning(
        &self,
        block: &LinkedBlock<'_>,
        id: RefId,
        span: &Span,
        nodes: &FxHashMap<RefId, Index>,
    ) -> Option<Meaning> {
        // Neither the lack of a type nor the `name` of an entity without one is declared anywhere.
        let is_undeclared = matches!(block[id].role, Role::NoType | Role::Property(_))
            && block.types(id).iter().any(|ty| ty.is_untyped());
        if block.target(id) == Target::Text
            || block.fill_around(id).is_some_and(|fill| !urd_check::is_shown(block, fill))
            || is_undeclared
        {
            return None;
        }
        Some(match (referred_to(block, id).into_iter().next(), block[id].role) {
            (Some(symbol), _) => Meaning::Symbol(symbol),
            (None, Role::Target(tail)) => match block.target(id) {
                Target::Bound(_, binder) => Meaning::Same(*nodes.get(&binder)?),
                _ => Meaning::Broken(tail.and_then(|tail| nodes.get(&tail).copied())),
            },
            (None, Role::Property(subject))
                if matches!(
                    (block.target(subject), block.target(id)),
                    (Target::Player(_), Target::Property(..))
                ) =>
            {
                Meaning::Same(*nodes.get(&subject)?)
            }
            (None, Role::Property(subject)) => Meaning::Broken(nodes.get(&subject).copied()),
            (None, Role::Trigger(_) | Role::TriggerEntity | Role::TriggerProperty(_)) => {
                return None;
            }
            (None, Role::WorldLocation | Role::WorldSequence)
                if self.errors_at(span).is_empty() =>
            {
                return None;
            }
            (None, _) => Meaning::Broken(None),
        })
    }

    fn errors_at(&self, span: &Span) -> &[Diagnostic] {
        let start = |span: &'_ Span| (span.file.clone(), span.start_line, span.start_col);
        let wanted = start(span);
        let from = self.errors.partition_point(|error| start(&error.span) < wanted);
        let count = self.errors[from..].partition_point(|error| start(&error.span) == wanted);
        &self.errors[from..from + count]
    }

    fn point(&mut self, reference: Index, target: Index) {
        self.tree.nodes[reference].target = Some(target);
        self.tree.nodes[target].references.push(reference);
    }

    /// Points each reference at its target, now that all declarations have their nodes.
    fn link(&mut self) {
        for (index, meaning) in std::mem::take(&mut self.pending) {
            let (target, cause) = match meaning {
                Meaning::Symbol(symbol) => (self.symbols.get(&symbol).copied(), None),
                Meaning::Same(other) => (self.tree.nodes[other].target, Some(other)),
                Meaning::Broken(cause) => (None, cause),
            };
            match target {
                Some(target) => self.point(index, target),
                None => self.tree.nodes[index].problems = self.problems(index, cause),
            }
        }
    }

    /// Finds the errors that explain why a reference has no target: its own, or else those of the reference
    /// that is the `cause`, or else those of the cause's type.
    fn problems(&self, index: Index, cause: Option<Index>) -> Vec<Diagnostic> {
        let nodes = &self.tree.nodes;
        let inherited = cause.map_or(&[][..], |cause| &nodes[cause].problems);
        // An entity's first child is the name of its type.
        let of_type = cause
            .and_then(|cause| nodes[nodes[cause].target?].children.first())
            .map_or(&[][..], |&ty| self.errors_at(&nodes[ty].span));
        // Any other cause, such as a frontmatter that never closes, lies elsewhere, so the world's first error
        // stands in.
        let first = &self.errors[..self.errors.len().min(1)];
        [self.errors_at(&nodes[index].span), inherited, of_type]
            .into_iter()
            .find(|errors| !errors.is_empty())
            .unwrap_or(first)
            .to_vec()
    }

    fn scopes(&mut self) {
        let Self { db, world, .. } = *self;
        let graph = import_graph(db, world);
        for (nodes, location) in &self.locations {
            for node in self.tree.nodes[nodes.clone()].iter_mut() {
                node.location = self.symbols.get(location).copied();
            }
        }
        for (&file, node) in graph.files.iter() {
            let sees = graph.in_sight(file).map(|seen| self.files[&seen]);
            let blocks = namesakes(graph, file)
                .flat_map(|other| urd_model::file_ast(db, other).outlines())
                .filter(|outline| outline.kind == BlockKind::Section);
            let sections = blocks.filter_map(|outline| {
                self.symbols
                    .get(&Symbol::Section { stem: node.stem.clone(), name: outline.name.clone() })
            });
            self.tree.files.insert(
                self.files[&file],
                FileScope {
                    sees: sees.collect(),
                    provides: Vec::new(),
                    sections: sections.copied().collect(),
                },
            );
        }
        for namespace in [Namespace::Type, Namespace::Entity, Namespace::Location, Namespace::Cue] {
            for definition in symbol_table(db, world, namespace).iter() {
                let index = self.symbols.get(&Symbol::Global(namespace, definition.id().clone()));
                for site in definition.sites() {
                    self.tree
                        .files
                        .entry(self.files[&site.file])
                        .or_default()
                        .provides
                        .extend(index)
                }
            }
        }
    }
}
