//! Adds nodes for the situations that a line may run in.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_engine::{
    Bound, ChoiceId, Condition, LocationId, Menu, Model, RuleId, SectionId, TriggerId,
};

use super::{Action, ControlGraph, ControlNode, Rest, Whereabouts};
use crate::{
    explore::prove::{FixedPoint, GiveUp, possible::Possible},
    items::Item,
};

/// Of nodes, edges and raised rules together. Each takes about 50 bytes.
const MAX_SIZE: usize = 800_000;

/// All that the graph knows of a moment.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub(super) rest: Rest,
    /// The rules that may have been raised in this turn, as an index into [`Builder::agendas`].
    pub(super) agenda: usize,
    /// The body that is running has moved the player, so it does not go on at its gather.
    pub(super) has_arrived: bool,
}

/// The nodes that the next line follows, each with the situation after it.
pub(super) type Heads = Vec<(NodeIndex, Situation)>;

/// What has one node for each situation, however play gets there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Section(SectionId),
    Arrival(LocationId),
    Choice(ChoiceId, Bound),
    /// The game's code takes the player to any location.
    HostMove,
    Settle,
    Wait,
}

pub(super) struct Builder<'a, 'm> {
    pub(super) model: &'m Model,
    pub(super) possible: &'a Possible<'m>,
    pub(super) known: &'a FixedPoint<'m>,
    graph: DiGraph<ControlNode<'m>, ()>,
    entries: IndexMap<(Entry, Situation), NodeIndex, FxBuildHasher>,
    pub(super) agendas: IndexSet<BTreeSet<RuleId>, FxBuildHasher>,
    raised_count: usize,
    /// How many arrivals and jumps are being followed in place, because a body goes on after them.
    pub(super) nesting: u32,
    pub(super) has_given_up: bool,
    give_up: GiveUp<'a>,
}

pub(super) fn build<'m>(known: &FixedPoint<'m>, give_up: GiveUp<'_>) -> Option<ControlGraph<'m>> {
    let model = known.demands.model;
    let mut builder = Builder {
        model,
        possible: &known.possible,
        known,
        graph: DiGraph::new(),
        entries: IndexMap::default(),
        agendas: IndexSet::from_iter([BTreeSet::new()]),
        raised_count: 0,
        nesting: 0,
        has_given_up: false,
        give_up,
    };
    let rest = Rest {
        menu: Menu::Closed,
        place: Whereabouts::of(model, &model.initial),
        progress: model.initial.position.progress,
    };
    let start = builder.graph.add_node(ControlNode { action: Action::Meet, place: rest.place });
    builder.start(vec![(start, Situation { rest, agenda: 0, has_arrived: false })]);

    let mut rests = FxHashMap::default();
    for index in 0.. {
        let Some((&(entry, situation), &node)) = builder.entries.get_index(index) else { break };
        rests.extend((entry == Entry::Wait).then_some((situation.rest, node)));
        builder.follow(entry, node, situation);
        if builder.is_over() {
            return None;
        }
    }
    (!builder.is_over()).then_some(ControlGraph { graph: builder.graph, start, rests })
}

/// Changes the situation of each head.
pub(super) fn with(mut heads: Heads, change: impl Fn(&mut Situation)) -> Heads {
    for (_, situation) in &mut heads {
        change(situation);
    }
    heads
}

pub(super) fn with_menu(heads: Heads, menu: Menu) -> Heads {
    with(heads, |situation| situation.rest.menu = menu)
}

impl<'m> Builder<'_, 'm> {
    fn is_over(&mut self) -> bool {
        const BETWEEN_LOOKS_AT_THE_CLOCK: usize = 16;
        let size = self.graph.node_count() + self.graph.edge_count() + self.raised_count;
        self.has_given_up |= size > MAX_SIZE
            || (size.is_multiple_of(BETWEEN_LOOKS_AT_THE_CLOCK) && (self.give_up)());
        self.has_given_up
    }

    /// Adds a node for each situation among the heads.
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

    /// An item that is impossible still has its node, since its gate is read.
    pub(super) fn enter(&mut self, heads: &Heads, item: Item, bound: Bound) -> Heads {
        let entered = self.then(heads, Action::Enter(item, bound));
        if self.possible.has(item) { entered } else { Vec::new() }
    }

    pub(super) fn fail(&mut self, heads: &Heads, gate: &'m [Condition], bound: Bound) -> Heads {
        if gate.is_empty() { Vec::new() } else { self.then(heads, Action::Fail(gate, bound)) }
    }

    pub(super) fn link(&mut self, heads: Heads, entry: Entry) {
        for (head, mut situation) in heads {
            if self.is_over() {
                return;
            }
            situation.has_arrived = false;
            let action =
                if entry == Entry::Wait { Action::Wait(situation.rest) } else { Action::Meet };
            let node = *self.entries.entry((entry, situation)).or_insert_with(|| {
                self.graph.add_node(ControlNode { action, place: situation.rest.place })
            });
            self.graph.add_edge(head, node, ());
        }
    }

    pub(super) fn raise(
        &mut self,
        heads: Heads,
        triggers: impl IntoIterator<Item = Option<TriggerId>>,
    ) -> Heads {
        let model = self.model;
        self.raise_rules(
            heads,
            triggers.into_iter().flat_map(|trigger| model.rules_of(trigger)).copied().collect(),
        )
    }

    pub(super) fn raise_rules(&mut self, mut heads: Heads, mut rules: BTreeSet<RuleId>) -> Heads {
        rules.retain(|&rule| self.known.is_called(Item::Rule(rule)));
        for (_, situation) in heads.iter_mut().filter(|_| !rules.is_empty()) {
            let agenda = &self.agendas[situation.agenda] | &rules;
            let len = agenda.len();
            let (index, is_new) = self.agendas.insert_full(agenda);
            self.raised_count += if is_new { len } else { 0 };
            situation.agenda = index;
        }
        heads
    }
}
