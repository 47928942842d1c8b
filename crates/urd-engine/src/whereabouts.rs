//! Finds where things are, through any containers.

use crate::{
    cell::Cell,
    ids::{EntityId, LocationId},
    model::Model,
    state::State,
};

impl State {
    #[inline]
    pub fn container(&self, model: &Model, entity: EntityId) -> Cell {
        self.get(model[entity].container)
    }

    #[inline]
    pub fn is_destroyed(&self, model: &Model, entity: EntityId) -> bool {
        self.container(model, entity) == Cell::Destroyed
    }

    /// What holds `entity`, what holds that, and so on. Entities can start inside each other, so
    /// the walk is cut where it must have gone round.
    pub fn holders(&self, model: &Model, entity: EntityId) -> impl Iterator<Item = Cell> {
        let outer = |holder: &Cell| match *holder {
            Cell::Entity(holder) => Some(self.container(model, holder)),
            _ => None,
        };
        std::iter::successors(Some(self.container(model, entity)), outer).take(model.entities.len())
    }

    /// The location that the entity is in, through any containers.
    #[inline]
    pub fn location_of(&self, model: &Model, entity: EntityId) -> Option<LocationId> {
        self.holders(model, entity).find_map(Cell::location)
    }

    /// Whether to put `thing` in `place` would put it inside itself.
    pub fn would_enclose(&self, model: &Model, thing: EntityId, place: Cell) -> bool {
        let Cell::Entity(holder) = place else { return false };
        holder == thing || self.holders(model, holder).any(|holder| holder == Cell::Entity(thing))
    }
}
