//! Hands in a short path to whatever new a search meets.

use std::mem;

use rustc_hash::FxHashMap;
use urd_engine::Item;

use super::SearchBasis;
use crate::{
    act::Act,
    prove::{PlayedTurn, Stepper, Trail, is_fault_of_story},
    replay::{Find, Replay, ending_of, seeds_for},
    report::Path,
    results::Results,
};

/// How many turns may be played to shorten one path.
const MAX_TURNS: usize = 30_000;

/// A path with no more moves than this is always shortened.
const SHORT_PATH: usize = 30;

pub(crate) struct Witnesses<'a> {
    results: &'a Results<'a>,
    replay: Replay<'a>,
    /// The last seed that was found for some forced draws. It is tried first.
    lucky_seed: u64,
    /// How often no seed was found: for an item, or else for anything else.
    misses: FxHashMap<Option<Item>, u32>,
    turns_since_find: usize,
}

impl<'a> Witnesses<'a> {
    pub(crate) fn new(basis: SearchBasis<'a>) -> Self {
        Self {
            results: basis.results,
            replay: Replay::new(basis.results, basis.keys),
            lucky_seed: 0,
            misses: FxHashMap::default(),
            turns_since_find: 0,
        }
    }

    /// Hands in a path if `turn`, which `search` has just played, has met something new. The first `settled` of
    /// its moves need no shortening.
    pub(crate) fn consider(&mut self, search: &Stepper<'_>, turn: &PlayedTurn, settled: usize) {
        let Some(find) = self.find(search, turn) else { return };
        let Some(long) = self.with_seed(search, turn, &find) else { return };
        let short = self.shorten(&long, &find, settled, MAX_TURNS);
        self.replay.submit(&short);
        // The long way's last turn may reach more than the short one's.
        if short.count() < long.count()
            && turn.result.is_ok()
            && search.reached().any(|item| self.results.is_open(item))
        {
            self.replay.submit(&long);
        }
    }

    /// Hands in a game of the fuzzer's, if its last turn meets something new. Those are long and many. So each is shortened
    /// with only a part of the turns that it has taken to find, and a way that the report shows gets some more.
    pub(super) fn take(&mut self, path: &Path) {
        const FOR_REPORT: usize = 3000;
        let Some(turn) = self.replay.play(path) else { return };
        let Some(find) = self.find(self.replay.stepper(), &turn) else { return };
        let mut turns = mem::take(&mut self.turns_since_find) / 16;
        if !matches!(find, Find::Item(_) | Find::Goal) {
            turns += FOR_REPORT;
        }
        if turns > path.count() || path.count() <= SHORT_PATH {
            let short = self.shorten(path, &find, 1, turns.clamp(SHORT_PATH.pow(2), MAX_TURNS));
            self.replay.submit(&short);
        }
        self.replay.submit(path);
    }

    /// Notes that the fuzzer has played so many turns.
    pub(super) fn count_turns(&mut self, turns: usize) {
        self.turns_since_find += turns;
    }

    /// Hands in a game whose last turn meets a goal.
    pub(super) fn take_win(&mut self, path: &Path) {
        self.replay.submit(path);
    }

    fn find(&self, search: &Stepper<'_>, turn: &PlayedTurn) -> Option<Find> {
        match &turn.result {
            Err(error) if is_fault_of_story(error) => {
                return self.results.wants_endless(error).then(|| Find::Endless(error.clone()));
            }
            Err(_) => return None,
            Ok(()) => {}
        }
        if let Some(item) = search.reached().rfind(|&item| self.results.is_open(item)) {
            return Some(Find::Item(item));
        }
        let ending =
            ending_of(search, self.results).filter(|&ending| self.results.wants_ending(ending));
        ending
            .map(Find::Ending)
            .or_else(|| (search.meets_goal() && !self.results.has_win()).then_some(Find::Goal))
    }

    /// The search may have forced its draws, and then a seed has to be found for them.
    fn with_seed(&mut self, search: &Stepper<'_>, turn: &PlayedTurn, find: &Find) -> Option<Path> {
        let path = |seed| Path { seed, trail: turn.trail.clone() };
        if !search.has_forced_draws()
            && turn.trail.split_last().is_some_and(|(last, _)| last.forced.is_empty())
        {
            return Some(path(search.seed()));
        }
        let misses = self
            .misses
            .entry(if let Find::Item(item) = find { Some(*item) } else { None })
            .or_default();
        *misses += 1;
        // What has failed a few times is tried ever more rarely.
        if *misses > 8 && !misses.is_power_of_two() {
            return None;
        }
        let mut seed = Some(self.lucky_seed).filter(|&seed| self.replay.gives(&path(seed), find));
        if seed.is_none() {
            let mut draws = search.draws();
            draws.extend(turn.draws.iter().filter(|_| turn.result.is_err()));
            seed = seeds_for(&draws)
                .take_while(|_| !self.results.is_out_of_time())
                .find(|&seed| self.replay.gives(&path(seed), find));
        }
        self.lucky_seed = seed?;
        *misses -= 1;
        Some(path(self.lucky_seed))
    }

    /// Leaves out ever shorter stretches of picks, as long as the last turn still gives `find`. That may take about
    /// so many turns.
    fn shorten(&mut self, long: &Path, find: &Find, settled: usize, turns: usize) -> Path {
        const MAX_TRIES: usize = 600;
        /// Longer stretches are tried at fewer places.
        const SHORT: usize = 4;
        let mut path = long.clone();
        let mut acts = long.trail.acts_after(settled);
        let mut tries = 0..MAX_TRIES;
        let last_turn = self.replay.stepper().turns() + long.count() + turns;
        let base = long.trail.beginning(settled);
        let mut len = acts.len().saturating_sub(1);
        while len > 0 {
            let len_before = acts.len();
            let mut end = acts.len() - 1;
            while end >= len
                && tries.next().is_some()
                && self.replay.stepper().turns() < last_turn
                && !self.results.is_out_of_time()
            {
                let fewer = [&acts[..end - len], &acts[end..]].concat();
                let shorter = Path { seed: long.seed, trail: followed_by(&base, &fewer) };
                if self.replay.gives(&shorter, find) {
                    path = shorter;
                    acts = fewer;
                    end -= len;
                } else {
                    end -= if len > SHORT { len / 2 } else { 1 };
                }
            }
            // A pick that only undid an earlier one is wasted once that one is gone, so single picks are tried again.
            if len == 1 && acts.len() < len_before {
                continue;
            }
            len = if len > SHORT { len.div_ceil(2).max(SHORT) } else { len - 1 };
        }
        path
    }
}

fn followed_by(base: &Trail, acts: &[Act]) -> Trail {
    acts.iter().fold(base.clone(), |trail, &act| trail.then(act))
}
