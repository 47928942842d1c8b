//! What effects do, and what they read and write in doing it.
#![deny(clippy::wildcard_enum_match_arm)]

use super::Turn;
use crate::{
    cell::Cell,
    error::Played,
    formula::{Bound, Subject},
    ids::{EntityId, SlotId},
    logic::{Change, Effect},
    model::Model,
    query::Read,
    state::Menu,
    trace::Trace,
};

/// A slot that an effect may change.
#[derive(Clone, Copy, Debug)]
pub struct Write {
    pub slot: SlotId,
    /// What it is given, before any clamping, if that is the same in every state.
    pub value: Option<Cell>,
}

/// These two must tell all that [`Turn::effect`] does, since proofs rest on them.
impl Effect {
    /// What is revealed or cued is left out, because no line can read it.
    pub fn writes(&self, model: &Model, bound: Bound) -> Option<Write> {
        let container = |thing: &Subject| Some(model[thing.entity(bound)?].container);
        match self {
            Self::Write(access) => {
                let (slot, change) = access.slot(model, bound)?;
                let value = match change {
                    Change::Set(operand) => operand.fixed(bound),
                    Change::Add(_) | Change::Subtract(_) => None,
                };
                Some(Write { slot, value })
            }
            Self::Move { thing, to } => {
                Some(Write { slot: container(thing)?, value: to.fixed(bound) })
            }
            Self::Destroy(thing) => {
                Some(Write { slot: container(thing)?, value: Some(Cell::Destroyed) })
            }
            Self::Compute(access, _) => {
                Some(Write { slot: access.slot(model, bound)?.0, value: None })
            }
            Self::Reveal(_) | Self::Cue(..) => None,
        }
    }

    /// All that the state after it depends on, beside the slot that it writes and what is inside what.
    pub fn reads(&self, model: &Model, bound: Bound, visit: &mut impl FnMut(Read)) {
        match self {
            Self::Write(access) => match access.slot(model, bound) {
                Some((_, Change::Set(operand))) => operand.reads(model, visit),
                Some((_, Change::Add(_) | Change::Subtract(_))) | None => {}
            },
            Self::Move { to, .. } => to.reads(model, visit),
            Self::Compute(_, formula) => formula.reads(model, bound, visit),
            Self::Reveal(_) | Self::Destroy(_) | Self::Cue(..) => {}
        }
    }
}

impl Turn<'_> {
    pub(crate) fn effect(&mut self, effect: &Effect, bound: Bound) -> Played {
        match effect {
            Effect::Write(access) => {
                if let Some((slot, &change)) = access.slot(self.model, bound) {
                    self.write(slot, change, bound);
                }
            }
            Effect::Move { .. } | Effect::Compute(..)
                if let Some((thing, place)) = self.movement(effect, bound) =>
            {
                return self.move_to(thing, place.as_destination());
            }
            Effect::Move { .. } => {}
            Effect::Compute(access, formula) => {
                if let Some((slot, ())) = access.slot(self.model, bound) {
                    self.compute(slot, formula, bound);
                }
            }
            Effect::Cue(cue, values) => self.cue(*cue, values, bound),
            Effect::Reveal(access) => {
                if let Some((slot, ())) = access.slot(self.model, bound)
                    && self.journal.reveal(self.state, slot)
                {
                    self.record.push(Trace::Reveal(slot));
                }
            }
            Effect::Destroy(thing) => {
                if let Some(thing) = thing.entity(bound) {
                    self.destroy(thing);
                }
            }
        }
        Ok(())
    }

    /// What the effect moves, and the container that it is given.
    fn movement(&self, effect: &Effect, bound: Bound) -> Option<(EntityId, Cell)> {
        match effect {
            Effect::Move { thing, to } => {
                Some((thing.entity(bound)?, self.query().operand(*to, bound)))
            }
            Effect::Compute(access, formula) => {
                let (slot, ()) = access.slot(self.model, bound)?;
                let thing =
                    Some(self.model[slot].entity).filter(|&it| self.model[it].container == slot)?;
                Some((thing, self.query().evaluate(formula, bound, &mut |_| 0)?.cell))
            }
            Effect::Write(_) | Effect::Reveal(_) | Effect::Destroy(_) | Effect::Cue(..) => None,
        }
    }

    /// See [`Engine::stage`](crate::Engine::stage).
    pub(crate) fn stage(&mut self, effect: &Effect) -> Played {
        if effect
            .writes(self.model, None)
            .is_some_and(|write| self.model.is_hosted_slot(write.slot))
        {
            return self.effect(effect, None);
        }
        let before = self.here();
        match self.movement(effect, None) {
            Some((_, Cell::Destroyed)) => {}
            Some((thing, place)) => self.put(thing, place),
            None => self.effect(effect, None)?,
        }
        if self.here() != before {
            self.set_menu(Menu::Closed);
        }
        self.agenda.clear();
        Ok(())
    }

    pub(super) fn write(&mut self, slot: SlotId, change: Change, bound: Bound) {
        let (kind, old) = (self.model.kind(slot), self.state.get(slot));
        let new = change.applied(kind, old, |operand| self.query().operand(operand, bound));
        if old != new {
            self.store(slot, new);
            self.record.push(Trace::Set(slot, new));
        } else {
            self.journal.confirm(slot);
        }
    }

    /// Changes a cell, and raises `state_change`.
    pub(crate) fn store(&mut self, slot: SlotId, cell: Cell) {
        self.journal.set(self.state, slot, cell);
        for trigger in self.model.change_triggers(slot) {
            self.agenda.raise(self.model, trigger);
        }
    }

    fn destroy(&mut self, thing: EntityId) {
        let slot = self.model[thing].container;
        let before = self.state.get(slot);
        if before == Cell::Destroyed {
            return;
        }
        if before == Cell::Unset {
            // It was in no container before, either.
            self.journal.set(self.state, slot, Cell::Destroyed);
        } else {
            self.store(slot, Cell::Destroyed);
        }
        self.record.push(Trace::Destroy(thing));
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
        if old == place {
            return self.journal.confirm(self.model[thing].container);
        }
        if old == Cell::Destroyed || self.state.would_enclose(self.model, thing, place) {
            return;
        }
        self.store(self.model[thing].container, place);
        self.record.push(Trace::Move(thing, place));
        if let Cell::Location(location) = place {
            self.agenda.raise_for(self.model, self.model[location].trigger, thing);
        }
    }
}
