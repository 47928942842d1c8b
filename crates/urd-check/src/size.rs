//! Whether a world is small enough for a schema.

use urd_db::{Db, Schema, WorldId};
use urd_link::{Copies, Finding, too_large};

/// Whether the world is small enough to be checked for, and written in, this schema.
pub fn fits(db: &dyn Db, world: WorldId, schema: Schema) -> bool {
    refusal(db, world, schema).is_none()
}

pub(crate) fn refusal(db: &dyn Db, world: WorldId, schema: Schema) -> Option<&Finding> {
    let in_v1 = || (schema == Schema::V1).then(|| too_large(db, world, Copies::V1).as_ref())?;
    too_large(db, world, Copies::Model).as_ref().or_else(in_v1)
}
