//! What can be reached, by a search with no cleverness in it.

use std::{collections::HashSet, sync::Arc};

use urd_engine::{
    Condition, Counted, Draws, Effect, Engine, Model, Owner, Played, Random, Read, Step, walk_steps,
};
use urd_playtest::ItemSet;

/// No generated world tells a higher count of visits from this one.
const MAX_COUNT: u32 = 3;

/// The indices of the counts that some line reads.
fn counted(model: &Model) -> HashSet<usize> {
    let mut gates: Vec<&[Condition]> = model.exits.iter().map(|exit| &*exit.gate).collect();
    let mut effects: Vec<&Effect> = model.exits.iter().flat_map(|exit| &exit.effects).collect();
    for rule in &model.rules {
        gates.push(&rule.conditions);
        gates.extend(rule.select.as_ref().map(|select| &*select.filters));
        effects.extend(&rule.effects);
    }
    for owner in model.owners() {
        gates.push(&model.body(owner).gate);
        for steps in model.steps_of(owner) {
            walk_steps(steps, &mut |step| {
                gates.extend(step.arms().map(|arm| &*arm.gate));
                if let Step::Effect(effect) = step {
                    effects.push(effect);
                }
            });
        }
    }
    let locations = model.owners().filter(|owner| matches!(owner, Owner::Location(_)));
    let locations: Vec<_> = locations.map(|owner| model.counter(owner).unwrap().index()).collect();
    let mut counted = HashSet::new();
    let mut note = |read| match read {
        Read::Visits(Counted::One(counter)) => _ = counted.insert(counter.index()),
        Read::Visits(Counted::Here) => counted.extend(&locations),
        Read::Slot(_) | Read::Exhaustion(_) => {}
    };
    for condition in gates.into_iter().flatten() {
        condition.reads(model, None, &mut note);
    }
    for effect in effects {
        effect.reads(model, None, &mut note);
    }
    counted
}

/// Gives the outcomes that it is told to, and then the first of each draw.
struct Scripted {
    outcomes: Vec<u64>,
    counts: Vec<u64>,
}

impl Draws for Scripted {
    fn draw(&mut self, _: &mut Random, count: u64) -> u64 {
        self.counts.push(count);
        self.outcomes.get(self.counts.len() - 1).copied().unwrap_or(0)
    }
}

/// A turn that draws this often goes round a loop that draws.
const MAX_DRAWS: usize = 10;

/// The turn in each way that chance can take it to an end. Nothing if there are too many ways.
fn outcomes(
    before: &Engine,
    turn: impl Fn(&mut Engine, &mut dyn Draws) -> Played,
) -> Option<Vec<Engine>> {
    let (mut all, mut scripts) = (Vec::new(), vec![Vec::new()]);
    while let Some(outcomes) = scripts.pop() {
        let (mut engine, mut draws) = (before.clone(), Scripted { outcomes, counts: Vec::new() });
        let ends = turn(&mut engine, &mut draws).is_ok();
        match draws.counts.get(draws.outcomes.len()) {
            Some(_) if draws.counts.len() > MAX_DRAWS => return None,
            Some(&count) => {
                scripts.extend((0..count).map(|next| [&draws.outcomes[..], &[next]].concat()))
            }
            None => all.extend(ends.then_some(engine)),
        }
    }
    Some(all)
}

/// It keeps the tests quick.
const MAX_STATES: usize = 300;

/// Clones whole states. Nothing if the world is too large for that.
pub(crate) fn all_that_can_be_reached(model: &Arc<Model>) -> Option<ItemSet> {
    let (mut reached, counted, mut seen) = (ItemSet::new(model), counted(model), HashSet::new());
    let mut open = outcomes(&Engine::new(model, model.initial.clone()), |engine, draws| {
        engine.start_with(0, draws)
    })?;
    while let Some(engine) = open.pop() {
        reached.add_turn(model, engine.trace());
        let mut state = engine.state().clone();
        for (index, count) in state.visits.iter_mut().enumerate() {
            *count = if counted.contains(&index) { MAX_COUNT.min(*count) } else { 0 };
        }
        if !seen.insert(state) {
            continue;
        }
        if seen.len() > MAX_STATES {
            return None;
        }
        for &offered in engine.offers().iter().filter(|offered| !offered.is_blocked) {
            open.extend(outcomes(&engine, |engine, draws| engine.pick_with(offered, draws))?);
        }
    }
    Some(reached)
}
