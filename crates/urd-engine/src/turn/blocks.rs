//! Runs the blocks of the flow graph.
//!
//! Nothing here recurses. Between two blocks, all that says where play stands is a [`Cursor`] and the
//! frames that `calls.rs` keeps.
#![deny(clippy::wildcard_enum_match_arm)]

use super::Turn;
use crate::{
    error::Played,
    expr::Bound,
    flow::{Block, Cursor, Statement, Terminator, VariantArms},
    ids::BlockId,
    item::Item,
    query::Stakes,
    state::Menu,
    trace::Trace,
};

const MAX_JUMPS: u32 = 10_000;

impl Turn<'_> {
    /// Runs from `cursor` until a routine returns and there is nothing to go back to.
    pub(crate) fn run(&mut self, mut cursor: Cursor) -> Played {
        let model = self.model;
        self.record.stop_reaching_back();
        loop {
            let block = &model[cursor.block];
            let next =
                self.block(block, cursor).map_err(|error| model.locate_in_block(error, block))?;
            match next.or_else(|| self.after_return()) {
                Some(next) => cursor = next,
                None => return Ok(()),
            }
        }
    }

    /// Gives where play goes next, or `None` if the routine returns.
    #[inline]
    fn block(&mut self, block: &Block, cursor: Cursor) -> Played<Option<Cursor>> {
        for statement in self.model.statements(block) {
            self.spend()?;
            self.statement(statement, cursor.bound)?;
        }
        self.terminator(&block.terminator, cursor)
    }

    #[inline]
    fn statement(&mut self, statement: &Statement, bound: Bound) -> Played {
        match *statement {
            Statement::Say(line) => self.say(line, bound)?,
            Statement::Effect(ref effect) => self.effect(effect, bound)?,
            Statement::Reach(item) => self.reach(item),
            Statement::SetMenu(menu) => self.state.position.menu = menu,
            Statement::OpenInnerMenu(id) => self.state.position.menu = Menu::Choice(id, bound),
            Statement::SetProgress(progress) => self.state.position.progress = progress,
            Statement::Note(note) => self.record.push(Trace::Note(note)),
        }
        Ok(())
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
            Terminator::Variants(ref variants) => self.vary(variants, cursor.bound)?,
            Terminator::Call { section, next } => {
                return self.call(section, Cursor { block: next, ..cursor }).map(Some);
            }
            Terminator::Select { rule, next } => {
                let Some(entity) = self.select(rule)? else { return Ok(None) };
                return Ok(Some(Cursor { block: next, bound: Some(entity), ..cursor }));
            }
            Terminator::Jump(jump) => {
                self.count_jump()?;
                if !self.state.calls.is_empty() && jump.ends_calls(cursor) {
                    self.end_calls();
                }
                return Ok(model.landing(jump, || self.here()).map(Cursor::at));
            }
            Terminator::Move { ref effect, next } => {
                self.spend()?;
                match self.arrival_after(|turn| turn.effect(effect, cursor.bound))? {
                    Some(location) => return self.arrive(location, cursor, next).map(Some),
                    None => next,
                }
            }
            Terminator::Arrive { location, next } => {
                return self.arrive(location, cursor, next).map(Some);
            }
            Terminator::UnlessArrived(next) if !cursor.has_arrived => next,
            Terminator::UnlessArrived(_) | Terminator::Return => return Ok(None),
        };
        Ok(Some(Cursor { block, ..cursor }))
    }

    /// Tests the gate of each variant, picks one of those that take part, and gives its first block.
    #[inline(never)]
    fn vary(&mut self, variants: &VariantArms, bound: Bound) -> Played<BlockId> {
        let model = self.model;
        let picked = self.ask_with_chance(Stakes::Story, |query| {
            let mut taking_part = Vec::new();
            for (index, &(branch, _)) in variants.arms.iter().enumerate() {
                if query.holds(&model[branch].gate, bound)? {
                    taking_part.push(index);
                }
            }
            Ok(query.pick_variant(variants.set, &taking_part))
        })?;
        let Some(picked) = picked else { return Ok(variants.otherwise) };
        self.journal.remember(self.state, picked);
        Ok(variants.arms[picked.index].1)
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
