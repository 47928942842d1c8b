//! The turns that an exhaustive search has played, from state to state.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use urd_engine::Item;

use super::Move;

/// States are numbered as they are met. The one before the start is 0.
pub(super) type StateId = u32;

/// What a turn leads to if it meets a goal. All that comes after that is of no account.
pub(super) const GOAL: StateId = StateId::MAX;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) to: StateId,
    /// An index into the graph's moves.
    made: u32,
}

#[derive(Default)]
pub(super) struct StateGraph {
    states: Vec<StateEdges>,
    edges: Vec<Edge>,
    /// Every different move, each with the [site](crate::act::Act::site) of its pick.
    moves: IndexSet<(Move, Option<Item>), FxBuildHasher>,
    move_bytes: usize,
}

#[derive(Default)]
struct StateEdges {
    range: Range<u32>,
    /// Every turn from the state has been tried, so it can have no other edges.
    are_all: bool,
}

impl StateGraph {
    pub(super) fn len(&self) -> usize {
        self.states.len()
    }

    pub(super) fn add_state(&mut self) -> StateId {
        self.states.push(StateEdges::default());
        self.states.len() as StateId - 1
    }

    /// A state's edges must be added in a row.
    pub(super) fn add_edge(&mut self, from: StateId, made: Move, site: Option<Item>, to: StateId) {
        let bytes = 2 * size_of::<Move>() + size_of_val(&*made.forced);
        let (made, is_new) = self.moves.insert_full((made, site));
        if is_new {
            self.move_bytes += 2 * bytes;
        }
        self.edges.push(Edge { to, made: made as u32 });
        let range = &mut self.states[from as usize].range;
        let end = self.edges.len() as u32;
        *range = if range.start == range.end { end - 1..end } else { range.start..end };
    }

    pub(super) fn finish(&mut self, state: StateId) {
        self.states[state as usize].are_all = true;
    }

    pub(super) fn is_finished(&self, state: StateId) -> bool {
        self.states[state as usize].are_all
    }

    pub(super) fn edges(&self, state: StateId) -> &[Edge] {
        self.states
            .get(state as usize)
            .map_or(&[], |own| &self.edges[own.range.start as usize..own.range.end as usize])
    }

    pub(super) fn move_of(&self, edge: Edge) -> &Move {
        &self.moves[edge.made as usize].0
    }

    pub(super) fn site_of(&self, edge: Edge) -> Option<Item> {
        self.moves[edge.made as usize].1
    }

    /// How much memory it takes, with what the search for traps will need.
    pub(super) fn bytes(&self) -> usize {
        self.edges.len() * 20 + self.len() * 50 + self.move_bytes
    }
}
