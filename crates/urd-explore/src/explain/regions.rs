//! Follows what each obstacle waits for, to the cause that a writer should mend.

use rustc_hash::{FxHashMap, FxHashSet};

use urd_engine::Item;

use super::Blame;
use crate::report::DeadRegion;

pub(super) fn gather(blame: &Blame) -> Vec<DeadRegion> {
    let mut all = Regions {
        blame,
        list: Vec::new(),
        of_front: FxHashMap::default(),
        by_reason: FxHashMap::default(),
    };
    for &front in blame.obstacles.keys() {
        all.place(front);
    }
    for front in blame.fronts.values() {
        all.list[all.of_front[front]].size += 1;
    }
    all.list
}

struct Regions<'a> {
    blame: &'a Blame,
    list: Vec<DeadRegion>,
    /// The index in `list` of each front's region.
    of_front: FxHashMap<Item, usize>,
    /// The index in `list` of the region for each reason that is hopeless.
    by_reason: FxHashMap<&'a str, usize>,
}

impl Regions<'_> {
    fn awaited_by(&self, front: Item) -> Option<Item> {
        self.blame.obstacles[&front].waits_for.map(|item| self.blame.fronts[&item])
    }

    /// Gives a region to `first`, and to all that it waits for.
    fn place(&mut self, first: Item) {
        let mut chain = Vec::new();
        let mut seen = FxHashSet::default();
        let mut next = Some(first);
        while let Some(front) =
            next.filter(|front| !self.of_front.contains_key(front) && seen.insert(*front))
        {
            chain.push(front);
            next = self.awaited_by(front);
        }
        let Some(&last) = chain.last() else { return };
        // The chain has run into a known region, or into itself, or has ended.
        let known = next.and_then(|front| self.of_front.get(&front).copied());
        let index = known.unwrap_or_else(|| self.region_for(next.unwrap_or(last), &chain));
        self.of_front.extend(chain.into_iter().map(|front| (front, index)));
    }

    /// Makes a region for a cause, unless another cause waits in vain for the very same thing. Returns its
    /// index.
    fn region_for(&mut self, cause: Item, chain: &[Item]) -> usize {
        let obstacle = &self.blame.obstacles[&cause];
        let new = self.list.len();
        let index = if obstacle.is_hopeless {
            *self.by_reason.entry(&obstacle.reason).or_insert(new)
        } else {
            new
        };
        if index == new {
            let circle =
                chain.iter().copied().skip_while(|&front| front != cause).skip(1).collect();
            self.list.push(DeadRegion { cause, circle, alike: Vec::new(), size: 0 });
        } else {
            self.list[index].alike.push(cause);
        }
        index
    }
}
