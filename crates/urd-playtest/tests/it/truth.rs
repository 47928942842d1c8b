//! What can be reached, by a search with no cleverness in it.

use std::{collections::HashSet, sync::Arc};

use urd_engine::{Engine, Model, Offered, Random};
use urd_playtest::ItemSet;

/// Clones whole states. Sixty seeds at each turn stand for every outcome of two selects of two.
pub(crate) fn all_that_can_be_reached(world: &Arc<Model>) -> ItemSet {
    let (model, mut seen, mut open) = (world, HashSet::new(), Vec::new());
    let mut reached = ItemSet::new(model);
    let seeds = if model.rules.iter().any(|it| it.select.is_some()) { 0..60 } else { 0..1 };
    let mut meet = |engine: Engine, open: &mut Vec<_>| {
        reached.add_turn(model, engine.trace());
        let mut state = engine.state().clone();
        state.position.random = Random(0);
        if seen.insert(state.clone()) {
            open.push((state, engine.offers().to_vec()));
        }
    };
    for game in seeds.clone().filter_map(|seed| Engine::started(world, seed).ok()) {
        meet(game.clone(), &mut open);
    }
    while let Some((mut state, offers)) = open.pop() {
        for offered in offers.into_iter().filter(|it: &Offered| !it.is_blocked) {
            for seed in seeds.clone() {
                state.position.random = Random(seed);
                let mut engine = Engine::new(world, state.clone());
                let ends = engine.pick(offered).is_ok();
                let has_drawn = engine.state().position.random != Random(seed);
                if ends {
                    meet(engine, &mut open);
                }
                if ends && !has_drawn {
                    break;
                }
            }
        }
    }
    reached
}
