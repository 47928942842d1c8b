//! Keeps the chapters of a story apart, where one variable says which comes next.
//!
//! ```text
//! == next
//! > day += 1
//! ? if day == 1
//!   -> market         Each of these leads back to `next`, so the graph has one great loop.
//! ? else if day == 2
//!   -> storm          By that, the market might come after the storm.
//! ```
//!
//! So each node gets facts of its own for each value of `day`. That is sound for any choice of such variables, since
//! facts that are kept apart are all passed on. A good choice only makes them tighter.

use indexmap::IndexSet;
use petgraph::{algo::kosaraju_scc, graph::NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use urd_engine::{Cell, Item, Model, SlotId, Statement, Terminator};
use urd_schema::CompareOp;

use super::facts::Facts;
use crate::prove::{ControlGraph, Quantity, control::Action};

/// A variable counts the chapters of a loop if at least this many of its values each lead to a jump there.
const MIN_CHAPTERS: usize = 3;

/// The index among the facts of the variable that counts the chapters, and its value. There is none outside a loop that
/// has chapters, or where the variable may have several values.
pub(super) type Chapter = Option<(usize, Cell)>;

#[derive(Default)]
pub(super) struct Chapters {
    counters: Vec<ChapterCounter>,
    /// For each node, which of those counts the chapters of the loop that it lies in.
    counter_of_node: Vec<Option<usize>>,
}

struct ChapterCounter {
    /// Its index among the facts.
    index: usize,
    /// The values that lead to a jump. Any other stands for no chapter, so that there are only so many.
    values: FxHashSet<Cell>,
}

impl Chapters {
    /// Takes for each loop of the graph the variable that has the most such values.
    pub(super) fn find(
        model: &Model,
        control: &ControlGraph<'_>,
        followed: &IndexSet<Quantity, FxBuildHasher>,
    ) -> Option<Self> {
        let jumps = jumps_by_value(model);
        let mut chapters =
            Self { counters: Vec::new(), counter_of_node: vec![None; control.graph.node_count()] };
        for nodes in kosaraju_scc(&control.graph) {
            let mut values = FxHashMap::<usize, FxHashSet<Cell>>::default();
            for &node in &nodes {
                if let Action::Enter(item, _) = control.graph[node].action
                    && let Some(&(slot, value)) = jumps.get(&item)
                    && let Some(index) = followed.get_index_of(&Quantity::Slot(slot))
                {
                    values.entry(index).or_default().insert(value);
                }
            }
            let best = values.into_iter().max_by_key(|(index, values)| (values.len(), *index));
            if let Some((index, values)) = best.filter(|(_, values)| values.len() >= MIN_CHAPTERS) {
                for node in nodes {
                    chapters.counter_of_node[node.index()] = Some(chapters.counters.len());
                }
                chapters.counters.push(ChapterCounter { index, values });
            }
        }
        (!chapters.counters.is_empty()).then_some(chapters)
    }

    pub(super) fn at(&self, node: NodeIndex, facts: &Facts) -> Chapter {
        let counter = &self.counters[(*self.counter_of_node.get(node.index())?)?];
        let values = facts.get(counter.index);
        let only = values.cells.first().filter(|_| !values.can_change())?;
        counter.values.contains(only).then_some((counter.index, *only))
    }
}

/// Each branch that tests a slot for one value and then leads elsewhere, with that slot and that value.
fn jumps_by_value(model: &Model) -> FxHashMap<Item, (SlotId, Cell)> {
    let mut found = FxHashMap::default();
    for block in &model.blocks {
        if matches!(block.terminator, Terminator::Jump(_) | Terminator::Call { .. })
            && let [Statement::Reach(branch @ Item::Branch(_)), ..] = *model.statements(block)
            && let [condition] = branch.gate(model)
            && let Some((slot, CompareOp::Eq, value)) = condition.against_fixed(model, None)
        {
            found.insert(branch, (slot, value));
        }
    }
    found
}
