//! One game of the fuzzer. It keeps no way back, and so is much cheaper than a stepper.

use std::mem;

use urd_engine::{Engine, Item, LineId, Random, Seeded};

use crate::{
    act::Act,
    items::ItemSet,
    prove::{Trail, is_fault_of_story, open_acts},
    report::Path,
    search::{SearchBasis, Witnesses, needs::Needs},
};

/// At most this many moves are tried in one state, to see which is best.
const MAX_TRIED: usize = 12;

/// All that it takes to play a game again.
#[derive(Clone)]
pub(super) struct Moves {
    pub(super) seed: u64,
    /// What follows the start.
    pub(super) acts: Vec<Act>,
}

#[derive(Clone)]
pub(super) struct Game {
    engine: Engine,
    moves: Moves,
    /// The first of those moves, as far as they have been handed in. Later paths share this.
    trail: Trail,
    met: ItemSet,
    last_line: Option<LineId>,
    has_passed_goal: bool,
    idle_turns: usize,
    has_found_item: bool,
    turns_played: usize,
}

impl Game {
    pub(super) fn new(engine: Engine, seed: u64) -> Self {
        Self {
            met: ItemSet::new(engine.model()),
            engine,
            moves: Moves { seed, acts: Vec::new() },
            trail: Trail::default().then(Act::Start),
            last_line: None,
            has_passed_goal: false,
            idle_turns: 0,
            has_found_item: false,
            turns_played: 0,
        }
    }

    /// Another game that has come to the same state. It has played no turns of its own yet.
    pub(super) fn branch(&self) -> Self {
        Self { turns_played: 0, ..self.clone() }
    }

    pub(super) fn engine(&self) -> &Engine {
        &self.engine
    }

    /// How many moves have followed the start.
    pub(super) fn len(&self) -> usize {
        self.moves.acts.len()
    }

    /// How many turns ago it last met an item for the first time.
    pub(super) fn idle_turns(&self) -> usize {
        self.idle_turns
    }

    /// Whether it has reached something that no game had.
    pub(super) fn has_found_item(&self) -> bool {
        self.has_found_item
    }

    pub(super) fn turns_played(&self) -> usize {
        self.turns_played
    }

    pub(super) fn into_moves(self) -> Moves {
        self.moves
    }

    pub(super) fn open_acts(&self, basis: SearchBasis<'_>) -> Vec<Act> {
        open_acts(&self.engine, &basis.keys.relevant.answers)
    }

    fn path(&mut self) -> Path {
        for &act in &self.moves.acts[self.trail.len() - 1..] {
            self.trail = self.trail.then(act);
        }
        Path { seed: self.moves.seed, trail: self.trail.clone() }
    }

    /// Makes a move, and hands in what it finds. Returns whether the game can go on from there.
    pub(super) fn make(
        &mut self,
        act: Act,
        basis: SearchBasis<'_>,
        witnesses: &mut Witnesses<'_>,
    ) -> bool {
        let results = basis.results;
        let site = act.site(&self.engine);
        let result = act.play(&mut self.engine, self.moves.seed, &mut Seeded);
        self.turns_played += 1;
        if act != Act::Start {
            self.moves.acts.push(act);
        }
        if let Err(error) = result {
            if is_fault_of_story(&error) && results.wants_endless(&error) {
                witnesses.take(&self.path());
            }
            return false;
        }
        self.idle_turns += 1;
        self.last_line = self.engine.lines().next_back().or(self.last_line);
        let mut has_found = false;
        for item in self.engine.trace().iter().filter_map(|trace| trace.item()) {
            if self.met.insert(results.model, item) {
                self.idle_turns = 0;
                has_found |= results.is_open(item);
            }
        }
        if has_found {
            self.has_found_item = true;
            witnesses.take(&self.path());
        }
        self.note_end(site, basis, witnesses);
        !self.engine.is_trace_cut()
    }

    /// Hands the game in if its last turn has met a goal or an ending. `site` is that of the turn's pick.
    fn note_end(
        &mut self,
        site: Option<Item>,
        basis: SearchBasis<'_>,
        witnesses: &mut Witnesses<'_>,
    ) {
        let results = basis.results;
        if basis.keys.goals.are_met(&self.engine)
            && !mem::replace(&mut self.has_passed_goal, true)
            && results.wants_win()
        {
            witnesses.take_win(&self.path());
        }
        let Some(ending) = results.endings_of_world.of(&self.engine, self.last_line) else {
            return;
        };
        if results.wants_ending(ending) {
            witnesses.take(&self.path());
        }
        if let Some(site) = site
            && !self.has_passed_goal
            && results.wants_loss(site)
        {
            results.add_loss(site, self.path());
        }
    }

    /// The move after which the needs are most nearly met. That is `usual`, unless another is better.
    pub(super) fn best_for(
        &mut self,
        needs: &Needs<'_>,
        usual: Act,
        open: &[Act],
        basis: SearchBasis<'_>,
        dice: &mut Random,
    ) -> Act {
        let mut others: Vec<_> = open.iter().copied().filter(|&act| act != usual).collect();
        if !self.engine.is_in_turn() && basis.hosted.slots().len() > 0 {
            while others.len() > MAX_TRIED / 2 {
                others.swap_remove(dice.below(others.len()));
            }
            for slot in needs.slots() {
                others
                    .extend(basis.hosted.values_of(slot).iter().map(|&cell| Act::Host(slot, cell)));
            }
        }
        if others.is_empty() {
            return usual;
        }
        let mut best = (self.gap_after(usual, needs), usual);
        for _ in 0..others.len().min(MAX_TRIED) {
            let act = others.swap_remove(dice.below(others.len()));
            let gap = self.gap_after(act, needs);
            if gap < best.0 {
                best = (gap, act);
            }
        }
        best.1
    }

    /// Tries a move, and takes it back. The engine's offers are wrong after that, until the next move is made.
    fn gap_after(&mut self, act: Act, needs: &Needs<'_>) -> u64 {
        self.turns_played += 1;
        if act.play(&mut self.engine, 0, &mut Seeded).is_err() {
            return u64::MAX;
        }
        let gap = needs.gap(self.engine.state()).filter(|_| !self.engine.has_ended());
        let journal = self.engine.take_journal();
        self.engine.undo(journal);
        gap.map_or(u64::MAX, |(gap, _)| gap)
    }
}
