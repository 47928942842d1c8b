//! Runs the queries of single pieces ahead of need, so that they can run on all cores.
//!
//! This is no second pipeline: it only fills memos, and leaving it out changes no result.

mod cores;

use rustc_hash::FxHashSet;
use urd_db::{Database, Db, Piece, SourceFile, Use, Work, WorldId};
use urd_link::{
    ResolvedPiece, direct_imports, import_graph, linked_files, resolve_piece, visible_scope,
};
use urd_model::lower_piece;

pub use self::cores::Interrupted;
use self::cores::for_each;
use crate::{
    checked::{check_file, check_piece},
    report::is_checkable,
};

/// After a keystroke only a few pieces need work. Threads are started only once more than this many have.
const FEW_PIECES: usize = 24;

/// Checks the pieces of a world ahead of need. It stops between two pieces or files if `interrupt` says so.
pub fn warm_up(
    db: &Database,
    world: WorldId,
    interrupt: &dyn Fn() -> bool,
) -> Result<(), Interrupted> {
    if db.is_first_use(world, Use::Checks) {
        return from_cold(db, world, interrupt);
    }
    if !is_checkable(db, world) {
        return Ok(());
    }
    let mut files = import_graph(db, world).linked();
    let before = db.done(Work::PieceChecked);
    while db.done(Work::PieceChecked) - before < FEW_PIECES {
        let Some(file) = files.next() else { return Ok(()) };
        check_file(db, world, file);
    }
    for_each(db, &pieces(db, files), interrupt, |db, &piece| check(db, world, piece))
}

/// Runs `query` for each of `items`.
pub fn on_all_cores<T: Sync>(db: &Database, items: &[T], query: impl Fn(&Database, &T) + Sync) {
    _ = for_each(db, items, &|| false, query);
}

/// Runs `query` for each piece of the world.
pub fn for_each_piece(
    db: &Database,
    world: WorldId,
    query: impl for<'db> Fn(&'db Database, ResolvedPiece<'db>) + Sync,
) {
    let pieces = pieces(db, linked_files(db, world));
    on_all_cores(db, &pieces, |db, &piece| query(db, resolve_piece(db, world, piece)));
}

fn pieces(db: &Database, files: impl Iterator<Item = SourceFile>) -> Vec<Piece> {
    files.flat_map(|file| file.readable_pieces(db)).copied().collect()
}

fn from_cold(
    db: &Database,
    world: WorldId,
    interrupt: &dyn Fn() -> bool,
) -> Result<(), Interrupted> {
    // The import graph finds files one at a time. This parses them a level at a time.
    let max_files = world.settings(db).max_files.get();
    let mut level = vec![world.entry(db)];
    let mut seen = FxHashSet::from_iter(level.clone());
    while !level.is_empty() && seen.len() <= max_files {
        for_each(db, &pieces(db, level.iter().copied()), interrupt, |db, &piece| {
            _ = lower_piece(db, piece)
        })?;
        let imports = level.iter().flat_map(|&file| direct_imports(db as &dyn Db, world, file));
        level = imports.filter(|&file| seen.insert(file)).take(max_files).collect();
    }
    if import_graph(db, world).fatal {
        return Ok(());
    }
    let pieces = pieces(db, import_graph(db, world).linked());
    for_each(db, &pieces, interrupt, |db, &piece| _ = visible_scope(db, world, piece))?;
    if !is_checkable(db, world) {
        return Ok(());
    }
    for_each(db, &pieces, interrupt, |db, &piece| check(db, world, piece))
}

fn check(db: &Database, world: WorldId, piece: Piece) {
    check_piece(db, resolve_piece(db, world, piece));
}
