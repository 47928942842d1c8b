//! What effects do. `reads.rs` tells the same to the proofs, and must change with this file.
#![deny(clippy::wildcard_enum_match_arm)]

use super::{Always, Turn};
use crate::{
    cell::{Cell, Kind, is_equal},
    effect::Effect,
    error::Played,
    expr::{Bound, Expr, Subject},
    ids::{EntityId, SlotId},
    query::Stakes,
    trace::Trace,
};

impl Turn<'_> {
    /// If the effect moves the player, it is for the caller to have them arrive.
    pub(super) fn effect(&mut self, effect: &Effect, bound: Bound) -> Played {
        match effect {
            Effect::Set { property, value } => {
                if let Some(slot) = property.slot(self.model, bound) {
                    self.set(slot, value, bound)?;
                }
            }
            Effect::Move { thing, to } => {
                if let Some((thing, place)) = self.movement(*thing, to, bound) {
                    self.put(thing, place.as_destination());
                }
            }
            Effect::Cue(call) => self.cue(call, bound)?,
            Effect::Wait(question) => {
                self.work_out(Stakes::Story, |query| query.evaluate(question, bound).map(drop))?
            }
            Effect::Reveal(property) => {
                if let Some(slot) = property.slot(self.model, bound)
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

    /// Works out what a move takes, and the container that it is to get. A place is never drawn or computed.
    fn movement(&self, thing: Subject, to: &Expr, bound: Bound) -> Option<(EntityId, Cell)> {
        Some((thing.entity(bound)?, self.query().evaluate(to, bound).ok()??.cell))
    }

    /// See [`Engine::stage`](crate::Engine::stage).
    pub(crate) fn stage(&mut self, effect: &Effect) -> Played {
        let write = effect.writes(self.model, None);
        if write.is_some_and(|write| self.model.is_hosted_slot(write.slot)) {
            return self.change_and_arrive(|turn| turn.effect(effect, None));
        }
        let before = self.here();
        let raised = self.agenda.take();
        let follows_destroyed = matches!(effect, Effect::Move { thing, to }
            if matches!(self.movement(*thing, to, None), Some((_, Cell::Destroyed))));
        if !follows_destroyed {
            self.effect(effect, None)?;
        }
        self.agenda.restore(raised);
        if self.here() != before {
            self.break_off(Always::Skipped);
        }
        Ok(())
    }

    /// Gives a slot a value that its type takes. A value that equals the old one is no change.
    #[inline]
    pub(super) fn write(&mut self, slot: SlotId, new: Cell) {
        let old = self.state.get(slot);
        // Only an undeclared player's property can hold one value in two forms, such as unset and 0.
        let kind = self.model.kind(slot);
        if old == new || (matches!(kind, Kind::Loose) && is_equal(kind, old, new)) {
            return self.journal.confirm(slot);
        }
        self.store(slot, new);
        self.record.push(Trace::Set(slot, new));
    }

    /// Changes a cell, and raises `state_change`.
    #[inline(always)]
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
            for rule in self.model.entry_rules(thing, location) {
                self.agenda.add(rule);
            }
        }
    }
}
