//! Refuses a world whose compiled form would be far larger than its sources.

use urd_db::{Code, Db, SourceFile, WorldId};

use crate::{
    copies::{Copied, Copies},
    finding::{Finding, Spot},
    import::files_in_order,
    scope::visible_scope,
};

const LIMIT: u64 = 64 << 20;

/// The files to resolve and check, in link order. There are none if the world is too large for that.
pub fn linked_files(db: &dyn Db, world: WorldId) -> impl Iterator<Item = SourceFile> + Clone {
    let fits = too_large_to_resolve(db, world).is_none();
    files_in_order(db, world).filter(move |_| fits)
}

#[salsa::tracked]
pub fn too_large_to_resolve(db: &dyn Db, world: WorldId) -> Option<Finding> {
    too_large(db, files_in_order(db, world).map(|file| file_copies(db, world, file)))
}

/// This reads only the scopes, because resolving would itself make the copies.
#[salsa::tracked(returns(copy))]
fn file_copies(db: &dyn Db, world: WorldId, file: SourceFile) -> Copies {
    let mut all = Copies::default();
    for &piece in file.readable_pieces(db) {
        all.join(visible_scope(db, world, piece).copies);
    }
    all.roughly()
}

/// The error for a world whose files have these copies, if they are too many.
pub fn too_large(db: &dyn Db, files: impl Iterator<Item = Copies>) -> Option<Finding> {
    let mut all = Copies::default();
    for copies in files {
        all.join(copies);
    }
    let largest = all.largest.filter(|_| all.bytes > LIMIT)?;
    let (cause, remedy) = match largest.what {
        Copied::Runs => (
            "each choice here holds a copy of the conditions above it",
            "Move the choices to a section of their own, and let the conditions gate that section.",
        ),
        Copied::Names => (
            "each ID here holds a copy of a very long heading or section name",
            "Shorten the name.",
        ),
        Copied::Selects => (
            "each line of a rule here is checked against every type that the rule selects from",
            "Split the rule, or give the entities fewer types.",
        ),
        Copied::Exits => (
            "in the v1 schema, each choice here holds a copy of the exit that it takes",
            "Shorten the exit, or set schema = \"full\", which makes no copies.",
        ),
    };
    let message = format!(
        "This world is too large to build: {cause}. The copies come to about {} MiB, and the limit is {} MiB.",
        all.bytes >> 20,
        LIMIT >> 20
    );
    let at = Spot::Head(largest.block).in_file(largest.block.piece.file(db));
    Some(Finding::new(Code::TooMuchRepeated, at, message).help(remedy))
}
