//! Tries every pick and every outcome of a select, breadth first. If that ends, the rest is *never*.

use rustc_hash::FxHashSet;
use urd_engine::*;

use super::{
    board::Board,
    plan::{Plan, all_slots, comparisons},
    walker::{Action, Move, Relevant, Tree, Walker},
};
use crate::{Item, ItemSet};

/// Each takes about 90 bytes.
const MAX_STATES: usize = 3_000_000;

pub(super) struct Exhaustive<'a> {
    board: &'a Board<'a>,
    walker: Walker<'a>,
    tree: Tree,
    /// The nodes of the tree before this one have been expanded.
    next: u32,
    seen: FxHashSet<u128>,
    /// With what no seed may have been found for.
    met: ItemSet,
}

impl<'a> Exhaustive<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, board: &'a Board<'a>) -> Self {
        let walker = Walker::new(board, plan.relevant());
        let mut search = Self {
            board,
            walker,
            tree: Tree::default(),
            next: 0,
            seen: FxHashSet::default(),
            met: ItemSet::new(board.model),
        };
        search.try_outcomes(None, Action::Start(0));
        search
    }

    /// Expands up to `count` more states.
    pub(super) fn go_on(&mut self, count: usize) {
        for _ in 0..count {
            if self.board.is_over() || self.tree.len() > MAX_STATES {
                return;
            }
            if self.next as usize == self.tree.len() {
                let model = self.board.model;
                return Item::all(model)
                    .filter(|&it| !self.met.contains(model, it))
                    .for_each(|it| self.board.rule_out(it));
            }
            let moves = self.tree.moves(Some(self.next));
            self.walker.go_to(&moves);
            // No way that is found breadth first can be shortened.
            self.walker.settled = moves.len();
            let picks = self.walker.picks();
            picks.iter().for_each(|&pick| self.try_outcomes(Some(self.next), Action::Pick(pick)));
            self.board.count_states(picks.len() as u64);
            self.next += 1;
        }
    }

    fn try_outcomes(&mut self, parent: Option<u32>, action: Action) {
        let mut untried = vec![Box::default()];
        while let Some(forced) = untried.pop() {
            if self.board.is_out_of_time() {
                return;
            }
            let next = Move { action, forced };
            let (ends, draws) = self.walker.step(&next);
            let taken: Vec<_> = draws.iter().map(|it| it.taken).collect();
            for (at, draw) in draws.iter().enumerate().skip(next.forced.len()) {
                untried.extend(
                    (0..draw.count)
                        .filter(|&it| it != draw.taken)
                        .map(|other| [&taken[..at], &[other]].concat().into()),
                );
            }
            if ends {
                self.walker.reached().for_each(|item| _ = self.met.insert(self.board.model, item));
                if self.seen.insert(self.walker.key()) {
                    self.tree.add(parent, Move { action, forced: taken.into() });
                }
                self.walker.back();
            }
        }
    }
}

impl Relevant {
    /// Leaves out the properties that nothing reads, and the one-shot choices that change nothing.
    pub(super) fn of(plan: &Plan<'_>) -> Self {
        let model = plan.model;
        let mut slots = Bits::new(model.slots.len());
        for (gate, _) in Item::all(model).flat_map(|item| &plan[item].tests) {
            comparisons(gate, &mut |access, _| {
                all_slots(model, access)
                    .iter()
                    .for_each(|(slot, _)| _ = slots.set(slot.index(), true))
            });
        }
        for id in SlotId::all(model) {
            if *model.kind(id) == Kind::Container
                || model[id].trigger.or(model[model[id].property].trigger).is_some()
            {
                slots.set(id.index(), true);
            }
        }
        let mut choices = Bits::new(model.choices.len());
        ChoiceId::all(model)
            .for_each(|id| _ = choices.set(id.index(), !is_idle(model, &slots, &model[id])));
        Self { slots, choices }
    }
}

/// Whether to pick it leads back to the same state, in which its absence is all that differs.
fn is_idle(model: &Model, relevant: &Bits, choice: &Choice) -> bool {
    let is_idle = |step: &Step| match step {
        Step::Line(_) | Step::Effect(Effect::Reveal(_)) => true,
        Step::Effect(Effect::Write(Access::Fixed(slot, _))) => !relevant.has(slot.index()),
        _ => false,
    };
    let is_always_there = |&id: &ChoiceId| {
        model[id].is_sticky && model[id].body.gate.is_empty() && model[id].target.is_none()
    };
    let steps = match (choice.parent, &*choice.body.steps) {
        (Owner::Location(_), steps) => steps,
        (Owner::Section(id), _) if !model[id].body.choices.iter().any(is_always_there) => {
            return false;
        }
        (Owner::Section(id), [steps @ .., Step::Jump(Jump::Section(to))])
            if *to == id
                && model[id].body.gate.is_empty()
                && model[id].body.steps.iter().all(is_idle) =>
        {
            steps
        }
        (Owner::Section(_), steps) => steps,
        _ => return false,
    };
    model.always.is_empty()
        && choice.triggers == [None; 2]
        && choice.body.choices.is_empty()
        && steps.iter().all(is_idle)
}
