//! Proves *never* by a fixed point over what each property and container may hold.
//!
//! It lets everything that could happen at all happen in any order, and never forgets a value. What
//! even that does not reach, no player can.
//!
//! The proof is the last pass over all tasks, which adds nothing. The worklist only gets there sooner.

mod bodies;
mod pass;
mod worklist;

use urd_engine::{Bound, Effect, LocationId};

use self::worklist::Worklist;
use super::{Demand, Demands, GiveUp, Hosted, possible::Possible};
use crate::items::{Item, ItemSet};

/// Of tasks and segments together. Each takes about 150 bytes.
const MAX_SIZE: usize = 400_000;

pub struct FixedPoint<'m> {
    pub(super) demands: &'m Demands<'m>,
    pub possible: Possible<'m>,
    /// All that are possible.
    pub(super) segments: Vec<Segment<'m>>,
    /// The items whose turn may come, whether or not their demands are met then.
    called: ItemSet,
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

/// Adds what can happen now.
struct Pass<'a, 'm> {
    found: FixedPoint<'m>,
    hosted: &'a Hosted,
    /// What other proofs have refuted.
    ruled_out: &'a ItemSet,
    work: Worklist,
    /// By slot: how often a sum has taken it further.
    growths: Vec<u8>,
}

impl<'m> FixedPoint<'m> {
    /// Nothing if it gives up, or the world is too large for it.
    pub fn find(
        demands: &'m Demands<'m>,
        hosted: &Hosted,
        ruled_out: &ItemSet,
        give_up: GiveUp<'_>,
    ) -> Option<Self> {
        let model = demands.model;
        let found = Self {
            demands,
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
        Item::all(self.demands.model).filter(|&item| !self.possible.has(item))
    }

    pub fn is_called(&self, item: Item) -> bool {
        self.called.contains(self.demands.model, item)
    }
}
