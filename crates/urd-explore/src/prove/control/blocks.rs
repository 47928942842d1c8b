//! Steps through the blocks of one routine, as the interpreter does, but with all heads at once.

use std::collections::BTreeMap;

use urd_engine::{BlockId, Bound, Cursor, Item, Jump, LocationId, Statement, Terminator};

use super::{
    PlayerPlace,
    builder::{Builder, EMPTY, Entry, Heads, with},
};

/// Arrivals that nest deeper may be a loop, which would need a new stack for each round.
const MAX_STACK: usize = 12;

/// The blocks of a routine that play has come to, and that have not been followed yet.
///
/// Edges lead forward, so to take the first block each time gathers all ways into a block before it is followed.
#[derive(Default)]
struct Pending(BTreeMap<(BlockId, Bound), Heads>);

impl Pending {
    fn add(&mut self, block: BlockId, bound: Bound, heads: Heads) {
        if !heads.is_empty() {
            self.0.entry((block, bound)).or_default().extend(heads);
        }
    }
}

impl<'m> Builder<'_, 'm> {
    /// Adds the nodes from `start` on, up to where play leaves the routine.
    pub(super) fn routine(&mut self, heads: Heads, start: Cursor) {
        let model = self.model;
        let mut pending = Pending::default();
        pending.add(start.block, start.bound, heads);
        while let Some(((block, bound), mut heads)) = pending.0.pop_first() {
            for statement in model.statements(&model[block]) {
                heads = self.statement(heads, statement, bound);
            }
            if !heads.is_empty() {
                self.terminator(heads, Cursor { block, bound, ..start }, &mut pending);
            }
        }
    }

    fn statement(&mut self, heads: Heads, statement: &'m Statement, bound: Bound) -> Heads {
        match *statement {
            Statement::Say(_) | Statement::Note(_) => heads,
            Statement::Effect(ref effect) => self.effect(heads, effect, bound).without_arrivals(),
            Statement::Reach(item) => self.reach(&heads, item, bound),
            Statement::SetMenu(_) | Statement::OpenInnerMenu(_) => with(heads, |situation| {
                situation.rest.menu = statement.menu(bound).unwrap_or(situation.rest.menu)
            }),
            Statement::SetProgress(progress) => {
                with(heads, |situation| situation.rest.progress = progress)
            }
        }
    }

    fn terminator(&mut self, heads: Heads, cursor: Cursor, pending: &mut Pending) {
        let model = self.model;
        let bound = cursor.bound;
        match model[cursor.block].terminator {
            Terminator::GoTo(next) => pending.add(next, bound, heads),
            // The gate that has passed is among the preconditions of the item, which `passed` reaches.
            Terminator::Branch { item, passed, failed } => {
                pending.add(failed, bound, self.fail(&heads, item.gate(model), bound));
                pending.add(passed, bound, heads);
            }
            Terminator::Draw(ref outcomes) => {
                for &outcome in outcomes {
                    pending.add(outcome, bound, heads.clone());
                }
            }
            Terminator::Select { rule, next } => {
                for selected in self.known.preconditions.bounds(Item::Rule(rule)) {
                    pending.add(next, selected, heads.clone());
                }
                self.leave_routine(heads);
            }
            Terminator::Jump(jump) => self.jump(heads, jump),
            Terminator::Move { ref effect, next } => {
                let moved = self.effect(heads, effect, bound);
                pending.add(next, bound, moved.staying);
                for (location, arriving) in moved.arriving {
                    self.call(arriving, location, cursor.after_arrival(next));
                }
            }
            Terminator::Arrive { location, next } => {
                self.call(heads, location, cursor.after_arrival(next))
            }
            Terminator::UnlessArrived(next) if !cursor.has_arrived => {
                pending.add(next, bound, heads)
            }
            Terminator::UnlessArrived(_) | Terminator::Return => self.leave_routine(heads),
        }
    }

    fn jump(&mut self, heads: Heads, jump: Jump) {
        let model = self.model;
        for head in heads {
            let place = head.1.rest.place;
            let mut landings = Vec::from_iter(model.landing(jump, || place.location()));
            if landings.is_empty() {
                self.leave_routine(vec![head]);
            }
            if place == PlayerPlace::Unknown {
                landings = model.landings(jump, || self.possible.locations_of(model.player()));
            }
            for landing in landings {
                self.link(vec![head], Entry::Routine(Cursor::at(landing)));
            }
        }
    }

    /// Enters the routine of a location, which returns to `after`.
    pub(super) fn call(&mut self, mut heads: Heads, location: LocationId, after: Cursor) {
        let model = self.model;
        // To return to a block that only returns needs no frame. Then all such calls share their nodes.
        let block = &model[after.block];
        let only_returns = model.statements(block).is_empty()
            && matches!(block.terminator, Terminator::Return | Terminator::UnlessArrived(_));
        if !only_returns {
            for (_, situation) in &mut heads {
                let mut stack = self.stacks[situation.stack].clone();
                stack.push(after);
                self.has_given_up |= stack.len() > MAX_STACK;
                situation.stack = self.stacks.insert_full(stack).0;
            }
        }
        self.link(heads, Entry::Routine(Cursor::at(model[location].body.entry)));
    }

    /// Returns to the routine that called an arrival, or else has the turn settle.
    fn leave_routine(&mut self, heads: Heads) {
        for (node, mut situation) in heads {
            let mut entry = Entry::Settle;
            if situation.stack != EMPTY {
                let mut stack = self.stacks[situation.stack].clone();
                entry = stack.pop().map_or(entry, Entry::Routine);
                situation.stack = self.stacks.insert_full(stack).0;
            }
            self.link(vec![(node, situation)], entry);
        }
    }
}
