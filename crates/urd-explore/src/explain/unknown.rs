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
    for &item in &unknown {
        if !predecessors.is_first(item) && !predecessors.sources(item).iter().any(is_reached) {
            continue;
        }
        match awaited_helper(item, preconditions, predecessors, results) {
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

/// An unknown item that could make one of this item's conditions true, where no reached item could.
fn awaited_helper(
    item: Item,
    preconditions: &Preconditions<'_>,
    predecessors: &Predecessors<'_>,
    results: &Results<'_>,
) -> Option<Item> {
    for part in preconditions[item].iter().flat_map(|precondition| precondition.blamable_parts()) {
        let helpers = predecessors.helpers(part, None);
        if helpers.iter().any(|&helper| results.path_to(helper).is_some()) {
            continue;
        }
        let unknown = helpers.into_iter().find(|&helper| helper != item && results.is_open(helper));
        if unknown.is_some() {
            return unknown;
        }
    }
    None
}
