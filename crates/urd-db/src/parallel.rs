//! Runs queries ahead of need on all cores.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::{Duration, Instant},
};

use crate::Database;

/// Starting threads pays only for work that outlasts this. A keystroke rarely does.
const SOLO_TIME: Duration = Duration::from_micros(800);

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
        let started = Instant::now();
        thread::scope(|scope| {
            let mut alone = true;
            while let Some(item) = take() {
                query(self, item);
                if started.elapsed() < SOLO_TIME {
                    continue;
                }
                if interrupt() {
                    next.store(items.len(), Ordering::Relaxed);
                    return Err(Interrupted);
                }
                let left = items.len().saturating_sub(next.load(Ordering::Relaxed));
                if left > 1 && std::mem::take(&mut alone) {
                    let cores = thread::available_parallelism().map_or(1, usize::from);
                    for _ in 1..cores.min(left) {
                        let (db, query, take) = (self.clone(), &query, &take);
                        let help =
                            move || std::iter::from_fn(take).for_each(|item| query(&db, item));
                        // If the system has no thread to give, this one does the work.
                        _ = thread::Builder::new().spawn_scoped(scope, help);
                    }
                }
            }
            Ok(())
        })
    }
}
