//! What can be reached, by a search with no cleverness in it.

use std::{collections::HashSet, sync::Arc};

use urd_engine::{Condition, Counted, Engine, Model, Offered, Owner, Random, Read, walk_steps};
use urd_playtest::ItemSet;

/// No generated world tells a higher count of visits from this one.
const MAX_COUNT: u32 = 3;

/// The indices of the counts that some condition reads.
fn counted(model: &Model) -> HashSet<usize> {
    let mut gates: Vec<&[Condition]> = model.exits.iter().map(|exit| &*exit.gate).collect();
    for rule in &model.rules {
        gates.push(&rule.conditions);
        gates.extend(rule.select.as_ref().map(|select| &*select.filters));
    }
    for owner in model.owners() {
        gates.push(&model.body(owner).gate);
        for steps in model.steps_of(owner) {
            walk_steps(steps, &mut |step| gates.extend(step.arms().map(|arm| &*arm.gate)));
        }
    }
    let locations = model.owners().filter(|owner| matches!(owner, Owner::Location(_)));
    let locations: Vec<_> = locations.map(|owner| model.counter(owner).unwrap().index()).collect();
    let mut counted = HashSet::new();
    for condition in gates.into_iter().flatten() {
        condition.reads(model, None, &mut |read| match read {
            Read::Visits(Counted::One(counter)) => _ = counted.insert(counter.index()),
            Read::Visits(Counted::Here) => counted.extend(&locations),
            Read::Slot(_) | Read::Exhaustion(_) => {}
        });
    }
    counted
}

/// Clones whole states. Sixty seeds at each turn stand for every outcome of two selects of two.
pub(crate) fn all_that_can_be_reached(world: &Arc<Model>) -> ItemSet {
    let (model, mut seen, mut open) = (world, HashSet::new(), Vec::new());
    let (mut reached, counted) = (ItemSet::new(model), counted(model));
    let seeds = if model.rules.iter().any(|it| it.select.is_some()) { 0..60 } else { 0..1 };
    let mut meet = |engine: Engine, open: &mut Vec<_>| {
        reached.add_turn(model, engine.trace());
        let mut state = engine.state().clone();
        state.position.random = Random(0);
        for (index, count) in state.visits.iter_mut().enumerate() {
            *count = if counted.contains(&index) { MAX_COUNT.min(*count) } else { 0 };
        }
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
