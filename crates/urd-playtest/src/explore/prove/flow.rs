//! Proves *never* by following a few properties along the control graph.
//!
//! This sees what the fixed point cannot: that a value comes too late, or on the wrong side of a one-way
//! exit, and what a gate says of a number. Any other property may hold all that it ever may.

mod ending;
mod facts;
mod narrow;
mod stops;

use std::{cmp::Reverse, collections::BinaryHeap};

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;
use urd_engine::{Bound, Cell, Read, SlotId, State, Target};
use urd_schema::Number;

use self::facts::{Facts, View};
use super::{
    ControlGraph, Demand, FixedPoint, GiveUp,
    control::{Action, ControlNode, Whereabouts},
    possible::Moment,
    values::ValueSet,
};
use crate::items::{Item, ItemSet};

/// Of nodes times slots.
const MAX_FACTS: usize = 1_000_000;
const MAX_SLOTS: usize = 128;

/// How often each node may be looked at, on average.
const MAX_ROUNDS: usize = 200;

pub struct Flow<'a, 'm> {
    known: &'a FixedPoint<'m>,
    control: &'a ControlGraph<'m>,
    /// Those that are followed, sorted.
    slots: Vec<SlotId>,
    /// For each of them, sorted: the numbers at which a span that keeps growing stops first.
    stops: Vec<Vec<Number>>,
}

/// All that may come after the start, or after some state.
pub struct Ahead<'m> {
    pub items: ItemSet,
    /// A turn may leave no option that is open.
    pub may_end: bool,
    /// Items whose turn comes, each with a demand that is not met then. Those among `items` do not count.
    pub unmet: FxHashMap<Item, Demand<'m>>,
}

impl<'a, 'm> Flow<'a, 'm> {
    /// Follows as many as it has room for of `wanted`, the first first.
    pub fn new(
        known: &'a FixedPoint<'m>,
        control: &'a ControlGraph<'m>,
        wanted: impl IntoIterator<Item = SlotId>,
    ) -> Self {
        let model = known.demands.model;
        let room = (MAX_FACTS / control.graph.node_count()).min(MAX_SLOTS);
        // The graph has no node for what exits and the game's code write.
        let can_follow = |slot| {
            known.possible.can_change(slot)
                && !model.is_hosted_slot(slot)
                && slot != model[model.player()].container
        };
        let mut slots = Vec::new();
        for slot in wanted {
            if slots.len() == room {
                break;
            }
            if let Err(index) = slots.binary_search(&slot)
                && can_follow(slot)
            {
                slots.insert(index, slot);
            }
        }
        let stops = stops::stops(known, control, &slots);
        Self { known, control, slots, stops }
    }

    /// The slots that an item's own demands read.
    pub fn slots_of(known: &FixedPoint<'_>, item: Item) -> Vec<SlotId> {
        let (model, mut slots) = (known.demands.model, Vec::new());
        for bound in known.demands.bounds(item).into_iter().take(MAX_SLOTS) {
            slots.extend(bound.map(|entity| model[entity].container));
            for condition in known.demands[item].iter().flat_map(|demand| demand.gate) {
                condition.reads(model, bound, &mut |read| {
                    if let Read::Slot(slot) = read {
                        slots.push(slot)
                    }
                });
            }
        }
        slots
    }

    /// With no `state`, from before the start. Nothing if it gives up.
    pub fn ahead(&self, state: Option<&State>, give_up: GiveUp<'_>) -> Option<Ahead<'m>> {
        let (model, graph) = (self.known.demands.model, &self.control.graph);
        let first = match state {
            Some(state) => self.control.node_of(model, state)?,
            None => self.control.start,
        };
        let state = state.unwrap_or(&model.initial);
        let mut ahead =
            Ahead { items: ItemSet::new(model), may_end: false, unmet: FxHashMap::default() };
        let mut facts = FxHashMap::from_iter([(
            first,
            Facts::new(self.slots.iter().map(|&slot| ValueSet::of(state.get(slot)))),
        )]);
        let mut open = BinaryHeap::<Reverse<NodeIndex>>::from([Reverse(first)]);
        for round in 0..MAX_ROUNDS * graph.node_count() {
            let Some(Reverse(node)) = open.pop() else { return Some(ahead) };
            if round.is_multiple_of(64) && give_up() {
                break;
            }
            if open.peek() == Some(&Reverse(node)) {
                continue;
            }
            let Some(after) = self.after(graph[node], &facts[&node], state, &mut ahead) else {
                continue;
            };
            // Each circle has an edge that leads to an earlier node.
            for next in graph.neighbors(node) {
                let joined = match facts.get(&next) {
                    None => Some(after.clone()),
                    Some(known) => known.joined(&after, self, next <= node),
                };
                if let Some(joined) = joined {
                    facts.insert(next, joined);
                    open.push(Reverse(next));
                }
            }
        }
        None
    }

    fn view<'v>(&'v self, facts: &'v Facts, place: Whereabouts) -> View<'v> {
        let (model, possible) = (self.known.demands.model, &self.known.possible);
        let here = match place {
            Whereabouts::In(location) if !possible.may_be_held(model.player()) => {
                Some(Cell::Location(location))
            }
            Whereabouts::Destroyed => Some(Cell::Destroyed),
            Whereabouts::In(_) | Whereabouts::Unknown => None,
        };
        View {
            slots: &self.slots,
            facts,
            player: here.map(|cell| (model[model.player()].container, cell)),
            assumed: None,
        }
    }

    /// Nothing if play cannot get past the node.
    fn after(
        &self,
        ControlNode { action, place }: ControlNode<'m>,
        facts: &Facts,
        first: &State,
        ahead: &mut Ahead<'m>,
    ) -> Option<Facts> {
        let (model, possible, view) =
            (self.known.demands.model, &self.known.possible, self.view(facts, place));
        match action {
            Action::Meet => {}
            Action::Wait(rest) => ahead.may_end |= self.may_end(rest, &view),
            Action::RunOut(choices, bound) if !possible.may_run_out(choices, bound, &view) => {
                return None;
            }
            Action::RunOut(..) => {}
            Action::Fail(gate, bound) => {
                return self.narrowed(facts, place, Demand::fails(gate), bound);
            }
            Action::Enter(item, bound) => {
                if !self.is_listed(item, bound, first, &view) {
                    return None;
                }
                let mut facts = facts.clone();
                for &demand in &self.known.demands[item] {
                    let Some(narrowed) = self.narrowed(&facts, place, demand, bound) else {
                        let part = demand
                            .blamable_parts()
                            .find(|&part| !possible.may_meet(part, bound, &view));
                        ahead.unmet.insert(item, part.unwrap_or(demand));
                        return None;
                    };
                    facts = narrowed;
                }
                if !possible.has(item) {
                    return None;
                }
                ahead.items.insert(model, item);
                return Some(facts);
            }
            Action::Effect(effect, bound) => {
                if let Some(write) = effect.writes(model, bound)
                    && let Ok(index) = self.slots.binary_search(&write.slot)
                {
                    return Some(
                        facts.with(index, possible.after(effect, bound, write.slot, &view)),
                    );
                }
            }
        }
        Some(facts.clone())
    }

    /// Whether a choice may be in its menu at all.
    fn is_listed(&self, item: Item, bound: Bound, first: &State, moment: &dyn Moment) -> bool {
        let Item::Choice(id) = item else { return true };
        let (choice, possible) = (&self.known.demands.model[id], &self.known.possible);
        let is_there = bound.is_none_or(|entity| match choice.target {
            Some(Target::Type(_)) => possible.may_be_at_hand(entity, moment),
            Some(Target::Entity(_)) | None => {
                possible.containers(entity, moment).iter().any(|&place| place != Cell::Destroyed)
            }
        });
        is_there && (choice.is_sticky || !first.used.has(id.index()))
    }
}
