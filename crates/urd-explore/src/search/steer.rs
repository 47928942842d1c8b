//! Finds paths: by a search that is steered toward one undecided item. It starts from where something new was reached.

use std::{cmp::Reverse, collections::BinaryHeap, mem};

use rustc_hash::{FxHashMap, FxHashSet};
use urd_engine::{Item, Menu, Random, SlotId};

use super::{SearchBasis, Witnesses, distance::Distance};
use crate::{
    act::Act,
    prove::{DrawMode, GiveUp, Stepper, Trail},
};

/// How many states an item's first attempt expands. Later ones have more, up to a limit.
const FIRST_BUDGET: usize = 40;
const MAX_DOUBLINGS: u32 = 10;

/// How many states one attempt keeps.
const MAX_SEEN: usize = 100_000;

/// How far before an attempt's beginning its path is looked over for picks to leave out.
const MAX_DETOUR: usize = 300;

/// How many steps of the game's code are tried in one state.
const MAX_HOST_STEPS: usize = 24;

pub(crate) struct Steering<'a> {
    basis: SearchBasis<'a>,
    /// Each thread starts at another part of the order.
    thread: usize,
    stepper: Stepper<'a>,
    witnesses: Witnesses<'a>,
    /// How many moves of the stepper's way need no shortening.
    settled: usize,
    dice: Random,
    /// How often no item was due. An item that has had more attempts than the square of this must wait.
    level: u32,
    /// How far the present sweep has come, and whether it has made an attempt.
    swept: usize,
    has_tried: bool,
}

/// Where on the path to a reached item a search begins.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Along {
    AtItsEnd,
    Anywhere,
}

impl<'a> Steering<'a> {
    pub(crate) fn new(basis: SearchBasis<'a>, thread: usize) -> Self {
        Self {
            basis,
            thread,
            stepper: Stepper::new(basis.results.model, basis.keys, DrawMode::Seeded),
            witnesses: Witnesses::new(basis),
            settled: 1,
            dice: Random(thread as u64),
            level: 0,
            swept: 0,
            has_tried: false,
        }
    }

    pub(crate) fn turns(&self) -> usize {
        self.stepper.turns()
    }

    /// Goes on making an attempt at each undecided item that is due. It stops at the end of the order, or when it is told to.
    pub(crate) fn sweep(&mut self, pause: GiveUp<'_>) {
        let SearchBasis { results, order, .. } = self.basis;
        while self.swept < order.len() {
            let item = order[(self.swept + order.len() * self.thread / 2) % order.len()];
            if results.is_open(item) {
                if pause() {
                    return;
                }
                self.has_tried |= self.attempt(item);
            }
            self.swept += 1;
        }
        self.swept = 0;
        if !mem::take(&mut self.has_tried) {
            self.level += 1;
        }
    }

    /// Searches for one item, if it is due. Returns whether it was.
    fn attempt(&mut self, item: Item) -> bool {
        let SearchBasis { preconditions, predecessors, results, .. } = self.basis;
        let sources = predecessors.sources(item);
        let ways = self.reached_among(sources);
        // What leads to an item is tried first, unless that has been failing for a while.
        let waits = ways.is_empty()
            && !sources.is_empty()
            && self.level < 2
            && !predecessors.is_first(item);
        if waits {
            return false;
        }
        let Some(attempt) = results.claim(item, self.level.saturating_pow(2)) else { return false };
        let way = match attempt {
            0 => ways
                .iter()
                .copied()
                .min_by_key(|&way| results.path_to(way).map(|path| path.count())),
            _ => self.pick_one(&ways),
        };
        let budget = FIRST_BUDGET << doublings(attempt);
        let mut goal = Distance::new(preconditions, predecessors, item, way, budget.min(2000));
        if self.begin(&goal, way, attempt) {
            let base = self.back_to_before(&goal, attempt > 0);
            // The way to a source is short already. That to anything else may be a detour.
            self.settled = if attempt == 0 {
                base.len()
            } else {
                base.len().saturating_sub(MAX_DETOUR).max(1)
            };
            self.best_first(item, &mut goal, &base, budget);
        }
        true
    }

    fn reached_among(&self, items: &[Item]) -> Vec<Item> {
        items.iter().copied().filter(|&item| self.basis.results.path_to(item).is_some()).collect()
    }

    fn pick_one<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.dice.below(items.len().max(1))).copied()
    }

    /// Makes a move, and hands in what it finds. Returns whether its turn ends.
    fn step(&mut self, next: Act) -> bool {
        let turn = self.stepper.step(next);
        self.witnesses.consider(&self.stepper, &turn, self.settled);
        turn.result.is_ok()
    }

    /// Goes to where an attempt begins, and returns whether the game could start. The way to a source may have
    /// spent what the item needs, or have had the wrong luck. So each attempt begins somewhere else.
    fn begin(&mut self, goal: &Distance<'_>, way: Option<Item>, attempt: u32) -> bool {
        let (way, along) = match attempt % 4 {
            0 => (way, Along::AtItsEnd),
            1 => (self.helper_of(goal).or(way), Along::AtItsEnd),
            2 => (way, Along::Anywhere),
            _ => (None, Along::AtItsEnd),
        };
        self.begin_at(way, along, attempt > 0)
    }

    /// Picks a reached item that could make one of the goal's conditions true. It may also be a helper's
    /// helper, in case the way that was found to the first has spent what the goal needs.
    fn helper_of(&mut self, goal: &Distance<'_>) -> Option<Item> {
        let SearchBasis { preconditions, predecessors, .. } = self.basis;
        let mut helper = self.pick_one(&self.reached_among(&goal.needs.helpers(predecessors)))?;
        while self.dice.below(2) == 0 {
            let further: Vec<_> = preconditions[helper]
                .iter()
                .flat_map(|&precondition| predecessors.helpers(precondition, None))
                .collect();
            helper = self.pick_one(&self.reached_among(&further)).unwrap_or(helper);
        }
        Some(helper)
    }

    /// Goes to where `item` was reached, or else starts a game.
    fn begin_at(&mut self, item: Option<Item>, along: Along, may_change_seed: bool) -> bool {
        let path = item.and_then(|item| self.basis.results.path_to(item));
        let mut trail =
            path.map_or_else(|| Trail::default().then(Act::Start), |path| path.trail.clone());
        if along == Along::Anywhere {
            trail = trail.beginning(1 + self.dice.below(trail.len()));
        }
        let seed = match path {
            _ if may_change_seed
                && self.basis.predecessors.has_chance
                && (path.is_none() || self.dice.below(2) == 0) =>
            {
                self.dice.below(100_000) as u64
            }
            Some(path) => path.seed,
            None => 0,
        };
        // With another seed the way may end sooner, and then the search begins there.
        if let Some(turn) = self.stepper.play(seed, &trail) {
            self.witnesses.consider(&self.stepper, &turn, trail.len());
        }
        self.settled = self.stepper.trail().len();
        self.settled > 0
    }

    /// Steps back until the goal's time has not passed. If it `goes_on`, it leaves out only each conversation
    /// in which that time passes. Returns the moves that are left.
    fn back_to_before(&mut self, goal: &Distance<'_>, goes_on: bool) -> Trail {
        let whole = self.stepper.trail();
        // Without locations, no menu is ever closed.
        let leaves_menu = goes_on && !self.basis.results.model.locations.is_empty();
        self.back_while_past(goal, leaves_menu);
        if !goes_on {
            return self.stepper.trail();
        }
        for act in whole.acts_after(self.stepper.trail().len()) {
            if self.stepper.allows(act) && self.step(act) {
                self.back_while_past(goal, leaves_menu);
            }
        }
        self.stepper.trail()
    }

    fn back_while_past(&mut self, goal: &Distance<'_>, out_of_menu: bool) {
        let mut has_stepped = false;
        while self.stepper.trail().len() > 1 {
            let state = self.stepper.engine().state();
            if !(goal.is_past(state)
                || (has_stepped && out_of_menu && state.position.menu != Menu::Closed))
            {
                return;
            }
            self.stepper.back();
            has_stepped = true;
        }
    }

    /// The picks that are open, and some steps of the game's code: those on `wanted`, and one more.
    fn acts(&mut self, wanted: &[SlotId]) -> Vec<Act> {
        let hosted = self.basis.hosted;
        let mut acts = self.stepper.ways_on();
        if self.stepper.engine().is_in_turn() {
            return acts;
        }
        let mut steps: Vec<_> = wanted
            .iter()
            .flat_map(|&slot| hosted.values_of(slot).iter().map(move |&cell| Act::Host(slot, cell)))
            .collect();
        while steps.len() > MAX_HOST_STEPS {
            steps.swap_remove(self.dice.below(steps.len()));
        }
        acts.extend(steps);
        if let Some(slot) = hosted.slots().nth(self.dice.below(hosted.slots().len().max(1))) {
            acts.extend(self.pick_one(hosted.values_of(slot)).map(|cell| Act::Host(slot, cell)));
        }
        acts
    }

    /// Expands up to `budget` states after `base`, always the one that seems nearest.
    fn best_first(&mut self, item: Item, goal: &mut Distance<'_>, base: &Trail, budget: usize) {
        let results = self.basis.results;
        let seed = self.stepper.seed();
        let wanted = goal.needs.slots();
        let mut trails = vec![base.clone()];
        let mut seen = FxHashSet::from_iter([self.stepper.key()]);
        // By distance, and then by chance.
        let mut open = BinaryHeap::from([(Reverse(0), 0, 0)]);
        // A state counts as further off for each one like it that has led nowhere.
        let mut alike = FxHashMap::<u64, u64>::default();
        for _ in 0..budget {
            let Some((_, _, index)) = open.pop() else { return };
            if !self.stepper.go_to(seed, &trails[index]) {
                return;
            }
            for act in self.acts(&wanted) {
                if !results.is_open(item) || seen.len() > MAX_SEEN || results.is_over() {
                    return;
                }
                results.count_states(1);
                if !self.step(act) {
                    continue;
                }
                if let Some(distance) = goal.distance(self.stepper.engine().state())
                    && seen.insert(self.stepper.key())
                {
                    let count = alike.entry(distance).or_default();
                    *count += 1;
                    open.push((Reverse(distance + *count / 8), self.dice.draw(), trails.len()));
                    trails.push(self.stepper.trail());
                }
                self.stepper.back();
            }
        }
    }
}

/// How often an attempt's budget is doubled. At first each attempt gets twice as much as the last. After that,
/// small attempts keep coming between the large ones, since a good beginning often counts for more than a large
/// budget.
fn doublings(attempt: u32) -> u32 {
    let doublings = if attempt < 8 { attempt } else { 4 + (attempt / 4).trailing_zeros() };
    doublings.min(MAX_DOUBLINGS)
}
