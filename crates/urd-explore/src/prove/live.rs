//! Which parts of a state can still be read after each resting point. This is a liveness analysis.
//!
//! ```text
//! == chapter_1
//! ? if player.side == 1   once chapter 2 has begun, nothing reads `side`,
//! -> chapter_2            so games that differ only in it are in the same state
//! ```
//!
//! **Why it is sound.** Each later turn is a path of the control graph from this resting point. If no node
//! on any such path reads a part, its value cannot change what happens. Parts that the engine itself may
//! read in any turn always count.

mod reads;

use indexmap::IndexSet;
use petgraph::{algo::kosaraju_scc, graph::NodeIndex, visit::EdgeRef};
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_engine::{Model, State};

use self::reads::Reads;
use super::{ControlGraph, FixedPoint, GiveUp, Relevant, control::Action, relevant::StatePart};

const MAX_BYTES: usize = 32 << 20;

pub struct Live<'a, 'm> {
    control: &'a ControlGraph<'m>,
    reads: Reads,
    /// The row of `bits` for the start, and for each node at which turns end. Nodes that lead to each other share one.
    rows: FxHashMap<NodeIndex, Row>,
    /// A bit for each of `reads.parts` in each row.
    bits: Vec<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Row(usize);

impl<'a, 'm> Live<'a, 'm> {
    /// Returns `None` if it gives up, or the world is too large for it.
    pub fn new(
        known: &FixedPoint<'m>,
        control: &'a ControlGraph<'m>,
        relevant: &Relevant,
        give_up: GiveUp<'_>,
    ) -> Option<Self> {
        let graph = &control.graph;
        let reads = Reads::new(known, control, relevant, give_up)?;

        // A region comes after all that it leads to.
        let regions = kosaraju_scc(graph);
        let mut region_of = vec![0; graph.node_count()];
        let mut rows = FxHashMap::default();
        let mut resting = IndexSet::<_, FxBuildHasher>::default();
        for (region, nodes) in regions.iter().enumerate() {
            for &node in nodes {
                region_of[node.index()] = region;
                if matches!(graph[node].action, Action::Wait(_)) || node == control.start {
                    rows.insert(node, Row(resting.insert_full(region).0));
                }
            }
        }
        let mut ways: Vec<_> = graph
            .edge_references()
            .map(|edge| [edge.source(), edge.target()].map(|node| region_of[node.index()]))
            .filter(|[from, to]| from != to)
            .collect();
        ways.sort_unstable();
        ways.dedup();

        let words = reads.parts.len().div_ceil(64);
        if resting.len() * words * size_of::<u64>() > MAX_BYTES {
            return None;
        }
        // Each round takes 64 parts, and passes their bits from each region back to those that lead to it.
        let mut bits = vec![0; resting.len() * words];
        let mut ahead = vec![0u64; regions.len()];
        for (word, readers) in reads.readers.chunks(64).enumerate() {
            ahead.fill(0);
            for (bit, nodes) in readers.iter().enumerate() {
                for node in nodes {
                    ahead[region_of[node.index()]] |= 1 << bit;
                }
            }
            for &[from, to] in &ways {
                ahead[from] |= ahead[to];
            }
            for (row, &region) in resting.iter().enumerate() {
                bits[row * words + word] = ahead[region];
            }
            if give_up() {
                return None;
            }
        }
        Some(Self { control, reads, rows, bits })
    }

    pub(super) fn row_of(&self, model: &Model, state: &State) -> Option<Row> {
        self.rows.get(&self.control.node_of(model, state)?).copied()
    }

    pub(super) fn row_of_start(&self) -> Option<Row> {
        self.rows.get(&self.control.start).copied()
    }

    fn words(&self, Row(row): Row) -> &[u64] {
        let words = self.reads.parts.len().div_ceil(64);
        &self.bits[row * words..][..words]
    }

    /// Whether the part can still be read after a resting point that has this row.
    pub(super) fn has(&self, row: Row, part: StatePart) -> bool {
        match self.reads.parts.get_index_of(&part) {
            Some(index) => self.words(row)[index / 64] >> (index % 64) & 1 == 1,
            None => matches!(part, StatePart::Slot(slot) if self.reads.watched.has(slot.index())),
        }
    }

    /// Calls `visit` with each part that only one of the two rows has.
    pub(super) fn each_difference(&self, rows: [Row; 2], mut visit: impl FnMut(StatePart)) {
        for (word, (a, b)) in self.words(rows[0]).iter().zip(self.words(rows[1])).enumerate() {
            let mut differing = a ^ b;
            while differing != 0 {
                visit(self.reads.parts[word * 64 + differing.trailing_zeros() as usize]);
                differing &= differing - 1;
            }
        }
    }
}
