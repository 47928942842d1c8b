//! What a slot may hold after an effect on it.

use urd_engine::{Bound, Cell, Change, Effect, Formula, Kind, SlotId};
use urd_schema::CompareOp;

use super::{Moment, Outcomes, Possible};
use crate::explore::prove::values::{Span, ValueSet};

impl Possible<'_> {
    /// `slot` is the one that the effect writes.
    pub fn after(
        &self,
        effect: &Effect,
        bound: Bound,
        slot: SlotId,
        moment: &dyn Moment,
    ) -> ValueSet {
        let old = self.values_at(slot, moment);
        match effect {
            Effect::Write(access) => match access.slot(self.model, bound) {
                Some((_, &Change::Set(operand))) => self.given(
                    slot,
                    &old,
                    self.operands(operand, bound, moment).into_iter().collect(),
                ),
                Some((_, &change @ Change::Add(amount))) => {
                    self.shifted(slot, &old, change, |span| span.plus(Span::of(amount.amount())))
                }
                Some((_, &change @ Change::Subtract(amount))) => {
                    self.shifted(slot, &old, change, |span| span.minus(Span::of(amount.amount())))
                }
                None => old.into_owned(),
            },
            Effect::Move { to, .. } => {
                self.moved(slot, &old, self.destinations(*to, bound, moment).into_iter().collect())
            }
            Effect::Destroy(_) => ValueSet::of(Cell::Destroyed),
            Effect::Compute(_, formula) => self.computed(slot, &old, formula, bound, moment),
            Effect::Reveal(_) | Effect::Cue(..) => old.into_owned(),
        }
    }

    fn given(&self, slot: SlotId, old: &ValueSet, new: ValueSet) -> ValueSet {
        let kind = self.model.kind(slot);
        let mut after: ValueSet = new.cells.iter().map(|&cell| kind.clamp(cell)).collect();
        after.span = new.span.map(|span| span.clamped(kind));
        // An undeclared player's property stays unset if it is given what that passes for.
        if *kind == Kind::Loose
            && (old.is_open || old.cells.contains(&Cell::Unset))
            && new
                .samples(Cell::Integer(0))
                .any(|cell| kind.passes(Cell::Unset, CompareOp::Eq, cell))
        {
            after.cells.insert(Cell::Unset);
        }
        after
    }

    fn shifted(
        &self,
        slot: SlotId,
        old: &ValueSet,
        change: Change,
        shift: impl Fn(Span) -> Span,
    ) -> ValueSet {
        let kind = self.model.kind(slot);
        ValueSet {
            cells: old.cells.iter().map(|&cell| change.applied(kind, cell, |_| cell)).collect(),
            span: old.span.map(|span| shift(span).clamped(kind)),
            is_open: old.is_open,
        }
    }

    fn moved(&self, slot: SlotId, old: &ValueSet, mut places: ValueSet) -> ValueSet {
        if *old == ValueSet::of(Cell::Destroyed) {
            return old.clone();
        }
        // Nothing can be put inside itself.
        let may_be_inside = |place: &Cell| matches!(*place, Cell::Entity(holder) if self.may_hold(self.model[slot].entity, holder));
        if places.cells.iter().any(may_be_inside) {
            places.absorb(old);
        } else if old.is_open || old.cells.contains(&Cell::Destroyed) {
            places.cells.insert(Cell::Destroyed);
        }
        places
    }

    fn computed(
        &self,
        slot: SlotId,
        old: &ValueSet,
        formula: &Formula,
        bound: Bound,
        moment: &dyn Moment,
    ) -> ValueSet {
        let kind = self.model.kind(slot);
        match self.outcomes(formula, bound, moment) {
            Outcomes::None => old.clone(),
            Outcomes::Listed(from, cells) => {
                let carried: Vec<_> =
                    cells.into_iter().map(|cell| self.model.carry_cell(from, cell, kind)).collect();
                let new = carried.iter().flatten().copied().collect();
                let mut after = if *kind == Kind::Container {
                    self.moved(slot, old, new)
                } else {
                    self.given(slot, old, new)
                };
                if carried.contains(&None) {
                    after.absorb(old);
                }
                after
            }
            Outcomes::Numbers(span) => self.given(slot, old, span.into()),
            Outcomes::Any => {
                let mut after = old.clone();
                after.open(kind);
                after
            }
        }
    }
}
