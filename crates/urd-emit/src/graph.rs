//! Pictures of a world. What has an error is left out of them.

mod render;

use rustc_hash::FxHashSet;
use urd_check::{gather_ways, reachable_locations};
use urd_db::{Db, WorldId};
use urd_link::{JumpTo, LinkedBlock, import_graph, linked_block, output_order, world_info};
use urd_model::{BlockKind, Body, Onward, OrderedMap, Step};

use crate::declarations::{destination, exits};

/// What a graph shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphKind {
    /// Locations and their exits.
    Map,
    /// Sections and the jumps between them.
    Dialogue,
    /// Files and what they import.
    Imports,
}

/// The language that a graph is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphFormat {
    /// A Mermaid flowchart.
    Mermaid,
    /// The format of Graphviz.
    Dot,
}

#[derive(Default)]
struct Graph {
    /// The nodes, by a key that is never shown.
    nodes: OrderedMap<String, GraphVertex>,
    edges: Vec<Edge>,
}

struct GraphVertex {
    label: String,
    look: Look,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Plain,
    Start,
    Unreachable,
    /// The node is not what the graph is about, but only the end of one of its edges.
    Outside,
}

struct Edge {
    from: usize,
    to: usize,
    label: String,
    guarded: bool,
}

impl Graph {
    /// Adds the node, unless it is there.
    fn node(&mut self, key: &str, label: &str, look: Look) -> usize {
        let known = self.nodes.get_index_of(key);
        known.unwrap_or_else(|| {
            self.nodes.insert_full(key.to_owned(), GraphVertex { label: label.to_owned(), look }).0
        })
    }
}

pub fn graph(db: &dyn Db, world: WorldId, kind: GraphKind, format: GraphFormat) -> String {
    let graph = match kind {
        GraphKind::Map => map(db, world),
        GraphKind::Dialogue => dialogue(db, world),
        GraphKind::Imports => imports(db, world),
    };
    match format {
        GraphFormat::Mermaid => render::Mermaid(&graph).to_string(),
        GraphFormat::Dot => render::Dot(&graph).to_string(),
    }
}

fn blocks(db: &dyn Db, world: WorldId) -> Vec<LinkedBlock<'_>> {
    let blocks = output_order(db, world).into_iter().map(|block| linked_block(db, world, block));
    blocks.filter(|block| !block.head.damaged).collect()
}

fn map(db: &dyn Db, world: WorldId) -> Graph {
    let start = &world_info(db, world).start;
    let reached = reachable_locations(db, world);
    let mut locations = blocks(db, world);
    locations.retain(|block| block.kind == BlockKind::Location);
    let mut graph = Graph::default();
    for head in locations.iter().map(|location| &location.head) {
        let look = match &reached {
            _ if start.as_ref() == Some(&head.id) => Look::Start,
            Some(reached) if !reached.contains(head.id.as_str()) => Look::Unreachable,
            _ => Look::Plain,
        };
        graph.node(&head.id, &head.title.text, look);
    }
    for location in &locations {
        for (block, exit) in exits(location) {
            let name = exit.name.text.as_str();
            let to = destination(&block, exit);
            let guarded = !exit.gate.is_empty();
            let ends = graph
                .nodes
                .get_index_of(location.head.id.as_str())
                .zip(graph.nodes.get_index_of(to));
            graph.edges.extend(ends.map(|(from, to)| Edge {
                from,
                to,
                label: name.to_owned(),
                guarded,
            }));
        }
    }
    graph
}

fn dialogue(db: &dyn Db, world: WorldId) -> Graph {
    let mut graph = Graph::default();
    let blocks = blocks(db, world);
    for block in blocks.iter().filter(|block| block.kind == BlockKind::Section) {
        let id = block.owner_id();
        let label = match block.gather_of().filter(|_| block.is_unnamed_gather()) {
            Some(root) => format!("{} ==>", block.section_id(root)),
            None => id.clone(),
        };
        graph.node(&id, &label, Look::Plain);
    }
    for block in &blocks {
        let mut jumps = Jumps { graph: &mut graph, block, loops: [None; 2] };
        jumps.body(&block.body, "", false);
        jumps.steps(&block.exhausted, "(no choice left)", false);
        let mut drawn = FxHashSet::default();
        for (_, onward) in gather_ways(block).filter(|&(_, onward)| drawn.insert(onward)) {
            let (Onward::Gather(name) | Onward::Menu(name)) = onward;
            jumps.jump(
                JumpTo::Section,
                name,
                if matches!(onward, Onward::Gather(_)) {
                    "(goes on)"
                } else {
                    "(back to the menu)"
                },
                false,
            );
        }
    }
    graph
}

struct Jumps<'a, 'db> {
    graph: &'a mut Graph,
    block: &'a LinkedBlock<'db>,
    /// The open and the guarded edge back to the block. More would be drawn on top of each other.
    loops: [Option<usize>; 2],
}

impl Jumps<'_, '_> {
    fn body(&mut self, body: &Body, label: &str, guarded: bool) {
        self.steps(&body.steps, label, guarded);
        for choice in body.choices.iter().map(|&choice| &self.block[choice]) {
            self.body(
                &choice.body,
                &self.block.with_text().source.label(choice),
                guarded || choice.gate().next().is_some() || !choice.unless.is_empty(),
            );
        }
    }

    fn steps(&mut self, steps: &[Step], label: &str, guarded: bool) {
        for step in steps {
            for name in step.targets() {
                if let Some(to) = self.block.jump(name) {
                    let label = if step.is_jump() { label } else { &format!("{label} (call)") };
                    self.jump(to, self.block.name(name), label.trim_start(), guarded);
                }
            }
            for branch in step.branches() {
                self.steps(&branch.steps, label, true);
            }
        }
    }

    fn jump(&mut self, target: JumpTo, name: &str, label: &str, guarded: bool) {
        let (to, guarded) = match target {
            JumpTo::Section => {
                let id = self.block.section_id(name);
                (self.graph.node(&id, &id, Look::Plain), guarded)
            }
            JumpTo::End => (self.graph.node("end", "end", Look::Outside), guarded),
            JumpTo::Exit(exit) => {
                let (block, exit) = self.block.exit(exit);
                (
                    self.outside("location", destination(&block, exit)),
                    guarded || !exit.gate.is_empty(),
                )
            }
        };
        let from = match (self.block.kind, self.block.owner_id()) {
            (BlockKind::Section, id) => self.graph.node(&id, &id, Look::Plain),
            (kind, id) => self.outside(kind.noun(), &id),
        };
        let edges = &mut self.graph.edges;
        let shared =
            (from == to).then(|| *self.loops[usize::from(guarded)].get_or_insert(edges.len()));
        if let Some(shared) = shared.and_then(|index| edges.get_mut(index)) {
            shared.label.extend(["\n", label]);
        } else {
            edges.push(Edge { from, to, label: label.to_owned(), guarded });
        }
    }

    fn outside(&mut self, noun: &str, id: &str) -> usize {
        // No section's ID starts with a slash.
        self.graph.node(&format!("/{noun} {id}"), &format!("{noun} {id}"), Look::Outside)
    }
}

fn imports(db: &dyn Db, world: WorldId) -> Graph {
    let mut graph = Graph::default();
    let files = &import_graph(db, world).files;
    for (file, node) in files.iter() {
        graph.node(
            &node.path,
            &node.path,
            if world.entries(db).contains(file) { Look::Start } else { Look::Plain },
        );
    }
    for (from, node) in files.values().enumerate() {
        let mut imports: Vec<_> =
            node.imports.keys().filter_map(|import| files.get_index_of(import)).collect();
        imports.sort_unstable();
        graph.edges.extend(imports.into_iter().map(|to| Edge {
            from,
            to,
            label: String::new(),
            guarded: false,
        }));
    }
    graph
}
