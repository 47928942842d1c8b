//! Tries every pick and every outcome of chance, breadth first. If that ends, the rest is *never*.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use urd_engine::{Model, SlotId};

use super::{
    GiveUp,
    relevant::Relevant,
    stepper::{Draw, Move, MoveTree, PlayedTurn, Stepper, TurnStart},
};
use crate::items::{Item, ItemSet};

/// Each takes about 90 bytes.
const MAX_STATES: usize = 3_000_000;
/// Of one draw.
const MAX_OUTCOMES: u64 = 10_000;

/// Is shown each turn that is played, and can change nothing.
type Observer<'a> = &'a mut dyn FnMut(&Stepper<'_>, &PlayedTurn<'_>);

pub struct Exhaustive<'a> {
    model: &'a Model,
    stepper: Stepper<'a>,
    tree: MoveTree,
    /// How many states have been expanded. The first is that before the start, and the others are
    /// the nodes of the tree.
    expanded: usize,
    seen: FxHashSet<u128>,
    met: ItemSet,
    /// Something could happen that it does not try, so it can prove nothing.
    is_partial: bool,
}

impl<'a> Exhaustive<'a> {
    pub fn new(model: &'a Arc<Model>, relevant: &'a Relevant) -> Self {
        Self {
            model,
            stepper: Stepper::new(model, relevant),
            tree: MoveTree::default(),
            expanded: 0,
            seen: FxHashSet::default(),
            met: ItemSet::new(model),
            is_partial: SlotId::all(model).any(|slot| model.is_hosted_slot(slot)),
        }
    }

    /// Expands up to `count` more states. If none is left then, it gives the items that no turn reached.
    pub fn go_on(
        &mut self,
        count: usize,
        give_up: GiveUp<'_>,
        observe: Observer<'_>,
    ) -> Option<Vec<Item>> {
        for _ in 0..count {
            if self.expanded > self.tree.len() {
                let unmet =
                    Item::all(self.model).filter(|&item| !self.met.contains(self.model, item));
                return (!self.is_partial).then(|| unmet.collect());
            }
            if self.tree.len() > MAX_STATES {
                return None;
            }
            let node = self.expanded.checked_sub(1).map(|node| node as u32);
            self.stepper.go_to(&self.tree.moves(node));
            let starts = match node {
                None => vec![TurnStart::NewGame(0)],
                Some(_) => self.stepper.picks().into_iter().map(TurnStart::Pick).collect(),
            };
            for start in starts {
                self.try_outcomes(node, start, give_up, observe)?;
            }
            self.expanded += 1;
        }
        None
    }

    /// Nothing if it gave up before it had tried all.
    fn try_outcomes(
        &mut self,
        parent: Option<u32>,
        start: TurnStart,
        give_up: GiveUp<'_>,
        observe: Observer<'_>,
    ) -> Option<()> {
        let mut untried = vec![Box::default()];
        while let Some(forced) = untried.pop() {
            if give_up() {
                return None;
            }
            let next = Move { start, forced };
            let turn = self.stepper.step(&next);
            observe(&self.stepper, &turn);
            self.is_partial |= turn.draws.iter().any(|draw| draw.count > MAX_OUTCOMES);
            untried.extend(other_outcomes(&turn.draws, next.forced.len()));
            if turn.result.is_err() {
                continue;
            }
            for &item in self.stepper.reached() {
                self.met.insert(self.model, item);
            }
            if self.seen.insert(self.stepper.key()) {
                self.tree.add(parent, Move { start, forced: taken(&turn.draws).collect() });
            }
            self.stepper.back();
        }
        Some(())
    }
}

fn taken(draws: &[Draw]) -> impl Iterator<Item = u64> {
    draws.iter().map(|draw| draw.taken)
}

/// Each way in which a turn could first differ, after the `forced` draws that it was given.
fn other_outcomes(draws: &[Draw], forced: usize) -> Vec<Box<[u64]>> {
    let mut others = Vec::new();
    for (index, draw) in draws.iter().enumerate().skip(forced) {
        for other in (0..draw.count.min(MAX_OUTCOMES)).filter(|&other| other != draw.taken) {
            others.push(taken(&draws[..index]).chain([other]).collect());
        }
    }
    others
}
