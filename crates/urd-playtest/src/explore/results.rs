//! What the searches have found out so far. All threads share it.

use std::{
    collections::BTreeMap,
    sync::{
        Arc, Mutex, MutexGuard, OnceLock, PoisonError,
        atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use rustc_hash::FxHashMap;
use urd_engine::{Engine, LineId, LocationId, Model, Offered, PlayError, Seeded};

use super::report::{DeadRegion, Path, Progress, Report, Verdict};
use crate::items::{Item, ItemSet};

/// More endings or endless turns than this would not be read.
const MAX_LISTED: usize = 200;

pub struct Limits<'a> {
    pub time: Duration,
    /// Set it to have the search end with what it has.
    pub stop: &'a AtomicBool,
    /// End as soon as this item is decided.
    pub only: Option<Item>,
}

enum Decided {
    Reached(Arc<Path>),
    Never,
}

/// Two endings are the same if they end in one place, on one line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ending {
    location: Option<LocationId>,
    last_line: Option<LineId>,
}

impl Ending {
    /// Nothing if the game goes on.
    pub(crate) fn of(engine: &Engine) -> Option<Self> {
        let model = engine.model();
        engine.has_ended().then(|| Self {
            location: engine.state().location_of(model, model.player()),
            last_line: engine.lines().next_back(),
        })
    }
}

pub(crate) struct Results<'a> {
    pub(crate) model: &'a Arc<Model>,
    limits: &'a Limits<'a>,
    started: Instant,
    verdicts: Vec<OnceLock<Decided>>,
    /// How often each item has been steered for.
    attempts: Vec<AtomicU32>,
    decided: AtomicUsize,
    states: AtomicU64,
    endless: Mutex<BTreeMap<String, Path>>,
    endings: Mutex<BTreeMap<Ending, Path>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Results<'a> {
    pub(crate) fn new(model: &'a Arc<Model>, limits: &'a Limits<'a>) -> Self {
        Self {
            model,
            limits,
            started: Instant::now(),
            verdicts: Item::all(model).map(|_| OnceLock::new()).collect(),
            attempts: Item::all(model).map(|_| AtomicU32::new(0)).collect(),
            decided: AtomicUsize::new(0),
            states: AtomicU64::new(0),
            endless: Mutex::default(),
            endings: Mutex::default(),
        }
    }

    pub(crate) fn is_out_of_time(&self) -> bool {
        self.limits.stop.load(Relaxed) || self.started.elapsed() >= self.limits.time
    }

    pub(crate) fn is_over(&self) -> bool {
        let is_decided = self
            .limits
            .only
            .map_or(self.decided.load(Relaxed) == self.verdicts.len(), |item| !self.is_open(item));
        is_decided || self.is_out_of_time()
    }

    pub(crate) fn progress(&self) -> Progress {
        Progress {
            decided: self.decided.load(Relaxed),
            total: self.verdicts.len(),
            states: self.states.load(Relaxed),
        }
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
            .try_update(Relaxed, Relaxed, |it| (it <= level).then_some(it + 1))
            .ok()
    }

    fn decide(&self, item: Item, verdict: Decided) {
        if self.verdicts[item.index(self.model)].set(verdict).is_ok() {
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
        known.len() < MAX_LISTED && !known.contains_key(&ending)
    }

    pub(crate) fn has_met_endless(&self) -> bool {
        !lock(&self.endless).is_empty()
    }

    pub(crate) fn wants_endless(&self, error: &PlayError) -> bool {
        let known = lock(&self.endless);
        known.len() < MAX_LISTED && !known.contains_key(&error.to_string())
    }

    /// Plays a path in a new game, and takes note of what its last turn does there.
    pub(crate) fn submit(&self, path: Path) {
        let mut engine = Engine::new(self.model, self.model.initial.clone());
        let mut played = engine.start_with(path.seed, &mut Seeded);
        for &pick in &path.picks {
            let offered = Offered::open(pick);
            if played.is_err() || !engine.offers().contains(&offered) {
                return;
            }
            played = engine.pick(offered);
        }
        if let Err(error) = played {
            lock(&self.endless).entry(error.to_string()).or_insert(path);
            return;
        }
        let path = Arc::new(path);
        for item in engine.trace().iter().filter_map(|&it| Item::reached_by(it)) {
            debug_assert!(!self.is_ruled_out(item), "{item:?} was ruled out");
            self.decide(item, Decided::Reached(path.clone()));
        }
        if let Some(ending) = Ending::of(&engine) {
            lock(&self.endings).entry(ending).or_insert_with(|| Path::clone(&path));
        }
    }

    pub(crate) fn into_report(
        self,
        mut reasons: FxHashMap<Item, String>,
        dead_regions: Vec<DeadRegion>,
    ) -> Report {
        let items = Item::all(self.model).map(|item| match self.verdict(item) {
            Some(Decided::Reached(path)) => (item, Verdict::Reached(path.clone())),
            Some(Decided::Never) => {
                (item, Verdict::Never(reasons.remove(&item).unwrap_or_default()))
            }
            None => (item, Verdict::Unknown),
        });
        let items = items.collect();
        let endless =
            lock(&self.endless).iter().map(|(error, path)| (path.clone(), error.clone())).collect();
        let endings = lock(&self.endings).values().cloned().collect();
        Report { items, dead_regions, endless, endings, states: self.states.load(Relaxed) }
    }
}
