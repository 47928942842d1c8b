//! What an effect does to a situation: the rules that it may raise, and where it may take the player.

use urd_engine::{Bound, Cell, Effect, EntityId, LocationId, RuleId, Write};
use urd_schema::TriggerKind;

use super::{
    Action, PlayerPlace,
    builder::{Builder, Heads, with_place},
};
use crate::prove::AnyMoment;

/// The heads after an effect.
#[derive(Default)]
pub(super) struct Moved {
    /// With these, the player has come to no new location.
    pub(super) staying: Heads,
    pub(super) arriving: Vec<(LocationId, Heads)>,
}

impl Moved {
    /// Gives all heads, for an effect after which the player does not arrive even in a new location.
    pub(super) fn without_arrivals(self) -> Heads {
        let mut all = self.staying;
        for (_, arriving) in self.arriving {
            all.extend(arriving);
        }
        all.dedup();
        all
    }
}

impl<'m> Builder<'_, 'm> {
    pub(super) fn effect(&mut self, mut heads: Heads, effect: &'m Effect, bound: Bound) -> Moved {
        let model = self.model;
        let write = effect.writes(model, bound);
        if write.is_some() || effect.may_interrupt() {
            heads = self.then(&heads, Action::Effect(effect, bound));
        }
        if let Some(write) = write {
            heads = self.raise(heads, model.change_triggers(write.slot));
            if let Some(thing) = model.contained_by(write.slot) {
                heads = self.raise_entries(heads, thing, write.value);
                if self.possible.may_hold(thing, model.player()) {
                    return self.carry_player(heads, write);
                }
            }
        }
        Moved { staying: heads, arriving: Vec::new() }
    }

    /// Raises the `enter` rules of an entity that is moved to `place`, or to somewhere unknown.
    pub(super) fn raise_entries(
        &mut self,
        heads: Heads,
        thing: EntityId,
        place: Option<Cell>,
    ) -> Heads {
        let model = self.model;
        let is_own_entry = |&id: &RuleId| {
            let kind = model[id].trigger.split(' ').next().and_then(TriggerKind::parse);
            model[id].actor == Some(thing) && kind == Some(TriggerKind::Enter)
        };
        let rules = match place.map(Cell::location) {
            Some(Some(location)) => model.entry_rules(thing, location).collect(),
            Some(None) => return heads,
            None => RuleId::all(model).filter(is_own_entry).collect(),
        };
        self.raise_rules(heads, rules)
    }

    /// `write` is to the container of the player, or of something that may hold them.
    fn carry_player(&self, heads: Heads, write: Write) -> Moved {
        let player = self.model.player();
        let own_place = write.value.filter(|_| self.model[write.slot].entity == Some(player));
        let mut moved = Moved::default();
        for head in heads {
            let from = head.1.rest.place;
            let at = |place| with_place(vec![head], place);
            // A destroyed player cannot be moved.
            if from == PlayerPlace::Destroyed || own_place == Some(Cell::Destroyed) {
                moved.staying.extend(at(PlayerPlace::Destroyed));
                continue;
            }
            let Some(to) = own_place.and_then(Cell::location) else {
                moved.staying.extend(at(PlayerPlace::Unknown));
                for location in self.possible.locations_of(player) {
                    moved.arriving.push((location, at(PlayerPlace::In(location))));
                }
                continue;
            };
            if from == PlayerPlace::Unknown && self.may_be_destroyed() {
                moved.staying.extend(at(PlayerPlace::Destroyed));
            }
            if from == PlayerPlace::Unknown || from == PlayerPlace::In(to) {
                moved.staying.extend(at(PlayerPlace::In(to)));
            }
            if from != PlayerPlace::In(to) {
                moved.arriving.push((to, at(PlayerPlace::In(to))));
            }
        }
        moved
    }

    fn may_be_destroyed(&self) -> bool {
        self.possible.containers(self.model.player(), &AnyMoment).contains(&Cell::Destroyed)
    }
}
