//! The input that says which files make a world. One database holds any number of them.

use std::{
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Durability;

use super::{Database, Db, SourceFile};
use crate::{LinkSettings, Schema, path};

/// A world. It is never edited: other settings make another world, which shares all that is parsed.
#[salsa::input(debug)]
pub struct WorldId {
    /// The entry file, then the overlays. Each opens a layer.
    #[returns(deref)]
    pub entries: Vec<SourceFile>,
    /// Files that nothing imports yet, which an editor links with the base all the same.
    #[returns(deref)]
    pub loose: Vec<SourceFile>,
    #[returns(deref)]
    pub root: PathBuf,
    pub settings: LinkSettings,
}

impl WorldId {
    pub fn entry(self, db: &dyn Db) -> SourceFile {
        self.entries(db)[0]
    }

    /// The path that messages show: from the entry file's directory, with forward slashes.
    pub fn path_of(self, db: &dyn Db, file: SourceFile) -> String {
        path::relative(self.root(db), file.path(db))
    }
}

/// What a world is wanted for. A file here is that of a translation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Use {
    Checks,
    Lines(Option<SourceFile>),
    Output(Schema, Option<SourceFile>),
    Play(Option<SourceFile>),
}

#[derive(Default)]
pub(crate) struct Worlds {
    by_settings: Mutex<FxHashMap<WorldKey, WorldId>>,
    used: Mutex<FxHashSet<(WorldId, Use)>>,
}

/// The entries, the loose files and the settings.
type WorldKey = (Vec<SourceFile>, Vec<SourceFile>, LinkSettings);

impl Database {
    /// Returns true the first time that it is called with these arguments.
    pub fn is_first_use(&self, world: WorldId, purpose: Use) -> bool {
        self.shared
            .worlds
            .used
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert((world, purpose))
    }

    /// How many worlds have been asked for. It never shrinks.
    pub fn world_count(&self) -> usize {
        self.shared.worlds.by_settings.lock().unwrap_or_else(PoisonError::into_inner).len()
    }

    /// The world with the files and settings that `world` has in another database.
    pub fn world_like(&self, other: &dyn Db, world: WorldId) -> WorldId {
        let paths = |files: &[SourceFile]| -> Vec<PathBuf> {
            files.iter().map(|file| file.path(other).to_owned()).collect()
        };
        let entries = paths(world.entries(other));
        self.world(
            &entries[0],
            &entries[1..],
            &paths(world.loose(other)),
            world.settings(other).clone(),
        )
    }

    pub fn world(
        &self,
        entry: &Path,
        overlays: &[PathBuf],
        loose: &[PathBuf],
        settings: LinkSettings,
    ) -> WorldId {
        let paths = std::iter::once(entry).chain(overlays.iter().map(PathBuf::as_path));
        let entries = paths.map(|path| self.files().file(self, path)).collect();
        let loose = loose.iter().map(|path| self.files().file(self, path)).collect();
        let mut worlds =
            self.shared.worlds.by_settings.lock().unwrap_or_else(PoisonError::into_inner);
        *worlds.entry((entries, loose, settings)).or_insert_with_key(
            |(entries, loose, settings)| {
                WorldId::builder(
                    entries.clone(),
                    loose.clone(),
                    path::parent(entry).to_owned(),
                    settings.clone(),
                )
                .durability(Durability::HIGH)
                .new(self)
            },
        )
    }
}
