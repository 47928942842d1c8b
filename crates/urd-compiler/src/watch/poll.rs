//! Watching by looking at each file's size and time.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    thread,
    time::{Duration, SystemTime},
};

use rustc_hash::FxHashMap;

use super::WatchShared;

/// Some file systems keep times no finer than this, so a younger file can change unseen.
const TIME_GRAIN: Duration = Duration::from_secs(2);

type Stamp = Option<(u64, SystemTime)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

/// Starts a thread that polls. It ends after the watcher is dropped.
pub(super) fn start(shared: &Arc<WatchShared>, interval: Duration) {
    let shared = Arc::downgrade(shared);
    thread::spawn(move || {
        let mut trusted = FxHashMap::<PathBuf, Stamp>::default();
        loop {
            thread::sleep(interval);
            let Some(shared) = shared.upgrade() else { return };
            let mut paths: Vec<_> = shared.state().interest.paths().cloned().collect();
            paths.retain(|path| {
                let now = stamp(path);
                let is_young =
                    now.is_some_and(|(_, time)| time.elapsed().is_ok_and(|age| age < TIME_GRAIN));
                let before =
                    if is_young { trusted.remove(path) } else { trusted.insert(path.clone(), now) };
                is_young || before != Some(now)
            });
            shared.suspect(paths);
        }
    });
}
