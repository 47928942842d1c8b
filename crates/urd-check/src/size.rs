//! Whether a world is small enough for a schema.

use urd_db::{Db, Schema, SourceFile, WorldId};
use urd_link::{Copies, Finding, files_in_order, too_large, too_large_to_resolve};

use crate::checked::check_file;

/// Whether the world is small enough to be checked for, and written in, this schema.
pub fn fits(db: &dyn Db, world: WorldId, schema: Schema) -> bool {
    refusal(db, world, schema).is_none()
}

pub(crate) fn refusal(db: &dyn Db, world: WorldId, schema: Schema) -> Option<&Finding> {
    match too_large_to_resolve(db, world) {
        None if schema == Schema::V1 => too_large_for_v1(db, world).as_ref(),
        refusal => refusal.as_ref(),
    }
}

#[salsa::tracked]
fn too_large_for_v1(db: &dyn Db, world: WorldId) -> Option<Finding> {
    too_large(db, files_in_order(db, world).map(|file| file_exit_copies(db, world, file)))
}

/// This is a query of its own, so that a new diagnostic in one file does not have all files added up again.
#[salsa::tracked(returns(copy))]
fn file_exit_copies(db: &dyn Db, world: WorldId, file: SourceFile) -> Copies {
    check_file(db, world, file).exit_copies
}
