//! Runs the lines that work out values: texts, writes to a property, and cues.

use urd_schema::Value;

use super::Turn;
use crate::{
    cell::Cell,
    error::Played,
    expr::{Bound, CueCall, Expr, Worded},
    ids::{LineId, SlotId},
    query::{Filler, Stakes},
    trace::Trace,
};

impl Turn<'_> {
    #[inline(always)]
    pub(super) fn say(&mut self, id: LineId, bound: Bound) -> Played {
        if self.record.has_open_line()
            || self.lines_run_on()
            || !self.state.plays_as_written(self.model, id)
        {
            return self.say_filled(id, bound);
        }
        self.record.say(self.model, id);
        Ok(())
    }

    /// Whether a variable that is marked `[joins]` is true.
    #[inline]
    fn lines_run_on(&self) -> bool {
        self.model.joining_variables.iter().any(|&slot| self.state.get(slot) == Cell::Bool(true))
    }

    /// Words count towards the work that a turn may take. So a long turn works them out again, and is refused where
    /// a game would refuse it.
    fn skips_words(&self) -> bool {
        const SHORT_TURN: usize = 1000;
        self.skipped_lines.is_some() && self.record.trace.len() < SHORT_TURN
    }

    #[inline(never)]
    fn say_filled(&mut self, id: LineId, bound: Bound) -> Played {
        if self.skips_words() && self.skipped_lines.is_some_and(|lines| lines.has(id.index())) {
            self.record.push(Trace::Line(id));
            return Ok(());
        }
        let line = &self.model[id];
        let runs_on = self.lines_run_on();
        let filled = self.fill(line, bound, &mut |filler| {
            if runs_on { filler.line_that_runs_on(line) } else { filler.line(line) }
        });
        if filled.is_err() && line.joins_previous() {
            self.record.expect_join(self.model);
        }
        self.record.say_filled(self.model, id, filled?);
        Ok(())
    }

    pub(super) fn cue(&mut self, call: &CueCall, bound: Bound) -> Played {
        if self.skips_words() && call.is_only_for_show() {
            return Ok(());
        }
        let cue = self.fill(call, bound, &mut |filler| filler.cue(call))?;
        self.record.cue(cue, Some(call.id));
        Ok(())
    }

    /// Has `work_out` fill in some words, and remembers the variants that it has shown.
    fn fill<T>(
        &mut self,
        words: &dyn Worded,
        bound: Bound,
        work_out: &mut dyn FnMut(&mut Filler<'_, '_>) -> Played<T>,
    ) -> Played<T> {
        let stakes = if words.may_interrupt() { Stakes::Story } else { Stakes::Words };
        let (filled, picked) = self.work_out(stakes, |query| {
            let mut filler = Filler::new(query, bound);
            Ok((work_out(&mut filler)?, filler.picked))
        })?;
        for variant in picked {
            self.journal.remember(self.state, variant);
        }
        Ok(filled)
    }

    #[inline]
    pub(super) fn set(&mut self, slot: SlotId, expr: &Expr, bound: Bound) -> Played {
        let cell = match *expr {
            Expr::Constant(cell) => cell,
            _ if let Some(sum) = self.query().short_sum(expr) => sum.into(),
            _ => return self.set_evaluated(slot, expr, bound),
        };
        self.write(slot, self.model.kind(slot).clamp(cell));
        Ok(())
    }

    fn set_evaluated(&mut self, slot: SlotId, expr: &Expr, bound: Bound) -> Played {
        let model = self.model;
        let carried = self.work_out(Stakes::Story, |query| {
            let evaluated = query.evaluate(expr, bound)?;
            let carried =
                evaluated.and_then(|evaluated| evaluated.carried(model, model.kind(slot)));
            Ok(carried.map(|carried| {
                (carried.cell, (carried.cell == Cell::Own).then(|| carried.value(model)))
            }))
        })?;
        match carried {
            Some((_, Some(own))) => self.write_own(slot, own),
            Some((cell, None)) => self.write(slot, cell),
            None => {}
        }
        Ok(())
    }

    /// Gives a slot text or a list that the world has nowhere.
    fn write_own(&mut self, slot: SlotId, value: Value) {
        self.budget.spend_on_value(&value);
        if self.state.value(self.model, slot) == value {
            return self.journal.confirm(slot);
        }
        self.store(slot, Cell::Own);
        self.journal.set_own(self.state, slot, value.to_string());
        self.record.push(Trace::SetOwn(slot, self.record.computed.values.len() as u32));
        self.record.computed.values.push(value);
    }
}
