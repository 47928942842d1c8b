//! Adds the nodes of the control graph, and keeps the list of what is still to be followed.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use petgraph::{
    algo::kosaraju_scc,
    graph::{DiGraph, NodeIndex},
    visit::{DfsPostOrder, Walker},
};
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_engine::{Bound, Condition, Cursor, Item, Menu, Model, RuleId, TriggerId};

use super::{Action, CallStacks, ControlGraph, ControlNode, PlayerPlace, RestingPoint};
use crate::prove::{FixedPoint, GiveUp, possible::Possible};

/// It gives up past this many nodes, edges and raised rules together. Each takes about 50 bytes.
const MAX_SIZE: usize = 800_000;

/// All that the graph knows of a moment, beside the block that is running.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub(super) rest: RestingPoint,
    /// The rules that may have been raised in this turn, as an index into [`Builder::agendas`].
    pub(super) agenda: usize,
    /// The arrivals that have not returned, as an index into [`Builder::stacks`].
    pub(super) stack: usize,
}

/// The index of the empty agenda, of the empty stack, and of the empty list of calls.
pub(super) const EMPTY: usize = 0;

/// The nodes that the next line follows, each with the situation after it.
pub(super) type Heads = Vec<(NodeIndex, Situation)>;

/// A point that has one node for each situation, however play gets there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    /// A routine begins, or a call or an arrival returns into one.
    Routine(Cursor),
    /// The game's code takes the player to any location.
    HostMove,
    /// A routine has returned, and the turn looks for what is due.
    Settle,
    /// A turn has ended.
    Wait,
}

pub(super) struct Builder<'a, 'm> {
    pub(super) model: &'m Model,
    pub(super) possible: &'a Possible<'m>,
    pub(super) known: &'a FixedPoint<'m>,
    graph: DiGraph<ControlNode<'m>, ()>,
    /// Each entry so far, in the order in which they are followed.
    entries: IndexMap<(Entry, Situation), NodeIndex, FxBuildHasher>,
    pub(super) agendas: IndexSet<BTreeSet<RuleId>, FxBuildHasher>,
    pub(super) stacks: IndexSet<Vec<Cursor>, FxBuildHasher>,
    pub(super) calls: CallStacks,
    raised_count: usize,
    pub(super) has_given_up: bool,
    give_up: GiveUp<'a>,
}

pub(super) fn build<'m>(known: &FixedPoint<'m>, give_up: GiveUp<'_>) -> Option<ControlGraph<'m>> {
    let model = known.preconditions.model;
    let mut builder = Builder {
        model,
        possible: &known.possible,
        known,
        graph: DiGraph::new(),
        entries: IndexMap::default(),
        agendas: IndexSet::from_iter([BTreeSet::new()]),
        stacks: IndexSet::from_iter([Vec::new()]),
        calls: IndexSet::from_iter([Vec::new()]),
        raised_count: 0,
        has_given_up: false,
        give_up,
    };
    let rest = RestingPoint {
        menu: Menu::Closed,
        place: PlayerPlace::of(model, &model.initial),
        progress: model.initial.position.progress,
        calls: EMPTY,
    };
    let start = builder.graph.add_node(ControlNode { action: Action::Meet, place: rest.place });
    let situation = Situation { rest, agenda: EMPTY, stack: EMPTY };
    builder.routine(vec![(start, situation)], Cursor::at(model.start));

    let mut rests = FxHashMap::default();
    let mut followed = 0;
    while let Some((&(entry, situation), &node)) = builder.entries.get_index(followed) {
        followed += 1;
        if entry == Entry::Wait {
            rests.insert(situation.rest, node);
        }
        builder.follow(entry, node, situation);
        if builder.is_over() {
            return None;
        }
    }
    if builder.is_over() {
        return None;
    }
    let ranks = ranks(&builder.graph, start);
    Some(ControlGraph { graph: builder.graph, start, ranks, rests, calls: builder.calls })
}

/// Numbers the nodes in reverse postorder, except that all of a loop comes before what follows it. Otherwise an analysis
/// would go through the rest of the story again after each round of each loop.
fn ranks(graph: &DiGraph<ControlNode<'_>, ()>, start: NodeIndex) -> Vec<u32> {
    let mut postorder = vec![0; graph.node_count()];
    for (position, node) in DfsPostOrder::new(graph, start).iter(graph).enumerate() {
        postorder[node.index()] = position;
    }
    let mut ranks = vec![0; graph.node_count()];
    let mut rank = graph.node_count() as u32;
    // The last component of the story is the first of these.
    for mut component in kosaraju_scc(graph) {
        component.sort_by_key(|node| postorder[node.index()]);
        for node in component {
            rank -= 1;
            ranks[node.index()] = rank;
        }
    }
    ranks
}

/// Changes the situation of each head.
pub(super) fn with(mut heads: Heads, change: impl Fn(&mut Situation)) -> Heads {
    for (_, situation) in &mut heads {
        change(situation);
    }
    heads
}

pub(super) fn with_place(heads: Heads, place: PlayerPlace) -> Heads {
    with(heads, |situation| situation.rest.place = place)
}

impl<'m> Builder<'_, 'm> {
    /// Whether the graph has grown too large, or its time is up.
    fn is_over(&mut self) -> bool {
        const BETWEEN_LOOKS_AT_THE_CLOCK: usize = 16;
        let size = self.graph.node_count() + self.graph.edge_count() + self.raised_count;
        self.has_given_up |= size > MAX_SIZE
            || (size.is_multiple_of(BETWEEN_LOOKS_AT_THE_CLOCK) && (self.give_up)());
        self.has_given_up
    }

    /// Adds a node with this action after the heads, one for each situation among them.
    pub(super) fn then(&mut self, heads: &Heads, action: Action<'m>) -> Heads {
        let mut added = IndexMap::<_, _, FxBuildHasher>::default();
        for &(head, situation) in heads {
            if self.is_over() {
                return Vec::new();
            }
            let node = *added.entry(situation).or_insert_with(|| {
                self.graph.add_node(ControlNode { action, place: situation.rest.place })
            });
            self.graph.add_edge(head, node, ());
        }
        added.into_iter().map(|(situation, node)| (node, situation)).collect()
    }

    /// Adds the node at which an item is reached. Play does not go on from an item that is impossible. That
    /// still has its node, since its gate is read.
    pub(super) fn reach(&mut self, heads: &Heads, item: Item, bound: Bound) -> Heads {
        let entered = self.then(heads, Action::Enter(item, bound));
        if !self.possible.has(item) {
            return Vec::new();
        }
        self.raise(entered, item.triggers(self.model))
    }

    pub(super) fn fail(&mut self, heads: &Heads, gate: &'m [Condition], bound: Bound) -> Heads {
        if gate.is_empty() { Vec::new() } else { self.then(heads, Action::Fail(gate, bound)) }
    }

    /// Leads each head to the entry's node for its situation. A new one is followed later.
    pub(super) fn link(&mut self, heads: Heads, entry: Entry) {
        for (head, situation) in heads {
            if self.is_over() {
                return;
            }
            let action =
                if entry == Entry::Wait { Action::Wait(situation.rest) } else { Action::Meet };
            let node = *self.entries.entry((entry, situation)).or_insert_with(|| {
                self.graph.add_node(ControlNode { action, place: situation.rest.place })
            });
            self.graph.add_edge(head, node, ());
        }
    }

    /// Notes in the situation of each head that the rules with these triggers may fire.
    pub(super) fn raise(
        &mut self,
        heads: Heads,
        triggers: impl IntoIterator<Item = Option<TriggerId>>,
    ) -> Heads {
        let model = self.model;
        let rules = triggers.into_iter().flat_map(|trigger| model.rules_of(trigger));
        self.raise_rules(heads, rules.copied().collect())
    }

    pub(super) fn raise_rules(&mut self, mut heads: Heads, mut rules: BTreeSet<RuleId>) -> Heads {
        rules.retain(|&rule| self.known.is_called(Item::Rule(rule)));
        if rules.is_empty() {
            return heads;
        }
        for (_, situation) in &mut heads {
            let agenda = &self.agendas[situation.agenda] | &rules;
            let len = agenda.len();
            let (index, is_new) = self.agendas.insert_full(agenda);
            if is_new {
                self.raised_count += len;
            }
            situation.agenda = index;
        }
        heads
    }
}
