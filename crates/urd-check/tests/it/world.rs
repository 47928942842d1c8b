//! A world over the in-memory file system, with a log of the queries that ran.

use std::{
    collections::BTreeMap,
    path::Path,
    sync::{Arc, Mutex},
};

use salsa::Database as _;
use urd_check::{Wanted, file_diagnostics};
use urd_db::{Database, Db, LinkSettings, WorldId, fs::MemoryFileSystem};
use urd_link::import_graph;

pub(crate) struct TestWorld {
    pub(crate) db: Database,
    pub(crate) world: WorldId,
    log: Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>,
}

pub(crate) fn file_system(files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> MemoryFileSystem {
    let files =
        files.iter().map(|(path, bytes)| (path.as_ref().to_owned(), Ok(bytes.as_ref().to_vec())));
    MemoryFileSystem { files: files.collect(), ..Default::default() }
}

/// A file that only imports.
pub(crate) fn importing(paths: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!(
        "---\n{}---\n",
        paths.into_iter().map(|path| format!("import: {}\n", path.as_ref())).collect::<String>()
    )
}

impl TestWorld {
    pub(crate) fn new(fs: MemoryFileSystem, entry: &str, overlays: &[&str]) -> Self {
        Self::with_settings(fs, entry, overlays, LinkSettings::default())
    }

    pub(crate) fn with_settings(
        fs: MemoryFileSystem,
        entry: &str,
        overlays: &[&str],
        settings: LinkSettings,
    ) -> Self {
        let log = Arc::<Mutex<Vec<_>>>::default();
        let writer = log.clone();
        let db = Database::observed(Arc::new(fs), move |query| writer.lock().unwrap().push(query));
        let world = db.world(
            Path::new(entry),
            &overlays.iter().map(Into::into).collect::<Vec<_>>(),
            &[],
            settings,
        );
        Self { db, world, log }
    }

    /// Each as `path:line code message`.
    pub(crate) fn diagnostics(&self) -> Vec<String> {
        let (db, world) = (&self.db, self.world);
        let of_file = |file| {
            file_diagnostics(db, world, file, Wanted::default()).into_iter().map(
                move |diagnostic| {
                    let line = file.text(db).line_col(diagnostic.at.start()).line + 1;
                    format!(
                        "{}:{line} {} {}",
                        world.path_of(db, file),
                        diagnostic.code,
                        diagnostic.message
                    )
                },
            )
        };
        import_graph(db, world).linked().flat_map(of_file).collect()
    }

    /// How often each query runs again when `from` becomes `to` in the file at `path`.
    pub(crate) fn edit(&mut self, path: &str, from: &str, to: &str) -> String {
        let text =
            self.db.files().file(&self.db, Path::new(path)).text(&self.db).whole().to_owned();
        assert!(text.contains(from));
        // An editor opens a file before it changes it.
        self.db.pin(Path::new(path), Some(text.clone()));
        self.count(|world| world.db.pin(Path::new(path), Some(text.replacen(from, to, 1))))
    }

    pub(crate) fn count(&mut self, change: impl FnOnce(&mut Self)) -> String {
        self.diagnostics();
        self.log.lock().unwrap().clear();
        change(self);
        self.diagnostics();
        let mut counts = BTreeMap::<_, usize>::new();
        for query in self.log.lock().unwrap().iter() {
            *counts.entry(self.db.ingredient_debug_name(query.ingredient_index())).or_default() +=
                1;
        }
        counts.iter().map(|(name, count)| format!("{name} {count}\n")).collect()
    }
}
