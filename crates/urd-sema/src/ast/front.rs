//! The lowered frontmatter. Its references are those of the file's first block.

use std::sync::Arc;

use smol_str::SmolStr;
use urd_syntax::TextRange;

use super::{Access, Name, Operand, RefId, Value};
use crate::types::Type;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frontmatter {
    /// The paths as written. An empty one has the range of its key.
    pub imports: Vec<Name>,
    /// Each field at most once.
    pub fields: Vec<(WorldField, Name)>,
    pub types: Vec<TypeDef>,
    pub entities: Vec<EntityDef>,
    /// The end of the line after which a new import fits, if there is a frontmatter.
    pub(crate) import_after: Option<ImportSlot>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ImportSlot {
    pub(crate) offset: urd_syntax::TextSize,
    pub(crate) indent: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorldField {
    Name,
    Version,
    Description,
    Author,
    Start,
    Entry,
    Seed,
}

impl Frontmatter {
    pub fn field(&self, field: WorldField) -> Option<&Name> {
        self.fields.iter().find(|(own, _)| *own == field).map(|(_, value)| value)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeDef {
    pub name: Name,
    pub ty: Arc<Type>,
    /// In the order of [`Type::properties`].
    pub properties: Vec<PropertyDef>,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PropertyDef {
    pub name: Name,
    pub default: Option<Value>,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntityDef {
    /// The range takes in the `@`; the text does not.
    pub name: Name,
    pub ty: Option<RefId>,
    pub type_name: SmolStr,
    pub overrides: Vec<Override>,
    pub damaged: bool,
    pub range: TextRange,
}

impl EntityDef {
    /// The override that says where it starts.
    pub fn container(&self) -> Option<&Override> {
        self.overrides.iter().find(|it| it.access.property.is_none())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Override {
    /// Its subject is the entity's type.
    pub access: Access,
    pub operand: Operand,
    pub range: TextRange,
}
