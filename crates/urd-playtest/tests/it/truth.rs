//! What can be reached, and what is a trap, by a search with no cleverness in it.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    sync::Arc,
};

use proptest::test_runner::TestCaseError;
use urd_engine::{
    Cell, Condition, Counted, Draws, Effect, Engine, Kind, Model, Owner, Played, Random, Read,
    SlotId, Step, walk_steps,
};
use urd_playtest::{Act, Item, ItemSet};
use urd_schema::NumberRange;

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

/// Each value of each hosted property. No generated world can tell where a hosted entity is.
fn host_steps(model: &Model) -> Vec<Act> {
    let mut steps = Vec::new();
    for slot in SlotId::all(model).filter(|&slot| model.is_hosted_slot(slot)) {
        let cells: Vec<_> = match model.kind(slot) {
            Kind::Bool => [false, true].map(Cell::Bool).into(),
            &Kind::Number(NumberRange::Whole { min, max }) => {
                (min..=max).map(Cell::Integer).collect()
            }
            _ => Vec::new(),
        };
        steps.extend(cells.into_iter().map(|cell| Act::Host(slot, cell)));
    }
    steps
}

/// It keeps the tests quick.
const MAX_STATES: usize = 250;

struct Turn {
    from: usize,
    to: usize,
    /// The line of its pick, if it is one.
    site: Option<Item>,
    reached: ItemSet,
    ends_story: bool,
}

/// Every turn of every game. The state before the start is 0.
pub(crate) struct Truth {
    model: Arc<Model>,
    turns: Vec<Turn>,
}

impl Truth {
    /// Clones whole states. It rejects a world that is too large for that.
    pub(crate) fn of(model: &Arc<Model>) -> Result<Self, TestCaseError> {
        Self::from(Engine::new(model, model.initial.clone()), Some(Act::Start))
    }

    /// The same for the turns after the last of one game, whose state is then 0.
    pub(crate) fn after(game: &Engine) -> Result<Self, TestCaseError> {
        Self::from(game.clone(), None)
    }

    fn from(game: Engine, mut first: Option<Act>) -> Result<Self, TestCaseError> {
        let model = &game.model().clone();
        let too_large = || TestCaseError::reject("too large");
        let (counted, host_steps) = (counted(model), host_steps(model));
        let (mut engines, mut ids) = (vec![game], HashMap::new());
        let (mut turns, mut from) = (Vec::new(), 0);
        while let Some(before) = engines.get(from).cloned() {
            let picks = before
                .offers()
                .iter()
                .filter(|offered| !offered.is_blocked)
                .map(|offered| Act::Pick(offered.pick));
            let acts = first
                .take()
                .map_or_else(|| picks.chain(host_steps.clone()).collect(), |act| vec![act]);
            for act in acts {
                for engine in outcomes(&before, |engine, draws| act.play(engine, 0, draws))
                    .ok_or_else(too_large)?
                {
                    let (mut state, mut reached) = (engine.state().clone(), ItemSet::new(model));
                    for (index, count) in state.visits.iter_mut().enumerate() {
                        *count = if counted.contains(&index) { MAX_COUNT.min(*count) } else { 0 };
                    }
                    reached.add_turn(model, engine.trace());
                    let ends_story = engine.has_ended() && !matches!(act, Act::Host(..));
                    let to = *ids.entry(state).or_insert_with(|| {
                        engines.push(engine);
                        engines.len() - 1
                    });
                    turns.push(Turn {
                        from,
                        to,
                        site: act.site(before.state()),
                        reached,
                        ends_story,
                    });
                }
            }
            if engines.len() > MAX_STATES {
                return Err(too_large());
            }
            from += 1;
        }
        Ok(Self { model: model.clone(), turns })
    }

    pub(crate) fn reaches(&self, item: Item) -> bool {
        self.turns.iter().any(|turn| turn.reached.contains(&self.model, item))
    }

    pub(crate) fn never_reached(&self) -> Vec<Item> {
        Item::all(&self.model).filter(|&item| !self.reaches(item)).collect()
    }

    pub(crate) fn can_end(&self) -> bool {
        self.turns.iter().any(|turn| turn.ends_story)
    }

    /// For reaching one of `goals`, or with none, for an ending.
    pub(crate) fn traps(&self, goals: &[Item]) -> BTreeSet<Item> {
        let wins = |turn: &Turn| match goals {
            [] => turn.ends_story,
            _ => goals.iter().any(|&goal| turn.reached.contains(&self.model, goal)),
        };
        let (mut can_win, mut before_any_goal, mut sizes) =
            (HashSet::new(), HashSet::from([0]), (0, 0));
        while sizes != (can_win.len(), before_any_goal.len()) {
            sizes = (can_win.len(), before_any_goal.len());
            for turn in &self.turns {
                if wins(turn) || can_win.contains(&turn.to) {
                    can_win.insert(turn.from);
                }
                if !wins(turn) && before_any_goal.contains(&turn.from) {
                    before_any_goal.insert(turn.to);
                }
            }
        }
        let is_trap = |turn: &&Turn| {
            before_any_goal.contains(&turn.from)
                && can_win.contains(&turn.from)
                && !wins(turn)
                && !can_win.contains(&turn.to)
        };
        self.turns.iter().filter(is_trap).filter_map(|turn| turn.site).collect()
    }
}
