//! Works out where things may be.

use std::{borrow::Cow, collections::BTreeSet};

use rustc_hash::FxHashSet;
use urd_engine::{Bound, Cell, ChoiceId, EntityId, LocationId, Target};

use super::{Moment, Possible};
use crate::prove::AnyMoment;

impl Possible<'_> {
    pub fn containers<'a>(
        &'a self,
        entity: EntityId,
        moment: &'a dyn Moment,
    ) -> Cow<'a, BTreeSet<Cell>> {
        match self.values_at(self.model[entity].container, moment) {
            values if values.is_open => Cow::Borrowed(&self.everywhere),
            Cow::Borrowed(values) => Cow::Borrowed(&values.cells),
            Cow::Owned(values) => Cow::Owned(values.cells),
        }
    }

    /// All that an entity may be in, at any depth.
    pub fn holders(&self, entity: EntityId) -> Vec<Cell> {
        let mut found = Vec::new();
        let mut open = vec![entity];
        let mut seen = FxHashSet::from_iter([Cell::Entity(entity)]);
        while let Some(inner) = open.pop() {
            for &cell in
                self.containers(inner, &AnyMoment).iter().filter(|&&cell| seen.insert(cell))
            {
                found.push(cell);
                if let Cell::Entity(outer) = cell {
                    open.push(outer);
                }
            }
        }
        found
    }

    /// Each location that an entity may be in, at any depth.
    pub fn locations_of(&self, entity: EntityId) -> impl Iterator<Item = LocationId> + use<> {
        self.holders(entity).into_iter().filter_map(Cell::location)
    }

    /// Whether another entity may ever hold it.
    pub fn may_be_held(&self, entity: EntityId) -> bool {
        // Entities sort before locations, of which a player may have thousands.
        let entities = Cell::Entity(EntityId(0))..Cell::Location(LocationId(0));
        self.containers(entity, &AnyMoment).range(entities).next().is_some()
    }

    /// Whether `inner` may be `outer`, or inside it.
    pub fn may_hold(&self, outer: EntityId, inner: EntityId) -> bool {
        outer == inner
            || (self.may_be_held(inner) && self.holders(inner).contains(&Cell::Entity(outer)))
    }

    pub fn may_be_at_hand(&self, entity: EntityId, moment: &dyn Moment) -> bool {
        let player = self.model.player();
        let near = self.containers(player, moment);
        self.containers(entity, moment)
            .iter()
            .any(|place| *place == Cell::Entity(player) || near.contains(place))
    }

    /// What `target` may stand for when the choice is listed.
    pub fn listings(&self, id: ChoiceId, outer: Bound, moment: &dyn Moment) -> Vec<Bound> {
        match self.model[id].target {
            None => vec![outer],
            Some(Target::Entity(entity)) => vec![Some(entity)],
            Some(Target::Type(ty)) => {
                let entities = self.model[ty].entities.iter().copied();
                entities.filter(|&entity| self.may_be_at_hand(entity, moment)).map(Some).collect()
            }
        }
    }
}
