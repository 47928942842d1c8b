//! Proves *never* by following a few properties along the control graph. This is a data-flow analysis.
//!
//! ```text
//! # Hall
//! -> door: Vault
//!   ? @key in player      never: the key lies past the chute, and no way leads back
//! -> chute: Cellar
//! # Cellar
//! [@key]
//! ```
//!
//! The fixed point knows that the player may hold the key at some time. This also knows where, because
//! it keeps the values of each followed slot for each node. It learns from gates as well: past
//! `? @a.n >= 3`, `> @a.n - 3` leaves no debt. Any other slot may hold all that it ever may.
//!
//! **Why it is sound.** Each game is a path of the control graph. The facts of the first node have the
//! game's first state. A node passes on every value that its action could leave, and drops a value only
//! if the node's gate cannot come out as it must with that value. Joining and widening only add values.
//! So when nothing changes any more, the facts of each node have every state in which a game gets there.
//! A slot that the game's code may write is never followed, since no node does that.

mod ending;
mod facts;
mod narrow;
mod thresholds;

use std::{cmp::Reverse, collections::BinaryHeap};

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;
use urd_engine::{Bound, Cell, Item, Read, SlotId, State, Target, sets::ValueSet};
use urd_schema::Number;

use self::facts::{Facts, View};
use super::{
    ControlGraph, FixedPoint, GiveUp, Precondition,
    control::{Action, ControlNode, PlayerPlace},
    possible::Moment,
};
use crate::items::ItemSet;

/// The number of nodes times the number of followed slots is at most this.
const MAX_FACTS: usize = 1_000_000;
const MAX_SLOTS: usize = 128;

/// How often each node may be looked at, on average.
const MAX_ROUNDS: usize = 200;

pub struct Flow<'a, 'm> {
    known: &'a FixedPoint<'m>,
    control: &'a ControlGraph<'m>,
    /// The slots that are followed, sorted.
    slots: Vec<SlotId>,
    /// For each of those slots, the numbers at which widening stops first, sorted.
    thresholds: Vec<Vec<Number>>,
}

/// All that may come after the start, or after some state.
pub struct Reachable<'m> {
    pub items: ItemSet,
    /// A turn may leave no option that is open.
    pub may_end: bool,
    /// Items whose turn comes, each with a precondition that is not met then. Those among `items` do not count.
    pub unmet: FxHashMap<Item, Precondition<'m>>,
}

impl<'a, 'm> Flow<'a, 'm> {
    /// Follows the slots that `wanted` gives, in that order, until it has no more room.
    pub fn new(
        known: &'a FixedPoint<'m>,
        control: &'a ControlGraph<'m>,
        wanted: impl IntoIterator<Item = SlotId>,
    ) -> Self {
        let model = known.preconditions.model;
        let room = (MAX_FACTS / control.graph.node_count()).min(MAX_SLOTS);
        // Each node knows where the player is anyway.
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
        let thresholds = thresholds::thresholds(known, control, &slots);
        Self { known, control, slots, thresholds }
    }

    /// The slots that an item's own preconditions read.
    pub fn slots_of(known: &FixedPoint<'_>, item: Item) -> Vec<SlotId> {
        let model = known.preconditions.model;
        let mut slots = Vec::new();
        for bound in known.preconditions.bounds(item).into_iter().take(MAX_SLOTS) {
            slots.extend(bound.map(|entity| model[entity].container));
            for condition in
                known.preconditions[item].iter().flat_map(|precondition| precondition.gate)
            {
                condition.reads(model, bound, &mut |read| {
                    if let Read::Slot(slot) = read {
                        slots.push(slot)
                    }
                });
            }
        }
        slots
    }

    /// Finds all that may come after `state`, or after the start if there is none. Returns `None` if it gives up.
    pub fn ahead(&self, state: Option<&State>, give_up: GiveUp<'_>) -> Option<Reachable<'m>> {
        let model = self.known.preconditions.model;
        let graph = &self.control.graph;
        let first = match state {
            Some(state) => self.control.node_of(model, state)?,
            None => self.control.start,
        };
        let state = state.unwrap_or(&model.initial);
        let mut ahead =
            Reachable { items: ItemSet::new(model), may_end: false, unmet: FxHashMap::default() };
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
            // Each loop has an edge that leads to an earlier node, so to widen on those edges ends it.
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

    fn view<'v>(&'v self, facts: &'v Facts, place: PlayerPlace) -> View<'v> {
        let model = self.known.preconditions.model;
        let possible = &self.known.possible;
        let here = match place {
            PlayerPlace::In(location) if !possible.may_be_held(model.player()) => {
                Some(Cell::Location(location))
            }
            PlayerPlace::Destroyed => Some(Cell::Destroyed),
            PlayerPlace::In(_) | PlayerPlace::Unknown => None,
        };
        View {
            slots: &self.slots,
            facts,
            player: here.map(|cell| (model[model.player()].container, cell)),
            assumed: None,
        }
    }

    /// The facts after a node. There are none if play cannot get past it.
    fn after(
        &self,
        ControlNode { action, place }: ControlNode<'m>,
        facts: &Facts,
        first: &State,
        ahead: &mut Reachable<'m>,
    ) -> Option<Facts> {
        let model = self.known.preconditions.model;
        let possible = &self.known.possible;
        let view = self.view(facts, place);
        match action {
            Action::Meet | Action::Say(..) => {}
            Action::Wait(rest) => ahead.may_end |= self.may_end(rest, &view),
            Action::RunOut(choices, bound) if !possible.may_run_out(choices, bound, &view) => {
                return None;
            }
            Action::RunOut(..) => {}
            Action::Fail(gate, bound) => {
                return self.narrowed(facts, place, Precondition::fails(gate), bound);
            }
            Action::Enter(item, bound) => {
                if !self.is_listed(item, bound, first, &view) {
                    return None;
                }
                let mut facts = facts.clone();
                for &precondition in &self.known.preconditions[item] {
                    let Some(narrowed) = self.narrowed(&facts, place, precondition, bound) else {
                        let part = precondition
                            .blamable_parts()
                            .find(|&part| !possible.may_meet(part, bound, &view));
                        ahead.unmet.insert(item, part.unwrap_or(precondition));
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
        let choice = &self.known.preconditions.model[id];
        let possible = &self.known.possible;
        let is_there = bound.is_none_or(|entity| match choice.target {
            Some(Target::Type(_)) => possible.may_be_at_hand(entity, moment),
            Some(Target::Entity(_)) | None => {
                possible.containers(entity, moment).iter().any(|&place| place != Cell::Destroyed)
            }
        });
        is_there && (choice.is_sticky || !first.used.has(id.index()))
    }
}
