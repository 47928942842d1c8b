//! Which schema a world needs, by the forms that it uses.
//!
//! The v1 schema has none of the forms that came with `"3-full"`. Where no schema is named, a world that has one is
//! built in the full schema. Where v1 is named, some of them stay text, and any other is an error.

use urd_db::{Action, Code, Db, Piece, WorldId};
use urd_link::{Finding, Spot, files_in_order};

use crate::{
    checked::check_file,
    forms::{Forms, first_structural},
};

#[derive(Clone, Copy, PartialEq, Eq)]
struct WorldForms {
    forms: Forms,
    /// The first piece that has a structural form.
    first: Option<Piece>,
}

/// The world must be [checkable](crate::is_checkable).
#[salsa::tracked(returns(copy))]
fn world_forms(db: &dyn Db, world: WorldId) -> WorldForms {
    let mut found = WorldForms { forms: Forms::None, first: None };
    for file in files_in_order(db, world) {
        let checked = check_file(db, world, file);
        found.forms = found.forms.max(checked.forms);
        found.first = found.first.or(checked.first_structural);
    }
    found
}

/// Whether a world uses a form that only `"3-full"` holds. It must be [checkable](crate::is_checkable).
pub fn has_new_forms(db: &dyn Db, world: WorldId) -> bool {
    world_forms(db, world).forms != Forms::None
}

/// Whether a world has a form that the v1 schema cannot do without. It must be [checkable](crate::is_checkable).
pub fn has_structural_forms(db: &dyn Db, world: WorldId) -> bool {
    world_forms(db, world).forms == Forms::Structural
}

/// The error for a world that the v1 schema is named for, and cannot hold. It must be [checkable](crate::is_checkable).
pub(crate) fn needs_full_schema(db: &dyn Db, world: WorldId) -> Option<Finding> {
    let piece = world_forms(db, world).first?;
    let loc = urd_link::linked_piece(db, world, piece)
        .blocks()
        .find_map(|block| first_structural(&block))?;
    let message = "The v1 schema is named, but it cannot hold this, nor any variable, entity without a type, expression, variant, call, question or hosted section.";
    let finding =
        Finding::new(Code::NeedsFullSchema, Spot::At(piece, loc).in_file(piece.file(db)), message);
    Some(
        finding
            .help("Name the schema \"full\", or name none.")
            .offer("Name the full schema in urd.toml".to_owned(), Action::UseFullSchema),
    )
}
