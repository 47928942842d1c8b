//! Runs the queries of single files ahead of need, so that they can run on all cores.
//!
//! This is no second pipeline: it only fills memos, and leaving it out changes no result.

use rustc_hash::FxHashSet;
use urd_db::{Database, Db, Interrupted, Schema, SourceFile, World};

use crate::{
    Wanted,
    analysis::{file_map, property_summary},
    import::{MAX_FILES, clean_path, import_graph, imports, resolve_path},
    link::{declarations, mentions},
    source::{file_pieces, lower_piece},
    v1::v1_losses,
};

/// Stops between two files if `interrupt` says so. `also` is run for each file after its checks.
pub fn warm_up(
    db: &Database,
    world: World,
    wanted: Wanted,
    interrupt: &dyn Fn() -> bool,
    also: impl Fn(&Database, SourceFile) + Sync,
) -> Result<(), Interrupted> {
    if db.is_first_use(world) {
        read_ahead(db, world, interrupt)?;
    }
    let graph = import_graph(db, world);
    let files: Vec<_> = graph.linked().filter(|_| !graph.fatal).collect();
    db.prefetch(&files, interrupt, |db, &file| summarise(db, file))?;
    if !crate::is_checkable(db, world) {
        return Ok(());
    }
    db.prefetch(&files, interrupt, |db, &file| {
        property_summary(db, world, file);
        file_map(db, world, file);
    })?;
    if !crate::fits(db, world, wanted.schema) {
        return Ok(());
    }
    db.prefetch(&files, interrupt, |db, &file| {
        if wanted.schema == Schema::V1 {
            v1_losses(db, world, file);
        }
        also(db, file);
    })
}

fn summarise(db: &Database, file: SourceFile) {
    declarations(db, file);
    mentions(db, file);
}

/// The import graph finds files one at a time. This reads and parses them a level at a time.
fn read_ahead(
    db: &Database,
    world: World,
    interrupt: &dyn Fn() -> bool,
) -> Result<(), Interrupted> {
    let file = |db: &Database, path: &str| {
        db.files().file(db, &urd_db::path::normalize(&world.root(db).join(path)))
    };
    let mut level = vec![world.path_of(db, world.entry(db))];
    let mut seen = FxHashSet::from_iter(level.clone());
    while !level.is_empty() && seen.len() <= MAX_FILES {
        match level.as_slice() {
            [only] => db.prefetch(file_pieces(db, file(db, only)), interrupt, |db, placed| {
                _ = lower_piece(db, placed.piece)
            })?,
            _ => db.prefetch(&level, interrupt, |db, path| summarise(db, file(db, path)))?,
        }
        let mut next = Vec::new();
        for importer in &level {
            let paths = imports(db, file(db, importer))
                .iter()
                .flatten()
                .filter_map(|it| resolve_path(importer, &clean_path(it)).ok());
            let is_as_stored =
                |path: &String| db.files().stored_name(db, &world.root(db).join(path)).is_none();
            next.extend(paths.filter(|path| seen.insert(path.clone())).filter(is_as_stored));
        }
        level = next;
    }
    Ok(())
}
