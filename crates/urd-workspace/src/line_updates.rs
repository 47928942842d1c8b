//! Works out what `urd lines` changes, and makes those changes.

use std::{
    collections::BTreeSet,
    io,
    path::{Path, PathBuf},
};

use urd_db::Db;
use urd_lines::{StableId, Update, UpdateOptions};

use crate::{
    disk::{
        DiskError, DiskFault, remove_file, remove_temporary_files, rename_file, write_together,
    },
    sources::Sources,
    world::LinkedWorld,
};

/// The changes to a world's line files and PO files.
pub struct LinePlan {
    pub update: Update,
    /// The folders in which an earlier run, if it was killed, may have left temporary files.
    folders: BTreeSet<PathBuf>,
}

impl LinePlan {
    /// The world must have no errors in any of the `languages`. The translations of the `kept` lines stay done.
    pub fn new(world: LinkedWorld<'_>, languages: &[String], kept: &[StableId]) -> Self {
        let LinkedWorld { sources, id } = world;
        let db = &sources.db;
        let entry = id.entry(db).path(db);
        let with_file =
            |language: &String| (language.clone(), sources.translation(entry, language));
        let languages: Vec<_> = languages.iter().map(with_file).collect();
        let update = urd_lines::update(db, id, &UpdateOptions { languages: &languages, kept });

        let mut files: Vec<_> = urd_link::linked_files(db, id).collect();
        files.extend(&urd_lines::find_line_files(db, id).all);
        files.extend(languages.iter().map(|&(_, file)| file));
        let folders = files.into_iter().filter_map(|file| file.path(db).parent());
        Self { update, folders: folders.map(Path::to_owned).collect() }
    }

    /// Each file that is written, removed or renamed.
    pub fn changed_paths(&self) -> Vec<PathBuf> {
        let mut changed = self.update.written_paths();
        changed.extend(self.update.removals.iter().cloned());
        changed.extend(self.update.renames.iter().map(|(old, _)| old.clone()));
        changed
    }

    /// Makes the changes on the disk if the sources are there, and otherwise in memory.
    pub fn carry_out(&self, sources: &mut Sources) -> Result<(), DiskError> {
        if sources.is_on_disk() {
            let outcome = self.change_disk(sources);
            sources.db.refresh(&self.changed_paths());
            outcome
        } else {
            self.change_memory(sources);
            Ok(())
        }
    }

    fn change_disk(&self, sources: &mut Sources) -> Result<(), DiskError> {
        let changed = self.changed_paths();
        if let Some(path) = changed.iter().find(|path| sources.db.files().is_pinned(path)) {
            let cause = "the workspace has a text of its own for it, so the one on the disk has not been read";
            return Err(DiskError::writing(path, io::Error::other(cause)));
        }
        for folder in &self.folders {
            remove_temporary_files(folder);
        }
        // A translator's program may have saved since the file was read.
        write_together(&self.update.writes, || {
            match sources.db.refresh(&changed).into_iter().find(|path| changed.contains(path)) {
                Some(path) => Err(DiskError { path, cause: DiskFault::ChangedMeanwhile }),
                None => Ok(()),
            }
        })?;
        for (old, new) in &self.update.renames {
            // Some file systems do nothing when only the letter case changes, so this takes two steps.
            // The name between them is a line file's too, so a run that is stopped there loses nothing.
            let between = new.with_extension("moving.urd.lines");
            let renamed = rename_file(old, &between).and_then(|()| rename_file(&between, new));
            renamed.map_err(|error| DiskError::writing(new, error))?;
        }
        for path in &self.update.removals {
            remove_file(path)?;
        }
        Ok(())
    }

    fn change_memory(&self, sources: &mut Sources) {
        for (path, text) in &self.update.writes {
            sources.db.pin(path, Some(text.clone()));
        }
        for (old, new) in &self.update.renames {
            let text = sources.file(old).text(&sources.db).whole().to_owned();
            sources.db.pin(old, None);
            sources.db.pin(new, Some(text));
        }
        for path in &self.update.removals {
            sources.db.pin(path, None);
        }
    }
}
