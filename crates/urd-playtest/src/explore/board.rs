//! What the searches have found out so far. All threads share it.

use std::{
    collections::BTreeMap,
    sync::{
        Arc, Mutex, MutexGuard, OnceLock, PoisonError,
        atomic::{AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed},
    },
    time::Instant,
};

use rustc_hash::FxHashMap;
use urd_engine::{Engine, LineId, LocationId, Model, Offered, PlayError, Seeded, Trace};

use super::{DeadRegion, Limits, Path, Progress, Report, Verdict};
use crate::Item;

/// More endings or endless turns than this would not be read.
const MAX_LISTED: usize = 200;

enum Decided {
    Reached(Arc<Path>),
    Never,
}

/// Two endings are the same if they end in one place, on one line.
pub(super) type Ending = (Option<LocationId>, Option<LineId>);

pub(super) struct Board<'a> {
    pub(super) world: &'a Arc<Model>,
    pub(super) model: &'a Model,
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

impl<'a> Board<'a> {
    pub(super) fn new(world: &'a Arc<Model>, limits: &'a Limits<'a>, started: Instant) -> Self {
        let model = world;
        Self {
            world,
            model,
            limits,
            started,
            verdicts: Item::all(model).map(|_| OnceLock::new()).collect(),
            attempts: Item::all(model).map(|_| AtomicU32::new(0)).collect(),
            decided: AtomicUsize::new(0),
            states: AtomicU64::new(0),
            endless: Mutex::default(),
            endings: Mutex::default(),
        }
    }

    pub(super) fn is_out_of_time(&self) -> bool {
        self.limits.stop.load(Relaxed) || self.started.elapsed() >= self.limits.time
    }

    pub(super) fn is_over(&self) -> bool {
        let is_decided = self
            .limits
            .only
            .map_or(self.decided.load(Relaxed) == self.verdicts.len(), |item| !self.is_open(item));
        is_decided || self.is_out_of_time()
    }

    pub(super) fn progress(&self) -> Progress {
        Progress {
            decided: self.decided.load(Relaxed),
            total: self.verdicts.len(),
            states: self.states.load(Relaxed),
        }
    }

    pub(super) fn count_states(&self, count: u64) {
        self.states.fetch_add(count, Relaxed);
    }

    fn verdict(&self, item: Item) -> Option<&Decided> {
        self.verdicts[item.index(self.model)].get()
    }

    pub(super) fn is_open(&self, item: Item) -> bool {
        self.verdict(item).is_none()
    }

    pub(super) fn is_ruled_out(&self, item: Item) -> bool {
        matches!(self.verdict(item), Some(Decided::Never))
    }

    pub(super) fn path_to(&self, item: Item) -> Option<&Path> {
        if let Decided::Reached(path) = self.verdict(item)? { Some(path) } else { None }
    }

    /// Takes the item's next attempt, unless it has had more than `level`. Returns its number.
    pub(super) fn claim(&self, item: Item, level: u32) -> Option<u32> {
        self.attempts[item.index(self.model)]
            .try_update(Relaxed, Relaxed, |it| (it <= level).then_some(it + 1))
            .ok()
    }

    fn decide(&self, item: Item, verdict: Decided) {
        if self.verdicts[item.index(self.model)].set(verdict).is_ok() {
            self.decided.fetch_add(1, Relaxed);
        }
    }

    pub(super) fn rule_out(&self, item: Item) {
        debug_assert!(self.path_to(item).is_none(), "{item:?} was reached");
        self.decide(item, Decided::Never);
    }

    pub(super) fn wants_ending(&self, ending: Ending) -> bool {
        let known = lock(&self.endings);
        known.len() < MAX_LISTED && !known.contains_key(&ending)
    }

    pub(super) fn has_met_endless(&self) -> bool {
        !lock(&self.endless).is_empty()
    }

    pub(super) fn wants_endless(&self, error: &PlayError) -> bool {
        let known = lock(&self.endless);
        known.len() < MAX_LISTED && !known.contains_key(&error.to_string())
    }

    /// Plays a path in a new game, and takes note of what its last turn does there.
    pub(super) fn submit(&self, path: Path) {
        let mut engine = Engine::new(self.world, self.model.initial.clone());
        let mut played = engine.start_with(path.seed, &mut Seeded);
        for &pick in &path.picks {
            let offered = Offered { pick, is_blocked: false };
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
        if let Some(ending) = ending(self.model, &engine) {
            lock(&self.endings).entry(ending).or_insert_with(|| Path::clone(&path));
        }
    }

    pub(super) fn into_report(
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

/// Nothing if the game goes on.
pub(super) fn ending(model: &Model, engine: &Engine) -> Option<Ending> {
    let last_line = || {
        engine
            .trace()
            .iter()
            .rev()
            .find_map(|it| if let Trace::Line(line) = *it { Some(line) } else { None })
    };
    engine.has_ended().then(|| (engine.state().location_of(model, model.player()), last_line()))
}
