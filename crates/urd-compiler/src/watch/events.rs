//! Watching by the system's file events.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use notify::{
    Config, ErrorKind, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher,
    event::ModifyKind,
};
use rustc_hash::FxHashSet;

use super::{
    WatchShared,
    interest::{Interest, Strategy, Watches},
};

pub(super) struct Events {
    watcher: RecommendedWatcher,
    watched: Watches,
}

/// The system allows no more watches.
pub(super) struct Exhausted;

impl Events {
    pub(super) fn start(shared: &Arc<WatchShared>) -> Option<Self> {
        let shared = shared.clone();
        let handle = move |event: notify::Result<Event>| {
            let state = shared.state();
            let paths = match event {
                Ok(event) if !event.need_rescan() => {
                    // Windows says that a directory has changed whenever something in it has.
                    let is_echo = |path: &Path| {
                        event.kind == EventKind::Modify(ModifyKind::Any) && path.is_dir()
                    };
                    let paths = event
                        .paths
                        .iter()
                        .filter(|path| state.interest.covers(path) && !is_echo(path));
                    paths.cloned().collect()
                }
                // Events were lost, so anything may have changed, anywhere.
                _ => state
                    .interest
                    .paths()
                    .filter_map(|path| path.ancestors().last())
                    .map(Path::to_owned)
                    .collect(),
            };
            drop(state);
            shared.suspect(paths);
        };
        // Without the mask, each read of a source would be an event too.
        let watcher = RecommendedWatcher::new(
            handle,
            Config::default().with_event_kinds(EventKindMask::CORE),
        )
        .ok()?;
        Some(Self { watcher, watched: Watches::default() })
    }

    /// Watches what `interest` needs, and adds each newly watched directory to `suspects`.
    pub(super) fn watch(
        &mut self,
        interest: &Interest,
        suspects: &mut Vec<PathBuf>,
    ) -> Result<(), Exhausted> {
        let mut dirs = interest.watches(Strategy::OF_THIS_SYSTEM);
        // A directory that had an event may be a new one under the old name.
        let disturbed: FxHashSet<&Path> = suspects.iter().map(PathBuf::as_path).collect();
        let is_stale = |dir: &PathBuf, mode: &mut RecursiveMode| {
            dirs.get(dir) != Some(mode) || dir.ancestors().any(|above| disturbed.contains(above))
        };
        for (dir, _) in self.watched.extract_if(is_stale) {
            _ = self.watcher.unwatch(&dir);
        }
        loop {
            let before = suspects.len();
            for (dir, mode) in dirs {
                if self.add(&dir, mode)? {
                    suspects.push(dir);
                }
            }
            if suspects.len() == before {
                return Ok(());
            }
            // A directory that was made just before the watch on its parent began sends no event, so look
            // again.
            dirs = interest.watches(Strategy::OF_THIS_SYSTEM);
        }
    }

    /// Returns whether `dir` is watched now and was not before.
    fn add(&mut self, dir: &Path, mode: RecursiveMode) -> Result<bool, Exhausted> {
        if self.watched.contains_key(dir) {
            return Ok(false);
        }
        match self.watcher.watch(dir, mode) {
            Ok(()) => Ok(self.watched.insert(dir.to_owned(), mode).is_none()),
            Err(error) if matches!(error.kind, ErrorKind::MaxFilesWatch) => Err(Exhausted),
            // Either the directory is gone again, and then its parent has an event, or it may not be read.
            Err(_) => Ok(false),
        }
    }
}
