//! The lowered frontmatter. Its references are those of the block that holds it.

use std::sync::Arc;

use super::{Access, Expr, Loc, Name, RefId, Value};
use crate::types::Type;
use smol_str::SmolStr;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frontmatter {
    /// The paths as they are written. An empty one has the place of its `import` key.
    pub imports: Vec<Name>,
    pub fields: Vec<(WorldField, Name)>,
    pub types: Vec<TypeDef>,
    pub entities: Vec<EntityDef>,
    /// A variable is declared like a type that has it as its only property.
    pub variables: Vec<TypeDef>,
    /// A cue is declared like a type, with a property for each of its parameters.
    pub cues: Vec<TypeDef>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WorldField {
    Name,
    Version,
    Description,
    Author,
    Start,
    Entry,
    Seed,
    Hosted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeDef {
    pub name: Name,
    pub ty: Arc<Type>,
    /// The declarations of the properties, in the order of [`Type::properties`].
    pub properties: Vec<PropertyDef>,
    /// The values of the enum that a question is answered with.
    pub answers: Vec<Name>,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PropertyDef {
    pub name: Name,
    pub default: Option<Value>,
    /// The values of an enum, or of a list of one.
    pub variants: Vec<Name>,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntityDef {
    /// The place of the name includes the `@`, but its text does not.
    pub name: Name,
    /// If the entity has no type, this has the role [`NoType`](super::Role::NoType). It is `None` only in a
    /// line that has an error.
    pub ty: Option<RefId>,
    /// This is empty if it has no type.
    pub type_name: SmolStr,
    pub overrides: Vec<Override>,
    pub damaged: bool,
    pub loc: Loc,
}

impl EntityDef {
    /// The override that says where it starts.
    pub fn container(&self) -> Option<&Override> {
        self.overrides.iter().find(|given| given.access.property.is_none())
    }
}

/// A first value that an entity's declaration gives to one of its properties.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Override {
    /// The property. Its subject is the reference to the entity's type.
    pub access: Access,
    pub operand: Expr,
    pub loc: Loc,
}
