//! Hands in a short path to whatever new a search meets.

use urd_engine::{PlayError, Random};

use crate::{
    explore::{
        prove::{Draw, Move, PlayedTurn, Relevant, Stepper, TurnStart},
        report::Path,
        results::{Ending, Results},
    },
    items::Item,
};

/// What a path is worth handing in for.
enum Find {
    Item(Item),
    Ending(Ending),
    Endless(PlayError),
}

pub(crate) struct Witnesses<'a> {
    results: &'a Results<'a>,
    /// Its own, so that the search stays where it is.
    stepper: Stepper<'a>,
}

impl Path {
    pub(super) fn moves(&self) -> Vec<Move> {
        let picks = self.picks.iter().copied().map(TurnStart::Pick);
        std::iter::once(TurnStart::NewGame(self.seed)).chain(picks).map(Move::from).collect()
    }
}

impl<'a> Witnesses<'a> {
    pub(crate) fn new(results: &'a Results<'a>, relevant: &'a Relevant) -> Self {
        Self { results, stepper: Stepper::new(results.model, relevant) }
    }

    /// `search` has just played `turn`. The first `settled` of its moves need no shortening.
    pub(crate) fn consider(&mut self, search: &Stepper<'_>, turn: &PlayedTurn<'_>, settled: usize) {
        let Some(find) = self.find(search, turn) else { return };
        let (mut moves, mut draws) = (search.moves(), search.draws());
        if turn.result.is_err() {
            moves.push(turn.played.clone());
            draws.extend(&turn.draws);
        }
        let Some(long) = path_of(&moves, &draws) else { return };
        let short = self.shorten(long.clone(), &find, settled);
        let is_shorter = short != long;
        self.results.submit(short);
        // The long way's last turn may reach more than the short one's.
        if is_shorter
            && turn.result.is_ok()
            && search.reached().iter().any(|&item| self.results.is_open(item))
        {
            self.results.submit(long);
        }
    }

    fn find(&self, search: &Stepper<'_>, turn: &PlayedTurn<'_>) -> Option<Find> {
        if let Err(error) = &turn.result {
            return self.results.wants_endless(error).then(|| Find::Endless(error.clone()));
        }
        if let Some(&item) = search.reached().iter().rfind(|&&item| self.results.is_open(item)) {
            return Some(Find::Item(item));
        }
        Ending::of(search.engine())
            .filter(|&ending| self.results.wants_ending(ending))
            .map(Find::Ending)
    }

    /// Leaves out ever shorter stretches of picks, as long as the last turn still gives `find`.
    fn shorten(&mut self, mut path: Path, find: &Find, settled: usize) -> Path {
        const MAX_TRIES: usize = 600;
        /// Longer stretches are tried at fewer places.
        const SHORT: usize = 4;
        let (first, mut tries) = (settled.saturating_sub(1), 0..MAX_TRIES);
        let mut len = path.picks.len().saturating_sub(first).saturating_sub(1);
        while len > 0 {
            let mut end = path.picks.len() - 1;
            while end >= first + len && tries.next().is_some() && !self.results.is_out_of_time() {
                let mut shorter = path.clone();
                shorter.picks.drain(end - len..end);
                if self.gives(&shorter, find) {
                    (path, end) = (shorter, end - len);
                } else {
                    end -= if len > SHORT { len / 2 } else { 1 };
                }
            }
            len = if len > SHORT { len.div_ceil(2).max(SHORT) } else { len - 1 };
        }
        path
    }

    fn gives(&mut self, path: &Path, find: &Find) -> bool {
        let moves = path.moves();
        let Some((last, before)) = moves.split_last() else { return false };
        if !self.stepper.go_to(before) || !self.stepper.is_offered(last.start) {
            return false;
        }
        let result = self.stepper.step(last).result;
        match find {
            Find::Item(item) => result.is_ok() && self.stepper.reached().contains(item),
            Find::Ending(ending) => {
                result.is_ok() && Ending::of(self.stepper.engine()) == Some(*ending)
            }
            Find::Endless(error) => result.as_ref() == Err(error),
        }
    }
}

/// Nothing if no seed is found that gives these draws.
fn path_of(moves: &[Move], draws: &[Draw]) -> Option<Path> {
    let (mut own_seed, mut picks) = (None, Vec::new());
    for played in moves {
        match played.start {
            TurnStart::NewGame(seed) => own_seed = Some(seed),
            TurnStart::Pick(pick) => picks.push(pick),
        }
    }
    Some(Path { seed: seed_for(own_seed, draws)?, picks })
}

/// The game's own seed, if that will do.
fn seed_for(own: Option<u64>, draws: &[Draw]) -> Option<u64> {
    const MAX_ODDS: u64 = 1 << 22;
    let fits = |&seed: &u64| {
        let mut random = Random(seed);
        draws.iter().all(|draw| random.among(draw.count) == draw.taken)
    };
    let odds: f64 = draws.iter().map(|draw| draw.count as f64).product();
    let others = if odds <= MAX_ODDS as f64 { 0..4 * MAX_ODDS } else { 0..0 };
    own.into_iter().chain(others).find(fits)
}
