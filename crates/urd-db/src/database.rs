//! The salsa database.

use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicUsize, Ordering},
};

use crate::{Files, fs::FileSystem, world::Worlds};

#[salsa::db]
pub trait Db: salsa::Database {
    fn files(&self) -> &Files;

    /// Called each time that a file is really checked, so that tools can tell what an edit cost.
    fn count_check(&self);
}

/// A clone shares all state, and blocks every edit until it is dropped.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
    pub(crate) shared: Arc<Shared>,
}

pub(crate) struct Shared {
    pub(crate) files: Files,
    pub(crate) worlds: Worlds,
    pub(crate) cores: OnceLock<usize>,
    checks: AtomicUsize,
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
        let shared = Shared {
            files: Files::new(fs),
            worlds: Worlds::default(),
            cores: OnceLock::new(),
            checks: AtomicUsize::new(0),
        };
        Self { storage, shared: Arc::new(shared) }
    }

    /// How often [`Db::count_check`] has been called.
    pub fn checks(&self) -> usize {
        self.shared.checks.load(Ordering::Relaxed)
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn files(&self) -> &Files {
        &self.shared.files
    }

    fn count_check(&self) {
        self.shared.checks.fetch_add(1, Ordering::Relaxed);
    }
}
