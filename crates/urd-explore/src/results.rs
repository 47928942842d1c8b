//! What the searches have found out so far. All threads share it.

use std::{
    collections::BTreeMap,
    mem::take,
    sync::{
        Arc, Mutex, MutexGuard, OnceLock, PoisonError,
        atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

use urd_engine::{Item, Model, PlayError};

use super::report::{Ending, Explanation, Path, Progress, Report, Trap, Verdict};
use crate::{clock::Instant, endings::Endings, goal::Goals, items::ItemSet};

/// At most this many endings or endless turns are kept, since nobody would read more.
const MAX_LISTED: usize = 200;

const MAX_WINS: usize = 4;

/// At most this many lost games that end with one pick wait to be looked into.
const MAX_LOSSES: usize = 4;

pub struct Limits<'a> {
    pub time: Duration,
    /// Set it to have the search end with what it has.
    pub stop: &'a AtomicBool,
    /// End as soon as this item is decided.
    pub only: Option<Item>,
    pub goals: Goals<'a>,
    /// How long to go on at least, if each item has its verdict. Traps, dead ends and endless turns may be left.
    pub time_for_faults: Duration,
}

impl Limits<'_> {
    /// How long to explore, unless another time is asked for.
    pub const TIME: Duration = Duration::from_secs(10);

    /// A large world has too many states for all of them to be tried. Nobody should have to wait for that
    /// unless they have asked to, and then only as long as traps may be left.
    pub const TIME_FOR_FAULTS: Duration = Duration::from_secs(2);
}

enum Decided {
    Reached(Path),
    Never,
}

pub(crate) struct Results<'a> {
    pub(crate) model: &'a Arc<Model>,
    pub(crate) endings_of_world: Endings,
    limits: &'a Limits<'a>,
    started: Instant,
    /// On one thread the proofs come first. While this is set, they must leave some time for the search after them.
    saves_time_for_search: AtomicBool,
    verdicts: Vec<OnceLock<Decided>>,
    /// How often each item has been steered for.
    attempts: Vec<AtomicU32>,
    decided: AtomicUsize,
    reached: AtomicUsize,
    states: AtomicU64,
    /// The turns that are refused, by their messages.
    endless: Mutex<BTreeMap<String, (Path, PlayError)>>,
    endings: Mutex<BTreeMap<Ending, Path>>,
    /// The paths that meet a goal with their last turn, and with no earlier one.
    wins: Mutex<Vec<Path>>,
    /// The paths that come to an ending without passing a goal, by the site of their last pick.
    losses: Mutex<BTreeMap<Item, Vec<Path>>>,
    traps: Mutex<BTreeMap<Item, Trap>>,
    traps_are_complete: AtomicBool,
    /// How many of the two threads are still looking for traps, dead ends and endless turns.
    fault_searches: AtomicU32,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Results<'a> {
    pub(crate) fn new(model: &'a Arc<Model>, limits: &'a Limits<'a>) -> Self {
        Self {
            model,
            endings_of_world: Endings::new(model),
            limits,
            started: Instant::now(),
            saves_time_for_search: AtomicBool::new(false),
            verdicts: Item::all(model).map(|_| OnceLock::new()).collect(),
            attempts: Item::all(model).map(|_| AtomicU32::new(0)).collect(),
            decided: AtomicUsize::new(0),
            reached: AtomicUsize::new(0),
            states: AtomicU64::new(0),
            endless: Mutex::default(),
            endings: Mutex::default(),
            wins: Mutex::default(),
            losses: Mutex::default(),
            traps: Mutex::default(),
            traps_are_complete: AtomicBool::new(false),
            fault_searches: AtomicU32::new(2),
        }
    }

    pub(crate) fn is_out_of_time(&self) -> bool {
        let limit = self.limits.time;
        let limit = if self.saves_time_for_search.load(Relaxed) { limit / 3 * 2 } else { limit };
        self.limits.stop.load(Relaxed) || self.started.elapsed() >= limit
    }

    pub(crate) fn save_time_for_search(&self, saves: bool) {
        self.saves_time_for_search.store(saves, Relaxed);
    }

    /// Whether each item that was asked about has its verdict.
    pub(crate) fn is_decided(&self) -> bool {
        self.limits
            .only
            .map_or(self.decided.load(Relaxed) == self.verdicts.len(), |item| !self.is_open(item))
    }

    pub(crate) fn wants_traps(&self) -> bool {
        self.limits.only.is_none() && !self.traps_are_complete.load(Relaxed)
    }

    pub(crate) fn is_over(&self) -> bool {
        let looks_for_faults = || {
            let mut time = self.limits.time_for_faults;
            if !self.wants_traps() {
                time = time.min(Limits::TIME_FOR_FAULTS);
            }
            self.limits.only.is_none()
                && self.fault_searches.load(Relaxed) > 0
                && self.started.elapsed() < time
        };
        (self.is_decided() && !looks_for_faults()) || self.is_out_of_time()
    }

    pub(crate) fn progress(&self) -> Progress {
        Progress {
            decided: self.decided.load(Relaxed),
            total: self.verdicts.len(),
            traps: lock(&self.traps).len(),
            states: self.states.load(Relaxed),
        }
    }

    /// This grows from 0 at the start to 1 at the time limit.
    pub(crate) fn share_of_time_used(&self) -> f64 {
        self.started.elapsed().div_duration_f64(self.limits.time)
    }

    pub(crate) fn reached_count(&self) -> usize {
        self.reached.load(Relaxed)
    }

    pub(crate) fn count_states(&self, count: u64) {
        self.states.fetch_add(count, Relaxed);
    }

    fn verdict(&self, item: Item) -> Option<&Decided> {
        self.verdicts[item.index(self.model)].get()
    }

    pub(crate) fn is_open(&self, item: Item) -> bool {
        self.verdict(item).is_none()
    }

    pub(crate) fn is_ruled_out(&self, item: Item) -> bool {
        matches!(self.verdict(item), Some(Decided::Never))
    }

    pub(crate) fn path_to(&self, item: Item) -> Option<&Path> {
        if let Decided::Reached(path) = self.verdict(item)? { Some(path) } else { None }
    }

    /// Takes the item's next attempt, unless it has had more than `level`. Returns its number.
    pub(crate) fn claim(&self, item: Item, level: u32) -> Option<u32> {
        self.attempts[item.index(self.model)]
            .try_update(Relaxed, Relaxed, |made| (made <= level).then_some(made + 1))
            .ok()
    }

    fn decide(&self, item: Item, verdict: Decided) {
        let is_reached = matches!(verdict, Decided::Reached(_));
        if self.verdicts[item.index(self.model)].set(verdict).is_ok() {
            self.reached.fetch_add(is_reached.into(), Relaxed);
            self.decided.fetch_add(1, Relaxed);
        }
    }

    pub(crate) fn rule_out(&self, items: impl IntoIterator<Item = Item>) {
        for item in items {
            debug_assert!(self.path_to(item).is_none(), "{item:?} was reached");
            self.decide(item, Decided::Never);
        }
    }

    pub(crate) fn ruled_out(&self) -> ItemSet {
        let mut all = ItemSet::new(self.model);
        for item in Item::all(self.model).filter(|&item| self.is_ruled_out(item)) {
            all.insert(self.model, item);
        }
        all
    }

    pub(crate) fn wants_ending(&self, ending: Ending) -> bool {
        let known = lock(&self.endings);
        // Those that are warned of have room of their own.
        let room = if ending.is_suspect() { 2 * MAX_LISTED } else { MAX_LISTED };
        known.len() < room && !known.contains_key(&ending)
    }

    pub(crate) fn wins(&self) -> Vec<Path> {
        lock(&self.wins).clone()
    }

    pub(crate) fn has_win(&self) -> bool {
        !lock(&self.wins).is_empty()
    }

    pub(crate) fn wants_win(&self) -> bool {
        lock(&self.wins).len() < MAX_WINS
    }

    pub(crate) fn wants_loss(&self, site: Item) -> bool {
        !self.has_trap(site)
            && lock(&self.losses).get(&site).is_none_or(|paths| paths.len() < MAX_LOSSES)
    }

    pub(crate) fn add_loss(&self, site: Item, path: Path) {
        lock(&self.losses).entry(site).or_default().push(path);
    }

    /// Takes one of the lost games for each last pick.
    pub(crate) fn take_losses(&self) -> Vec<Path> {
        lock(&self.losses).values_mut().filter_map(Vec::pop).collect()
    }

    pub(crate) fn has_trap(&self, site: Item) -> bool {
        lock(&self.traps).contains_key(&site)
    }

    pub(super) fn add_trap(&self, trap: Trap) {
        lock(&self.traps).entry(trap.site).or_insert(trap);
    }

    /// Notes that every trap is proved to have been added.
    pub(super) fn complete_traps(&self) {
        self.traps_are_complete.store(true, Relaxed);
    }

    pub(super) fn end_fault_search(&self) {
        self.fault_searches.fetch_sub(1, Relaxed);
    }

    /// Whether the other thread has stopped looking for faults.
    pub(super) fn fault_search_is_last(&self) -> bool {
        self.fault_searches.load(Relaxed) == 1
    }

    pub(crate) fn has_met_endless(&self) -> bool {
        !lock(&self.endless).is_empty()
    }

    pub(crate) fn wants_endless(&self, error: &PlayError) -> bool {
        let known = lock(&self.endless);
        known.len() < MAX_LISTED && !known.contains_key(&error.to_string())
    }

    /// Notes a path to an item. As for the next three methods, the path must have been played.
    pub(super) fn add_reached(&self, item: Item, path: &Path) {
        debug_assert!(!self.is_ruled_out(item), "{item:?} was ruled out");
        self.decide(item, Decided::Reached(path.clone()));
    }

    pub(super) fn add_endless(&self, error: &PlayError, path: &Path) {
        lock(&self.endless)
            .entry(error.to_string())
            .or_insert_with(|| (path.clone(), error.clone()));
    }

    pub(super) fn add_ending(&self, ending: Ending, path: &Path) {
        lock(&self.endings).entry(ending).or_insert_with(|| path.clone());
    }

    pub(super) fn add_win(&self, path: &Path) {
        let mut wins = lock(&self.wins);
        if wins.len() < MAX_WINS {
            wins.push(path.clone());
        }
    }

    pub(super) fn into_report(
        self,
        Explanation { mut reasons, dead_regions, unknown_regions }: Explanation,
    ) -> Report {
        let items = Item::all(self.model).map(|item| match self.verdict(item) {
            Some(Decided::Reached(path)) => (item, Verdict::Reached(path.clone())),
            Some(Decided::Never) => {
                (item, Verdict::Never(reasons.remove(&item).unwrap_or_default()))
            }
            None => (item, Verdict::Unknown),
        });
        Report {
            items: items.collect(),
            dead_regions,
            unknown_regions,
            endless: take(&mut *lock(&self.endless)).into_values().collect(),
            endings: take(&mut *lock(&self.endings)).into_iter().collect(),
            traps: take(&mut *lock(&self.traps)).into_values().collect(),
            traps_are_complete: self.traps_are_complete.load(Relaxed),
            can_win: self.has_win(),
            states: self.states.load(Relaxed),
        }
    }
}
