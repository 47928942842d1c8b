//! Puts each unknown item behind the first one that is unknown on the way to it.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use urd_engine::Item;

use crate::{prove::Preconditions, report::UnknownRegion, results::Results, search::Predecessors};

pub(super) fn gather(
    preconditions: &Preconditions<'_>,
    predecessors: &Predecessors<'_>,
    results: &Results<'_>,
) -> Vec<UnknownRegion> {
    let unknown: Vec<_> =
        Item::all(preconditions.model).filter(|&item| results.is_open(item)).collect();
    let is_reached = |item: &Item| results.path_to(*item).is_some();
    let mut followers = predecessors.followers(unknown.iter().copied());

    // An item that a player can walk up to comes first, unless it waits for what only unknown ones could do.
    let mut first = Vec::new();
    let mut waiting = Vec::new();
    for &item in unknown.iter().filter(|&&item| {
        predecessors.is_first(item) || predecessors.sources(item).iter().any(is_reached)
    }) {
        let mut helpers = preconditions[item]
            .iter()
            .flat_map(|precondition| precondition.blamable_parts())
            .map(|part| predecessors.helpers(part, None));
        let awaited = helpers.find_map(|helpers| {
            helpers
                .iter()
                .copied()
                .find(|&helper| results.is_open(helper) && helper != item)
                .filter(|_| !helpers.iter().any(is_reached))
        });
        match awaited {
            Some(helper) => {
                followers.entry(helper).or_default().push(item);
                waiting.push(item);
            }
            None => first.push(item),
        }
    }

    let mut placed = FxHashSet::default();
    let mut sizes = IndexMap::<_, usize, FxBuildHasher>::default();
    let later = waiting.into_iter().chain(unknown).map(|item| vec![item]);
    for starts in std::iter::once(first).chain(later) {
        let mut open: VecDeque<_> = starts.into_iter().map(|item| (item, item)).collect();
        while let Some((item, front)) = open.pop_front() {
            if placed.insert(item) {
                *sizes.entry(front).or_default() += 1;
                open.extend(
                    followers.get(&item).into_iter().flatten().map(|&follower| (follower, front)),
                );
            }
        }
    }
    sizes.into_iter().map(|(first, size)| UnknownRegion { first, size }).collect()
}
