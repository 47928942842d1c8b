//! Runs the blocks of the flow graph.
//!
//! Nothing here recurses. Between two blocks, all that says where play stands is a [`Cursor`] and the
//! turn's stack of them.
#![deny(clippy::wildcard_enum_match_arm)]

use super::Turn;
use crate::{
    error::Played,
    expr::Bound,
    flow::{Cursor, Statement, Terminator},
    ids::{BlockId, LocationId},
    item::Item,
    state::Menu,
    trace::Trace,
};

const MAX_JUMPS: u32 = 10_000;
const MAX_ARRIVAL_DEPTH: usize = 64;

impl Turn<'_> {
    /// Runs from `cursor` until a routine returns and the stack is empty.
    pub(crate) fn run(&mut self, mut cursor: Cursor) -> Played {
        let model = self.model;
        loop {
            let block = &model[cursor.block];
            for statement in model.statements(block) {
                self.spend()?;
                self.statement(statement, cursor.bound);
            }
            match self.terminator(&block.terminator, cursor)?.or_else(|| self.stack.pop()) {
                Some(next) => cursor = next,
                None => return Ok(()),
            }
        }
    }

    #[inline]
    fn statement(&mut self, statement: &Statement, bound: Bound) {
        match *statement {
            Statement::Say(line) => self.say(line, bound),
            Statement::Effect(ref effect) => self.effect(effect, bound),
            Statement::Reach(item) => self.reach(item),
            Statement::SetMenu(menu) => self.state.position.menu = menu,
            Statement::OpenInnerMenu(id) => self.state.position.menu = Menu::Choice(id, bound),
            Statement::SetProgress(progress) => self.state.position.progress = progress,
            Statement::Note(note) => self.record.push(Trace::Note(note)),
        }
    }

    #[inline(always)]
    fn reach(&mut self, item: Item) {
        let model = self.model;
        self.record.reach(item);
        if let Some(counter) = item.counter(model) {
            self.journal.visit(self.state, counter);
        }
        if let Item::Choice(id) = item
            && !model[id].is_sticky
        {
            self.journal.use_choice(self.state, id);
        }
        for trigger in item.triggers(model) {
            self.agenda.raise(model, trigger);
        }
    }

    /// Gives where play goes next, or `None` if the routine returns.
    #[inline]
    fn terminator(&mut self, terminator: &Terminator, cursor: Cursor) -> Played<Option<Cursor>> {
        let model = self.model;
        let block = match *terminator {
            Terminator::GoTo(next) => next,
            Terminator::Branch { item, passed, failed } => {
                self.spend()?;
                if self.holds(item.gate(model), cursor.bound)? { passed } else { failed }
            }
            Terminator::Draw(ref outcomes) => {
                let index = self.draws.draw_block(&mut self.state.position.random, outcomes);
                outcomes[index as usize]
            }
            Terminator::Select { rule, next } => {
                let Some(entity) = self.select(rule)? else { return Ok(None) };
                return Ok(Some(Cursor { block: next, bound: Some(entity), ..cursor }));
            }
            Terminator::Jump(jump) => {
                self.count_jump()?;
                return Ok(model.landing(jump, || self.here()).map(Cursor::at));
            }
            Terminator::Move { ref effect, next } => {
                self.spend()?;
                match self.arrival_after(|turn| turn.effect(effect, cursor.bound)) {
                    Some(location) => return self.call(location, cursor, next).map(Some),
                    None => next,
                }
            }
            Terminator::Arrive { location, next } => {
                return self.call(location, cursor, next).map(Some);
            }
            Terminator::UnlessArrived(next) if !cursor.has_arrived => next,
            Terminator::UnlessArrived(_) | Terminator::Return => return Ok(None),
        };
        Ok(Some(Cursor { block, ..cursor }))
    }

    /// Makes a change, and gives the player's location if that has become another one.
    fn arrival_after(&mut self, change: impl FnOnce(&mut Self)) -> Option<LocationId> {
        let before = self.here();
        change(self);
        self.here().filter(|&location| before != Some(location))
    }

    /// Enters the routine of a location, which returns to `next` in the routine of `caller`.
    fn call(&mut self, location: LocationId, caller: Cursor, next: BlockId) -> Played<Cursor> {
        self.stack.push(caller.after_arrival(next));
        if self.stack.len() == MAX_ARRIVAL_DEPTH {
            return Err(self.endless());
        }
        Ok(Cursor::at(self.model[location].body.entry))
    }

    /// Makes a change from outside the story. If that moves the player to another location, they arrive.
    pub(crate) fn change_and_arrive(&mut self, change: impl FnOnce(&mut Self)) -> Played {
        let Some(location) = self.arrival_after(change) else { return Ok(()) };
        let arrival = self.call(location, Cursor::at(BlockId::RETURN), BlockId::RETURN)?;
        self.run(arrival)
    }

    pub(super) fn count_jump(&mut self) -> Played {
        self.counts.jumps += 1;
        if self.counts.jumps > MAX_JUMPS {
            return Err(self.endless());
        }
        // Only jumps make a turn much longer than its world.
        if self.record.trace.len() + self.journal.len() > self.max_trace {
            self.record.cut(self.max_trace / 4);
            self.journal.compact(self.model);
        }
        Ok(())
    }
}
