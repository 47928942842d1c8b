//! Estimates how far a state is from reaching an item. This is the heuristic of the best-first search.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use urd_engine::{ExitId, Item, Menu, Model, Owner, Progress, State};

use super::{
    needs::{FAILING, Needs, gap},
    predecessors::Predecessors,
};
use crate::prove::{Precondition, Preconditions};

/// A place from which no way is known counts as this many picks.
const LOST: u64 = 60;

/// Says for each item near some others how many steps lead from it to one of those, and what the first step is.
type Routes = FxHashMap<Item, (u64, Option<Item>)>;

/// What a way leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Aim {
    Goal,
    /// What helps the goal's condition with this ordinal.
    Condition(usize),
    /// What helps the gate of an exit that is in the way.
    Exit(ExitId),
}

/// Estimates how far a state is from one item, which is the goal of a search.
pub(super) struct Distance<'a> {
    model: &'a Model,
    predecessors: &'a Predecessors<'a>,
    item: Item,
    pub(super) needs: Needs<'a>,
    /// How many items a [`Routes`] may hold.
    reach: usize,
    distances: FxHashMap<Aim, Routes>,
}

impl<'a> Distance<'a> {
    /// `way` is the item that is to lead to it.
    pub(super) fn new(
        all: &'a Preconditions<'a>,
        predecessors: &'a Predecessors<'a>,
        item: Item,
        way: Option<Item>,
        reach: usize,
    ) -> Self {
        let needs = Needs::new(all, predecessors, item, way);
        Self { model: all.model, predecessors, item, needs, reach, distances: FxHashMap::default() }
    }

    /// The estimate, in picks. Returns `None` if it is too late for the item.
    pub(super) fn distance(&mut self, state: &State) -> Option<u64> {
        if self.is_past(state) {
            return None;
        }
        let (gap, bound) = self.needs.gap(state)?;
        let unmet = if gap > 0 { self.needs.first_unmet(state, bound) } else { None };
        let Self { model, predecessors, item, reach, .. } = *self;
        let aim = unmet.map_or(Aim::Goal, |(ordinal, _)| Aim::Condition(ordinal));
        self.distances.entry(aim).or_insert_with(|| {
            distances_to(
                predecessors,
                unmet.map_or(vec![item], |(_, precondition)| {
                    predecessors.helpers(precondition, bound)
                }),
                reach,
            )
        });
        let Some((exit, exit_gap)) = self.first_shut_exit(state, &self.distances[&aim]) else {
            return Some(gap + picks_away(model, state, &self.distances[&aim]));
        };
        let to_helpers = self.distances.entry(Aim::Exit(exit)).or_insert_with(|| {
            distances_to(
                predecessors,
                predecessors.helpers(Precondition::holds(&model[exit].gate), None),
                reach,
            )
        });
        // Less than a condition of the goal's own, so that to meet one of those is never a step back.
        Some(gap + exit_gap.min(FAILING) / 3 + picks_away(model, state, to_helpers))
    }

    /// The first shut exit on the shortest way from the player's location, with how far its gate is from holding.
    fn first_shut_exit(&self, state: &State, distances: &Routes) -> Option<(ExitId, u64)> {
        let here = state.location_of(self.model, self.model.player()).map(Item::Location);
        let way = std::iter::successors(here, |item| distances.get(item)?.1).take(LOST as usize);
        let exits = way.filter_map(|item| if let Item::Exit(id) = item { Some(id) } else { None });
        exits
            .map(|id| (id, gap(self.model, state, Precondition::holds(&self.model[id].gate), None)))
            .find(|&(_, gap)| gap > 0)
    }

    /// Whether it is too late for the item, because its phase is over or the choice around it is used up.
    pub(super) fn is_past(&self, state: &State) -> bool {
        let model = self.model;
        let owner = match self.item {
            Item::Phase(id) => {
                return matches!(state.position.progress, Progress::In(now) | Progress::Past(now) if now >= id);
            }
            Item::Branch(id) => model[id].owner,
            Item::Choice(id) => model[id].parent,
            _ => return false,
        };
        match (owner, state.position.progress, state.position.menu) {
            (Owner::Choice(id), _, menu) => {
                state.used.has(id.index()) && !matches!(menu, Menu::Choice(..))
            }
            (Owner::Phase(id), Progress::In(now), _) => now > id,
            (Owner::Phase(id), Progress::Past(now), _) => now >= id,
            _ => false,
        }
    }
}

/// How many picks lead to the aim from where the player is, or from the open menu.
fn picks_away(model: &Model, state: &State, distances: &Routes) -> u64 {
    let phase = if let Progress::In(phase) = state.position.progress {
        Some(Item::Phase(phase))
    } else {
        None
    };
    let location = state.location_of(model, model.player()).map(Item::Location);
    let distance = |item| distances.get(&item).map(|&(distance, _)| distance);
    let outside = phase.into_iter().chain(location).filter_map(distance).min().unwrap_or(LOST);
    let menu = match state.position.menu {
        Menu::Closed => return outside,
        Menu::Section(id) => Item::Section(id),
        Menu::Choice(id, _) => Item::Choice(id),
    };
    distance(menu).unwrap_or(u64::MAX).min(outside + 1)
}

fn distances_to(predecessors: &Predecessors<'_>, items: Vec<Item>, reach: usize) -> Routes {
    let mut open: VecDeque<_> = items.into_iter().take(reach).collect();
    let mut distances: Routes = open.iter().map(|&item| (item, (0, None))).collect();
    while let Some(item) = open.pop_front().filter(|_| distances.len() < 2 * reach) {
        let distance = (distances[&item].0 + 1).min(LOST - 1);
        for &source in predecessors.sources(item).iter().take(reach) {
            distances.entry(source).or_insert_with(|| {
                open.push_back(source);
                (distance, Some(item))
            });
        }
    }
    distances
}
