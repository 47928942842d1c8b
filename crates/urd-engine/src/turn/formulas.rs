//! The lines whose values are worked out as they run.

use urd_schema::Value;

use super::Turn;
use crate::{
    cell::{Cell, Kind},
    formula::{Bound, Formula, Operand},
    ids::{CueId, LineId, SlotId},
    logic::Change,
    query::{Held, Query},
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

    pub(super) fn compute(&mut self, slot: SlotId, formula: &Formula, bound: Bound) {
        let Some(held) = self.evaluate(formula, bound) else { return };
        let kind = self.model.kind(slot);
        match self.carried(held, kind) {
            Some(Cell::Own) => self.write_own(slot, self.query().value_of(held)),
            Some(cell) => self.write(slot, Change::Set(Operand::Fixed(cell)), None),
            None => {}
        }
    }

    pub(super) fn cue(&mut self, id: CueId, values: &[Formula], bound: Bound) {
        let model = self.model;
        self.record.push(Trace::Cue(id, self.record.next_value()));
        for (parameter, formula) in model[id].parameters.iter().zip(values) {
            let held = self.evaluate(formula, bound);
            let value = held.and_then(|held| {
                match self.carried(held, &model[parameter.property].kind)? {
                    Cell::Own => Some(self.query().value_of(held)),
                    cell => Some(model.value(cell)),
                }
            });
            self.keep(value.unwrap_or(Value::Unset));
        }
    }

    fn evaluate(&mut self, formula: &Formula, bound: Bound) -> Option<Held> {
        self.counts.budget.spend_more(formula.cost());
        let mut random = self.state.position.random;
        let query = Query::new(self.model, self.state);
        let held = query.evaluate(formula, bound, &mut |count| self.draws.draw(&mut random, count));
        self.state.position.random = random;
        held
    }

    /// The value as a property of this kind would hold it, if that takes it.
    fn carried(&self, held: Held, kind: &Kind) -> Option<Cell> {
        let Some(from) = held.source.map(|slot| self.model.kind(slot)) else {
            return Some(kind.clamp(held.cell));
        };
        match held.cell {
            Cell::Own => {
                self.model.carry(from, &self.query().value_of(held), kind).map(|_| Cell::Own)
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
