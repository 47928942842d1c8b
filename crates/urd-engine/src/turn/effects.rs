//! What effects do.

use super::Turn;
use crate::{
    cell::Cell,
    error::Played,
    ids::{EntityId, SlotId},
    logic::{Change, Effect},
    query::{Bound, Query},
    state::Menu,
    trace::Trace,
};

impl Turn<'_> {
    pub(crate) fn effect(&mut self, effect: &Effect, bound: Bound) -> Played {
        match effect {
            Effect::Write(access) => {
                if let Some((slot, &change)) = self.query().slot(access, bound) {
                    self.write(slot, change, bound);
                }
            }
            Effect::Move { thing, to } => {
                let place = self.query().operand(*to, bound);
                if let Some(thing) = Query::subject(*thing, bound) {
                    return self.move_to(
                        thing,
                        if place == Cell::Destroyed { Cell::Unset } else { place },
                    );
                }
            }
            Effect::Reveal(access) => {
                if let Some((slot, ())) = self.query().slot(access, bound)
                    && self.journal.reveal(self.state, slot)
                {
                    self.trace.push(Trace::Reveal(slot));
                }
            }
            Effect::Destroy(thing) => {
                if let Some(thing) = Query::subject(*thing, bound) {
                    self.destroy(thing);
                }
            }
        }
        Ok(())
    }

    /// An effect that raises no trigger and arrives nowhere.
    pub(crate) fn stage(&mut self, effect: &Effect) -> Played {
        let before = self.here();
        if let Effect::Move { thing, to } = *effect {
            let place = self.query().operand(to, None);
            if let Some(thing) = Query::subject(thing, None).filter(|_| place != Cell::Destroyed) {
                self.put(thing, place);
            }
        } else {
            self.effect(effect, None)?;
        }
        if self.here() != before {
            self.set_menu(Menu::Closed);
        }
        self.agenda.clear();
        Ok(())
    }

    fn write(&mut self, slot: SlotId, change: Change, bound: Bound) {
        let (kind, old) = (self.model.kind(slot), self.state.get(slot));
        let new = change.applied(kind, old, |operand| self.query().operand(operand, bound));
        if old != new {
            self.store(slot, new);
            self.trace.push(Trace::Set(slot, new));
        }
    }

    /// Changes a cell, and raises `state_change`.
    pub(crate) fn store(&mut self, slot: SlotId, cell: Cell) {
        self.journal.set(self.state, slot, cell);
        self.agenda.raise(self.model, self.model[slot].trigger);
        self.agenda.raise(self.model, self.model[self.model[slot].property].trigger);
    }

    fn destroy(&mut self, thing: EntityId) {
        let slot = self.model[thing].container;
        match self.state.get(slot) {
            Cell::Destroyed => return,
            // It was in no container before, either.
            Cell::Unset => self.journal.set(self.state, slot, Cell::Destroyed),
            _ => self.store(slot, Cell::Destroyed),
        }
        self.trace.push(Trace::Destroy(thing));
    }

    /// Moves an entity, and arrives if that brings the player to another location.
    pub(crate) fn move_to(&mut self, thing: EntityId, place: Cell) -> Played {
        let before = self.here();
        self.put(thing, place);
        match self.here() {
            Some(location) if before != Some(location) => self.arrive(location),
            _ => Ok(()),
        }
    }

    /// Moves an entity, if it can be moved there.
    pub(crate) fn put(&mut self, thing: EntityId, place: Cell) {
        let old = self.state.container(self.model, thing);
        if old == place
            || old == Cell::Destroyed
            || self.state.would_enclose(self.model, thing, place)
        {
            return;
        }
        self.store(self.model[thing].container, place);
        self.trace.push(Trace::Move(thing, place));
        if let Cell::Location(location) = place {
            self.agenda.raise_for(self.model, self.model[location].trigger, thing);
        }
    }
}
