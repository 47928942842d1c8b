//! The lines of a world with their comments, which are the same in every language.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_check::has_number;
use urd_db::{Db, WorldId};
use urd_link::{linked_files, resolve_file};

use crate::{
    collect::piece_lines, id::StableId, line::Line, matching::file_ids, names::Cast, notes::notes,
    values::walk_shown, walk::walk_lines,
};

pub(super) struct NotedLine<'db> {
    pub(super) id: StableId,
    pub(super) line: &'db Line,
    pub(super) file: SmolStr,
    pub(super) notes: Vec<Cow<'static, str>>,
    /// It shows a number, so a translation may need plurals.
    pub(super) has_number: bool,
}

/// The lines of the world with their notes, in story order.
pub(super) fn noted_lines(db: &dyn Db, world: WorldId) -> Vec<NotedLine<'_>> {
    let mut lines = Vec::new();
    for source in linked_files(db, world) {
        let file = SmolStr::from(world.path_of(db, source).replace(char::is_control, " "));
        for &piece in resolve_file(db, world, source) {
            let mut by_spot = FxHashMap::default();
            walk_lines(db, piece, &mut |walked| {
                let mut shows_number = false;
                walk_shown(walked.block, walked.text.map_or(&[], |text| text.fills), &mut |fill| {
                    shows_number |= has_number(walked.block, fill);
                });
                by_spot.insert(walked.spot, (notes(&walked, Cast { db, world }), shows_number));
            });
            for (own, &id) in
                piece_lines(db, piece).iter().zip(&file_ids(db, world, source)[&piece.piece(db)])
            {
                let (notes, has_number) = by_spot.remove(&own.spot).unwrap_or_default();
                lines.push(NotedLine {
                    id,
                    line: &own.line,
                    file: file.clone(),
                    notes,
                    has_number,
                });
            }
        }
    }
    lines
}
