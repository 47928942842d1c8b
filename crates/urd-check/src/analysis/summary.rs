//! Joins the digests of pieces into that of the world.

use urd_db::{Db, SourceFile, WorldId};
use urd_link::{ResolvedPiece, files_in_order, linked_files, resolve_file};

use crate::{
    checked::check_piece,
    digest::{Grain, UsageDigest},
    facts::{Accesses, TypeProperty, piece_facts},
};

/// Pieces and files are joined this many at a time, so that an edit joins only a few again.
const BATCH: usize = 16;

fn piece_digest<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>, grain: Grain) -> &'db UsageDigest {
    match grain {
        Grain::Rough => check_piece(db, piece).digest(db),
        Grain::Exact => exact_digest(db, piece),
    }
}

#[salsa::tracked]
fn exact_digest<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> UsageDigest {
    UsageDigest::of(piece.linked(db), &check_piece(db, piece).report(db).faults, Grain::Exact)
}

fn join_pieces<'db>(db: &'db dyn Db, pieces: &[ResolvedPiece<'db>], grain: Grain) -> UsageDigest {
    UsageDigest::joined(pieces.iter().map(|&piece| piece_digest(db, piece, grain)))
}

#[salsa::tracked]
fn piece_batch_digest(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
    batch: usize,
    grain: Grain,
) -> UsageDigest {
    join_pieces(
        db,
        resolve_file(db, world, file).chunks(BATCH).nth(batch).unwrap_or_default(),
        grain,
    )
}

#[salsa::tracked]
fn file_digest(db: &dyn Db, world: WorldId, file: SourceFile, grain: Grain) -> UsageDigest {
    let pieces = resolve_file(db, world, file);
    if pieces.len() <= BATCH {
        return join_pieces(db, pieces, grain);
    }
    let batches = 0..pieces.len().div_ceil(BATCH);
    UsageDigest::joined(batches.map(|batch| piece_batch_digest(db, world, file, batch, grain)))
}

#[salsa::tracked]
fn file_batch_digest(db: &dyn Db, world: WorldId, batch: usize, grain: Grain) -> UsageDigest {
    let files = files_in_order(db, world).skip(batch * BATCH).take(BATCH);
    UsageDigest::joined(files.map(|file| file_digest(db, world, file, grain)))
}

#[salsa::tracked]
pub(super) fn world_digest(db: &dyn Db, world: WorldId, grain: Grain) -> UsageDigest {
    let batches = 0..files_in_order(db, world).count().div_ceil(BATCH);
    UsageDigest::joined(batches.map(|batch| file_batch_digest(db, world, batch, grain)))
}

/// The reads and writes of a property, piece by piece in link order.
pub fn accesses<'db>(db: &'db dyn Db, world: WorldId, key: &TypeProperty) -> Vec<&'db Accesses> {
    let has_key = |digest: &UsageDigest| digest.keys.contains_key(key);
    let mut all = Vec::new();
    for file in
        linked_files(db, world).filter(|&file| has_key(file_digest(db, world, file, Grain::Rough)))
    {
        for &piece in resolve_file(db, world, file) {
            if has_key(piece_digest(db, piece, Grain::Rough)) {
                all.extend(piece_facts(db, piece).properties.get(key));
            }
        }
    }
    all
}
