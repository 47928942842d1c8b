//! What a slot may hold after an effect on it.

use urd_engine::{
    Bound, Cell, Effect, Expr, Kind, SlotId,
    sets::{Assigned, ValueSet},
};
use urd_schema::CompareOp;

use super::{Moment, Possible, StatesAt};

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
        let new = match effect {
            Effect::Set { value, .. } => {
                self.assigned(slot, value, bound, moment).map(|new| self.after_set(slot, &old, new))
            }
            Effect::Move { to, .. } => self
                .destinations(to, bound, moment)
                .map(|places| self.after_move(slot, &old, places)),
            Effect::Destroy(_) => Some(ValueSet::of(Cell::Destroyed)),
            Effect::Reveal(_) | Effect::Cue(_) | Effect::Wait(_) => None,
        };
        new.unwrap_or_else(|| old.into_owned())
    }

    /// What giving `value` to the slot may put there. There is nothing if the bound entity lacks a property.
    pub(in crate::prove) fn assigned(
        &self,
        slot: SlotId,
        value: &Expr,
        bound: Bound,
        moment: &dyn Moment,
    ) -> Option<Assigned> {
        let states = StatesAt { possible: self, moment };
        Some(value.outcomes(&states, bound)?.assigned_to(self.model, self.model.kind(slot)))
    }

    /// Each place in which a move may put something. There is nothing if the bound entity lacks a property.
    pub(in crate::prove) fn destinations(
        &self,
        to: &Expr,
        bound: Bound,
        moment: &dyn Moment,
    ) -> Option<ValueSet> {
        let states = StatesAt { possible: self, moment };
        let values = to.outcomes(&states, bound)?.values;
        let places = if values.is_open { &self.everywhere } else { &values.cells };
        Some(places.iter().map(|place| place.as_destination()).collect())
    }

    fn after_set(&self, slot: SlotId, old: &ValueSet, new: Assigned) -> ValueSet {
        let kind = self.model.kind(slot);
        let mut after = new.values;
        // An undeclared player's property stays unset if it is given what that passes for, such as 0.
        let passes_for_unset = |cell| kind.passes(Cell::Unset, CompareOp::Eq, cell);
        if *kind == Kind::Loose
            && old.has(Cell::Unset)
            && after.samples(Cell::Integer(0)).any(passes_for_unset)
        {
            after.cells.insert(Cell::Unset);
        }
        if new.may_be_refused {
            after.absorb(old);
        }
        after
    }

    /// A move does nothing if its thing is destroyed, or would end up inside itself.
    fn after_move(&self, slot: SlotId, old: &ValueSet, mut places: ValueSet) -> ValueSet {
        if *old == ValueSet::of(Cell::Destroyed) {
            return old.clone();
        }
        let Some(thing) = self.model[slot].entity else { return old.clone() };
        let may_be_inside =
            |place: &Cell| matches!(*place, Cell::Entity(holder) if self.may_hold(thing, holder));
        if places.cells.iter().any(may_be_inside) {
            places.absorb(old);
        } else if old.has(Cell::Destroyed) {
            places.cells.insert(Cell::Destroyed);
        }
        places
    }
}
