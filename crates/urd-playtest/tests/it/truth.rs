//! What can be reached, and what is a trap, by a search with no cleverness in it.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    sync::Arc,
};

use proptest::test_runner::TestCaseError;
use urd_engine::{
    Cell, Condition, Counted, Draws, Engine, Expr, Item, Kind, LocationId, Menu, Model, Owner,
    Pause, Played, Random, SlotId,
};
use urd_explore::{Act, ItemSet};
use urd_schema::NumberRange;

/// For each count that some line reads, a number above which no generated line tells counts apart.
///
/// That is the largest number written on such a line, plus the 2 that a property can add, plus 1.
fn highest_counts(model: &Model) -> HashMap<usize, u32> {
    let mut lines: Vec<Vec<&Expr>> = Vec::new();
    let mut gates: Vec<&[Condition]> = Item::all(model).map(|item| item.gate(model)).collect();
    gates.extend(model.rules.iter().filter_map(|rule| Some(&*rule.select.as_ref()?.filters)));
    for condition in gates.into_iter().flatten() {
        condition.each_leaf(&mut |leaf| {
            if let Condition::Compare { left, right, .. } = leaf {
                lines.push(vec![left, right]);
            }
        });
    }
    for effect in model.blocks.iter().flat_map(|block| model.effects(block)) {
        lines.push(effect.value().into_iter().collect());
    }

    let locations = LocationId::all(model).map(|id| model.counter(Owner::Location(id)).unwrap());
    let mut highest = HashMap::new();
    for line in lines {
        let mut counters = Vec::new();
        let mut largest = 0;
        for expr in line {
            expr.walk(&mut |part| match *part {
                Expr::Visits(Counted::One(counter)) => counters.push(counter),
                Expr::Visits(Counted::Here) => counters.extend(locations.clone()),
                Expr::Constant(Cell::Integer(number)) => largest = number.max(largest),
                _ => {}
            });
        }
        for counter in counters {
            let known = highest.entry(counter.index()).or_insert(0);
            *known = (largest as u32 + 3).max(*known);
        }
    }
    highest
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
        steps.extend(values(model.kind(slot)).into_iter().map(|cell| Act::Host(slot, cell)));
    }
    steps
}

fn values(kind: &Kind) -> Vec<Cell> {
    match *kind {
        Kind::Bool => [false, true].map(Cell::Bool).into(),
        Kind::Number(NumberRange::Whole { min, max }) => (min..=max).map(Cell::Integer).collect(),
        _ => Vec::new(),
    }
}

/// Each answer to the question that a game stands at, or else each open pick.
pub(crate) fn ways_on(game: &Engine) -> Vec<Act> {
    if let Some(question) = game.pause().and_then(Pause::question) {
        let answers = values(game.model().kind_of_answer(question.cue));
        return answers.into_iter().map(|cell| Act::Answer(question.cue, cell)).collect();
    }
    let open = game.offers().iter().filter(|offered| !offered.is_blocked);
    open.map(|offered| Act::Pick(offered.pick)).collect()
}

/// It keeps the tests quick.
const MAX_STATES: usize = 400;

struct Turn {
    from: usize,
    to: usize,
    /// The line of its pick, if it is one.
    site: Option<Item>,
    reached: ItemSet,
    ends_story: bool,
    has_no_menu: bool,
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
        let highest_counts = highest_counts(model);
        let host_steps = host_steps(model);
        let (mut engines, mut ids) = (vec![game], HashMap::new());
        let (mut turns, mut from) = (Vec::new(), 0);
        while let Some(before) = engines.get(from).cloned() {
            let mut acts = first.take().map_or_else(|| ways_on(&before), |act| vec![act]);
            if acts != [Act::Start] && !before.is_in_turn() {
                acts.extend(&host_steps);
            }
            for act in acts {
                for engine in outcomes(&before, |engine, draws| act.play(engine, 0, draws))
                    .ok_or_else(too_large)?
                {
                    let (mut state, mut reached) = (engine.state().clone(), ItemSet::new(model));
                    for (index, count) in state.visits.iter_mut().enumerate() {
                        *count = highest_counts.get(&index).copied().unwrap_or(0).min(*count);
                    }
                    reached.add_turn(model, engine.trace());
                    let ends_story = engine.has_ended();
                    let has_no_menu = !engine.is_in_turn() && state.position.menu == Menu::Closed;
                    let to = *ids.entry((state, engine.pause().cloned())).or_insert_with(|| {
                        engines.push(engine);
                        engines.len() - 1
                    });
                    turns.push(Turn {
                        from,
                        to,
                        site: act.site(&before),
                        reached,
                        ends_story,
                        has_no_menu,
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

    /// The picks after which a menu stays open for ever, although it could have closed, or was closed, before.
    pub(crate) fn traps_of_conversations(&self) -> BTreeSet<Item> {
        let mut can_close: HashSet<_> =
            self.turns.iter().filter(|turn| turn.has_no_menu).map(|turn| turn.to).collect();
        while let Some(turn) = self
            .turns
            .iter()
            .find(|turn| can_close.contains(&turn.to) && !can_close.contains(&turn.from))
        {
            can_close.insert(turn.from);
        }
        let is_trap =
            |turn: &&Turn| can_close.contains(&turn.from) && !can_close.contains(&turn.to);
        self.turns.iter().filter(is_trap).filter_map(|turn| turn.site).collect()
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
