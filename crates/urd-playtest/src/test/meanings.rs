//! What the names in a line of a test stand for in a loaded world, so that the line is read as a source's would be.

use rustc_hash::FxHashMap;
use urd_engine::{Kind, Model, PropertyId};
use urd_model::{Access, Block, Meanings, PropertyType, Receiver, RefId, Role, Typing, slugify};

pub(super) struct WorldMeanings<'a> {
    block: &'a Block,
    model: &'a Model,
    /// The type of each property, variable and parameter that the line may name.
    types: FxHashMap<PropertyId, PropertyType>,
}

impl<'a> WorldMeanings<'a> {
    pub(super) fn new(block: &'a Block, model: &'a Model) -> Self {
        let mut named = Vec::new();
        for id in RefId::all(block) {
            let access = match block[id].role {
                Role::Property(subject) => Access { subject, property: Some(id) },
                _ => Access::of_variable(id),
            };
            named.extend(property(model, block, Receiver::Property(access)));
            if let Some(&cue) = model.cue_names.get(block[id].name.as_str()) {
                named.extend(model[cue].parameters.iter().map(|parameter| parameter.property));
            }
        }
        let types = named.into_iter().filter_map(|id| Some((id, property_type(&model[id].kind)?)));
        Self { block, model, types: types.collect() }
    }

    /// Whether a subject is a player that the world does not declare, and that has any property.
    fn is_loose(&self, subject: RefId) -> bool {
        let model = self.model;
        model
            .entity_names
            .get(self.block[subject].name.as_str())
            .is_some_and(|&entity| model.is_loose(entity))
    }
}

impl Meanings for WorldMeanings<'_> {
    fn resolves(&self, id: RefId) -> bool {
        let model = self.model;
        let name = self.block[id].name.as_str();
        match self.block[id].role {
            Role::Variable | Role::Word => model.variables.contains_key(name),
            Role::Cue | Role::Question => model.cue_names.contains_key(name),
            Role::Entity | Role::EntityValue => model.entity_names.contains_key(name),
            Role::Place | Role::AtPlace => {
                model.entity_names.contains_key(name)
                    || model.location_ids.contains_key(slugify(name).as_str())
                    || model.variables.contains_key(name)
            }
            Role::Property(subject) => {
                let receiver = Receiver::Property(Access { subject, property: Some(id) });
                self.is_loose(subject) || property(model, self.block, receiver).is_some()
            }
            Role::Unbound | Role::Target(_) => false,
            _ => true,
        }
    }

    fn is_out_of_sight(&self, _: RefId) -> bool {
        false
    }

    fn typing(&self, receiver: Receiver) -> Typing<'_> {
        let known = property(self.model, self.block, receiver).and_then(|id| self.types.get(&id));
        match (known, receiver) {
            (Some(ty), _) => Typing::As(ty),
            (None, Receiver::Property(Access { subject, property: Some(_) }))
                if self.is_loose(subject) =>
            {
                Typing::Loose
            }
            (None, _) => Typing::Unknown,
        }
    }
}

/// The declaration of a property, a variable or a parameter, if the world has it.
pub(super) fn property(model: &Model, block: &Block, receiver: Receiver) -> Option<PropertyId> {
    let slot = match receiver {
        Receiver::Parameter { cue, index } => return parameter(model, &block[cue].name, index),
        Receiver::Answer(question) => {
            return model[*model.cue_names.get(block[question].name.as_str())?].result;
        }
        Receiver::Property(access) if access.is_variable() => {
            *model.variables.get(block[access.subject].name.as_str())?
        }
        Receiver::Property(Access { subject, property }) => {
            let entity = *model.entity_names.get(block[subject].name.as_str())?;
            property
                .map_or(Some(model[entity].container), |id| model.slot(entity, &block[id].name))?
        }
    };
    Some(model[slot].property)
}

pub(super) fn parameter(model: &Model, cue: &str, index: usize) -> Option<PropertyId> {
    Some(model[*model.cue_names.get(cue)?].parameters.get(index)?.property)
}

/// As much of a type as decides how a value is read.
fn property_type(kind: &Kind) -> Option<PropertyType> {
    Some(match kind {
        Kind::Bool => PropertyType::Boolean,
        Kind::Number(_) => PropertyType::Number(None),
        Kind::Text => PropertyType::String,
        Kind::Enum(values) => {
            PropertyType::Enum(values.iter().map(|value| (value.clone(), ())).collect())
        }
        Kind::Ref(_) => PropertyType::Ref(None),
        Kind::List(_) => PropertyType::List(None),
        Kind::Container | Kind::Loose => return None,
    })
}
