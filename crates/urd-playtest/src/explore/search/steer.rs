//! Finds paths: by a search that is steered toward one undecided item, and by play that prefers
//! what it has not tried. Both start from where something new was reached.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::{FxHashMap, FxHashSet};
use urd_engine::{Pick, Random};

use super::{goal::Goal, leads::Leads, witness::Witnesses};
use crate::{
    explore::{
        prove::{Demands, Move, MoveTree, Relevant, Stepper, TurnStart},
        results::Results,
    },
    items::Item,
};

/// How many states an item's first attempt expands. Each later one has twice as many, up to a limit.
const FIRST_BUDGET: usize = 40;
const MAX_DOUBLINGS: u32 = 10;
const WALK_LEN: usize = 300;

/// What the searches of all threads share.
#[derive(Clone, Copy)]
pub(crate) struct SearchBasis<'a> {
    pub(crate) demands: &'a Demands<'a>,
    pub(crate) leads: &'a Leads<'a>,
    pub(crate) relevant: &'a Relevant,
    pub(crate) results: &'a Results<'a>,
    /// The items that may be reachable, each after one that leads to it.
    pub(crate) order: &'a [Item],
}

pub(crate) struct Steering<'a> {
    basis: SearchBasis<'a>,
    /// Each thread starts at another part of the order.
    thread: usize,
    stepper: Stepper<'a>,
    witnesses: Witnesses<'a>,
    /// How many moves of the stepper's way need no shortening.
    settled: usize,
    dice: Random,
    /// Items that have had more attempts than this must wait.
    level: u32,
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
            stepper: Stepper::new(basis.results.model, basis.relevant),
            witnesses: Witnesses::new(basis.results, basis.relevant),
            settled: 1,
            dice: Random(thread as u64),
            level: 0,
        }
    }

    /// Makes an attempt at each undecided item that is due. If none is, it plays for a while.
    pub(crate) fn sweep(&mut self) {
        let SearchBasis { results, order, .. } = self.basis;
        let (later, first) = order.split_at(order.len() * self.thread / 2);
        let mut has_tried = false;
        for &item in first.iter().chain(later).filter(|&&item| results.is_open(item)) {
            if results.is_over() {
                return;
            }
            has_tried |= self.attempt(item);
        }
        if !has_tried {
            self.level += 1;
            for _ in 0..4 << self.level.min(MAX_DOUBLINGS) {
                self.wander();
            }
        }
    }

    /// Returns whether the item was due.
    fn attempt(&mut self, item: Item) -> bool {
        let SearchBasis { demands, leads, results, order, .. } = self.basis;
        let sources = leads.sources(item);
        let ways = self.reached_among(sources);
        // What leads to an item is tried first, unless that has been failing for a while.
        let waits = ways.is_empty()
            && !sources.is_empty()
            && self.level < 2
            && Some(&item) != order.first();
        if waits {
            return false;
        }
        let Some(attempt) = results.claim(item, self.level) else { return false };
        let way = match attempt {
            0 => ways
                .iter()
                .copied()
                .min_by_key(|&way| results.path_to(way).map(|path| path.picks.len())),
            _ => self.pick_one(&ways),
        };
        let budget = FIRST_BUDGET << attempt.min(MAX_DOUBLINGS);
        let mut goal = Goal::new(demands, leads, item, way, budget.min(2000));
        if self.begin(&goal, way, attempt) {
            let base = self.back_to_before(&mut goal);
            // The way to a source is short already. That to anything else may be a detour.
            self.settled = if attempt == 0 { base.len() } else { 1 };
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
    fn step(&mut self, next: &Move) -> bool {
        let turn = self.stepper.step(next);
        self.witnesses.consider(&self.stepper, &turn, self.settled);
        turn.result.is_ok()
    }

    /// The way to a source may have spent what the item needs, or have had the wrong luck. So each
    /// attempt begins somewhere else. Returns whether the game could start.
    fn begin(&mut self, goal: &Goal<'_>, way: Option<Item>, attempt: u32) -> bool {
        match attempt % 4 {
            0 => self.begin_at(way, Along::AtItsEnd),
            1 => {
                let helper = self.pick_one(&self.reached_among(&goal.helpers()));
                self.begin_at(helper.or(way), Along::AtItsEnd)
            }
            2 => self.begin_at(way, Along::Anywhere),
            _ => self.begin_at(None, Along::AtItsEnd),
        }
    }

    /// Goes to where `item` was reached, or else starts a game.
    fn begin_at(&mut self, item: Option<Item>, along: Along) -> bool {
        let Some(path) = item.and_then(|item| self.basis.results.path_to(item)) else {
            self.stepper.go_to(&[]);
            self.settled = 1;
            let seed = if self.level == 0 { 0 } else { self.dice.below(1000) as u64 };
            return self.step(&TurnStart::NewGame(seed).into());
        };
        let mut moves = path.moves();
        if along == Along::Anywhere {
            moves.truncate(1 + self.dice.below(moves.len()));
        }
        self.settled = moves.len();
        self.stepper.go_to(&moves)
    }

    /// Steps back until the goal's time has not passed. Returns the moves that lead there.
    fn back_to_before(&mut self, goal: &mut Goal<'_>) -> Vec<Move> {
        let mut base = self.stepper.moves();
        while goal.distance(self.stepper.engine().state()).is_none() && base.len() > 1 {
            self.stepper.back();
            base.pop();
        }
        base
    }

    /// Expands up to `budget` states after `base`, always the one that seems nearest.
    fn best_first(&mut self, item: Item, goal: &mut Goal<'_>, base: &[Move], budget: usize) {
        let results = self.basis.results;
        let mut tree = MoveTree::default();
        let mut seen = FxHashSet::from_iter([self.stepper.key()]);
        // By distance, and then by chance.
        let mut open = BinaryHeap::from([(Reverse(0), 0, None)]);
        // A state counts as further off for each one like it that has led nowhere.
        let mut alike = FxHashMap::<u64, u64>::default();
        for _ in 0..budget {
            let Some((_, _, node)) = open.pop() else { return };
            if !results.is_open(item) || results.is_over() {
                return;
            }
            self.stepper.go_to(&[base, &tree.moves(node)].concat());
            let picks = self.stepper.picks();
            results.count_states(picks.len() as u64);
            for pick in picks {
                let next = Move::from(TurnStart::Pick(pick));
                if !self.step(&next) {
                    continue;
                }
                if let Some(distance) = goal.distance(self.stepper.engine().state())
                    && seen.insert(self.stepper.key())
                {
                    let count = alike.entry(distance).or_default();
                    *count += 1;
                    open.push((
                        Reverse(distance + *count / 8),
                        self.dice.draw(),
                        Some(tree.add(node, next)),
                    ));
                }
                self.stepper.back();
            }
        }
    }

    fn wander(&mut self) {
        let from = self.pick_one(self.basis.order).filter(|_| self.dice.below(4) > 0);
        if self.basis.results.is_over() || !self.begin_at(from, Along::AtItsEnd) {
            return;
        }
        let mut tried = FxHashMap::<Pick, u64>::default();
        for _ in 0..WALK_LEN {
            let rank =
                |pick: &Pick| tried.get(pick).copied().unwrap_or(0) * 2 + self.dice.below(5) as u64;
            let Some(pick) = self.stepper.picks().into_iter().min_by_key(rank) else { break };
            *tried.entry(pick).or_default() += 1;
            self.step(&TurnStart::Pick(pick).into());
        }
        self.basis.results.count_states(tried.values().sum());
    }
}
