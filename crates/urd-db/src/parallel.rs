//! Runs queries ahead of need on all cores.
//!
//! A pool such as rayon's would be global state, and takes longer to start than a small world can spare.

use std::{
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread::{self, Scope},
    time::{Duration, Instant},
};

use crate::Database;

/// A query that takes longer than this did real work, rather than check its memo.
const WORKED: Duration = Duration::from_micros(60);
/// Starting threads pays only if about this much work is left.
const WORTH_THREADS: Duration = Duration::from_millis(2);

/// The caller asked to stop. What was finished stays memoised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

impl Database {
    /// Calls `query` for each item, unless `interrupt` says to stop between two of them.
    ///
    /// This only fills memos. Results are read afterwards, in order, so that nothing depends on
    /// the number of threads.
    pub fn prefetch<T: Sync>(
        &self,
        items: &[T],
        interrupt: &dyn Fn() -> bool,
        query: impl Fn(&Database, &T) + Sync,
    ) -> Result<(), Interrupted> {
        let next = AtomicUsize::new(0);
        let take = || items.get(next.fetch_add(1, Ordering::Relaxed));
        thread::scope(|scope| {
            let (mut worked, mut alone, mut since) = (0, true, Instant::now());
            while let Some(item) = take() {
                query(self, item);
                let before = std::mem::replace(&mut since, Instant::now());
                let took = since - before;
                // After a keystroke one or two items need work, and that says nothing of the rest.
                worked += usize::from(took > WORKED);
                if took <= WORKED || worked <= 2 {
                    continue;
                }
                if interrupt() {
                    next.store(items.len(), Ordering::Relaxed);
                    return Err(Interrupted);
                }
                let left = items.len().saturating_sub(next.load(Ordering::Relaxed));
                if took * left as u32 > WORTH_THREADS && std::mem::take(&mut alone) {
                    let (query, take) = (&query, &take);
                    self.start_helpers(scope, left, move |db| {
                        std::iter::from_fn(take).for_each(|item| query(db, item))
                    });
                }
            }
            Ok(())
        })
    }

    /// Runs `help` on each other core, but on fewer than `limit`.
    fn start_helpers<'scope>(
        &self,
        scope: &'scope Scope<'scope, '_>,
        limit: usize,
        help: impl Fn(&Database) + Copy + Send + 'scope,
    ) {
        let (starting, all_started) = mpsc::channel::<()>();
        for starting in std::iter::repeat_n(starting, self.cores().min(limit).saturating_sub(1)) {
            let db = self.clone();
            // If the system has no thread to give, this one does the work.
            _ = thread::Builder::new().spawn_scoped(scope, move || {
                drop(starting);
                help(&db);
            });
        }
        // A new thread often lands on the core of its parent, and shares it for milliseconds. A
        // thread that wakes up is given an idle one.
        _ = all_started.recv();
    }

    fn cores(&self) -> usize {
        *self.shared.cores.get_or_init(|| thread::available_parallelism().map_or(1, usize::from))
    }
}
