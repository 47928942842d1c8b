//! The names by which a game and its story speak to each other.

use std::fmt;

use serde::{Serialize, Serializer};
use urd_schema::NumberRange;

use crate::{
    cell::Kind,
    ids::{PropertyId, SlotId},
    model::Model,
};

/// All that a game's code can name in a world. Each list is in the order of the compiled world.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Interface {
    /// The IDs of the opening sections.
    pub sections: Vec<String>,
    /// The cues that have no result.
    pub cues: Vec<Signature>,
    /// The cues that have a result.
    pub questions: Vec<Signature>,
    /// Each hosted variable by its name, and each property of a hosted entity as `entity.property`.
    pub hosted: Vec<Typed>,
    /// All entities, hosted or not. The player is always one of them.
    pub entities: Vec<EntityDeclaration>,
}

/// How a cue or a question is declared.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Signature {
    /// Its name.
    pub name: String,
    /// The values that it comes with.
    pub parameters: Vec<Typed>,
    /// What the answer to a question must be.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<Type>,
}

/// A name that stands for a value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Typed {
    /// The name.
    pub name: String,
    /// Which values it takes.
    #[serde(rename = "type")]
    pub ty: Type,
}

/// How an entity is declared.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EntityDeclaration {
    /// Its name, without the `@`.
    pub name: String,
    /// The name of its type, if it has one.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub ty: Option<String>,
}

/// The type of a value. It displays and serialises as a source spells it, such as `int(0, 23)`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Type {
    /// `true` or `false`.
    Bool,
    /// A whole number, with its lowest and highest value if it has a range.
    Int(Option<(i64, i64)>),
    /// A number, with its lowest and highest value if it has a range.
    Num(Option<(f64, f64)>),
    /// Text. A cue's value of the type `text` has this type too.
    String,
    /// One of these words.
    Enum(Vec<String>),
    /// The name of an entity, which may have to be of this type.
    Ref(Option<String>),
    /// A list, whose items may have to be of this type.
    List(Option<Box<Type>>),
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("bool"),
            Self::Int(None) => f.write_str("int"),
            Self::Int(Some((min, max))) => write!(f, "int({min}, {max})"),
            Self::Num(None) => f.write_str("num"),
            Self::Num(Some((min, max))) => write!(f, "num({min}, {max})"),
            Self::String => f.write_str("string"),
            Self::Enum(values) => write!(f, "enum({})", values.join(", ")),
            Self::Ref(None) => f.write_str("ref"),
            Self::Ref(Some(ty)) => write!(f, "ref({ty})"),
            Self::List(None) => f.write_str("list"),
            Self::List(Some(element)) => write!(f, "list({element})"),
        }
    }
}

impl Serialize for Type {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.serialize_str(&self.to_string())
    }
}

impl Model {
    pub fn interface(&self) -> Interface {
        let opening = self.sections.iter().filter(|section| section.is_opening);
        let mut interface = Interface {
            sections: opening.map(|section| section.id.to_string()).collect(),
            cues: Vec::new(),
            questions: Vec::new(),
            hosted: Vec::new(),
            entities: Vec::new(),
        };
        for cue in &self.cues {
            let mut parameters = Vec::new();
            for parameter in &cue.parameters {
                parameters.extend(self.typed(&self[parameter.property].name, parameter.property));
            }
            let result = cue.result.and_then(|result| self.type_of(&self[result].kind));
            let list =
                if result.is_some() { &mut interface.questions } else { &mut interface.cues };
            list.push(Signature { name: cue.name.to_string(), parameters, result });
        }
        for slot in SlotId::all(self).filter(|&slot| self.is_hosted_slot(slot)) {
            interface.hosted.extend(self.typed(&self[slot].path, self[slot].property));
        }
        for entity in &self.entities {
            let ty = Some(self[entity.ty].name.to_string()).filter(|name| !name.is_empty());
            interface.entities.push(EntityDeclaration { name: entity.name.to_string(), ty });
        }
        interface
    }

    fn typed(&self, name: &str, property: PropertyId) -> Option<Typed> {
        Some(Typed { name: name.to_owned(), ty: self.type_of(&self[property].kind)? })
    }

    /// A container is no value, and the items of some lists have no type.
    pub fn type_of(&self, kind: &Kind) -> Option<Type> {
        Some(match *kind {
            Kind::Bool => Type::Bool,
            Kind::Number(NumberRange::Whole { min: i64::MIN, max: i64::MAX }) => Type::Int(None),
            Kind::Number(NumberRange::Whole { min, max }) => Type::Int(Some((min, max))),
            Kind::Number(NumberRange::Fractional { min: f64::MIN, max: f64::MAX }) => {
                Type::Num(None)
            }
            Kind::Number(NumberRange::Fractional { min, max }) => Type::Num(Some((min, max))),
            Kind::Text => Type::String,
            Kind::Enum(ref values) => Type::Enum(values.iter().map(ToString::to_string).collect()),
            Kind::Ref(ty) => Type::Ref(ty.map(|ty| self[ty].name.to_string())),
            Kind::List(ref element) => Type::List(self.type_of(element).map(Box::new)),
            Kind::Container | Kind::Loose => return None,
        })
    }
}
