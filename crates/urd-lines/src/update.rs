//! What `urd lines` changes. It writes nothing itself.

mod catalog;
mod entries;
mod line_files;
mod noted;
mod remnants;

use std::path::PathBuf;

use urd_db::{Db, SourceFile, WorldId};

use crate::{id::StableId, line_files::text_of, names::Cast};

pub struct Wishes<'a> {
    /// Each with its PO file.
    pub languages: &'a [(String, SourceFile)],
    /// The lines whose edits changed no meaning.
    pub kept: &'a [StableId],
}

#[derive(Debug, Default)]
pub struct Update {
    pub writes: Vec<(PathBuf, String)>,
    /// The line files of sources that have been renamed. Their rows are in `writes`.
    pub removals: Vec<PathBuf>,
    /// The line files that stay with no source, in case their lines come back.
    pub orphans: Vec<PathBuf>,
    /// Those of [`Wishes::kept`] that no line has.
    pub unknown: Vec<StableId>,
}

/// The world must have no errors, and no line file may be [unreadable](crate::unreadable). A PO file that is stays as it is.
pub fn update(db: &dyn Db, world: WorldId, wishes: &Wishes<'_>) -> Update {
    let living = line_files::living_ids(db, world);
    let mut update = Update::default();
    update.unknown.extend(wishes.kept.iter().filter(|id| !living.contains_key(id)));
    line_files::update(db, world, &living, &mut update);
    if !wishes.languages.is_empty() {
        let lines = noted::noted_lines(db, world);
        let story = catalog::Story {
            cast: Cast { db, world },
            lines: &lines,
            living: &living,
            kept: wishes.kept,
        };
        for (language, file) in wishes.languages {
            if let Ok(Some(text)) = text_of(db, *file).and_then(|old| story.update(language, old)) {
                update.writes.push((file.path(db).to_owned(), text));
            }
        }
    }
    update
}
