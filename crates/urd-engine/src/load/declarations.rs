//! Types, entities and variables, and the state that they start in.

use smol_str::{SmolStr, SmolStrBuilder};
use urd_schema::{
    NAME, Number, NumberRange, Value, ValueType,
    full::{self, FullWorld},
    readable,
};

use super::{Loaded, Loader, binding::Binding, declare, each, each_member, find, mismatch};
use crate::{
    cell::{Cell, Kind},
    error::LoadError,
    expr::Expr,
    ids::{ConstantId, EntityId, LocationId, PropertyId, SlotId, TypeId},
    model::{Entity, Property, Slot, Type},
};

const CONTAINER: PropertyId = PropertyId(0);
/// Each entity has a slot for each property of its type, so a small file could ask for gigabytes.
const MAX_SLOTS: usize = 20_000_000;

impl Property {
    /// Makes a property that no type declares.
    pub(super) fn untyped(name: &str, kind: Kind) -> Self {
        Self {
            name: name.into(),
            kind,
            first: Cell::Unset,
            is_hidden: false,
            is_hosted: false,
            trigger: None,
        }
    }
}

impl Loader {
    pub(super) fn declarations(&mut self, document: &FullWorld) -> Loaded {
        for empty in [Value::Text(String::new()), Value::List(Vec::new())] {
            self.intern(empty);
        }
        self.add_property(Property::untyped("container", Kind::Container));
        each_member("types", &document.types, |_, name, ty| {
            let id = self.add_type(name);
            self.model[id].is_hosted = ty.traits.iter().any(|name| name == full::HOSTED);
            declare(&mut self.type_names, name, id)
        })?;
        each_member("types", &document.types, |index, _, ty| {
            each_member("properties", &ty.properties, |_, name, property| {
                let id = self.declared_property(name, property)?;
                if self.model[TypeId(index)].is_hosted {
                    self.intern_host_values(id, property)?;
                }
                self.give_property(TypeId(index), id)
            })
        })?;
        if document.entities.iter().any(|(_, entity)| entity.r#type.is_empty()) {
            self.add_type_of_untyped()?;
        }
        each_member("variables", &document.variables, |_, name, variable| {
            let property = self.declared_property(name, variable)?;
            if variable.hosted {
                self.intern_host_values(property, variable)?;
            }
            let slot = self.add_slot(None, property)?;
            if variable.joins {
                self.model.joining_variables.push(slot);
            }
            declare(&mut self.model.variables, name, slot)
        })?;
        self.make_room_for_entities(document)?;
        each_member("entities", &document.entities, |_, name, entity| {
            self.add_entity(name, find(&self.type_names, "type", &entity.r#type)?, &entity.shown)
        })?;
        if !self.model.entity_names.contains_key("player") {
            let ty = self.add_type("");
            self.model[ty].is_loose = true;
            let shown = document.shown.as_ref().map(|shared| shared.player.clone());
            self.add_entity(&"player".into(), ty, &shown.unwrap_or_default())?;
        }
        self.model.player = find(&self.model.entity_names, "entity", "player")?.0;
        self.start_values(document)
    }

    fn declared_property(&mut self, name: &str, declared: &full::Property) -> Loaded<PropertyId> {
        let kind = self.kind(declared)?;
        let first = kind.clamp(self.model.cell(&kind, &declared.r#type.first_value()));
        Ok(self.add_property(Property {
            first,
            is_hidden: declared.visibility.is_some(),
            is_hosted: declared.hosted,
            ..Property::untyped(name, kind)
        }))
    }

    /// The entities that are declared without a type share one that has no name. Its only property is `name`.
    fn add_type_of_untyped(&mut self) -> Loaded {
        let ty = self.add_type("");
        let name = self.add_property(Property {
            first: Cell::EMPTY_TEXT,
            ..Property::untyped(NAME, Kind::Text)
        });
        self.give_property(ty, name)?;
        declare(&mut self.type_names, &SmolStr::default(), ty)
    }

    /// Makes constants of the texts that the game's code could give to a hosted property, or as an answer. The
    /// explorer stands in for that code, and can give only constants.
    pub(super) fn intern_host_values(
        &mut self,
        id: PropertyId,
        declared: &full::Property,
    ) -> Loaded {
        let spare = (declared.r#type == ValueType::String).then_some("something else");
        for text in declared.values.iter().map(|value| value.as_str()).chain(spare) {
            self.constant(id, &Value::Text(text.to_owned()))?;
        }
        Ok(())
    }

    fn add_type(&mut self, name: &str) -> TypeId {
        let offsets = [("container".into(), 0)].into_iter().collect();
        let ty =
            Type { name: name.into(), offsets, properties: vec![CONTAINER], ..Type::default() };
        TypeId::push(&mut self.model, ty)
    }

    pub(super) fn add_property(&mut self, property: Property) -> PropertyId {
        PropertyId::push(&mut self.model, property)
    }

    fn give_property(&mut self, ty: TypeId, property: PropertyId) -> Loaded {
        let name = self.model[property].name.clone();
        let ty = &mut self.model[ty];
        ty.properties.push(property);
        declare(&mut ty.offsets, &name, ty.properties.len() as u32 - 1)
    }

    /// Gives an undeclared player a property that it lacks. Its slots are the last, so they can grow.
    pub(super) fn add_loose_property(&mut self, ty: TypeId, name: &str) -> Loaded<SlotId> {
        let property = self.add_property(Property::untyped(name, Kind::Loose));
        self.give_property(ty, property)?;
        self.add_slot(Some(self.model.player()), property)
    }

    fn make_room_for_entities(&mut self, document: &FullWorld) -> Loaded {
        let types = document
            .entities
            .iter()
            .filter_map(|(_, entity)| self.type_names.get(entity.r#type.as_str()));
        let count =
            types.fold(0usize, |count, &ty| count.saturating_add(self.model[ty].properties.len()));
        if count > MAX_SLOTS {
            return Err(LoadError::new(format!(
                "the entities have more than {MAX_SLOTS} properties in all"
            )));
        }
        // The player may come on top of these.
        self.model.slots.reserve(count + 1);
        self.model.entities.reserve(document.entities.0.len() + 1);
        self.model.entity_names.reserve(document.entities.0.len() + 1);
        Ok(())
    }

    fn add_entity(&mut self, name: &SmolStr, ty: TypeId, shown: &full::Shown) -> Loaded {
        let container = SlotId(self.model.slots.len() as u32);
        let id = EntityId::push(
            &mut self.model,
            Entity {
                name: name.clone(),
                readable: readable(name).into(),
                shown: shown.clone(),
                ty,
                container,
                name_slot: None,
            },
        );
        self.model[id].name_slot = self.model.slot(id, NAME);
        self.model[ty].entities.push(id);
        for offset in 0..self.model[ty].properties.len() {
            self.add_slot(Some(id), self.model[ty].properties[offset])?;
        }
        declare(&mut self.model.entity_names, name, id)
    }

    fn add_slot(&mut self, entity: Option<EntityId>, property: PropertyId) -> Loaded<SlotId> {
        let mut path = SmolStrBuilder::new();
        if let Some(entity) = entity {
            path.push_str(&self.model[entity].name);
            path.push('.');
        }
        path.push_str(&self.model[property].name);
        let path = path.finish();
        self.count_name(&path)?;
        let model = &mut self.model;
        model.initial.cells.push(model[property].first);
        Ok(SlotId::push(model, Slot { entity, property, path, trigger: None }))
    }

    pub(super) fn kind(&self, property: &full::Property) -> Loaded<Kind> {
        let [min, max] = [&property.min, &property.max].map(|bound| Number::of(bound.as_ref()?));
        Ok(match property.r#type {
            ValueType::Boolean => Kind::Bool,
            ValueType::Integer => Kind::Number(NumberRange::whole(min, max)),
            ValueType::Number => Kind::Number(NumberRange::fractional(min, max)),
            ValueType::String | ValueType::Text => Kind::Text,
            ValueType::Enum => Kind::Enum(property.values.clone()),
            ValueType::Ref => match &property.ref_type {
                Some(name) => Kind::Ref(Some(find(&self.type_names, "type", name)?)),
                None => Kind::Ref(None),
            },
            ValueType::List => match &property.element {
                Some(element) => Kind::List(Box::new(self.kind(element)?)),
                None => Kind::List(Box::new(Kind::Loose)),
            },
        })
    }

    /// Adds text or a list that the world does not have yet.
    fn intern(&mut self, value: Value) -> Cell {
        let id = ConstantId::push(&mut self.model, value.clone());
        match value {
            Value::Text(text) => self.model.text_ids.insert(text.into(), id),
            list => self.model.list_ids.insert(list.to_string().into(), id),
        };
        Cell::Constant(id)
    }

    /// A value that is taken as it looks, since no property says what it is.
    pub(super) fn loose_constant(&mut self, value: &Value) -> Cell {
        match self.model.cell(&Kind::Loose, value) {
            Cell::Own => self.intern(value.clone()),
            cell => cell,
        }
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
            (CONTAINER, Value::Text(place)) => match self.place(place, &Binding::default())? {
                Expr::Constant(cell) => cell,
                _ => return Err(LoadError::new("no place is 'here' before the story starts")),
            },
            _ => self.constant(property, value)?,
        };
        Ok(self.model[property].kind.clamp(cell))
    }

    /// Sets the first value of each slot. Defaults are written first, then the lists of locations, then
    /// overrides, and last the start, so that each wins over those before it.
    fn start_values(&mut self, document: &FullWorld) -> Loaded {
        each_member("types", &document.types, |index, _, ty| {
            each_member("properties", &ty.properties, |position, _, property| {
                let Some(default) = &property.default else { return Ok(()) };
                let ty = TypeId(index);
                let offset = position as usize + 1;
                let cell = self.start_value(self.model[ty].properties[offset], default)?;
                let model = &mut self.model;
                for entity in &model.types[ty.index()].entities {
                    model.initial.cells
                        [model.entities[entity.index()].container.index() + offset] = cell;
                }
                Ok(())
            })
        })?;
        each_member("variables", &document.variables, |_, name, variable| {
            let Some(default) = &variable.default else { return Ok(()) };
            let slot = find(&self.model.variables, "variable", name)?;
            self.model.initial.cells[slot.index()] =
                self.start_value(self.model[slot].property, default)?;
            Ok(())
        })?;
        each_member("locations", &document.locations, |index, _, location| {
            let listed = each("contains", &location.contains, |name| {
                find(&self.model.entity_names, "entity", name)
            })?;
            for &entity in listed.iter() {
                self.start_in(entity, LocationId(index));
            }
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
                .map_err(|error| error.within("start").within("world"))?;
            self.start_in(player, start);
        } else if self.model.initial.container(&self.model, player) == Cell::Unset
            && !self.model.locations.is_empty()
            && document.world.start_section.is_none()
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
