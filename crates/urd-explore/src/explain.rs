//! Says why each *never* is one and what each trap loses, and gathers the items that have one cause.

mod loss;
mod obstacle;
mod regions;
mod unknown;

use std::collections::{BTreeMap, VecDeque, hash_map::Entry};

use rustc_hash::FxHashMap;
use urd_engine::{Item, Model};

pub(super) use self::loss::{AfterTrap, loss};
use self::obstacle::{Obstacle, ObstacleFinder};
use super::{
    prove::{FixedPoint, Preconditions},
    report::Explanation,
    results::Results,
    search::Predecessors,
};

/// The dead items, by what stands in their way.
struct Blame {
    /// The obstacles of the items that have one of their own.
    obstacles: BTreeMap<Item, Obstacle>,
    /// For each dead item, its *front*: the item with an obstacle that it lies behind. That may be itself.
    fronts: FxHashMap<Item, Item>,
}

/// Explains all items that were not reached.
pub(super) fn explain<'a>(
    preconditions: &'a Preconditions<'a>,
    predecessors: &'a Predecessors<'a>,
    results: &'a Results<'a>,
    fixed_point: Option<&'a FixedPoint<'a>>,
) -> Explanation {
    let finder = ObstacleFinder { preconditions, predecessors, results, fixed_point };
    let dead: Vec<_> =
        Item::all(preconditions.model).filter(|&item| results.is_ruled_out(item)).collect();
    let blame = Blame::new(&finder, &dead);
    Explanation {
        reasons: dead.iter().map(|&item| (item, blame.reason(preconditions.model, item))).collect(),
        dead_regions: regions::gather(&blame),
        unknown_regions: unknown::gather(preconditions, predecessors, results),
    }
}

impl Blame {
    fn new(finder: &ObstacleFinder<'_>, dead: &[Item]) -> Self {
        let obstacles: BTreeMap<_, _> =
            dead.iter().filter_map(|&item| Some((item, finder.obstacle(item)?))).collect();
        let followers = finder.predecessors.followers(dead.iter().copied());
        // What a player can walk up to goes first, since that is the first thing to mend.
        let (in_sight, hidden): (Vec<_>, Vec<_>) =
            obstacles.keys().partition(|&&item| finder.is_in_sight(item));
        let mut blame =
            Self { fronts: obstacles.keys().map(|&item| (item, item)).collect(), obstacles };
        blame.spread(&followers, in_sight.into());
        for item in hidden {
            blame.spread(&followers, VecDeque::from([item]));
        }
        // What is left leads only to itself, in a circle.
        for &item in dead {
            if let Entry::Vacant(front) = blame.fronts.entry(item) {
                front.insert(item);
                blame
                    .obstacles
                    .insert(item, Obstacle::own("Nothing that can be reached leads here."));
                blame.spread(&followers, VecDeque::from([item]));
            }
        }
        blame
    }

    /// Puts each item that has no front yet behind the nearest of `open`.
    fn spread(&mut self, followers: &FxHashMap<Item, Vec<Item>>, mut open: VecDeque<Item>) {
        while let Some(item) = open.pop_front() {
            let front = self.fronts[&item];
            for &follower in followers.get(&item).into_iter().flatten() {
                if let Entry::Vacant(unset) = self.fronts.entry(follower) {
                    unset.insert(front);
                    open.push_back(follower);
                }
            }
        }
    }

    fn reason(&self, model: &Model, item: Item) -> String {
        let front = self.fronts[&item];
        let reason = &self.obstacles[&front].reason;
        if front == item {
            return reason.clone();
        }
        format!(
            "It lies behind {}, which is never reached. {}",
            front.describe(model),
            reason.replacen("It ", "That ", 1)
        )
    }
}
