//! The ways that play can take through a world, whatever its properties hold.
//!
//! Each turn of each game follows a path of this graph. A line has a node for each *situation* in which
//! it may run, so that the graph knows where the player is, and which menu a turn ends in.

mod bodies;
mod builder;
mod turns;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use urd_engine::{Bound, ChoiceId, Condition, Effect, LocationId, Menu, Model, Progress, State};

use super::{FixedPoint, GiveUp};
use crate::items::Item;

pub struct ControlGraph<'m> {
    pub(super) graph: DiGraph<ControlNode<'m>, ()>,
    pub(super) start: NodeIndex,
    /// The node of each [`Action::Wait`].
    pub(super) rests: FxHashMap<Rest, NodeIndex>,
}

#[derive(Clone, Copy)]
pub(super) struct ControlNode<'m> {
    pub(super) action: Action<'m>,
    /// Before the action.
    pub(super) place: Whereabouts,
}

#[derive(Clone, Copy)]
pub(super) enum Action<'m> {
    /// Ways meet here.
    Meet,
    /// Play goes on only if the item's demands are met, and then has reached it.
    Enter(Item, Bound),
    /// Only if the gate fails.
    Fail(&'m [Condition], Bound),
    /// Only if none of the choices is available.
    RunOut(&'m [ChoiceId], Bound),
    Effect(&'m Effect, Bound),
    /// A turn has ended.
    Wait(Rest),
}

/// Of the player.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Whereabouts {
    /// Through any containers.
    In(LocationId),
    Destroyed,
    /// Either of those, or nowhere.
    Unknown,
}

/// Where a game stands between two turns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Rest {
    pub(super) menu: Menu,
    pub(super) place: Whereabouts,
    pub(super) progress: Progress,
}

impl Whereabouts {
    fn of(model: &Model, state: &State) -> Self {
        match state.location_of(model, model.player()) {
            Some(location) => Self::In(location),
            None if state.is_destroyed(model, model.player()) => Self::Destroyed,
            None => Self::Unknown,
        }
    }
}

impl<'m> ControlGraph<'m> {
    /// Nothing if it gives up, or the world is too large for it.
    pub fn new(known: &FixedPoint<'m>, give_up: GiveUp<'_>) -> Option<Self> {
        builder::build(known, give_up)
    }

    /// The node from which all turns after this state go. Each state that a game can come to has one.
    pub(super) fn node_of(&self, model: &Model, state: &State) -> Option<NodeIndex> {
        let rest = Rest {
            menu: state.position.menu,
            place: Whereabouts::of(model, state),
            progress: state.position.progress,
        };
        self.rests
            .get(&rest)
            .or_else(|| self.rests.get(&Rest { place: Whereabouts::Unknown, ..rest }))
            .copied()
    }
}
