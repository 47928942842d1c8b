//! Proves *never* by a fixed point over what each property and container may hold.
//!
//! It lets everything that could happen at all happen in any order, and never forgets a value. What
//! even that does not reach, no player can.

mod bodies;
mod pass;

use urd_engine::{Bits, Bound, Effect, LocationId};

use super::{
    GiveUp,
    demands::{Demand, Demands},
    possible::Possible,
};
use crate::items::{Item, ItemSet};

pub struct FixedPoint<'m> {
    pub(super) demands: &'m Demands<'m>,
    pub possible: Possible<'m>,
    /// The possible items, each after one that leads to it.
    pub order: Vec<Item>,
    /// All that are possible.
    pub(super) segments: Vec<Segment<'m>>,
    /// The items whose turn may come, whether or not their demands are met then.
    called: ItemSet,
    /// By section: an inner gather may go back to its menu.
    returned_to: Bits,
}

/// Effects that run one after the other, with no condition tested between them.
pub(super) struct Segment<'m> {
    /// These are met when it begins.
    pub(super) demands: &'m [Demand<'m>],
    pub(super) bound: Bound,
    pub(super) effects: Vec<&'m Effect>,
    /// Where it puts the player after the effects.
    pub(super) arrival: Option<LocationId>,
    pub(super) runs: Runs,
}

impl Segment<'_> {
    fn undemanding(bound: Bound, runs: Runs) -> Self {
        Self { demands: &[], bound, effects: Vec::new(), arrival: None, runs }
    }
}

/// How often in one game.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    AtMostOnce,
    Repeatedly,
}

/// Goes through the world once, and adds what can happen now.
struct Pass<'a, 'm> {
    found: &'a mut FixedPoint<'m>,
    /// What other proofs have refuted.
    ruled_out: &'a ItemSet,
    has_grown: bool,
}

impl<'m> FixedPoint<'m> {
    pub fn find(
        demands: &'m Demands<'m>,
        ruled_out: &ItemSet,
        give_up: GiveUp<'_>,
    ) -> Option<Self> {
        let (possible, called) = (Possible::new(demands.model), ItemSet::new(demands.model));
        let mut found = Self {
            demands,
            possible,
            called,
            returned_to: Bits::new(demands.model.sections.len()),
            order: Vec::new(),
            segments: Vec::new(),
        };
        while !give_up() {
            found.segments.clear();
            let mut pass = Pass { found: &mut found, ruled_out, has_grown: false };
            pass.run();
            if !pass.has_grown {
                return Some(found);
            }
        }
        None
    }

    pub fn impossible(&self) -> impl Iterator<Item = Item> {
        Item::all(self.demands.model).filter(|&item| !self.possible.has(item))
    }

    pub fn is_called(&self, item: Item) -> bool {
        self.called.contains(self.demands.model, item)
    }
}
