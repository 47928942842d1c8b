//! Follows calls and arrivals, with a frame for each as the interpreter has.

use urd_engine::{Cursor, InCall, LocationId, Menu, SectionId, Terminator};

use super::builder::{Builder, EMPTY, Entry, Heads, Situation};

/// Calls or arrivals that nest deeper may be a loop, which would need a new stack for each round.
const MAX_DEPTH: usize = 12;

impl Builder<'_, '_> {
    /// Enters the routine of a section, from which play comes back to `after`.
    pub(super) fn call(&mut self, mut heads: Heads, section: SectionId, after: Cursor) {
        for (_, Situation { rest, .. }) in &mut heads {
            let mut calls = self.calls[rest.calls].clone();
            calls.push(after.frame(rest.menu));
            self.has_given_up |= calls.len() > MAX_DEPTH;
            rest.calls = self.calls.insert_full(calls).0;
            rest.menu = Menu::Closed;
        }
        self.link(heads, Entry::Routine(Cursor::at(self.model[section].body.entry)));
    }

    /// Enters the routine of a location, which returns to `after`.
    pub(super) fn arrive(&mut self, mut heads: Heads, location: LocationId, after: Cursor) {
        let model = self.model;
        // To return to a block that only returns needs no frame. Then all such arrivals share their nodes.
        let block = &model[after.block];
        let only_returns = model.statements(block).is_empty()
            && matches!(block.terminator, Terminator::Return | Terminator::UnlessArrived(_));
        for (_, situation) in &mut heads {
            situation.rest.calls = EMPTY;
            if !only_returns {
                let mut stack = self.stacks[situation.stack].clone();
                stack.push(after);
                self.has_given_up |= stack.len() > MAX_DEPTH;
                situation.stack = self.stacks.insert_full(stack).0;
            }
        }
        self.link(heads, Entry::Routine(Cursor::at(model[location].body.entry)));
    }

    /// Goes on as play does when a routine returns.
    pub(super) fn leave_routine(&mut self, heads: Heads) {
        for (node, mut situation) in heads {
            let next =
                self.within_call(&mut situation).or_else(|| self.pop_arrival(&mut situation));
            self.link(vec![(node, situation)], next.map_or(Entry::Settle, Entry::Routine));
        }
    }

    /// Where the innermost call goes on, unless there is none or it waits at a menu.
    fn within_call(&mut self, Situation { rest, .. }: &mut Situation) -> Option<Cursor> {
        let (&frame, outer) = self.calls[rest.calls].split_last()?;
        match self.model.in_call(rest.menu) {
            InCall::Waits => None,
            InCall::Runs(routine) => Some(Cursor::at(routine)),
            InCall::ComesBack => {
                rest.calls = self.calls.insert_full(outer.to_vec()).0;
                rest.menu = frame.menu;
                Some(Cursor::of(frame))
            }
        }
    }

    fn pop_arrival(&mut self, situation: &mut Situation) -> Option<Cursor> {
        let (&cursor, outer) = self.stacks[situation.stack].split_last()?;
        situation.stack = self.stacks.insert_full(outer.to_vec()).0;
        Some(cursor)
    }
}
