//! Proves *never* by a fixed point over what each property and container may hold.
//!
//! ```text
//! + Scold
//!   ? @ada.mood == cross    never, if no effect that can run sets her mood to `cross`
//! ```
//!
//! It starts with the first value of each slot. It then follows the flow graph wherever a gate may
//! pass or fail with the values so far, and adds what each effect may write. It forgets no value, and
//! so ignores the order of things. It ends when a whole pass over all that it has found adds nothing.
//!
//! **Why it is sound.** Take any game, and suppose that all of it up to some step lies within the result:
//! each slot's value is in that slot's set, and the block that is running has been visited. The last pass
//! visited that block with those sets, so it allowed the same outcome of each test and added the same
//! writes. It added nothing new, so the next step lies within the result too. By induction, an item that
//! is not in the result is reached in no game. The worklist only gets to that last pass sooner.

mod blocks;
mod effects;
mod pass;
mod worklist;

use urd_engine::{Bound, Effect, Item, Read};

use self::worklist::Worklist;
use super::{GiveUp, Hosted, Precondition, Preconditions, Quantity, possible::Possible};
use crate::items::ItemSet;

/// It gives up past this many tasks and segments together. Each takes about 100 bytes.
const MAX_SIZE: usize = 800_000;

pub struct FixedPoint<'m> {
    pub(super) preconditions: &'m Preconditions<'m>,
    pub possible: Possible<'m>,
    /// All segments that can run. The projection takes them for its steps.
    pub(super) segments: Vec<Segment<'m>>,
    /// The items that play may come to, whether or not their preconditions are met then.
    called: ItemSet,
}

/// Effects that run one after the other, with no other line between them.
pub(super) struct Segment<'m> {
    /// The item that it is the very start of. It runs whenever that is reached.
    pub(super) start_of: Option<Item>,
    /// These are met when it begins.
    pub(super) preconditions: &'m [Precondition<'m>],
    pub(super) bound: Bound,
    pub(super) effects: Vec<&'m Effect>,
    pub(super) runs: Runs,
}

/// How often a segment may run in one game.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    AtMostOnce,
    Repeatedly,
}

/// The fixed point while it grows.
struct Pass<'a, 'm> {
    found: FixedPoint<'m>,
    hosted: &'a Hosted,
    /// The items that other proofs have refuted.
    ruled_out: &'a ItemSet,
    work: Worklist,
    /// For each slot, how often arithmetic has taken its span further.
    growths: Vec<u8>,
}

impl<'m> FixedPoint<'m> {
    /// Returns `None` if it gives up, or the world is too large for it.
    pub fn find(
        preconditions: &'m Preconditions<'m>,
        hosted: &Hosted,
        ruled_out: &ItemSet,
        give_up: GiveUp<'_>,
    ) -> Option<Self> {
        let model = preconditions.model;
        let found = Self {
            preconditions,
            possible: Possible::new(model),
            called: ItemSet::new(model),
            segments: Vec::new(),
        };
        let mut pass = Pass {
            found,
            hosted,
            ruled_out,
            work: Worklist::new(),
            growths: vec![0; model.slots.len()],
        };
        loop {
            while let Some(task) = pass.work.next() {
                if give_up() || pass.work.len() + pass.found.segments.len() > MAX_SIZE {
                    return None;
                }
                pass.run(task);
                // Only the last pass, in which each task runs once, gives the segments.
                if pass.work.has_grown {
                    pass.found.segments.clear();
                }
            }
            if !pass.work.has_grown {
                return Some(pass.found);
            }
            pass.work.start_over();
        }
    }

    pub fn impossible(&self) -> impl Iterator<Item = Item> {
        Item::all(self.preconditions.model).filter(|&item| !self.possible.has(item))
    }

    /// The slots that the effects which can run work out their values from.
    pub(super) fn read_by_effects(&self) -> Vec<Quantity> {
        let mut read = Vec::new();
        for segment in &self.segments {
            for effect in &segment.effects {
                effect.reads(self.preconditions.model, segment.bound, &mut |what| {
                    if let Read::Slot(slot) = what {
                        read.push(Quantity::Slot(slot));
                    }
                });
            }
        }
        read
    }

    pub fn is_called(&self, item: Item) -> bool {
        self.called.contains(self.preconditions.model, item)
    }
}
