//! What `urd lines` changes. It writes nothing itself.

mod catalog;
mod comments;
mod entries;
mod line_files;
mod noted;
mod remnants;

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use urd_db::{Db, FileKind, SourceFile, WorldId};

use crate::{id::StableId, names::Cast};

pub struct UpdateOptions<'a> {
    /// Each language, with its PO file.
    pub languages: &'a [(String, SourceFile)],
    /// The lines whose edits changed no meaning.
    pub kept: &'a [StableId],
}

/// The changes to make on the disk: first the writes in their order, then the renames, then the removals.
///
/// A run may be stopped after any of these steps, and the next run still finds each ID.
#[derive(Debug, Default)]
pub struct Update {
    /// Each file with its new text. A line file may be here twice, and then its later text stays.
    pub writes: Vec<(PathBuf, String)>,
    /// The line files whose names differ from their sources' only in letter case or Unicode form,
    /// each with the name that it should have.
    pub renames: Vec<(PathBuf, PathBuf)>,
    /// The line files of sources that have been moved or renamed. Their rows are in `writes`.
    pub removals: Vec<PathBuf>,
    /// The line files that stay with no source, in case their lines come back.
    pub orphans: Vec<PathBuf>,
    /// The IDs in [`UpdateOptions::kept`] that no line has.
    pub unknown: Vec<StableId>,
}

impl Update {
    /// Each file that is written, once: first the line files, and then the PO files.
    pub fn written_paths(&self) -> Vec<PathBuf> {
        let mut seen = FxHashSet::default();
        let mut paths: Vec<_> = self.writes.iter().map(|(path, _)| path.clone()).collect();
        paths.retain(|path| seen.insert(path.clone()));
        paths.sort_by_key(|path| FileKind::of(path) == FileKind::Translation);
        paths
    }
}

/// The world must have no errors, and no line file may be [unreadable](crate::unreadable).
/// A PO file that is unreadable stays as it is.
pub fn update(db: &dyn Db, world: WorldId, options: &UpdateOptions<'_>) -> Update {
    let living = line_files::living_ids(db, world);
    let mut update = Update::default();
    update.unknown.extend(options.kept.iter().filter(|id| !living.contains_key(id)));

    // The PO files come first. Only the old line files show that a short line has moved, so its
    // entry must be marked before they are replaced.
    if !options.languages.is_empty() {
        let lines = noted::noted_lines(db, world);
        let story = catalog::Story {
            cast: Cast { db, world },
            lines: &lines,
            living: &living,
            kept: options.kept,
        };
        for (language, file) in options.languages {
            if let Ok(Some(text)) = story.update(language, *file) {
                update.writes.push((file.path(db).to_owned(), text));
            }
        }
    }
    line_files::update(db, world, &living, &mut update);
    update
}
