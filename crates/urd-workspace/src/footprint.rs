//! Tells a long-running program when to replace its workspace with a new one.
//!
//! Salsa frees no input, nor any result that is keyed by one. So each file name and each world
//! that was ever asked for stays in memory. A writer who makes and deletes drafts leaves a few
//! paths behind with each, and a whole linked world too.

use urd_db::Db;

use crate::Sources;

/// How many things a workspace holds that it can never free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Footprint {
    paths: usize,
    worlds: usize,
}

impl Footprint {
    /// One world costs about a tenth of what its files and its first check do.
    const SPARE_WORLDS: usize = 3;
    const SPARE_PATHS: usize = 200;

    pub fn of(sources: &Sources) -> Self {
        Self { paths: sources.db.files().count(), worlds: sources.db.world_count() }
    }

    /// Whether so much has been added since `needed` that a cold start is worth its time.
    /// `needed` is the footprint of the same workspace when it had only what was in use.
    pub fn has_outgrown(self, needed: Self) -> bool {
        self.worlds > needed.worlds + Self::SPARE_WORLDS
            || self.paths > needed.paths + needed.paths / 2 + Self::SPARE_PATHS
    }
}
