//! How far a state seems to be from reaching an item.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use urd_engine::{
    Bound, Condition, ExitId, Menu, Model, Owner, Progress, Query, Read, SlotId, State,
};
use urd_schema::Number;

use super::leads::Leads;
use crate::{
    explore::prove::{Demand, Demands, Truth},
    items::Item,
};

/// What a condition that fails counts as, in picks.
const FAILING: u64 = 200;
/// What being one off a number counts as.
const ONE_OFF: u64 = 8;
/// What a place counts as from which no way is known.
const LOST: u64 = 60;
const MAX_BOUNDS: usize = 8;

/// For the items near some others, how many steps lead from each to one of those, and the first step.
type Distances = FxHashMap<Item, (u64, Option<Item>)>;

/// What a way leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Aim {
    Goal,
    /// What helps the goal's condition with this ordinal.
    Condition(usize),
    /// What helps the gate of an exit that is in the way.
    Exit(ExitId),
}

pub(super) struct Goal<'a> {
    model: &'a Model,
    leads: &'a Leads<'a>,
    item: Item,
    demands: Vec<Demand<'a>>,
    bounds: Vec<Bound>,
    /// How many items a [`Distances`] may hold.
    reach: usize,
    distances: FxHashMap<Aim, Distances>,
}

impl<'a> Goal<'a> {
    /// `way` is the item that is to lead to it.
    pub(super) fn new(
        all: &'a Demands<'a>,
        leads: &'a Leads<'a>,
        item: Item,
        way: Option<Item>,
        reach: usize,
    ) -> Self {
        // What plays in the same turn as the item must meet its own demands too.
        let played_before = |&inner: &Item| match inner {
            Item::Branch(_) => leads.sources(inner).first().copied(),
            Item::Section(_) | Item::Rule(_) if inner == item => way.filter(|&way| way != item),
            _ => None,
        };
        let mut demands = Vec::new();
        let mut turn = vec![item];
        while let Some(before) =
            turn.last().and_then(played_before).filter(|before| !turn.contains(before))
        {
            turn.push(before);
        }
        for &part in &turn {
            demands.extend(&all[part]);
        }
        let bounds = all.bounds(item).into_iter().take(MAX_BOUNDS).collect();
        Self {
            model: all.model,
            leads,
            item,
            demands,
            bounds,
            reach,
            distances: FxHashMap::default(),
        }
    }

    /// The items that could make one of its conditions come out right.
    pub(super) fn helpers(&self) -> Vec<Item> {
        let mut found = Vec::new();
        for &demand in &self.demands {
            for &bound in &self.bounds {
                found.extend(self.leads.helpers(demand, bound));
            }
        }
        found
    }

    /// Those that its conditions read.
    pub(super) fn slots(&self) -> Vec<SlotId> {
        let mut slots = Vec::new();
        for condition in self.demands.iter().flat_map(|demand| demand.gate) {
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

    /// Nothing if the item's time has passed.
    pub(super) fn distance(&mut self, state: &State) -> Option<u64> {
        if self.is_past(state) {
            return None;
        }
        let total_gap =
            |bound| self.demands.iter().map(|&demand| self.gap(state, demand, bound)).sum::<u64>();
        let (gap, bound) = self.bounds.iter().map(|&bound| (total_gap(bound), bound)).min()?;
        let unmet = if gap > 0 { self.first_unmet(state, bound) } else { None };
        let Self { model, leads, item, reach, .. } = *self;
        let aim = unmet.map_or(Aim::Goal, |(ordinal, _)| Aim::Condition(ordinal));
        self.distances.entry(aim).or_insert_with(|| {
            distances_to(
                leads,
                unmet.map_or(vec![item], |(_, demand)| leads.helpers(demand, bound)),
                reach,
            )
        });
        let Some((exit, exit_gap)) = self.first_shut_exit(state, &self.distances[&aim]) else {
            return Some(gap + picks_away(model, state, &self.distances[&aim]));
        };
        let to_helpers = self.distances.entry(Aim::Exit(exit)).or_insert_with(|| {
            distances_to(leads, leads.helpers(Demand::holds(&model[exit].gate), None), reach)
        });
        // Less than a condition of the goal's own, so that to meet one of those is never a step back.
        Some(gap + exit_gap.min(FAILING) / 3 + picks_away(model, state, to_helpers))
    }

    /// On the shortest way from the player's location, with how far its gate is from holding.
    fn first_shut_exit(&self, state: &State, distances: &Distances) -> Option<(ExitId, u64)> {
        let here = state.location_of(self.model, self.model.player()).map(Item::Location);
        let way = std::iter::successors(here, |item| distances.get(item)?.1).take(LOST as usize);
        let exits = way.filter_map(|item| if let Item::Exit(id) = item { Some(id) } else { None });
        exits
            .map(|id| (id, self.gap(state, Demand::holds(&self.model[id].gate), None)))
            .find(|&(_, gap)| gap > 0)
    }

    /// With its ordinal among all conditions.
    fn first_unmet(&self, state: &State, bound: Bound) -> Option<(usize, Demand<'a>)> {
        let mut parts = self.demands.iter().flat_map(|demand| demand.parts()).enumerate();
        parts.find(|&(_, part)| self.gap(state, part, bound) > 0)
    }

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

    /// 0 if the demand is met.
    fn gap(&self, state: &State, Demand { gate, truth }: Demand<'_>, bound: Bound) -> u64 {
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
                let gaps = gates.iter().map(|gate| self.gap(state, Demand { gate, truth }, bound));
                return match truth {
                    Truth::Holds => gaps.min().unwrap_or(FAILING),
                    Truth::Fails => gaps.sum(),
                };
            }
            Condition::Not(gate) => {
                return self.gap(state, Demand { gate, truth: truth.opposite() }, bound);
            }
            Condition::Exhausted(_) | Condition::Compare { .. } | Condition::Relation(_)
                if is_met() =>
            {
                return 0;
            }
            Condition::Relation(relation) => {
                let side = |formula| Number::of(&query.side(formula, bound)?).map(Number::as_f64);
                side(&relation.left)
                    .zip(side(&relation.right))
                    .map_or(0.0, |(left, right)| (left - right).abs().min(1e9))
            }
            Condition::Exhausted(section) => {
                let choices = self.model[*section].body.choices.iter();
                choices.filter(|choice| !state.used.has(choice.index())).count() as f64
            }
            Condition::Compare { access, .. } => {
                let sides = access.slot(self.model, bound).and_then(|(slot, &operand)| {
                    Some((state.get(slot).amount(), query.operand(operand, bound).number()?))
                });
                sides.map_or(0.0, |(own, other)| (own.as_f64() - other.as_f64()).abs().min(1e9))
            }
        };
        FAILING + (off * ONE_OFF as f64) as u64
    }
}

/// From where the player is, or from the open menu.
fn picks_away(model: &Model, state: &State, distances: &Distances) -> u64 {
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

fn distances_to(leads: &Leads<'_>, items: Vec<Item>, reach: usize) -> Distances {
    let mut open: VecDeque<_> = items.into_iter().take(reach).collect();
    let mut distances: Distances = open.iter().map(|&item| (item, (0, None))).collect();
    while let Some(item) = open.pop_front().filter(|_| distances.len() < 2 * reach) {
        let distance = (distances[&item].0 + 1).min(LOST - 1);
        for &source in leads.sources(item).iter().take(reach) {
            distances.entry(source).or_insert_with(|| {
                open.push_back(source);
                (distance, Some(item))
            });
        }
    }
    distances
}
