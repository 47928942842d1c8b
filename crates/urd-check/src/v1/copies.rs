//! In the v1 schema, each choice that takes an exit holds a copy of that exit.

use rustc_hash::FxHashMap;
use urd_link::{Copied, Copies, LINE_COST, LinkedBlock, LinkedPiece, Target, gate_size};
use urd_model::{ExitRef, RefId};

pub(crate) fn exit_copies(piece: LinkedPiece<'_>) -> Copies {
    let mut copies = Copies::default();
    let mut sizes = FxHashMap::default();
    for block in piece.blocks() {
        let mut bytes = 0;
        for id in RefId::all(&block) {
            if let Target::Exit(exit) = block.target(id) {
                bytes += *sizes.entry(exit).or_insert_with(|| size(&block, exit));
            }
        }
        copies.add(block.id(), Copied::Exits, bytes);
    }
    copies
}

fn size(block: &LinkedBlock<'_>, exit: ExitRef) -> u64 {
    let (owner, exit) = block.exit(exit);
    let destination = exit.destination.map_or(0, |to| owner.name(to).len() as u64);
    let effects: u64 = exit.effects.iter().map(|&id| LINE_COST + u64::from(owner[id].len)).sum();
    destination + gate_size(&owner, &exit.gate) + effects
}
