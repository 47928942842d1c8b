//! Adds what an effect that may run may write.

use urd_engine::{
    Cell, Effect, EntityId, Expr, LocationId, SlotId,
    sets::{Drift, Span, ValueSet},
};

use super::{Pass, Segment, worklist::Growth};
use crate::prove::AnyMoment;

impl<'m> Pass<'_, 'm> {
    pub(super) fn effect(&mut self, effect: &'m Effect, segment: &mut Segment<'m>) {
        let model = self.model();
        let bound = segment.bound;
        let Some(write) = effect.writes(model, bound) else { return };
        segment.effects.push(effect);
        if let Some(value) = effect.value() {
            value.reads(model, bound, &mut |read| self.wait_for(read));
        }
        let possible = &self.found.possible;
        match effect {
            Effect::Set { value, .. } => {
                let Some(mut new) = possible.assigned(write.slot, value, bound, &AnyMoment) else {
                    return;
                };
                // `+ 1` would add one more number each time, for ever. A span can be widened instead.
                if matches!(
                    value.for_bound(model, bound),
                    Some(Expr::Arithmetic(_) | Expr::Function(..))
                ) {
                    new.values.blur();
                }
                self.add_values(write.slot, new.values);
            }
            Effect::Move { thing, to } => {
                let Some(thing) = thing.entity(bound) else { return };
                for place in possible.destinations(to, bound, &AnyMoment).unwrap_or_default().cells
                {
                    self.put(thing, place);
                }
            }
            Effect::Destroy(_) => self.store(write.slot, Cell::Destroyed),
            Effect::Reveal(_) | Effect::Cue(_) | Effect::Wait(_) => {}
        }
    }

    fn add_values(&mut self, slot: SlotId, ValueSet { cells, span, is_open }: ValueSet) {
        for cell in cells {
            self.store(slot, cell);
        }
        if let Some(span) = span {
            self.add_span(slot, span);
        }
        if is_open {
            self.open(slot);
        }
    }

    /// A span that keeps growing is soon taken to the end of its property's range, so that the passes end.
    fn add_span(&mut self, slot: SlotId, span: Span) {
        const MAX_GROWTHS: u8 = 4;
        let kind = self.model().kind(slot);
        let values = &mut self.found.possible.values[slot.index()];
        let before = values.span;
        values.absorb(&span.into());
        if let Some(before) = before.filter(|&before| !before.covers(span)) {
            let growths = &mut self.growths[slot.index()];
            *growths = growths.saturating_add(1);
            if *growths > MAX_GROWTHS && span.low.is_below(before.low) {
                values.widen(kind, Drift::Down);
            }
            if *growths > MAX_GROWTHS && before.high.is_below(span.high) {
                values.widen(kind, Drift::Up);
            }
        }
        let has_grown = values.span != before;
        self.note_write(slot, has_grown);
    }

    /// Lets a slot be given anything.
    pub(super) fn open(&mut self, slot: SlotId) {
        let model = self.model();
        let kind = model.kind(slot);
        if !self.found.possible.values[slot.index()].open(kind) {
            return;
        }
        self.note_write(slot, true);
        if let Some(thing) = model.contained_by(slot) {
            for location in LocationId::all(model) {
                self.raise_entry(thing, location);
            }
        }
    }

    pub(super) fn put(&mut self, thing: EntityId, place: Cell) {
        self.store(self.model()[thing].container, place);
        if let Some(location) = place.location() {
            self.raise_entry(thing, location);
            if thing == self.model().player() {
                self.arrive(location);
            }
        }
    }

    fn raise_entry(&mut self, thing: EntityId, location: LocationId) {
        for rule in self.model().entry_rules(thing, location) {
            self.try_rule(rule);
        }
    }

    fn store(&mut self, slot: SlotId, cell: Cell) {
        let is_new = self.found.possible.values[slot.index()].cells.insert(cell);
        self.note_write(slot, is_new);
    }

    fn note_write(&mut self, slot: SlotId, has_grown: bool) {
        if has_grown {
            self.work.note(Growth::Slot(slot));
        }
        if self.found.possible.can_change(slot) {
            for trigger in self.model().change_triggers(slot) {
                self.raise(trigger);
            }
        }
    }
}
