//! What analysis needs to know of a read or write.

use smol_str::SmolStr;
use urd_model::{PropertyType, Value, ValueKind};
use urd_schema::Number;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeProperty {
    pub ty: SmolStr,
    pub property: SmolStr,
}

impl std::fmt::Display for TypeProperty {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.ty.is_empty() || self.ty == urd_model::Type::VARIABLES {
            return f.write_str(&self.property);
        }
        write!(f, "{}.{}", self.ty, self.property)
    }
}

/// All that analysis needs of a read or write.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Usage<Op> {
    pub op: Op,
    /// This is `None` if the line has an error, or the value is not fixed.
    pub(crate) value: Option<Constant>,
    /// The value is worked out during play.
    pub(crate) is_computed: bool,
    /// This is a write that happens only if a test of the same property holds, or it is that test.
    pub(crate) guarded: bool,
}

impl<Op> Usage<Op> {
    pub(crate) fn variant(&self) -> Option<&SmolStr> {
        if let Some(Constant::Variant(variant)) = &self.value { Some(variant) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Bool(bool),
    Number(Number),
    Variant(SmolStr),
    /// Text, or the name of an entity.
    Text(SmolStr),
    List(Box<[Constant]>),
    /// In a rough digest, this stands for any number, text or list.
    Other,
}

impl Constant {
    pub(crate) fn new(ty: Option<&PropertyType>, value: &Value) -> Self {
        match (ty.and_then(|ty| ty.variant(&value.text)), &value.kind) {
            (Some(variant), _) => Self::Variant(variant.clone()),
            (_, ValueKind::Bool(value)) => Self::Bool(*value),
            (_, ValueKind::Number(number)) => Self::Number(number.canonical()),
            (_, ValueKind::List(items)) => Self::List(
                items
                    .iter()
                    .map(|item| Self::new(ty.and_then(PropertyType::element), item))
                    .collect(),
            ),
            _ => Self::Text(value.text.clone()),
        }
    }

    /// What a property without a default starts with, unless it starts unset.
    pub(crate) fn first(ty: &PropertyType) -> Option<Self> {
        Some(match ty.value_type()?.first_value() {
            urd_schema::Value::Bool(truth) => Self::Bool(truth),
            urd_schema::Value::Text(text) => Self::Text(text.into()),
            urd_schema::Value::List(_) => Self::List(Box::default()),
            other => Self::Number(ty.range()?.clamp(Number::of(&other)?).canonical()),
        })
    }

    /// Converts a value, and takes all numbers, texts and lists as one.
    #[inline]
    pub(crate) fn rough(ty: &PropertyType, value: &Value) -> Self {
        match (ty.variant(&value.text), &value.kind) {
            (Some(variant), _) => Self::Variant(variant.clone()),
            (None, ValueKind::Bool(value)) => Self::Bool(*value),
            (None, _) => Self::Other,
        }
    }

    pub(crate) fn number(&self) -> Option<Number> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }
}
