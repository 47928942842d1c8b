//! The control graph: the engine's flow graph, unfolded by where the player is.
//!
//! ```text
//! # Hall                    The section has one set of nodes for a player in the hall, and
//! + Think -> notes          another for one in the cellar. So the graph knows that whoever
//! # Cellar                  thinks in the cellar is still there afterwards, though both
//! + Think -> notes          choices lead to the same blocks.
//! ```
//!
//! A block gets nodes for each *situation* that it may run in: the menu, the player's place, how far the
//! sequence has come, the rules that may have been raised, the calls and the arrivals. No property is known.
//!
//! **Why each turn of each game is a path of this graph.** The builder steps through the same blocks as
//! the interpreter, and takes both ways at each test. Wherever it does not know something, such as where
//! a move takes the player, it takes every way. It lets each raised rule fire any number of times, in
//! any order, which includes what the interpreter does. It leaves out only items that the fixed point has refuted.

mod blocks;
mod builder;
mod calls;
mod moves;
mod turns;

use indexmap::IndexSet;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_engine::{
    Bound, ChoiceId, Condition, Effect, Frame, Item, LineId, LocationId, Menu, Model, Progress,
    State,
};

use super::{FixedPoint, GiveUp};

pub struct ControlGraph<'m> {
    pub(super) graph: DiGraph<ControlNode<'m>, ()>,
    pub(super) start: NodeIndex,
    /// Gives each node a number, so that only an edge which closes a loop leads to a lower one.
    pub(super) ranks: Vec<u32>,
    /// The node of each [`Action::Wait`].
    pub(super) rests: FxHashMap<RestingPoint, NodeIndex>,
    calls: CallStacks,
}

/// Each list of open calls that the graph has.
type CallStacks = IndexSet<Vec<Frame>, FxBuildHasher>;

#[derive(Clone, Copy)]
pub(super) struct ControlNode<'m> {
    pub(super) action: Action<'m>,
    /// Where the player is before the action.
    pub(super) place: PlayerPlace,
}

#[derive(Clone, Copy)]
pub(super) enum Action<'m> {
    /// Nothing happens. Several ways meet here.
    Meet,
    /// Play goes on only if the item's preconditions are met, and then has reached it.
    Enter(Item, Bound),
    /// Play goes on only if the gate fails.
    Fail(&'m [Condition], Bound),
    /// Play goes on only if none of the choices is available.
    RunOut(&'m [ChoiceId], Bound),
    Effect(&'m Effect, Bound),
    /// A line that may divide by zero. Other lines have no node.
    Say(LineId, Bound),
    /// A turn has ended.
    Wait(RestingPoint),
}

/// Where the player is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PlayerPlace {
    /// They are in this location, perhaps inside other things.
    In(LocationId),
    Destroyed,
    /// They may be in any location, or destroyed, or nowhere.
    Unknown,
}

/// Where a game stands between two turns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RestingPoint {
    pub(super) menu: Menu,
    pub(super) place: PlayerPlace,
    pub(super) progress: Progress,
    /// The calls that are open, as an index into the graph's lists of those.
    calls: usize,
}

impl PlayerPlace {
    pub(super) fn location(self) -> Option<LocationId> {
        if let Self::In(location) = self { Some(location) } else { None }
    }

    fn of(model: &Model, state: &State) -> Self {
        match state.location_of(model, model.player()) {
            Some(location) => Self::In(location),
            None if state.is_destroyed(model, model.player()) => Self::Destroyed,
            None => Self::Unknown,
        }
    }
}

impl<'m> ControlGraph<'m> {
    /// Returns `None` if it gives up, or the world is too large for it.
    pub fn new(known: &FixedPoint<'m>, give_up: GiveUp<'_>) -> Option<Self> {
        builder::build(known, give_up)
    }

    /// The node from which all turns after this state go. Each state that a game can come to has one.
    pub(super) fn node_of(&self, model: &Model, state: &State) -> Option<NodeIndex> {
        let rest = RestingPoint {
            menu: state.position.menu,
            place: PlayerPlace::of(model, state),
            progress: state.position.progress,
            calls: self.calls.get_index_of(&state.calls)?,
        };
        self.rests
            .get(&rest)
            .or_else(|| self.rests.get(&RestingPoint { place: PlayerPlace::Unknown, ..rest }))
            .copied()
    }
}
