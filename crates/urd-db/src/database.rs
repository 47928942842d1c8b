//! The salsa database.

mod edit;
mod files;
mod refresh;
mod source;
mod text;
mod world;

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};

use self::world::Worlds;
pub use self::{
    files::{Files, Folder},
    source::{Piece, SourceFile},
    text::{LineCol, Text},
    world::{Use, WorldId},
};
use crate::fs::FileSystem;

#[salsa::db]
pub trait Db: salsa::Database {
    fn files(&self) -> &Files;

    /// A query calls this each time that it really does such work, and is not answered from a memo.
    fn count(&self, work: Work);
}

#[derive(Clone, Copy)]
pub enum Work {
    /// This tells the scheduler whether there is much to do.
    PieceChecked,
    /// This tells tools what an edit cost.
    FileReported,
}

/// The database. A clone shares all of its state, and blocks every edit until it is dropped.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
    pub(crate) shared: Arc<SharedState>,
}

pub(crate) struct SharedState {
    pub(crate) files: Files,
    pub(crate) worlds: Worlds,

    done: [AtomicUsize; 2],
}

impl Database {
    pub fn new(fs: Arc<dyn FileSystem>) -> Self {
        Self::with_storage(fs, salsa::Storage::new(None))
    }

    /// A database that tells `observe` of each query that it runs.
    pub fn observed(
        fs: Arc<dyn FileSystem>,
        observe: impl Fn(salsa::DatabaseKeyIndex) + Send + Sync + 'static,
    ) -> Self {
        let callback = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                observe(database_key);
            }
        };
        Self::with_storage(fs, salsa::Storage::new(Some(Box::new(callback))))
    }

    fn with_storage(fs: Arc<dyn FileSystem>, storage: salsa::Storage<Self>) -> Self {
        let shared = SharedState {
            files: Files::new(fs),
            worlds: Worlds::default(),
            done: Default::default(),
        };
        Self { storage, shared: Arc::new(shared) }
    }

    /// How often [`Db::count`] has been called.
    pub fn done(&self, work: Work) -> usize {
        self.shared.done[work as usize].load(Ordering::Relaxed)
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn files(&self) -> &Files {
        &self.shared.files
    }

    fn count(&self, work: Work) {
        self.shared.done[work as usize].fetch_add(1, Ordering::Relaxed);
    }
}
