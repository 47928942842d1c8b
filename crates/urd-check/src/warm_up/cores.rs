//! Shares a list of queries among the cores.
//!
//! A pool such as rayon's would be global state, and takes longer to start than a small world can spare.

use std::{
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread::{self, Scope},
};

use urd_db::Database;

/// Starting a thread pays only if it gets about this many items.
const ITEMS_PER_THREAD: usize = 12;

/// The caller asked to stop. What was finished stays memoised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

/// Calls `query` for each item, unless `interrupt` says to stop between two of them.
///
/// Results are read from the memos afterwards, in order, so nothing depends on the number of threads.
pub(super) fn for_each<T: Sync>(
    db: &Database,
    items: &[T],
    interrupt: &dyn Fn() -> bool,
    query: impl Fn(&Database, &T) + Sync,
) -> Result<(), Interrupted> {
    let next = AtomicUsize::new(0);
    let take = || items.get(next.fetch_add(1, Ordering::Relaxed));
    let work = || {
        for (done, item) in std::iter::from_fn(take).enumerate() {
            // A few items are too quick to be worth a stop.
            if done >= ITEMS_PER_THREAD && interrupt() {
                next.store(items.len(), Ordering::Relaxed);
                return Err(Interrupted);
            }
            query(db, item);
        }
        Ok(())
    };
    let useful = items.len() / ITEMS_PER_THREAD;
    if !cfg!(feature = "threads") || useful < 2 {
        return work();
    }
    let help = |db: &Database| std::iter::from_fn(take).for_each(|item| query(db, item));
    thread::scope(|scope| {
        start_helpers(
            db,
            scope,
            thread::available_parallelism().map_or(1, usize::from).min(useful) - 1,
            &help,
        );
        work()
    })
}

fn start_helpers<'scope>(
    db: &Database,
    scope: &'scope Scope<'scope, '_>,
    count: usize,
    help: &'scope (dyn Fn(&Database) + Sync),
) {
    let (starting, all_started) = mpsc::channel::<()>();
    for starting in std::iter::repeat_n(starting, count) {
        let db = db.clone();
        // If the system has no thread to give, this one does the work.
        _ = thread::Builder::new().spawn_scoped(scope, move || {
            drop(starting);
            help(&db);
        });
    }
    // A new thread often lands on the core of its parent, and shares it for milliseconds. So the
    // parent sleeps until all have started. When it wakes up, the system gives it an idle core.
    _ = all_started.recv();
}
