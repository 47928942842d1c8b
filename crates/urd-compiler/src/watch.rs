//! Keeps a workspace in step with the disk.

mod events;
mod interest;
mod poll;

use std::{
    fmt, io,
    path::PathBuf,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use urd_db::Db;

use self::{events::Events, interest::Interest};
use crate::Workspace;

/// How often to look, where the system cannot tell of changes.
const FALLBACK_INTERVAL: Duration = Duration::from_millis(500);
/// A file that has become empty or is gone counts as half saved for this long.
const HALF_A_SAVE: Duration = Duration::from_millis(250);
/// One save is several events, and a checkout is many. They are over once there has been none for this long.
const QUIET: Duration = Duration::from_millis(3);
/// A disk that is never quiet delays a change by at most this long.
const MAX_DELAY: Duration = Duration::from_secs(1);

/// Notices when the files that a [`Workspace`] has read change on the disk.
///
/// It follows whatever the workspace has asked for, also files and directories that do not exist
/// yet. So call [`Watcher::update`] after compiling as well as on being woken. A thread that has nothing else to do
/// calls [`Watcher::wait`] instead, as `examples/hot_reload.rs` does.
///
/// Many editors empty or remove a file before they write it. So if a file is found like that, all changes are held
/// back until it has been written, for a quarter of a second at most.
pub struct Watcher {
    shared: Arc<WatchShared>,
    /// This is `None` while polling.
    events: Option<Events>,
    /// How many paths the workspace knew at the last update.
    known: usize,
    held_back: Option<HeldBack>,
}

/// Changes that wait for a save to be finished.
struct HeldBack {
    suspects: Vec<PathBuf>,
    since: Instant,
}

/// What the watching thread and the workspace's thread both use.
struct WatchShared {
    state: Mutex<WatchState>,
    wake: Box<dyn Fn() + Send + Sync>,
    /// [`Watcher::wait`] sleeps on this.
    woken: Condvar,
}

#[derive(Default)]
struct WatchState {
    interest: Arc<Interest>,
    /// Paths at or below which something may have changed.
    suspects: Vec<PathBuf>,
    is_update_due: bool,
}

impl WatchShared {
    fn state(&self) -> MutexGuard<'_, WatchState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn suspect(&self, paths: Vec<PathBuf>) {
        if !paths.is_empty() {
            self.state().suspects.extend(paths);
            self.ask_for_update();
        }
    }

    fn ask_for_update(&self) {
        self.state().is_update_due = true;
        self.woken.notify_all();
        (self.wake)();
    }

    /// Sleeps until an update is due, and returns whether it is.
    fn sleep(&self, timeout: Duration) -> bool {
        let woken =
            self.woken.wait_timeout_while(self.state(), timeout, |state| !state.is_update_due);
        woken.unwrap_or_else(PoisonError::into_inner).0.is_update_due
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
        let shared =
            WatchShared { state: Mutex::default(), wake: Box::new(wake), woken: Condvar::new() };
        Self { shared: Arc::new(shared), events: None, known: 0, held_back: None }
    }

    /// Waits until something has changed and the disk is quiet again, and returns what [`Watcher::update`] would.
    /// If nothing has changed within `timeout`, the list is empty.
    ///
    /// ```
    /// use std::time::Duration;
    /// use urd_compiler::{Project, Watcher, Workspace};
    ///
    /// # let dir = tempfile::tempdir()?;
    /// # let path = dir.path().join("pier.urd.md");
    /// std::fs::write(&path, "# Pier\n")?;
    /// let mut workspace = Workspace::on_disk();
    /// let mut watcher = Watcher::new(|| {});
    /// assert!(!workspace.world(&Project::new(&path)).has_errors());
    ///
    /// std::fs::write(&path, "# Pier\n-> dive: Reef\n")?;
    /// watcher.wait(&mut workspace, Duration::MAX);
    /// assert!(workspace.world(&Project::new(&path)).has_errors());
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn wait(&mut self, workspace: &mut Workspace, timeout: Duration) -> Vec<PathBuf> {
        let started = Instant::now();
        let mut changed = self.update(workspace);
        while changed.is_empty() {
            let left = timeout.saturating_sub(started.elapsed());
            if left.is_zero() || !self.shared.sleep(left) {
                return changed;
            }
            changed = self.update(workspace);
        }
        let first_change = Instant::now();
        while first_change.elapsed() < MAX_DELAY
            && (self.shared.sleep(QUIET) || self.held_back.is_some())
        {
            changed.append(&mut self.update(workspace));
        }
        changed.sort();
        changed.dedup();
        changed
    }

    /// Starts to watch what the workspace has newly read, and reads again what may have changed.
    /// Returns what did, as [`Workspace::refresh`] does. It never waits, and is cheap when idle.
    pub fn update(&mut self, workspace: &mut Workspace) -> Vec<PathBuf> {
        let mut state = self.shared.state();
        let is_due = std::mem::take(&mut state.is_update_due);
        let mut suspects = std::mem::take(&mut state.suspects);
        drop(state);
        let known = workspace.sources.db.files().count();
        if !is_due && suspects.is_empty() && known == self.known {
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
        self.take_in(workspace, suspects)
    }

    /// Takes in what has changed at these paths, unless a save seems to be half done.
    fn take_in(&mut self, workspace: &mut Workspace, mut suspects: Vec<PathBuf>) -> Vec<PathBuf> {
        let mut held_since = None;
        if let Some(mut earlier) = self.held_back.take() {
            suspects.append(&mut earlier.suspects);
            held_since = Some(earlier.since);
        }
        let db = &mut workspace.sources.db;
        let reread = db.reread(&suspects);
        let may_wait = held_since.is_none_or(|since| since.elapsed() < HALF_A_SAVE);
        if !may_wait || !reread.may_be_half_saved(db) {
            return db.take_in(reread);
        }
        let since = held_since.unwrap_or_else(Instant::now);
        // If the file stays as it is, no event will say so.
        if held_since.is_none() && self.update_after(HALF_A_SAVE).is_err() {
            return db.take_in(reread);
        }
        self.held_back = Some(HeldBack { suspects, since });
        Vec::new()
    }

    fn update_after(&self, delay: Duration) -> io::Result<()> {
        let shared = Arc::downgrade(&self.shared);
        let timer = move || {
            thread::sleep(delay);
            if let Some(shared) = shared.upgrade() {
                shared.ask_for_update();
            }
        };
        thread::Builder::new().spawn(timer).map(drop)
    }
}

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watcher").field("polling", &self.events.is_none()).finish_non_exhaustive()
    }
}
