//! Proves *never* by playing every pick, every answer and every outcome of chance, in every state.
//!
//! ```text
//! * Left door
//!   > player.side = 1     three states: before the doors, and behind each
//! * Right door
//!   > player.side = 2
//! ```
//!
//! If the search ends, whatever no turn has reached is *never*. It plays the engine's own turns, so it
//! has no rule of its own to get wrong. Its one shortcut is to take two states for the same if their
//! keys are equal, which `stepper/keys.rs` works out.
//!
//! **Why it is sound.** A key leaves out only what no line can read any more (`relevant.rs`, `live.rs`),
//! and the random state, whose every outcome is tried anyway. So two states with one key have the same
//! options, and each pick reaches the same items and leads to equal keys again. The game's code is stood
//! in for by the values of `hosted.rs` and `answers.rs`. A state counts as finished only if nothing was cut short in it,
//! and a claim needs every state to be finished. Two keys could collide by chance, but they have 128 bits.

mod frontier;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use urd_engine::{Item, Model};

use self::frontier::Frontier;
use super::{
    Draw, DrawMode, GiveUp, Hosted, Keys, Move, PlayedTurn, Stepper, Trail, Traps,
    is_fault_of_story,
    state_graph::{GOAL, StateGraph, StateId},
};
use crate::{act::Act, goal::Goals, items::ItemSet};

const MAX_BYTES: usize = 200 << 20;

/// A state takes this much for its entry in the table of keys, and for its link in a trail.
const BYTES_PER_STATE: usize = 140;

/// At most this many outcomes of chance are tried for one pick in one state.
const MAX_OUTCOMES: usize = 20_000;

/// A turn that draws more often than this is not followed.
const MAX_DRAWS: usize = 64;

/// An observer is shown each turn that is tried, and can change nothing. It is also told how many of the first
/// moves on the way there are known to be no detour.
type Observer<'a> = &'a mut dyn FnMut(&Stepper<'_>, &PlayedTurn, usize);

pub struct Exhaustive<'a> {
    model: &'a Model,
    hosted: &'a Hosted,
    goals: Goals<'a>,
    stepper: Stepper<'a>,
    /// It decides the draws on the way to the state that the search begins in. All later ones are forced.
    seed: u64,
    frontier: Frontier,
    /// The state that is being expanded.
    present: StateId,
    ids: FxHashMap<[u64; 2], StateId>,
    graph: StateGraph,
    /// The items that some turn has reached.
    met: ItemSet,
    /// How many more outcomes of the present pick may be tried.
    outcomes_left: usize,
    /// All that could happen in the present state has been tried so far.
    is_whole: bool,
    /// Some turn has met a goal.
    has_met_goal: bool,
    /// It has run out of room, or has been told to give up.
    has_stopped: bool,
}

impl<'a> Exhaustive<'a> {
    pub fn new(model: &'a Arc<Model>, keys: Keys<'a>, hosted: &'a Hosted) -> Self {
        let mut graph = StateGraph::default();
        let present = graph.add_state();
        Self {
            model,
            hosted,
            goals: keys.goals,
            stepper: Stepper::new(model, keys, DrawMode::Forced),
            seed: 0,
            frontier: Frontier::new(present, Trail::default()),
            present,
            ids: FxHashMap::default(),
            graph,
            met: ItemSet::new(model),
            outcomes_left: 0,
            is_whole: true,
            has_met_goal: false,
            has_stopped: false,
        }
    }

    /// Whether it can get no further.
    pub fn is_over(&self) -> bool {
        self.has_stopped || self.frontier.is_empty()
    }

    /// How many states it has met.
    pub fn states(&self) -> usize {
        self.ids.len()
    }

    /// The items that no turn reaches, once every turn has been tried.
    pub fn never_met(&self) -> Option<Vec<Item>> {
        let unmet = Item::all(self.model).filter(|&item| !self.met.contains(self.model, item));
        self.has_finished_all().then(|| unmet.collect())
    }

    /// The traps that the turns so far prove.
    pub fn traps(&self) -> Traps<'_> {
        Traps::new(&self.graph)
    }

    /// Forgets all states, and begins again at the end of a game's trail. Returns whether it has tried all that can follow
    /// within about `turns` turns, and none of that meets a goal.
    pub fn is_lost_after(
        &mut self,
        seed: u64,
        trail: &Trail,
        turns: usize,
        give_up: GiveUp<'_>,
    ) -> bool {
        self.graph = StateGraph::default();
        self.ids.clear();
        self.frontier = Frontier::new(self.graph.add_state(), trail.clone());
        self.seed = seed;
        self.has_met_goal = false;
        self.has_stopped = !self.stepper.go_to(seed, trail);
        let last = self.stepper.turns() + turns;
        while !self.is_over() && !self.has_met_goal && self.stepper.turns() < last {
            self.go_on(1, give_up, &mut |_, _, _| {});
        }
        !self.has_met_goal && self.has_finished_all()
    }

    fn has_finished_all(&self) -> bool {
        (0..self.graph.len() as StateId).all(|state| self.graph.is_finished(state))
    }

    /// Expands states until it has played `turns` more turns.
    pub fn go_on(&mut self, turns: usize, give_up: GiveUp<'_>, observe: Observer<'_>) {
        let last = self.stepper.turns().saturating_add(turns);
        while self.stepper.turns() < last && !self.has_stopped {
            let Some((state, trail)) = self.frontier.pop() else { return };
            let before = self.stepper.turns();
            self.present = state;
            self.is_whole = self.stepper.go_to(self.seed, &trail);
            self.frontier.note_way(&trail, self.stepper.turns() - before);
            if !self.is_whole {
                continue;
            }
            if self.stepper.meets_goal() && !self.goals.stay_met() {
                // Such a goal is met by being in the state, and the search goes on from there.
                self.graph.add_edge(state, Act::Start.into(), None, GOAL);
            }
            for act in self.acts(&trail) {
                self.outcomes_left = MAX_OUTCOMES;
                self.try_outcomes(act.into(), give_up, observe);
            }
            if self.is_whole {
                self.graph.finish(state);
            }
        }
    }

    /// All that the player and the game's code can do in the present state.
    fn acts(&mut self, trail: &Trail) -> Vec<Act> {
        if trail.is_empty() {
            return vec![Act::Start];
        }
        let mut acts = self.stepper.ways_on();
        if self.stepper.engine().is_in_turn() {
            self.is_whole &= !self.stepper.lacks_answers();
            return acts;
        }
        for slot in self.hosted.slots().filter(|&slot| self.stepper.is_in_key(slot)) {
            let now = self.stepper.engine().state().get(slot);
            acts.extend(
                self.hosted
                    .values_of(slot)
                    .iter()
                    .filter(|&&cell| cell != now)
                    .map(|&cell| Act::Host(slot, cell)),
            );
        }
        self.is_whole &= !self.hosted.is_partial;
        acts
    }

    /// Plays the move, and then each way in which it could first differ after the draws that it forces.
    fn try_outcomes(&mut self, next: Move, give_up: GiveUp<'_>, observe: Observer<'_>) {
        let act = next.act;
        let forced = next.forced.len();
        let draws = self.try_turn(next, give_up, observe);
        if draws.len() > MAX_DRAWS {
            self.is_whole = false;
            return;
        }
        for (index, draw) in draws.iter().enumerate().skip(forced) {
            for other in (0..draw.count).filter(|&other| other != draw.taken) {
                if self.outcomes_left == 0 || self.has_stopped {
                    self.is_whole = false;
                    return;
                }
                let next = Move { act, forced: taken(&draws[..index]).chain([other]).collect() };
                // The later draws go the same ways as after this one's first outcome.
                if draw.is_idle {
                    _ = self.try_turn(next, give_up, observe)
                } else {
                    self.try_outcomes(next, give_up, observe)
                }
            }
        }
    }

    /// Plays one move, adds its edge to the graph, and takes it back. Returns the draws that it made for more than words.
    fn try_turn(&mut self, next: Move, give_up: GiveUp<'_>, observe: Observer<'_>) -> Vec<Draw> {
        self.has_stopped |=
            self.graph.bytes() + self.ids.len() * BYTES_PER_STATE > MAX_BYTES || give_up();
        if self.has_stopped {
            self.is_whole = false;
            return Vec::new();
        }
        self.outcomes_left -= 1;
        let before = self.stepper.trail();
        let act = next.act;
        let site = act.site(self.stepper.engine());
        let mut turn = self.stepper.step(next);
        observe(&self.stepper, &turn, self.frontier.settled());
        turn.draws.retain(|draw| !draw.is_for_words);
        if let Err(error) = &turn.result {
            self.is_whole &= is_fault_of_story(error);
            return turn.draws;
        }
        for item in self.stepper.reached() {
            self.met.insert(self.model, item);
        }
        if self.stepper.has_vague_key() {
            self.is_whole = false;
        } else if turn.draws.len() <= MAX_DRAWS {
            // With every draw forced, it leads to the same state from any that has this one's key.
            let made = Move { act, forced: taken(&turn.draws).collect() };
            let id = *self.ids.entry(self.stepper.key()).or_insert_with(|| {
                let id = self.graph.add_state();
                self.frontier.push(id, before.then(made.clone()));
                id
            });
            self.has_met_goal |= self.stepper.meets_goal();
            if self.stepper.meets_goal() && self.goals.stay_met() {
                self.graph.add_edge(self.present, made, site, GOAL);
            } else if id != self.present {
                self.graph.add_edge(self.present, made, site, id);
            }
        }
        self.stepper.back();
        turn.draws
    }
}

fn taken(draws: &[Draw]) -> impl Iterator<Item = u64> {
    draws.iter().map(|draw| draw.taken)
}
