//! Finds paths as a fuzzer does: by very many cheap games, each a little different from one that has done well.
//!
//! ```text
//! * Flatter her          Ten chapters later:
//!   > trust + 1          ? if trust >= 8
//! ```
//!
//! For each undecided item, it keeps the game that has come nearest: that came to the item's place with its conditions
//! most nearly met. It then plays that game again with other luck, or with other picks here and there. Some of those are
//! by chance, and others are the pick that brings the conditions nearer. After each, it goes back to the old game's picks,
//! since those are known to lead to the place.

mod game;
mod targets;

use std::rc::Rc;

use urd_engine::{Engine, Item, Random};

use self::{game::Game, targets::Targets};
use super::{SearchBasis, Witnesses, needs::Needs, script::Script};
use crate::{
    act::Act,
    prove::{GiveUp, MAX_TRACE},
    report::Path,
};

/// One game in this many starts afresh, with no other to follow.
const FRESH: usize = 8;

/// How many games go on from one saved state.
const GAMES_PER_STATE: usize = 3;

/// An item that a game has come nearer to gets this many more tries, before it is the next one's turn.
const TRIES_AFTER_PROGRESS: usize = 4;

/// A game that has no script left ends after this many turns in which it has met nothing that it had not met before.
const MAX_IDLE_TURNS: usize = 100;

/// A game that is aimed at an item goes on for this many turns after its script, unless it finds something.
const TURNS_AFTER_SCRIPT: usize = 12;

pub(crate) struct Fuzzer<'a> {
    basis: SearchBasis<'a>,
    /// An engine before its first turn.
    unstarted: Engine,
    targets: Targets<'a>,
    witnesses: Witnesses<'a>,
    dice: Random,
}

/// How one game is to differ from the one that it follows.
struct Plan<'p> {
    script: Script<'p>,
    /// It leaves the script at one menu in this many.
    stray_rate: usize,
    /// With this, it tries each option, and takes one that brings these needs nearer than the script's would.
    needs: Option<&'p Needs<'p>>,
    /// It makes these picks whenever they are offered, each once.
    wishes: Vec<Act>,
    /// It goes on for as long as it meets something, and not only to the end of its script.
    roams: bool,
}

impl<'a> Fuzzer<'a> {
    /// Fuzzers with different numbers play different games.
    pub(crate) fn new(basis: SearchBasis<'a>, number: u64) -> Self {
        let model = basis.results.model;
        let mut unstarted = Engine::new(model, model.initial.clone());
        unstarted.limit_trace(MAX_TRACE);
        unstarted.skip_words();
        Self {
            basis,
            unstarted,
            targets: Targets::new(basis),
            witnesses: Witnesses::new(basis),
            dice: Random(number << 32),
        }
    }

    /// Plays games until it is told to pause.
    pub(crate) fn play(&mut self, pause: GiveUp<'_>) {
        while !pause() {
            match self.targets.next() {
                Some(item) if self.dice.below(FRESH) > 0 => self.pursue(item, pause),
                _ => self.roam(),
            }
        }
    }

    fn any_seed(&mut self) -> u64 {
        if self.basis.predecessors.has_chance { self.dice.below(100_000) as u64 } else { 0 }
    }

    /// Plays by chance, from the start or from where something has been reached.
    fn roam(&mut self) {
        let SearchBasis { results, order, .. } = self.basis;
        // Half of the numbers are beyond the items, and those games begin at the start.
        let from =
            order.get(self.dice.below(2 * order.len() + 1)).and_then(|&item| results.path_to(item));
        let (seed, acts) = match from {
            Some(path) => (path.seed, path.acts()),
            None => (self.any_seed(), Vec::new()),
        };
        let Some(game) = self.replayed(seed, &acts) else { return };
        let plan = Plan {
            script: Script::new(&[]),
            stray_rate: 1,
            needs: None,
            wishes: Vec::new(),
            roams: true,
        };
        self.play_on(game, plan);
    }

    /// Aims at an item for as long as that brings a game nearer to it.
    fn pursue(&mut self, item: Item, pause: GiveUp<'_>) {
        let mut tries_left = 1;
        while tries_left > 0 && self.basis.results.is_open(item) && !pause() {
            let gap_before = self.targets.gap(item);
            if self.dice.below(2) == 0 {
                self.cross_with_helper(item);
            } else {
                self.aim_at(item);
            }
            tries_left = if self.targets.gap(item) < gap_before {
                TRIES_AFTER_PROGRESS
            } else {
                tries_left - 1
            };
        }
        self.targets.end_attempt(item, &mut self.dice);
    }

    /// Crosses the nearest game with one that has reached something that it lacked.
    fn cross_with_helper(&mut self, item: Item) {
        let Some((parent, len)) = self.targets.nearest(item) else { return };
        let results = self.basis.results;
        let helpers = self.targets.helpers(item);
        let paths: Vec<_> =
            helpers.into_iter().filter_map(|helper| results.path_to(helper)).collect();
        let Some(path) = paths.get(self.dice.below(paths.len().max(1))) else { return };
        // Either the nearest game is played again with the other's last picks, or the other goes on as the nearest did.
        let (game, wishes) = if self.dice.below(2) == 0 {
            (self.replayed(parent.seed, &[]), path.last_acts(1 + self.dice.below(3)))
        } else {
            (self.replayed(path.seed, &path.acts()), Vec::new())
        };
        let Some(game) = game else { return };
        let script = Script::new(&parent.acts[game.len().min(len) / 2..len]);
        self.play_on(
            game,
            Plan { script, stray_rate: 4 * len + 1, needs: None, wishes, roams: false },
        );
    }

    fn aim_at(&mut self, item: Item) {
        let Some((parent, len)) = self.targets.nearest(item) else { return };
        let needs = self.targets.needs(item);
        let acts = &parent.acts[..len];
        let Some((saved, kept)) = self.starting_point(parent.seed, acts, &needs) else { return };
        let rest = &acts[kept..];
        for _ in 0..GAMES_PER_STATE {
            let helper = self.reached_helper(&needs).filter(|_| self.dice.below(2) == 0);
            let plan = Plan {
                script: Script::new(rest),
                stray_rate: 2 + rest.len() / (1 << self.dice.below(4)),
                needs: Some(&*needs).filter(|_| self.dice.below(3) > 0),
                wishes: helper
                    .map(|path| path.last_acts(1 + self.dice.below(4)))
                    .unwrap_or_default(),
                roams: false,
            };
            self.play_on(saved.branch(), plan);
            if !self.basis.results.is_open(item) {
                return;
            }
        }
    }

    /// Chooses the state from which games go on that are to differ from an old one. It comes with how many of the old
    /// game's moves lie behind that state.
    fn starting_point(
        &mut self,
        seed: u64,
        acts: &[Act],
        needs: &Needs<'_>,
    ) -> Option<(Game, usize)> {
        match self.dice.below(8) {
            0 if let Some(helper) = self.reached_helper(needs) => {
                // The script finds by itself which of its moves still fit.
                Some((
                    self.replayed(helper.seed, &helper.acts())?,
                    helper.count().min(acts.len()) / 2,
                ))
            }
            1 => {
                let other_luck = self.any_seed();
                Some((self.replayed(other_luck, &[])?, 0))
            }
            _ => {
                // It goes back a few picks as often as a few dozen or a few hundred.
                let most = 1 << self.dice.below(acts.len().max(1).ilog2() as usize + 3);
                let kept = acts.len().saturating_sub(1 + self.dice.below(most));
                Some((self.replayed(seed, &acts[..kept])?, kept))
            }
        }
    }

    /// The path to one of the items that could help. It may also be to a helper's helper.
    fn reached_helper(&mut self, needs: &Needs<'_>) -> Option<&'a Path> {
        let SearchBasis { preconditions, predecessors, results, .. } = self.basis;
        let mut helpers = needs.helpers(predecessors);
        loop {
            let helper = *helpers.get(self.dice.below(helpers.len().max(1)))?;
            if self.dice.below(4) > 0 {
                return results.path_to(helper);
            }
            helpers = Needs::new(preconditions, predecessors, helper, None).helpers(predecessors);
        }
    }

    /// Starts a game, and makes these moves, which have been made with this seed before.
    fn replayed(&mut self, seed: u64, acts: &[Act]) -> Option<Game> {
        let mut game = Game::new(self.unstarted.clone(), seed);
        for &act in [Act::Start].iter().chain(acts) {
            if !game.make(act, self.basis, &mut self.witnesses) {
                return None;
            }
        }
        if acts.is_empty() {
            self.targets.observe(&game, &mut self.dice);
        }
        Some(game)
    }

    fn play_on(&mut self, mut game: Game, mut plan: Plan<'_>) {
        let mut turns_after_script = 0;
        while game.idle_turns() < MAX_IDLE_TURNS + plan.script.len()
            && !self.basis.results.is_out_of_time()
        {
            turns_after_script += usize::from(plan.script.len() == 0);
            if turns_after_script > TURNS_AFTER_SCRIPT && !plan.roams && !game.has_found_item() {
                break;
            }
            let Some(act) = self.choose(&mut game, &mut plan) else { break };
            if !game.make(act, self.basis, &mut self.witnesses) {
                break;
            }
            self.targets.observe(&game, &mut self.dice);
        }
        self.basis.results.count_states(game.turns_played() as u64);
        self.witnesses.count_turns(game.turns_played());
        self.targets.keep(&Rc::new(game.into_moves()));
    }

    /// Returns `None` if there is nothing to do.
    fn choose(&mut self, game: &mut Game, plan: &mut Plan<'_>) -> Option<Act> {
        let open = game.open_acts(self.basis);
        let scripted = plan.script.next(&open);
        if let Some(index) = plan.wishes.iter().position(|wish| open.contains(wish)) {
            return Some(plan.wishes.remove(index));
        }
        let strays = open.len() > 1 && self.dice.below(plan.stray_rate) == 0;
        let act = match scripted {
            Some(act) if !strays => act,
            _ => self.by_chance(game, &open)?,
        };
        match plan.needs {
            Some(needs) if !strays => {
                Some(game.best_for(needs, act, &open, self.basis, &mut self.dice))
            }
            _ => Some(act),
        }
    }

    /// One of the open moves, or now and then a step of the game's code.
    fn by_chance(&mut self, game: &Game, open: &[Act]) -> Option<Act> {
        let hosted = self.basis.hosted;
        let slot_count = if game.engine().is_in_turn() { 0 } else { hosted.slots().len() };
        if slot_count > 0 && self.dice.below(open.len().min(3) + 1) == 0 {
            let slot = hosted.slots().nth(self.dice.below(slot_count))?;
            let values = hosted.values_of(slot);
            return values
                .get(self.dice.below(values.len().max(1)))
                .map(|&cell| Act::Host(slot, cell));
        }
        open.get(self.dice.below(open.len().max(1))).copied()
    }
}
