//! What the program around a game can ask of it and do to it.

use urd_schema::{Value, action_key, action_words};

use super::{Engine, stepping::Then};
use crate::{
    cell::{Cell, Kind},
    draws::Seeded,
    error::PlayError,
    flow::Cursor,
    ids::{EntityId, SlotId},
    model::Names,
    offer::Pick,
    turn::Always,
};

/// What can hold an entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place<'a> {
    /// A location, by its ID.
    Location(&'a str),
    /// An entity, by its name. The player is `player`.
    Entity(&'a str),
}

/// Lists can nest no deeper in a source.
const MAX_LIST_DEPTH: usize = 8;

fn find<Id: Copy>(names: &Names<Id>, noun: &str, name: &str) -> Result<Id, PlayError> {
    names
        .get(name)
        .copied()
        .ok_or_else(|| PlayError::UnknownName(format!("the world has no {noun} '{name}'")))
}

fn nests_within(value: &Value, depth: usize) -> bool {
    let Value::List(items) = value else { return true };
    depth > 0 && items.iter().all(|item| nests_within(item, depth - 1))
}

/// `urd_runtime::Game` documents each of these.
impl Engine {
    fn entity(&self, name: &str) -> Result<EntityId, PlayError> {
        find(&self.model.entity_names, "entity", name)
    }

    fn slot(&self, entity: &str, property: &str) -> Result<SlotId, PlayError> {
        let slot = self.model.slot(self.entity(entity)?, property);
        slot.filter(|&slot| *self.model.kind(slot) != Kind::Container).ok_or_else(|| {
            PlayError::UnknownName(format!("'{entity}' has no property '{property}'"))
        })
    }

    pub fn property(&self, entity: &str, property: &str) -> Result<Value, PlayError> {
        Ok(self.state.value(&self.model, self.slot(entity, property)?))
    }

    /// The slot of `entity.property`, or of a variable.
    fn slot_at(&self, path: &str) -> Result<SlotId, PlayError> {
        match path.split_once('.') {
            Some((entity, property)) => self.slot(entity, property),
            None => find(&self.model.variables, "variable", path),
        }
    }

    pub fn get(&self, path: &str) -> Result<Value, PlayError> {
        Ok(self.state.value(&self.model, self.slot_at(path)?))
    }

    pub fn set(&mut self, path: &str, value: &Value) -> Result<(), PlayError> {
        self.set_slot(self.slot_at(path)?, value)
    }

    pub fn is_hidden(&self, entity: &str, property: &str) -> Result<bool, PlayError> {
        let model = &self.model;
        let slot = self.slot(entity, property)?;
        Ok(model[model[slot].property].is_hidden && !self.state.revealed.has(slot.index()))
    }

    pub fn container(&self, entity: &str) -> Result<Option<Place<'_>>, PlayError> {
        let model = &self.model;
        Ok(match self.state.container(model, self.entity(entity)?) {
            Cell::Entity(id) => Some(Place::Entity(&model[id].name)),
            Cell::Location(id) => Some(Place::Location(&model[id].id)),
            _ => None,
        })
    }

    pub fn is_destroyed(&self, entity: &str) -> Result<bool, PlayError> {
        Ok(self.state.is_destroyed(&self.model, self.entity(entity)?))
    }

    pub fn location(&self) -> Option<&str> {
        let model = &self.model;
        self.state.location_of(model, model.player()).map(|id| &*model[id].id)
    }

    pub fn set_property(
        &mut self,
        entity: &str,
        property: &str,
        value: &Value,
    ) -> Result<(), PlayError> {
        self.set_slot(self.slot(entity, property)?, value)
    }

    fn set_slot(&mut self, slot: SlotId, value: &Value) -> Result<(), PlayError> {
        let model = &self.model;
        let kind = model.kind(slot);
        let accepted =
            if nests_within(value, MAX_LIST_DEPTH) { model.accept(kind, value) } else { None };
        let Some(value) = accepted else {
            return Err(PlayError::WrongValue(format!(
                "'{}' takes {}",
                model[slot].path,
                kind.describe()
            )));
        };
        let cell = kind.clamp(model.cell(kind, &value));
        let is_new = self.state.get(slot) != cell
            || (cell == Cell::Own && self.state.value(model, slot) != value);
        self.change(Always::Skipped, &|turn| {
            if is_new {
                turn.store(slot, cell);
            } else {
                turn.journal.confirm(slot);
            }
            if is_new && cell == Cell::Own {
                turn.journal.set_own(turn.state, slot, value.to_string());
            }
            Ok(())
        })
    }

    pub fn set_container(
        &mut self,
        entity: &str,
        place: Option<Place<'_>>,
    ) -> Result<(), PlayError> {
        let model = &self.model;
        let thing = self.entity(entity)?;
        let place = match place {
            Some(Place::Entity(name)) => Cell::Entity(self.entity(name)?),
            Some(Place::Location(id)) => Cell::Location(find(&model.location_ids, "location", id)?),
            None => Cell::Unset,
        };
        if self.state.is_destroyed(model, thing) {
            return Err(PlayError::WrongValue(format!(
                "'{entity}' is destroyed, and cannot be moved"
            )));
        }
        if self.state.would_enclose(model, thing, place) {
            return Err(PlayError::WrongValue(format!("'{entity}' cannot be put inside itself")));
        }
        self.change(Always::Skipped, &|turn| {
            turn.change_and_arrive(|turn| {
                turn.put(thing, place);
                Ok(())
            })
        })
    }

    pub fn open_section(&mut self, id: &str) -> Result<(), PlayError> {
        let section = find(&self.model.section_ids, "section", id)?;
        self.play(Then::GoOn, Always::Tried, &mut Seeded, &|turn| {
            turn.break_off(Always::Tried);
            turn.pick(Pick::Talk(section))
        })
    }

    pub fn aside(&mut self, id: &str) -> Result<(), PlayError> {
        let section = find(&self.model.section_ids, "section", id)?;
        self.refuse_if_asking()?;
        let is_at_beat = self.is_at_beat();
        self.play(Then::GoOn, Always::Skipped, &mut Seeded, &|turn| {
            turn.begin_aside(section, is_at_beat)
        })
    }

    pub fn start_sequence(&mut self, id: &str) -> Result<(), PlayError> {
        let sequence = find(&self.model.sequence_ids, "sequence", id)?;
        self.play(Then::GoOn, Always::Tried, &mut Seeded, &|turn| {
            turn.break_off(Always::Tried);
            turn.rest.next = Cursor::at(turn.model[sequence].body.entry);
            Ok(())
        })
    }

    pub fn raise_action(&mut self, word: &str) -> Result<(), PlayError> {
        let triggers = action_words(word)
            .map(|form| self.model.actions.get(action_key(form).as_str()).copied());
        self.change(Always::Tried, &|turn| {
            for trigger in triggers {
                turn.agenda.raise(turn.model, trigger);
            }
            Ok(())
        })
    }
}
