//! Runs the blocks of the flow graph.
//!
//! Nothing here recurses. Between two blocks, all that says where play stands is a [`Cursor`] and the
//! frames that `calls.rs` keeps.
#![deny(clippy::wildcard_enum_match_arm)]

use super::{Halt, Ran, Turn};
use crate::{
    effect::Effect,
    error::{PlayError, Played},
    expr::Bound,
    flow::{Cursor, Jump, Note, Statement, Terminator, VariantArms},
    ids::BlockId,
    item::Item,
    query::Stakes,
    state::Menu,
    trace::Trace,
};

const MAX_JUMPS: u32 = 10_000;

impl Turn<'_> {
    /// Runs from `cursor` until a routine returns and there is nothing to go back to.
    pub(super) fn run(&mut self, mut cursor: Cursor) -> Ran {
        self.record.stop_reaching_back();
        loop {
            match self.block(cursor)?.or_else(|| self.after_return()) {
                Some(next) => cursor = next,
                None => return Ok(()),
            }
        }
    }

    /// Gives where play goes next, or `None` if the routine returns.
    #[inline]
    fn block(&mut self, mut cursor: Cursor) -> Ran<Option<Cursor>> {
        let model = self.model;
        let block = &model[cursor.block];
        for statement in &model.statements(block)[cursor.statement as usize..] {
            if let Err(error) = self.spend().and_then(|()| self.statement(statement, cursor.bound))
            {
                return Err(self.halt_before(cursor, error));
            }
            cursor.statement += 1;
            if self.pacer.stops_at_beats() && is_utterance(statement) {
                self.stop_if_beat_ends(cursor)?;
            }
        }
        self.terminator(&block.terminator, Cursor { statement: 0, ..cursor })
            .map_err(|error| self.halt_before(cursor, error))
    }

    /// Stops at the line that has failed. If it has only lacked an answer, it runs again once that is there.
    #[cold]
    fn halt_before(&mut self, cursor: Cursor, error: PlayError) -> Halt {
        self.rest.next = cursor;
        self.model.locate_in_block(error, &self.model[cursor.block]).into()
    }

    #[inline(never)]
    fn stop_if_beat_ends(&mut self, next: Cursor) -> Ran {
        self.pacer.after_utterance(self.model, self.record).inspect_err(|_| self.rest.next = next)
    }

    /// Whenever a menu opens, or play comes back to one, it asks its questions anew.
    #[inline]
    pub(super) fn set_menu(&mut self, menu: Menu) {
        self.state.position.menu = menu;
        if !self.state.menu_answers.is_empty() {
            self.journal.forget_answers(self.state);
        }
    }

    #[inline]
    fn statement(&mut self, statement: &Statement, bound: Bound) -> Played {
        match *statement {
            Statement::Say(line) => self.say(line, bound)?,
            Statement::Effect(ref effect) => self.effect(effect, bound)?,
            Statement::Reach(item) => self.reach(item),
            Statement::SetMenu(menu) => self.set_menu(menu),
            Statement::OpenInnerMenu(id) => self.set_menu(Menu::Choice(id, bound)),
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
                if matches!(jump, Jump::End | Jump::Back) && self.state.calls.is_empty() {
                    self.record.push(Trace::Note(Note::Ended));
                }
                return Ok(model.landing(jump, || self.here()).map(Cursor::at));
            }
            Terminator::Move { ref effect, next } => {
                self.spend()?;
                match self.arrival_after(|turn| turn.effect(effect, cursor.bound))? {
                    Some(location) => {
                        return self.arrive(location, cursor.after_arrival(next)).map(Some);
                    }
                    None => next,
                }
            }
            Terminator::Arrive { location, next } => {
                return self.arrive(location, cursor.after_arrival(next)).map(Some);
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
        let picked = self.work_out(Stakes::Story, |query| {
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
        self.rest.jumps = self.rest.jumps.saturating_add(1);
        if self.rest.jumps > MAX_JUMPS {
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

fn is_utterance(statement: &Statement) -> bool {
    matches!(statement, Statement::Say(_) | Statement::Effect(Effect::Cue(_)))
}
