//! Runs the lines that work out values: texts, writes to a property, and cues.

use urd_schema::Value;

use super::Turn;
use crate::{
    cell::{Cell, Kind},
    expr::{Bound, Expr},
    ids::{CueId, LineId, SlotId},
    query::{Evaluated, Query},
    trace::Trace,
};

/// What a turn keeps counts against its budget, so that an endless one cannot use up the memory.
const BYTES_PER_STEP: usize = 16;

fn size_of_value(value: &Value) -> usize {
    let held = match value {
        Value::Text(text) => text.len(),
        Value::List(items) => items.iter().map(size_of_value).sum(),
        _ => 0,
    };
    size_of::<Value>() + held
}

impl Turn<'_> {
    #[inline]
    pub(super) fn say(&mut self, line: LineId, bound: Bound) {
        let kept = self.record.say(self.model, self.state, line, bound);
        self.counts.budget.spend_more(kept / BYTES_PER_STEP);
    }

    #[inline]
    pub(super) fn set(&mut self, slot: SlotId, expr: &Expr, bound: Bound) {
        let Some(evaluated) = self.evaluate(expr, bound) else { return };
        let kind = self.model.kind(slot);
        if evaluated.source.is_none() {
            return self.write(slot, kind.clamp(evaluated.cell));
        }
        match self.carried(evaluated, kind) {
            Some(Cell::Own) => self.write_own(slot, self.query().value_of(evaluated)),
            Some(cell) => self.write(slot, cell),
            None => {}
        }
    }

    pub(super) fn cue(&mut self, id: CueId, values: &[Expr], bound: Bound) {
        let model = self.model;
        self.record.push(Trace::Cue(id, self.record.next_value()));
        for (parameter, expr) in model[id].parameters.iter().zip(values) {
            let evaluated = self.evaluate(expr, bound);
            let value = evaluated.and_then(|evaluated| {
                match self.carried(evaluated, &model[parameter.property].kind)? {
                    Cell::Own => Some(self.query().value_of(evaluated)),
                    cell => Some(model.value(cell)),
                }
            });
            self.keep(value.unwrap_or(Value::Unset));
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, expr: &Expr, bound: Bound) -> Option<Evaluated> {
        self.counts.budget.spend_more(expr.cost());
        match self.query().short_sum(expr) {
            Some(sum) => Some(Evaluated { cell: sum.into(), source: None }),
            None => self.evaluate_with_draws(expr, bound),
        }
    }

    fn evaluate_with_draws(&mut self, expr: &Expr, bound: Bound) -> Option<Evaluated> {
        let mut random = self.state.position.random;
        let query = Query::new(self.model, self.state);
        let evaluated =
            query.evaluate(expr, bound, &mut |count| self.draws.draw(&mut random, count));
        self.state.position.random = random;
        evaluated
    }

    /// The value as a property of this kind would hold it, if that takes it.
    fn carried(&self, evaluated: Evaluated, kind: &Kind) -> Option<Cell> {
        let Some(from) = evaluated.source.map(|slot| self.model.kind(slot)) else {
            return Some(kind.clamp(evaluated.cell));
        };
        match evaluated.cell {
            Cell::Own => {
                self.model.carry(from, &self.query().value_of(evaluated), kind).map(|_| Cell::Own)
            }
            cell => self.model.carry_cell(from, cell, kind),
        }
    }

    /// Gives a slot text or a list that the world has nowhere.
    fn write_own(&mut self, slot: SlotId, value: Value) {
        if self.state.value(self.model, slot) == value {
            return self.journal.confirm(slot);
        }
        self.store(slot, Cell::Own);
        self.journal.set_own(self.state, slot, value.to_string());
        self.record.push(Trace::SetOwn(slot, self.record.next_value()));
        self.keep(value);
    }

    fn keep(&mut self, value: Value) {
        self.counts.budget.spend_more(size_of_value(&value) / BYTES_PER_STEP);
        self.record.computed.values.push(value);
    }
}
