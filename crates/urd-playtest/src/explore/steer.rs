//! Finds paths: by a search that is steered toward one undecided item, and by play that prefers
//! what it has not tried. Both start from where something new was reached.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::{FxHashMap, FxHashSet};
use urd_engine::{Pick, Random};

use super::{
    board::Board,
    goal::Goal,
    plan::Plan,
    walker::{Action, Move, Tree, Walker},
};
use crate::Item;

/// How many states an item's first attempt expands. Each later one has twice as many, up to a limit.
const FIRST_BUDGET: usize = 40;
const MAX_DOUBLINGS: u32 = 10;
const WALK_LEN: usize = 300;

pub(super) struct Steering<'a> {
    plan: &'a Plan<'a>,
    board: &'a Board<'a>,
    /// The items that may be reachable, each after one that leads to it.
    order: &'a [Item],
    /// Each thread starts at another part of `order`.
    thread: usize,
    walker: Walker<'a>,
    dice: Random,
    /// Items that have had more attempts than this must wait.
    level: u32,
}

impl<'a> Steering<'a> {
    pub(super) fn new(
        plan: &'a Plan<'a>,
        board: &'a Board<'a>,
        order: &'a [Item],
        thread: usize,
    ) -> Self {
        Self {
            plan,
            board,
            order,
            thread,
            walker: Walker::new(board, plan.relevant()),
            dice: Random(thread as u64),
            level: 0,
        }
    }

    /// Makes an attempt at each undecided item that is due. If none is, it plays for a while.
    pub(super) fn sweep(&mut self) {
        let mut has_tried = false;
        let (later, first) = self.order.split_at(self.order.len() * self.thread / 2);
        for &item in first.iter().chain(later).filter(|&&item| self.board.is_open(item)) {
            if self.board.is_over() {
                return;
            }
            let sources = &self.plan[item].sources;
            let ways: Vec<_> =
                sources.iter().copied().filter(|&it| self.board.path_to(it).is_some()).collect();
            // What leads to an item is tried first, unless that has been failing for a while.
            if ways.is_empty()
                && !sources.is_empty()
                && self.level < 2
                && Some(&item) != self.order.first()
            {
                continue;
            }
            if let Some(attempt) = self.board.claim(item, self.level) {
                self.steer(item, &ways, attempt);
                has_tried = true;
            }
        }
        if !has_tried {
            self.level += 1;
            (0..4 << self.level.min(MAX_DOUBLINGS)).for_each(|_| self.wander());
        }
    }

    fn pick_one<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.dice.below(items.len().max(1))).copied()
    }

    /// Goes to where `item` was reached, or else starts a game. Returns whether the game could start.
    fn begin_at(&mut self, item: Option<Item>, is_whole: bool) -> bool {
        let Some(mut moves) = item.and_then(|it| self.board.path_to(it)).map(|it| it.moves())
        else {
            self.walker.go_to(&[]);
            self.walker.settled = 1;
            let seed = if self.level == 0 { 0 } else { self.dice.below(1000) as u64 };
            return self.walker.step(&Action::Start(seed).into()).0;
        };
        if !is_whole {
            moves.truncate(1 + self.dice.below(moves.len()));
        }
        self.walker.settled = moves.len();
        self.walker.go_to(&moves)
    }

    fn steer(&mut self, item: Item, ways: &[Item], attempt: u32) {
        let nearest = ways
            .iter()
            .copied()
            .min_by_key(|&it| self.board.path_to(it).map(|path| path.picks.len()));
        let way = if attempt == 0 { nearest } else { self.pick_one(ways) };
        let budget = FIRST_BUDGET << attempt.min(MAX_DOUBLINGS);
        let mut goal = Goal::new(self.plan, item, way, budget.min(2000));
        // The way to a source may have spent what the item needs, or have had the wrong luck.
        let has_begun = match attempt % 4 {
            0 => self.begin_at(way, true),
            1 => {
                let mut helpers = goal.helpers();
                helpers.retain(|&it| self.board.path_to(it).is_some());
                let helper = self.pick_one(&helpers);
                self.begin_at(helper.or(way), true)
            }
            2 => self.begin_at(way, false),
            _ => self.begin_at(None, true),
        };
        if !has_begun {
            return;
        }
        let mut base = self.walker.moves();
        while goal.distance(self.walker.state()).is_none() && base.len() > 1 {
            self.walker.back();
            base.pop();
        }
        // The way to a source is short already. That to anything else may be a detour.
        self.walker.settled = if attempt == 0 { base.len() } else { 1 };
        let mut tree = Tree::default();
        let mut seen = FxHashSet::from_iter([self.walker.key()]);
        let mut open = BinaryHeap::from([(Reverse(0), 0, None)]);
        // A state counts as further off for each one like it that has led nowhere.
        let mut visits = FxHashMap::<u64, u64>::default();
        for _ in 0..budget {
            let Some((_, _, node)) =
                open.pop().filter(|_| self.board.is_open(item) && !self.board.is_over())
            else {
                return;
            };
            self.walker.go_to(&[base.clone(), tree.moves(node)].concat());
            let picks = self.walker.picks();
            self.board.count_states(picks.len() as u64);
            for next in picks.into_iter().map(|pick| Move::from(Action::Pick(pick))) {
                if !self.walker.step(&next).0 {
                    continue;
                }
                if let Some(distance) =
                    goal.distance(self.walker.state()).filter(|_| seen.insert(self.walker.key()))
                {
                    let visits = visits.entry(distance).or_default();
                    *visits += 1;
                    open.push((
                        Reverse(distance + *visits / 8),
                        self.dice.draw(),
                        Some(tree.add(node, next)),
                    ));
                }
                self.walker.back();
            }
        }
    }

    fn wander(&mut self) {
        let from = self.pick_one(self.order).filter(|_| self.dice.below(4) > 0);
        if self.board.is_over() || !self.begin_at(from, true) {
            return;
        }
        let mut tried = FxHashMap::<Pick, u64>::default();
        for _ in 0..WALK_LEN {
            let picks = self.walker.picks().into_iter();
            let rank =
                |pick: &Pick| tried.get(pick).copied().unwrap_or(0) * 2 + self.dice.below(5) as u64;
            let Some(pick) = picks.min_by_key(rank) else { break };
            *tried.entry(pick).or_default() += 1;
            self.walker.step(&Action::Pick(pick).into());
        }
        self.board.count_states(tried.values().sum());
    }
}
