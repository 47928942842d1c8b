//! Estimates how far a state is from reaching an item. This is the heuristic of the best-first search.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use urd_engine::{
    Bound, Cell, Condition, ExitId, Item, Menu, Model, Owner, Progress, Query, Read, SlotId, State,
};

use super::predecessors::Predecessors;
use crate::prove::{Precondition, Preconditions, Truth};

/// A condition that fails counts as this many picks.
const FAILING: u64 = 200;
/// Each unit by which a number misses its mark counts as this many picks.
const ONE_OFF: u64 = 8;
/// A place from which no way is known counts as this many picks.
const LOST: u64 = 60;
const MAX_BOUNDS: usize = 8;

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
    preconditions: Vec<Precondition<'a>>,
    bounds: Vec<Bound>,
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
        // What plays in the same turn as the item must meet its own preconditions too.
        let played_before = |&inner: &Item| match inner {
            Item::Branch(_) => predecessors.sources(inner).first().copied(),
            Item::Section(_) | Item::Rule(_) if inner == item => way.filter(|&way| way != item),
            _ => None,
        };
        let mut preconditions = Vec::new();
        let mut turn = vec![item];
        while let Some(before) =
            turn.last().and_then(played_before).filter(|before| !turn.contains(before))
        {
            turn.push(before);
        }
        for &part in &turn {
            preconditions.extend(&all[part]);
        }
        let bounds = all.bounds(item).into_iter().take(MAX_BOUNDS).collect();
        Self {
            model: all.model,
            predecessors,
            item,
            preconditions,
            bounds,
            reach,
            distances: FxHashMap::default(),
        }
    }

    /// The items that could make one of its conditions come out right.
    pub(super) fn helpers(&self) -> Vec<Item> {
        let mut found = Vec::new();
        for &precondition in &self.preconditions {
            for &bound in &self.bounds {
                found.extend(self.predecessors.helpers(precondition, bound));
            }
        }
        found
    }

    /// The slots that the goal's conditions read.
    pub(super) fn slots(&self) -> Vec<SlotId> {
        let mut slots = Vec::new();
        for condition in self.preconditions.iter().flat_map(|precondition| precondition.gate) {
            for &bound in &self.bounds {
                condition.reads(self.model, bound, &mut |read| {
                    if let Read::Slot(slot) = read {
                        slots.push(slot)
                    }
                });
            }
        }
        slots.extend(self.bounds.iter().flatten().map(|&entity| self.model[entity].container));
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    /// The estimate, in picks. Returns `None` if it is too late for the item.
    pub(super) fn distance(&mut self, state: &State) -> Option<u64> {
        if self.is_past(state) {
            return None;
        }
        let total_gap = |bound| {
            self.preconditions
                .iter()
                .map(|&precondition| self.gap(state, precondition, bound))
                .sum::<u64>()
        };
        let (gap, bound) = self.bounds.iter().map(|&bound| (total_gap(bound), bound)).min()?;
        let unmet = if gap > 0 { self.first_unmet(state, bound) } else { None };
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
            .map(|id| (id, self.gap(state, Precondition::holds(&self.model[id].gate), None)))
            .find(|&(_, gap)| gap > 0)
    }

    /// The first condition that is not met, with its ordinal among all conditions.
    fn first_unmet(&self, state: &State, bound: Bound) -> Option<(usize, Precondition<'a>)> {
        let mut parts =
            self.preconditions.iter().flat_map(|precondition| precondition.parts()).enumerate();
        parts.find(|&(_, part)| self.gap(state, part, bound) > 0)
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

    /// How far a precondition is from being met. That is 0 if it is.
    fn gap(
        &self,
        state: &State,
        Precondition { gate, truth }: Precondition<'_>,
        bound: Bound,
    ) -> u64 {
        let gaps = gate.iter().map(|condition| self.condition_gap(state, condition, truth, bound));
        match truth {
            Truth::Holds => gaps.sum(),
            Truth::Fails => gaps.min().unwrap_or(FAILING),
        }
    }

    fn condition_gap(
        &self,
        state: &State,
        condition: &Condition,
        truth: Truth,
        bound: Bound,
    ) -> u64 {
        let mut query = Query::new(self.model, state);
        let mut is_met =
            || query.holds(std::slice::from_ref(condition), bound).map(Truth::of) == Ok(truth);
        let off = match condition {
            Condition::Any(gates) => {
                let gaps =
                    gates.iter().map(|gate| self.gap(state, Precondition { gate, truth }, bound));
                return match truth {
                    Truth::Holds => gaps.min().unwrap_or(FAILING),
                    Truth::Fails => gaps.sum(),
                };
            }
            Condition::Not(gate) => {
                return self.gap(state, Precondition { gate, truth: truth.opposite() }, bound);
            }
            Condition::Exhausted(_) | Condition::Compare { .. } if is_met() => return 0,
            Condition::Exhausted(section) => {
                let choices = self.model[*section].body.choices.iter();
                choices.filter(|choice| !state.used.has(choice.index())).count() as f64
            }
            Condition::Compare { left, op: _, right } => {
                let mut side = |expr| Some(query.evaluate(expr, bound).ok()??.cell);
                match (side(left), side(right).and_then(Cell::number)) {
                    (Some(left), Some(right)) => {
                        (left.amount().as_f64() - right.as_f64()).abs().min(1e9)
                    }
                    _ => 0.0,
                }
            }
        };
        FAILING + (off * ONE_OFF as f64) as u64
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
