//! Keeps a workspace in step with the disk.

mod events;
mod interest;
mod poll;

use std::{
    fmt,
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use urd_db::Db;

use self::{events::Events, interest::Interest};
use crate::Workspace;

/// How often to look, where the system cannot tell of changes.
const FALLBACK_INTERVAL: Duration = Duration::from_millis(500);

/// Notices when the files that a [`Workspace`] has read change on the disk.
///
/// It follows whatever the workspace has asked for, also files and directories that do not exist
/// yet. So call [`Watcher::update`] after compiling as well as on being woken. `examples/hot_reload.rs`
/// shows it in a game's loop.
pub struct Watcher {
    shared: Arc<WatchShared>,
    /// This is `None` while polling.
    events: Option<Events>,
    /// How many paths the workspace knew at the last update.
    known: usize,
}

/// What the watching thread and the workspace's thread both use.
struct WatchShared {
    state: Mutex<WatchState>,
    wake: Box<dyn Fn() + Send + Sync>,
}

#[derive(Default)]
struct WatchState {
    interest: Arc<Interest>,
    /// Paths at or below which something may have changed.
    suspects: Vec<PathBuf>,
}

impl WatchShared {
    fn state(&self) -> MutexGuard<'_, WatchState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn suspect(&self, paths: Vec<PathBuf>) {
        if !paths.is_empty() {
            self.state().suspects.extend(paths);
            (self.wake)();
        }
    }
}

impl Watcher {
    /// Uses the system's file events, and so no processor time while nothing changes. If the system
    /// has none to spare, it polls. `wake` is called on another thread when an update is due.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        let mut watcher = Self::idle(wake);
        watcher.events = Events::start(&watcher.shared);
        if watcher.events.is_none() {
            poll::start(&watcher.shared, FALLBACK_INTERVAL);
        }
        watcher
    }

    /// Looks at the files every `interval`. This is for file systems that send no events.
    pub fn polling(interval: Duration, wake: impl Fn() + Send + Sync + 'static) -> Self {
        let watcher = Self::idle(wake);
        poll::start(&watcher.shared, interval);
        watcher
    }

    fn idle(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            shared: Arc::new(WatchShared { state: Mutex::default(), wake: Box::new(wake) }),
            events: None,
            known: 0,
        }
    }

    /// Starts to watch what the workspace has newly read, and reads again what may have changed.
    /// Returns what did, as [`Workspace::refresh`] does. It never waits, and is cheap when idle.
    pub fn update(&mut self, workspace: &mut Workspace) -> Vec<PathBuf> {
        let mut suspects = std::mem::take(&mut self.shared.state().suspects);
        let known = workspace.sources.db.files().count();
        if suspects.is_empty() && known == self.known {
            return Vec::new();
        }
        self.known = known;
        let interest = Arc::new(Interest::of(&workspace.sources.db));
        let old = std::mem::replace(&mut self.shared.state().interest, interest.clone());
        // Each of these may have changed between being read and being watched.
        suspects.extend(interest.added_since(&old));
        let linked = [&old, &interest].map(|interest| interest.through_links(&suspects));
        suspects.extend(linked.into_iter().flatten());
        if let Some(events) = &mut self.events
            && events.watch(&interest, &mut suspects).is_err()
        {
            self.events = None;
            poll::start(&self.shared, FALLBACK_INTERVAL);
        }
        // A directory that is newly watched may be where a link leads.
        let linked = interest.through_links(&suspects);
        suspects.extend(linked);
        workspace.sources.db.refresh(&suspects)
    }
}

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watcher").field("polling", &self.events.is_none()).finish_non_exhaustive()
    }
}
