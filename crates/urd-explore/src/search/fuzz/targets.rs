//! The undecided items that some game has come near, each with the game that has come nearest.

use std::{collections::VecDeque, rc::Rc};

use rustc_hash::FxHashMap;
use urd_engine::{Bound, Item, Random};

use super::game::{Game, Moves};
use crate::{
    prove::Precondition,
    search::{SearchBasis, needs::Needs},
};

/// After one item, at most this many of those that it leads to are looked at.
const MAX_FOLLOWERS: usize = 64;

/// After this many attempts at an item, another way to meet its needs is tried.
const ATTEMPTS_PER_ALTERNATIVE: usize = 3;

pub(super) struct Targets<'a> {
    basis: SearchBasis<'a>,
    /// For each item, the ones that it leads to. Those that have been decided are taken out as they are met.
    followers: FxHashMap<Item, Vec<Item>>,
    targets: FxHashMap<Item, Target<'a>>,
    /// The targets take turns. A new one goes first.
    queue: VecDeque<Item>,
    /// The targets that the present game has come nearest to, each with how many moves it had made then.
    improved: Vec<(Item, usize)>,
}

struct Target<'a> {
    all_needs: Rc<Needs<'a>>,
    /// What games are steered by at present. It is all needs at first, and later one way to meet them.
    needs: Rc<Needs<'a>>,
    /// How often the fuzzer has pursued it.
    attempts: usize,
    /// How far the nearest game was from meeting `needs`.
    gap: u64,
    /// The first condition that the nearest game did not meet.
    unmet: Option<(Precondition<'a>, Bound)>,
    /// The nearest game, and how many of its moves it had made when it was nearest.
    nearest: Option<(Rc<Moves>, usize)>,
}

impl<'a> Targets<'a> {
    pub(super) fn new(basis: SearchBasis<'a>) -> Self {
        let open = basis.order.iter().copied().filter(|&item| basis.results.is_open(item));
        Self {
            basis,
            followers: basis.predecessors.followers(open),
            targets: FxHashMap::default(),
            queue: VecDeque::new(),
            improved: Vec::new(),
        }
    }

    /// The target whose turn it is.
    pub(super) fn next(&mut self) -> Option<Item> {
        while let Some(item) = self.queue.pop_front() {
            if self.basis.results.is_open(item) {
                self.queue.push_back(item);
                return Some(item);
            }
            self.targets.remove(&item);
        }
        None
    }

    /// Notes that an attempt at an item is over. After a few of them, it starts again on another way to meet its needs.
    pub(super) fn end_attempt(&mut self, item: Item, dice: &mut Random) {
        let Some(target) = self.targets.get_mut(&item) else { return };
        target.attempts += 1;
        if target.attempts % ATTEMPTS_PER_ALTERNATIVE == 0 {
            target.needs = Rc::new(target.all_needs.with_one_alternative(dice));
            target.gap = u64::MAX;
        }
    }

    pub(super) fn needs(&self, item: Item) -> Rc<Needs<'a>> {
        self.targets[&item].needs.clone()
    }

    pub(super) fn gap(&self, item: Item) -> u64 {
        self.targets[&item].gap
    }

    /// The items that could bring about the first thing that the nearest game lacked.
    pub(super) fn helpers(&self, item: Item) -> Vec<Item> {
        let Some((unmet, bound)) = self.targets[&item].unmet else { return Vec::new() };
        self.basis.predecessors.helpers(unmet, bound)
    }

    pub(super) fn nearest(&self, item: Item) -> Option<(Rc<Moves>, usize)> {
        self.targets.get(&item)?.nearest.clone()
    }

    /// Notes how near the last turn of a game has come to each item that it could have led to.
    pub(super) fn observe(&mut self, game: &Game, dice: &mut Random) {
        let SearchBasis { preconditions, predecessors, results, .. } = self.basis;
        for source in game.engine().trace().iter().filter_map(|trace| trace.item()) {
            let Some(followers) = self.followers.get_mut(&source) else { continue };
            followers.retain(|&item| results.is_open(item));
            for &item in followers.iter().take(MAX_FOLLOWERS) {
                let target = self.targets.entry(item).or_insert_with(|| {
                    self.queue.push_front(item);
                    let needs =
                        Rc::new(Needs::new(preconditions, predecessors, item, Some(source)));
                    Target {
                        all_needs: needs.clone(),
                        needs,
                        attempts: 0,
                        gap: u64::MAX,
                        unmet: None,
                        nearest: None,
                    }
                });
                let state = game.engine().state();
                let Some((gap, bound)) = target.needs.gap(state) else { continue };
                // Now and then a game that is only as near takes over, since the old one may lead nowhere.
                if gap < target.gap || (gap == target.gap && dice.below(16) == 0) {
                    target.gap = gap;
                    target.unmet =
                        target.needs.first_unmet(state, bound).map(|(_, part)| (part, bound));
                    self.improved.push((item, game.len()));
                }
            }
        }
    }

    /// Must be told of each game that has been observed, once that is over.
    pub(super) fn keep(&mut self, moves: &Rc<Moves>) {
        for (item, len) in self.improved.drain(..) {
            if let Some(target) = self.targets.get_mut(&item) {
                target.nearest = Some((moves.clone(), len.min(moves.acts.len())));
            }
        }
    }
}
