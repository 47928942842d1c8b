//! Which sections, locations and phases lead to which. A gather counts as a part of the section above it.
//!
//! The graph holds no positions, so typing prose leaves it as it is. It is there for a world with errors too.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_check::{Start, opening_sections, stated_start};
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{
    JumpTo, LinkedBlock, Symbol, SymbolKind, Target, linked_block, linked_files, referred_to,
    resolve_file, world_info,
};
use urd_model::{BlockId, BlockKind, Change, Exit, Namespace, RefId, Role};
use urd_syntax::TextRange;

use crate::Document;

/// The nodes of a world in link order, and the links between them.
#[derive(Default)]
pub struct StoryGraph {
    /// Those of one file follow each other.
    pub nodes: Vec<Node>,
    /// There is one for each line that leads from one node to another.
    pub links: Vec<Link>,
    by_file: FxHashMap<SourceFile, Range<usize>>,
}

/// A section, a location, a sequence or a phase.
#[derive(Clone, PartialEq, Eq)]
pub struct Node {
    symbol: Symbol,
    block: BlockId,
    /// The name, as it is typed.
    pub name: SmolStr,
    /// The file that it stands in.
    pub file: SourceFile,
    /// The story starts here, or the game's code may open it.
    pub is_entrance: bool,
}

/// A way from one node to another, by their indexes.
pub struct Link {
    /// The node that has the line.
    pub from: usize,
    /// The node that it leads to.
    pub to: usize,
    /// How it leads there.
    pub kind: LinkKind,
}

/// How play gets from one node to another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkKind {
    /// A jump, an exit, a move of the player, a conversation that a location offers, or the next phase.
    OneWay,
    /// Play comes back afterwards.
    Call,
}

/// What one file adds to the graph.
#[derive(Default, PartialEq, Eq)]
struct FileGraph {
    nodes: Vec<Node>,
    /// Each gather, with the index of its section in `nodes`.
    gathers: Vec<(Symbol, usize)>,
    links: Vec<(Symbol, Symbol, LinkKind)>,
}

impl Node {
    /// Its kind and its ID in the world, such as `section:inn/bar`.
    pub fn id(&self) -> String {
        format!("{}:{}", self.symbol.kind().name(), self.symbol.id())
    }

    /// The line of its heading, counted from 1.
    pub fn line(&self, db: &dyn Db, world: WorldId) -> u32 {
        self.file.text(db).line_col(self.name_range(db, world).start()).line + 1
    }

    fn name_range(&self, db: &dyn Db, world: WorldId) -> TextRange {
        let block = linked_block(db, world, self.block).in_file();
        block.range(block.head.title.loc)
    }
}

impl StoryGraph {
    /// The indexes of a file's nodes.
    pub fn nodes_of(&self, file: SourceFile) -> Range<usize> {
        self.by_file.get(&file).cloned().unwrap_or_default()
    }
}

/// The graph of a world.
#[salsa::tracked(no_eq)]
pub fn story_graph(db: &dyn Db, world: WorldId) -> StoryGraph {
    let mut graph = StoryGraph::default();
    let mut index_of = FxHashMap::default();
    for file in linked_files(db, world) {
        let own = file_graph(db, world, file);
        let first = graph.nodes.len();
        index_of.extend(own.nodes.iter().map(|node| &node.symbol).zip(first..));
        index_of.extend(own.gathers.iter().map(|(gather, section)| (gather, first + section)));
        graph.nodes.extend(own.nodes.iter().cloned());
        graph.by_file.insert(file, first..graph.nodes.len());
    }
    for file in linked_files(db, world) {
        for (from, to, kind) in &file_graph(db, world, file).links {
            if let (Some(&from), Some(&to)) = (index_of.get(from), index_of.get(to))
                && from != to
            {
                graph.links.push(Link { from, to, kind: *kind });
            }
        }
    }
    if let Some(start) = start_of(db, world, &graph.nodes) {
        graph.nodes[start].is_entrance = true;
    }
    graph
}

/// The index of the node at which a game starts.
fn start_of(db: &dyn Db, world: WorldId, nodes: &[Node]) -> Option<usize> {
    let info = world_info(db, world);
    let find = |kind: SymbolKind, id: Option<&SmolStr>| {
        nodes.iter().position(|node| {
            node.symbol.kind() == kind && id.is_none_or(|id| node.symbol.id() == *id)
        })
    };
    if let Some(entry) = &info.entry {
        return find(SymbolKind::Sequence, Some(entry));
    }
    match stated_start(db, world) {
        Some(Start::Location(id)) => find(SymbolKind::Location, Some(id)),
        Some(Start::Section(id)) => find(SymbolKind::Section, Some(id)),
        None if info.is_hosted => find(SymbolKind::Location, info.start.as_ref()),
        None => find(SymbolKind::Location, info.start.as_ref())
            .or_else(|| find(SymbolKind::Section, None)),
    }
}

#[salsa::tracked]
fn file_graph(db: &dyn Db, world: WorldId, file: SourceFile) -> FileGraph {
    let openings = opening_sections(db, world, file);
    let is_hosted = world_info(db, world).is_hosted;
    let mut graph = FileGraph::default();
    let mut previous_phase = None;
    for piece in resolve_file(db, world, file) {
        for block in piece.linked(db).blocks().filter(LinkedBlock::is_live) {
            let Some(symbol) = symbol_of(&block) else { continue };
            let location =
                block.location_id().map(|id| Symbol::Global(Namespace::Location, id.clone()));
            let is_opening =
                block.kind == BlockKind::Section && openings.contains(block.own_name());
            if block.head.gather.is_some() && !graph.nodes.is_empty() {
                graph.gathers.push((symbol.clone(), graph.nodes.len() - 1));
            } else {
                let name = block.head.title.text.clone();
                let is_entrance = is_opening && is_hosted;
                graph.nodes.push(Node {
                    symbol: symbol.clone(),
                    block: block.id(),
                    name,
                    file,
                    is_entrance,
                });
            }

            let mut link =
                |from: &Symbol, to: Symbol, kind| graph.links.push((from.clone(), to, kind));
            for (to, kind) in ways_out(&block) {
                link(&symbol, to, kind);
            }
            if let Some(location) = &location {
                for destination in
                    block.exits.iter().filter_map(|exit| destination_of(&block, exit))
                {
                    link(location, destination, LinkKind::OneWay);
                }
                if is_opening && !is_hosted {
                    link(location, symbol.clone(), LinkKind::OneWay);
                }
            }
            if let (BlockKind::Phase, Some(previous)) = (block.kind, &previous_phase) {
                link(previous, symbol.clone(), LinkKind::OneWay);
            }
            if matches!(block.kind, BlockKind::Sequence | BlockKind::Phase) {
                previous_phase = Some(symbol);
            }
        }
    }
    graph
}

fn symbol_of(block: &LinkedBlock<'_>) -> Option<Symbol> {
    let name = block.own_name().clone();
    Some(match block.kind {
        BlockKind::Location => Symbol::Global(Namespace::Location, name),
        BlockKind::Sequence => Symbol::Global(Namespace::Sequence, name),
        BlockKind::Phase => {
            Symbol::Phase { sequence: block.placed.sequence.as_ref()?.name.clone(), name }
        }
        BlockKind::Section => Symbol::Section { stem: block.piece.stem().clone(), name },
        BlockKind::Frontmatter | BlockKind::Preamble => return None,
    })
}

/// Where the jumps and the calls of a block lead, and where its effects move the player.
fn ways_out(block: &LinkedBlock<'_>) -> Vec<(Symbol, LinkKind)> {
    let named = |id: RefId| referred_to(block, id).into_iter().next();
    let mut ways = Vec::new();
    for id in
        RefId::all(block).filter(|&id| !matches!(block[id].role, Role::Visits | Role::Exhausted))
    {
        let to = match block.jump(id) {
            Some(JumpTo::Section) => named(id),
            Some(JumpTo::Exit(exit)) => {
                let (home, exit) = block.exit(exit);
                destination_of(&home, exit)
            }
            Some(JumpTo::End) | None => None,
        };
        let kind = if block[id].role == Role::Call { LinkKind::Call } else { LinkKind::OneWay };
        ways.extend(to.map(|to| (to, kind)));
    }
    for effect in &block.effects {
        if let Change::Move { thing, .. } = effect.change
            && let Target::Player(_) = block.target(thing)
        {
            let places =
                RefId::each(&effect.references).filter(|&id| block.target(id) == Target::Location);
            ways.extend(places.filter_map(named).map(|to| (to, LinkKind::OneWay)));
        }
    }
    ways
}

fn destination_of(block: &LinkedBlock<'_>, exit: &Exit) -> Option<Symbol> {
    referred_to(block, exit.destination?).into_iter().next()
}

/// A section, with how many ways lead into it.
pub struct SectionWays {
    /// Its ID in the world.
    pub id: String,
    /// The range of its name.
    pub range: Range<usize>,
    /// Each line outside it that leads there counts, and so does being an entrance.
    pub ways_in: usize,
}

/// The sections of a file, in source order.
pub fn section_ways(document: &Document<'_>) -> Vec<SectionWays> {
    let Document { db, world, file, .. } = *document;
    let graph = story_graph(db, world);
    let own = graph.nodes_of(file);
    let mut counts = vec![0; own.len()];
    for link in graph.links.iter().filter(|link| own.contains(&link.to)) {
        counts[link.to - own.start] += 1;
    }
    let mut sections = Vec::new();
    for (node, count) in graph.nodes[own].iter().zip(counts) {
        if node.symbol.kind() == SymbolKind::Section {
            sections.push(SectionWays {
                id: node.symbol.id(),
                range: node.name_range(db, world).into(),
                ways_in: count + usize::from(node.is_entrance),
            });
        }
    }
    sections
}
