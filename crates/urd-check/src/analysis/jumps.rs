//! Lists the jumps that matter to which locations can be reached.
//!
//! A jump can lead into a section of a location that the player is not in, and on through its exits.

use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{JumpTo, linked_blocks, world_info};
use urd_model::{BlockKind, Onward, RefId};

use crate::flow::gather_ways;

/// Both ends are IDs of locations or sections, and only a section's has a `/`.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct JumpWay {
    /// This is `None` if the jump can be taken from anywhere.
    pub(super) from: Option<SmolStr>,
    pub(super) to: SmolStr,
}

#[salsa::tracked(returns(deref))]
pub(super) fn file_jumps(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<JumpWay> {
    let mut ways = Vec::new();
    for block in linked_blocks(db, world, file) {
        let own = matches!(block.kind, BlockKind::Location | BlockKind::Section)
            .then(|| SmolStr::from(block.owner_id()));
        if let (BlockKind::Section, Some(own)) = (block.kind, &own) {
            // In a hosted world, a conversation can be opened from anywhere.
            let home = block.location_id().filter(|_| !world_info(db, world).is_hosted);
            ways.push(JumpWay { from: home.cloned(), to: own.clone() });
        }
        let mut add = |to: SmolStr| ways.push(JumpWay { from: own.clone(), to });
        for id in RefId::all(&block) {
            match block.jump(id) {
                Some(JumpTo::Section) => add(block.section_id(block.name(id)).into()),
                Some(JumpTo::Exit(exit)) if block.kind == BlockKind::Section => {
                    let (owner, exit) = block.exit(exit);
                    if let Some(to) = exit.destination {
                        add(owner[to].location_id());
                    }
                }
                Some(JumpTo::Exit(_) | JumpTo::End) | None => {}
            }
        }
        for (_, Onward::Gather(name) | Onward::Menu(name)) in gather_ways(&block) {
            add(block.section_id(name).into());
        }
    }
    ways
}
