//! Plays a path with nothing but its seed, and takes note of what its last turn does.

use urd_engine::{Item, PlayError, Random};

use super::{
    prove::{Draw, DrawMode, Keys, PlayedTurn, Stepper, is_fault_of_story},
    report::{Ending, Path},
    results::Results,
};
use crate::act::Act;

/// What a path may be wanted for.
pub(super) enum Find {
    Item(Item),
    Ending(Ending),
    Endless(PlayError),
    Goal,
}

pub(super) struct Replay<'a> {
    results: &'a Results<'a>,
    /// It stays where the last path ended, since the next is likely to begin alike.
    stepper: Stepper<'a>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(results: &'a Results<'a>, keys: Keys<'a>) -> Self {
        Self { results, stepper: Stepper::new(results.model, keys, DrawMode::Seeded) }
    }

    pub(super) fn stepper(&self) -> &Stepper<'a> {
        &self.stepper
    }

    /// Plays the path. Returns `None` if one of its moves cannot be made.
    pub(super) fn play(&mut self, path: &Path) -> Option<PlayedTurn> {
        self.stepper.play(path.seed, &path.trail)
    }

    /// Whether the last turn of the path does what is wanted.
    pub(super) fn gives(&mut self, path: &Path, find: &Find) -> bool {
        let Some(turn) = self.play(path) else { return false };
        match (find, turn.result) {
            (Find::Endless(wanted), Err(error)) => error == *wanted,
            (Find::Endless(_), Ok(())) | (_, Err(_)) => false,
            (Find::Item(wanted), Ok(())) => self.stepper.reached().any(|item| item == *wanted),
            (Find::Ending(wanted), Ok(())) => {
                ending_of(&self.stepper, self.results) == Some(*wanted)
            }
            (Find::Goal, Ok(())) => self.stepper.meets_goal(),
        }
    }

    /// Plays the path, and adds all that its last turn does to the results.
    pub(super) fn submit(&mut self, path: &Path) {
        match self.play(path).map(|turn| turn.result) {
            Some(Ok(())) => {}
            Some(Err(error)) if is_fault_of_story(&error) => {
                return self.results.add_endless(&error, path);
            }
            Some(Err(_)) | None => return,
        }
        for item in self.stepper.reached() {
            self.results.add_reached(item, path);
        }
        if let Some(ending) = ending_of(&self.stepper, self.results) {
            self.results.add_ending(ending, path);
        }
        if self.stepper.meets_goal() {
            self.stepper.back();
            if !self.stepper.has_passed_goal() {
                self.results.add_win(path);
            }
        }
    }
}

/// The ending that the last step has come to. What the game's code does may leave the player without options for a
/// while, but is listed as no ending.
pub(super) fn ending_of(stepper: &Stepper<'_>, results: &Results<'_>) -> Option<Ending> {
    if matches!(stepper.trail().split_last()?.0.act, Act::Host(..)) {
        return None;
    }
    results.endings_of_world.of(stepper.engine(), stepper.last_line())
}

/// The seeds to try for a game that took these draws. The seeds that give exactly those come first, if they are
/// cheap to find. But few of the draws may matter, so some arbitrary seeds are tried too.
pub(super) fn seeds_for(draws: &[Draw]) -> impl Iterator<Item = u64> {
    const GOOD_ODDS: f64 = 4096.0;
    const WORST_ODDS: f64 = (1 << 20) as f64;
    const ANY: u64 = 64;
    let odds: f64 =
        draws.iter().filter(|draw| !draw.is_idle).map(|draw| draw.count as f64).product();
    let gives_all = |&seed: &u64| {
        let mut random = Random(seed);
        draws.iter().all(|draw| random.among(draw.count) == draw.taken || draw.is_idle)
    };
    let exact = move |is_worth: bool| {
        (0..if is_worth { 8 * odds as u64 + 8 * ANY } else { 0 })
            .filter(gives_all)
            .take(ANY as usize)
    };
    exact(odds <= GOOD_ODDS)
        .chain((0..ANY).filter(|_| !draws.is_empty()))
        .chain(exact(GOOD_ODDS < odds && odds <= WORST_ODDS))
}
