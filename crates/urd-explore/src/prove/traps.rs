//! Proves traps: picks before which a goal can be reached, and after which none can.
//!
//! ```text
//! * Burn the map          a trap, if the only way to the end needs the map
//!   > destroy @map
//! ```
//!
//! It reads the graph of states that the exhaustive search has played, which need not be whole.
//!
//! **Why it is sound.** A state can win only if real turns lead from it to a goal. It is lost only if no
//! turns lead from it to a goal or to a state that is not finished, so that all which can follow it is
//! known. A trap is an edge from the first kind of state to the second.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use urd_engine::Item;

use super::{
    Move, Trail,
    state_graph::{Edge, GOAL, StateGraph, StateId},
};

const UNSET: u32 = u32::MAX;

pub struct Traps<'a> {
    graph: &'a StateGraph,
    /// For each state, how many moves lead from it to a goal, if any are known to.
    to_goal: Vec<u32>,
    /// For each state, how many moves lead from it to a goal, or to a state that may have more edges.
    to_hope: Vec<u32>,
    /// The states that a player can get to without passing a goal, nearest first.
    open: Vec<StateId>,
    /// For each state, the one before it on the way there, and which of that one's edges it takes.
    parents: Vec<(StateId, u32)>,
    trails: FxHashMap<StateId, Trail>,
}

#[derive(Clone, Copy)]
pub struct ProvedTrap {
    /// The item that has the line of its pick.
    pub site: Item,
    from: StateId,
    edge: Edge,
}

impl<'a> Traps<'a> {
    pub(super) fn new(graph: &'a StateGraph) -> Self {
        let states = 0..graph.len() as StateId;
        let sources = Sources::new(graph);
        let winning =
            states.clone().filter(|&state| graph.edges(state).iter().any(|edge| edge.to == GOAL));
        let unknown = states.clone().filter(|&state| !graph.is_finished(state));
        let to_goal = sources.distances(winning.clone());
        let to_hope = sources.distances(winning.chain(unknown));

        let mut open = vec![0];
        let mut parents = vec![(UNSET, 0); graph.len()];
        for next in 0.. {
            let Some(&state) = open.get(next) else { break };
            for (index, edge) in (0..).zip(graph.edges(state)).filter(|(_, edge)| edge.to != GOAL) {
                if parents[edge.to as usize].0 == UNSET {
                    parents[edge.to as usize] = (state, index);
                    open.push(edge.to);
                }
            }
        }
        Self { graph, to_goal, to_hope, open, parents, trails: FxHashMap::default() }
    }

    fn can_win(&self, state: StateId) -> bool {
        state == GOAL || self.to_goal[state as usize] != UNSET
    }

    fn is_lost(&self, state: StateId) -> bool {
        state != GOAL && self.to_hope[state as usize] == UNSET
    }

    /// Whether [`Traps::all`] has every one that there is.
    pub fn is_complete(&self) -> bool {
        self.open.iter().all(|&state| self.graph.is_finished(state))
    }

    /// Each turn that is a trap, beginning with those nearest to the start.
    pub fn all(&self) -> impl Iterator<Item = ProvedTrap> {
        let winning = self.open.iter().filter(|&&state| self.can_win(state));
        let edges =
            winning.flat_map(|&from| self.graph.edges(from).iter().map(move |&edge| (from, edge)));
        edges.filter(|(_, edge)| self.is_lost(edge.to)).filter_map(|(from, edge)| {
            Some(ProvedTrap { site: self.graph.site_of(edge)?, from, edge })
        })
    }

    /// A trail that passes no goal, and whose last move is the trap.
    pub fn trail(&mut self, trap: ProvedTrap) -> Trail {
        let mut missing = Vec::new();
        let mut state = trap.from;
        while state != 0 && !self.trails.contains_key(&state) {
            missing.push(state);
            state = self.parents[state as usize].0;
        }
        let mut trail = self.trails.get(&state).cloned().unwrap_or_default();
        for state in missing.into_iter().rev() {
            let (parent, index) = self.parents[state as usize];
            trail =
                trail.then(self.graph.move_of(self.graph.edges(parent)[index as usize]).clone());
            self.trails.insert(state, trail.clone());
        }
        trail.then(self.graph.move_of(trap.edge).clone())
    }

    /// Whether the same pick, with other luck, leaves a goal in reach.
    pub fn is_bad_luck(&self, trap: ProvedTrap) -> bool {
        let act = self.graph.move_of(trap.edge).act;
        self.graph
            .edges(trap.from)
            .iter()
            .any(|&edge| self.graph.move_of(edge).act == act && self.can_win(edge.to))
    }

    /// The moves that lead to a goal from the state before the trap.
    pub fn way_to_goal(&self, trap: ProvedTrap) -> impl Iterator<Item = &'a Move> {
        let distance = |edge: &&Edge| {
            if edge.to == GOAL { None } else { Some(self.to_goal[edge.to as usize]) }
        };
        let best = move |state| self.graph.edges(state).iter().min_by_key(distance).copied();
        let edges = std::iter::successors(best(trap.from), move |edge| best(edge.to));
        edges.map(|edge| self.graph.move_of(edge))
    }

    /// The site of each pick that changes anything after it. Returns `None` if that takes more than `most` states to find out.
    pub fn picks_after(&self, trap: ProvedTrap, most: usize) -> Option<FxHashSet<Item>> {
        let mut picks = FxHashSet::default();
        let mut open = vec![trap.edge.to];
        let mut seen = FxHashSet::from_iter([trap.edge.to]);
        while let Some(state) = open.pop_if(|_| seen.len() <= most) {
            for &edge in self.graph.edges(state) {
                picks.extend(self.graph.site_of(edge));
                if seen.insert(edge.to) {
                    open.push(edge.to);
                }
            }
        }
        open.is_empty().then_some(picks)
    }
}

/// Lists for each state the states that have an edge to it.
struct Sources {
    starts: Vec<u32>,
    states: Vec<StateId>,
}

impl Sources {
    fn new(graph: &StateGraph) -> Self {
        let edges = || {
            (0..graph.len() as StateId).flat_map(|from| {
                graph
                    .edges(from)
                    .iter()
                    .filter(|edge| edge.to != GOAL)
                    .map(move |edge| (from, edge.to as usize))
            })
        };
        // Each count becomes the end of its stretch, and then its start as the stretch is filled.
        let mut starts = vec![0; graph.len() + 1];
        for (_, to) in edges() {
            starts[to] += 1;
        }
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        let mut states = vec![0; starts[graph.len()] as usize];
        for (from, to) in edges() {
            starts[to] -= 1;
            states[starts[to] as usize] = from;
        }
        Self { starts, states }
    }

    /// Gives for each state how many moves lead from it to one of `ends`.
    fn distances(&self, ends: impl Iterator<Item = StateId>) -> Vec<u32> {
        let mut distances = vec![UNSET; self.starts.len() - 1];
        let mut open = VecDeque::new();
        for end in ends {
            distances[end as usize] = 0;
            open.push_back(end as usize);
        }
        while let Some(state) = open.pop_front() {
            for &source in
                &self.states[self.starts[state] as usize..self.starts[state + 1] as usize]
            {
                if distances[source as usize] == UNSET {
                    distances[source as usize] = distances[state] + 1;
                    open.push_back(source as usize);
                }
            }
        }
        distances
    }
}
