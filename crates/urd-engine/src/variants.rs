//! Which of several variants plays next.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::VariantKind;

use crate::{
    ids::VariantId,
    state::{State, VariantMemory},
};

/// The variants below one line such as `? shuffle:`, or those of one span.
#[derive(Clone, Copy, Debug)]
pub struct VariantSet {
    pub kind: VariantKind,
    /// The IDs of its variants follow each other from this one on. A kind that remembers nothing has no IDs.
    pub(crate) first: VariantId,
    pub(crate) len: u32,
}

/// A variant that is about to play.
#[derive(Clone, Copy)]
pub(crate) struct PickedVariant {
    set: VariantSet,
    pub(crate) index: usize,
    begins_round: bool,
}

impl VariantSet {
    /// The variants of which a state has a memory.
    pub fn remembered(self) -> impl Iterator<Item = VariantId> {
        let len = if self.kind.remembers() { self.len } else { 0 };
        (self.first.0..self.first.0 + len).map(VariantId)
    }

    /// Whether none may play even though one takes part.
    pub fn can_run_out(self) -> bool {
        self.kind == VariantKind::Once
    }

    /// Picks one of the variants that take part, which are given by their indices. `draw` gives one of `0..count`.
    pub(crate) fn pick(
        self,
        state: &State,
        taking_part: &[usize],
        draw: &mut dyn FnMut(u64) -> u64,
    ) -> Option<PickedVariant> {
        let memory = |index: usize| {
            if self.kind.remembers() {
                state.variants[self.first.index() + index]
            } else {
                VariantMemory::Fresh
            }
        };
        let mut left = taking_part.to_vec();
        left.retain(|&index| memory(index) == VariantMemory::Fresh);
        let mut begins_round = false;
        if left.is_empty() {
            match self.kind {
                VariantKind::OneOf | VariantKind::Once => {}
                VariantKind::InOrder => left.extend(taking_part.last()),
                VariantKind::Cycle | VariantKind::Shuffle => {
                    begins_round = true;
                    left.extend(taking_part);
                    left.retain(|&index| {
                        memory(index) != VariantMemory::PlayedLast || taking_part.len() == 1
                    });
                }
            }
        }
        let is_by_chance = matches!(self.kind, VariantKind::OneOf | VariantKind::Shuffle);
        let place =
            if is_by_chance && left.len() > 1 { draw(left.len() as u64) as usize } else { 0 };
        Some(PickedVariant { set: self, index: *left.get(place)?, begins_round })
    }
}

impl PickedVariant {
    pub(crate) fn set(self) -> VariantSet {
        self.set
    }

    /// What is remembered of a variant of the same set, once this one has played.
    pub(crate) fn memory_after(self, variant: VariantId, before: VariantMemory) -> VariantMemory {
        let is_picked = variant.index() == self.set.first.index() + self.index;
        if is_picked && self.set.kind == VariantKind::Shuffle {
            VariantMemory::PlayedLast
        } else if is_picked || (before != VariantMemory::Fresh && !self.begins_round) {
            VariantMemory::Played
        } else {
            VariantMemory::Fresh
        }
    }
}
