//! Proves *never* by following properties and counts along the control graph. This is a data-flow analysis.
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
//! it keeps the values of each followed quantity for each node. It learns from gates as well: past
//! `? @a.n >= 3`, `> @a.n - 3` leaves no debt. Any other quantity may be all that it ever may.
//!
//! **Why it is sound.** Each game is a path of the control graph. The facts of the first node have the
//! game's first state. A node passes on every value that its action could leave, and drops a value only
//! if the node's gate cannot come out as it must with that value. Joining and widening only add values.
//! So when nothing changes any more, the facts of each node have every state in which a game gets there.
//! A slot that the game's code may write is never followed, since no node does that. A count is taken
//! never to overflow, which would take four thousand million visits.

mod chapters;
mod ending;
mod facts;
mod narrow;
mod thresholds;
mod transfer;
mod worklist;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_engine::{CounterId, Item, State, sets::ValueSet};

use self::{chapters::Chapters, facts::Facts, thresholds::Thresholds, worklist::Worklist};
use super::{ControlGraph, FixedPoint, GiveUp, Precondition, Quantity};
use crate::items::ItemSet;

/// An item with a target may have very many entities to choose from. Only so many of them are followed.
const MAX_BOUNDS: usize = 128;

/// How many nodes it looks at before it gives up: so many for each node of the graph, and so many in all.
const MAX_ROUNDS: usize = 200;
const MAX_STEPS: usize = 4_000_000;

/// How many sets of facts it keeps. Each takes some 200 bytes.
const MAX_FACTS: usize = 600_000;

pub struct Flow<'a, 'm> {
    known: &'a FixedPoint<'m>,
    control: &'a ControlGraph<'m>,
    /// The facts of a node have an entry for each of these, in this order.
    followed: IndexSet<Quantity, FxBuildHasher>,
    /// For each counter, the followed leads that it is a part of: the index of each, and what a visit adds to it.
    leads: FxHashMap<CounterId, Vec<(usize, i64)>>,
    thresholds: Vec<Thresholds>,
    chapters: Chapters,
}

/// All that may come after the start, or after some state.
pub struct Reachable<'m> {
    pub items: ItemSet,
    /// A turn may leave no option that is open.
    pub may_end: bool,
    /// A turn may leave no menu open.
    pub may_close_menu: bool,
    /// Items whose turn comes, each with a precondition that is not met then. Those among `items` do not count.
    pub unmet: FxHashMap<Item, Precondition<'m>>,
}

impl<'a, 'm> Flow<'a, 'm> {
    /// Follows the quantities that `wanted` gives, in that order, until it has `most` of them.
    pub fn new(
        known: &'a FixedPoint<'m>,
        control: &'a ControlGraph<'m>,
        wanted: impl IntoIterator<Item = Quantity>,
        most: usize,
    ) -> Self {
        let model = known.preconditions.model;
        let mut followed = IndexSet::default();
        for quantity in wanted {
            if followed.len() == most {
                break;
            }
            let can_follow = match quantity {
                // Each node knows where the player is anyway.
                Quantity::Slot(slot) => {
                    known.possible.can_change(slot)
                        && !model.is_hosted_slot(slot)
                        && slot != model[model.player()].container
                }
                Quantity::Visits(_) | Quantity::Lead(..) => true,
            };
            if can_follow {
                followed.insert(quantity);
            }
        }
        let mut leads = FxHashMap::<_, Vec<_>>::default();
        for (index, &quantity) in followed.iter().enumerate() {
            if let Quantity::Lead(first, second) = quantity {
                leads.entry(first).or_default().push((index, 1));
                leads.entry(second).or_default().push((index, -1));
            }
        }
        let thresholds = Thresholds::of_each(known, &followed);
        Self { known, control, followed, leads, thresholds, chapters: Chapters::default() }
    }

    /// Follows all that any gate reads, all that any effect on that reads, and which choices are used up.
    pub fn of_everything(known: &'a FixedPoint<'m>, control: &'a ControlGraph<'m>) -> Self {
        const MAX_FOLLOWED: usize = 1 << 16;
        let model = known.preconditions.model;
        let items = Item::all(model).filter(|&item| known.possible.has(item));
        let read = items.clone().flat_map(|item| Self::read_by(known, item));
        let one_shots =
            items.filter(|&item| matches!(item, Item::Choice(id) if !model[id].is_sticky));
        let used = one_shots.filter_map(|item| item.counter(model)).map(Quantity::Visits);
        Self::new(known, control, read.chain(known.read_by_effects()).chain(used), MAX_FOLLOWED)
    }

    /// Has it tell the chapters of a story apart. Returns `None` if the story has none.
    pub fn by_chapters(self) -> Option<Self> {
        let chapters =
            Chapters::find(self.known.preconditions.model, self.control, &self.followed)?;
        Some(Self { chapters, ..self })
    }

    /// What an item's own preconditions read.
    pub fn read_by(known: &FixedPoint<'_>, item: Item) -> Vec<Quantity> {
        let model = known.preconditions.model;
        let mut read = Vec::new();
        for bound in known.preconditions.bounds(item).into_iter().take(MAX_BOUNDS) {
            read.extend(bound.map(|entity| Quantity::Slot(model[entity].container)));
            for precondition in &known.preconditions[item] {
                Quantity::each_in(precondition.gate, model, bound, &mut |quantity| {
                    read.push(quantity)
                });
            }
        }
        read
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
        let mut ahead = Reachable {
            items: ItemSet::new(model),
            may_end: false,
            may_close_menu: false,
            unmet: FxHashMap::default(),
        };
        let values = self.followed.iter().map(|quantity| ValueSet::of(quantity.value_in(state)));
        let mut work = Worklist::new(self.control, &self.chapters, &self.thresholds);
        work.add(None, first, &Facts::new(values));
        for step in 0..MAX_STEPS.min(MAX_ROUNDS * graph.node_count()) {
            let Some((visit, facts)) = work.next() else { return Some(ahead) };
            if work.len() > MAX_FACTS || (step.is_multiple_of(64) && give_up()) {
                break;
            }
            if let Some(after) = self.after(graph[visit.node], &facts, state, &mut ahead) {
                for next in graph.neighbors(visit.node) {
                    work.add(Some(visit), next, &after);
                }
            }
        }
        None
    }
}
