//! The order in which the blocks of a world stand in its output.

use rustc_hash::FxHashSet;
use urd_db::{Db, WorldId};
use urd_model::{BlockId, BlockKind, file_ast};

use crate::{overlay::replaced, size::linked_files};

/// The locations, sequences, phases and sections that count, in the order of the output: link
/// order, then source order, with each replacement in the place of what it replaces.
pub fn output_order(db: &dyn Db, world: WorldId) -> Vec<BlockId> {
    let mut order = Vec::new();
    let mut placed = FxHashSet::default();
    for file in linked_files(db, world) {
        let replaced = replaced(db, world, file);
        for block in &file_ast(db, file).blocks {
            match block.own.kind {
                BlockKind::Frontmatter | BlockKind::Preamble => {}
                _ if placed.contains(&block.own.id) => {}
                _ if replaced.keeps_body(block) => order.push(block.own.id),
                _ => order.extend(
                    replaced
                        .stand_ins(db, &block.own)
                        .into_iter()
                        .filter(|&stand_in| placed.insert(stand_in)),
                ),
            }
        }
    }
    order
}
