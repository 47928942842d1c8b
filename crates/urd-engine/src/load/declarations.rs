//! Types and entities, and the state that they start in.

use super::{
    Loaded, Loader, declare,
    document::{self, Document},
    each, each_member, find,
    logic::Scope,
    mismatch,
};
use crate::{
    LoadError, Value,
    ids::{ConstantId, EntityId, LocationId, PropertyId, SlotId, TypeId},
    logic::Operand,
    model::{Entity, Property, Slot, Type},
    value::{Cell, Kind},
};

const CONTAINER: PropertyId = PropertyId(0);
/// Each entity has a slot for each property of its type, so a small file could ask for gigabytes.
const MAX_SLOTS: usize = 20_000_000;

impl Loader {
    pub(super) fn declarations(&mut self, document: &Document<'_>) -> Loaded {
        for empty in [Value::Text(String::new()), Value::List(Vec::new())] {
            self.intern(empty);
        }
        self.add_property("container", Kind::Container, false);
        each_member("types", &document.types, |_, name, _| {
            let id = self.add_type(name);
            declare(&mut self.type_names, name, id)
        })?;
        each_member("types", &document.types, |index, _, ty| {
            each_member("properties", &ty.properties, |_, name, property| {
                let id =
                    self.add_property(name, self.kind(property)?, property.visibility.is_some());
                self.give_property(TypeId(index), id)
            })
        })?;
        each_member("entities", &document.entities, |_, name, entity| {
            self.add_entity(name, find(&self.type_names, "type", &entity.r#type)?)
        })?;
        if !self.model.entity_names.contains_key("player") {
            let ty = self.add_type("");
            self.loose_type = Some(ty);
            self.add_entity("player", ty)?;
        }
        self.model.player = find(&self.model.entity_names, "entity", "player")?.0;
        self.start_values(document)
    }

    fn add_type(&mut self, name: &str) -> TypeId {
        let offsets = [("container".into(), 0)].into_iter().collect();
        let ty =
            Type { name: name.into(), offsets, properties: vec![CONTAINER], entities: Vec::new() };
        TypeId::push(&mut self.model, ty)
    }

    fn add_property(&mut self, name: &str, kind: Kind, is_hidden: bool) -> PropertyId {
        PropertyId::push(
            &mut self.model,
            Property { name: name.into(), kind, is_hidden, trigger: None },
        )
    }

    fn give_property(&mut self, ty: TypeId, property: PropertyId) -> Loaded {
        let name = self.model[property].name.clone();
        let ty = &mut self.model[ty];
        ty.properties.push(property);
        declare(&mut ty.offsets, &name, ty.properties.len() as u32 - 1)
    }

    /// Gives an undeclared player a property that it lacks. Its slots are the last, so they can grow.
    pub(super) fn add_loose_property(&mut self, ty: TypeId, name: &str) -> Loaded<SlotId> {
        let property = self.add_property(name, Kind::Loose, false);
        self.give_property(ty, property)?;
        Ok(self.add_slot(self.model.player(), property))
    }

    fn add_entity(&mut self, name: &str, ty: TypeId) -> Loaded {
        if self.model.slots.len() + self.model[ty].properties.len() > MAX_SLOTS {
            return Err(LoadError::new(format!(
                "the entities have more than {MAX_SLOTS} properties in all"
            )));
        }
        let container = SlotId(self.model.slots.len() as u32);
        let id = EntityId::push(&mut self.model, Entity { name: name.into(), ty, container });
        self.model[ty].entities.push(id);
        for offset in 0..self.model[ty].properties.len() {
            self.add_slot(id, self.model[ty].properties[offset]);
        }
        declare(&mut self.model.entity_names, name, id)
    }

    fn add_slot(&mut self, entity: EntityId, property: PropertyId) -> SlotId {
        let model = &mut self.model;
        let path = [&model[entity].name, ".", &model[property].name].concat().into();
        model.initial.cells.push(model[property].kind.zero());
        SlotId::push(model, Slot { entity, property, path, trigger: None })
    }

    fn kind(&self, property: &document::Property) -> Loaded<Kind> {
        let bounds = [&property.min, &property.max].map(|bound| match *bound {
            Some(Value::Integer(number)) => Some(Cell::Integer(number)),
            Some(Value::Number(number)) => Some(Cell::number(number)),
            _ => None,
        });
        Ok(match property.r#type.as_str() {
            "boolean" => Kind::Bool,
            "integer" => {
                let whole = |bound: Option<Cell>| match bound? {
                    Cell::Integer(number) => Some(number),
                    other => other.as_f64().map(|number| number as i64),
                };
                Kind::Integer {
                    min: whole(bounds[0]).unwrap_or(i64::MIN),
                    max: whole(bounds[1]).unwrap_or(i64::MAX),
                }
            }
            "number" => {
                let [min, max] = bounds.map(|bound| bound?.as_f64());
                Kind::Number { min: min.unwrap_or(f64::MIN), max: max.unwrap_or(f64::MAX) }
            }
            "string" => Kind::Text,
            "enum" => Kind::Enum(property.values.clone()),
            "ref" => Kind::Ref(
                property
                    .ref_type
                    .as_deref()
                    .map(|name| find(&self.type_names, "type", name))
                    .transpose()?,
            ),
            "list" => Kind::List(Box::new(
                property.element.as_ref().map_or(Ok(Kind::Loose), |it| self.kind(it))?,
            )),
            other => {
                return Err(
                    LoadError::new(format!("'{other}' is no type of property")).within("type")
                );
            }
        })
    }

    /// Adds text or a list that the world does not have yet.
    fn intern(&mut self, value: Value) -> Cell {
        let key = value.to_string().into();
        let id = ConstantId::push(&mut self.model, value);
        self.model.constant_ids.insert(key, id);
        Cell::Constant(id)
    }

    /// A value that `property` must take. A number is not clamped.
    pub(super) fn constant(&mut self, property: PropertyId, value: &Value) -> Loaded<Cell> {
        let Property { name, kind, .. } = &self.model[property];
        let accepted = self.model.accept(kind, value).ok_or_else(|| mismatch(name, kind, value))?;
        Ok(match self.model.cell(kind, &accepted) {
            Cell::Own => self.intern(accepted),
            cell => cell,
        })
    }

    fn start_value(&mut self, property: PropertyId, value: &Value) -> Loaded<Cell> {
        let cell = match (property, value) {
            (CONTAINER, Value::Text(place)) => match self.place(place, &Scope::default())? {
                Operand::Fixed(cell) => cell,
                _ => return Err(LoadError::new("no place is 'here' before the story starts")),
            },
            _ => self.constant(property, value)?,
        };
        Ok(self.model[property].kind.clamp(cell))
    }

    /// Each source of a first value is written over the ones that it wins against.
    fn start_values(&mut self, document: &Document<'_>) -> Loaded {
        each_member("types", &document.types, |index, _, ty| {
            each_member("properties", &ty.properties, |position, _, property| {
                let Some(default) = &property.default else { return Ok(()) };
                let (ty, offset) = (TypeId(index), position as usize + 1);
                let cell = self.start_value(self.model[ty].properties[offset], default)?;
                let model = &mut self.model;
                for entity in &model.types[ty.index()].entities {
                    model.initial.cells
                        [model.entities[entity.index()].container.index() + offset] = cell;
                }
                Ok(())
            })
        })?;
        each_member("locations", &document.locations, |index, _, location| {
            let listed = each("contains", &location.contains, |name| {
                find(&self.model.entity_names, "entity", name)
            })?;
            listed.iter().for_each(|&entity| self.start_in(entity, LocationId(index)));
            Ok(())
        })?;
        each_member("entities", &document.entities, |index, name, entity| {
            each_member("properties", &entity.properties, |_, property, value| {
                let slot = self.model.slot(EntityId(index), property);
                let slot = slot.ok_or_else(|| {
                    LoadError::new(format!("'{name}' has no property '{property}'"))
                })?;
                self.model.initial.cells[slot.index()] =
                    self.start_value(self.model[slot].property, value)?;
                Ok(())
            })
        })?;
        let player = self.model.player();
        if let Some(start) = &document.world.start {
            let start = find(&self.model.location_ids, "location", start)
                .map_err(|it| it.within("start").within("world"))?;
            self.start_in(player, start);
        } else if self.model.initial.container(&self.model, player) == Cell::Unset
            && !self.model.locations.is_empty()
        {
            self.start_in(player, LocationId(0));
        }
        Ok(())
    }

    fn start_in(&mut self, entity: EntityId, location: LocationId) {
        let slot = self.model[entity].container;
        self.model.initial.cells[slot.index()] = Cell::Location(location);
    }
}
