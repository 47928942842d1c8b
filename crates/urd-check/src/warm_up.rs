//! Runs the queries of single pieces ahead of need, so that they can run on all cores.
//!
//! This is no second pipeline: it only fills memos, and leaving it out changes no result.

mod cores;

use rustc_hash::FxHashSet;
use urd_db::{Database, Db, Piece, Schema, SourceFile, Work, WorldId};
use urd_link::{MAX_FILES, direct_imports, import_graph, linked_files, visible_scope};
use urd_model::declarations;

pub use self::cores::Interrupted;
use self::cores::for_each;
use crate::{
    analysis::piece_digest,
    check::check_file,
    report::{Wanted, is_checkable},
    size::fits,
    v1::piece_losses,
};

/// After a keystroke a few pieces need work, and that says nothing of the rest.
const FEW_PIECES: usize = 24;

/// Stops between two pieces or files if `interrupt` says so.
pub fn warm_up(
    db: &Database,
    world: WorldId,
    wanted: Wanted,
    interrupt: &dyn Fn() -> bool,
) -> Result<(), Interrupted> {
    if db.is_first_use(world, None) {
        return from_cold(db, world, wanted, interrupt);
    }
    if !is_checkable(db, world) {
        return Ok(());
    }
    let (mut files, before) = (import_graph(db, world).linked(), db.done(Work::PieceChecked));
    while db.done(Work::PieceChecked) - before < FEW_PIECES {
        let Some(file) = files.next() else { return Ok(()) };
        check_file(db, world, file);
    }
    for_each(db, &pieces(db, files), interrupt, |db, &piece| _ = piece_digest(db, world, piece))
}

/// Runs `emit` for each piece, the first time that the world is wanted in this schema.
pub fn warm_up_output(
    db: &Database,
    world: WorldId,
    schema: Schema,
    emit: impl Fn(&Database, Piece) + Sync,
) {
    if db.is_first_use(world, Some(schema)) {
        _ = for_each(db, &pieces(db, linked_files(db, world)), &|| false, |db, &piece| {
            emit(db, piece)
        });
    }
}

fn pieces(db: &Database, files: impl Iterator<Item = SourceFile>) -> Vec<Piece> {
    files.flat_map(|file| file.readable_pieces(db)).copied().collect()
}

fn from_cold(
    db: &Database,
    world: WorldId,
    wanted: Wanted,
    interrupt: &dyn Fn() -> bool,
) -> Result<(), Interrupted> {
    // The import graph finds files one at a time. This parses them a level at a time.
    let mut level = vec![world.entry(db)];
    let mut seen = FxHashSet::from_iter(level.clone());
    while !level.is_empty() && seen.len() <= MAX_FILES {
        for_each(db, &pieces(db, level.iter().copied()), interrupt, |db, &piece| {
            _ = declarations(db, piece)
        })?;
        let imports = level.iter().flat_map(|&file| direct_imports(db as &dyn Db, world, file));
        level = imports.filter(|&file| seen.insert(file)).take(MAX_FILES).collect();
    }
    if import_graph(db, world).fatal {
        return Ok(());
    }
    let pieces = pieces(db, import_graph(db, world).linked());
    for_each(db, &pieces, interrupt, |db, &piece| _ = visible_scope(db, world, piece))?;
    if !is_checkable(db, world) {
        return Ok(());
    }
    for_each(db, &pieces, interrupt, |db, &piece| _ = piece_digest(db, world, piece))?;
    if wanted.schema == Schema::V1 && fits(db, world, Schema::V1) {
        for_each(db, &pieces, interrupt, |db, &piece| _ = piece_losses(db, world, piece))?;
    }
    Ok(())
}
