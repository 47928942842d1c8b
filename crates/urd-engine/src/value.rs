//! Values: as a host sees them, as a game holds them, and which of them a property takes.

use std::{cmp::Ordering, fmt};

use serde::{Deserialize, Deserializer, Serialize, de};

use crate::ids::{ConstantId, EntityId, LocationId, TypeId};

/// The value of a property. It serialises as plain JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// Of an enum or a ref that has no value, or of a property that an undeclared player never got.
    Unset,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// The value of a `num` property. It is always finite.
    Number(f64),
    /// Text, a value of an enum, or the name of the entity that a ref holds.
    Text(String),
    /// A list.
    List(Vec<Value>),
}

/// As JSON.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(ValueVisitor)
    }
}

struct ValueVisitor;

impl<'de> de::Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a truth value, a number, text, a list or null")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Unset)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Bool(value))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(Value::Integer(number))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(number.try_into().map_or(Value::Number(number as f64), Value::Integer))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(Value::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Value::List)
    }
}

/// A value as a game holds it. Equal values of one property have equal cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cell {
    /// As a container, nowhere.
    Unset,
    Bool(bool),
    Integer(i64),
    /// The bits of a finite `f64` that is not `-0`.
    Number(u64),
    /// Text or a list that the world has somewhere.
    Constant(ConstantId),
    /// Text or a list that only the host has given. The state keeps it aside.
    Own,
    Entity(EntityId),
    Location(LocationId),
    /// The container of a destroyed entity.
    Destroyed,
}

impl Cell {
    pub const EMPTY_TEXT: Self = Self::Constant(ConstantId(0));
    pub const EMPTY_LIST: Self = Self::Constant(ConstantId(1));

    pub fn number(number: f64) -> Self {
        Self::Number((number.clamp(f64::MIN, f64::MAX) + 0.0).to_bits())
    }

    pub fn as_f64(self) -> Option<f64> {
        match self {
            Self::Integer(number) => Some(number as f64),
            Self::Number(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// Exact, also between a whole number and a fraction. Nothing unless both are numbers.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a.cmp(&b)),
            (Self::Integer(a), Self::Number(b)) => {
                let b = f64::from_bits(b);
                Some(i128::from(a).cmp(&(b as i128)).then(0.0.partial_cmp(&b.fract())?))
            }
            (Self::Number(_), Self::Integer(_)) => other.compare(self).map(Ordering::reverse),
            _ => self.as_f64()?.partial_cmp(&other.as_f64()?),
        }
    }

    /// `self + amount`, or `self - amount`. It saturates, and anything but a number counts as 0.
    pub fn shifted(self, amount: Self, subtracts: bool) -> Self {
        let own = if self.as_f64().is_some() { self } else { Self::Integer(0) };
        match (own, amount) {
            (Self::Integer(a), Self::Integer(b)) if subtracts => Self::Integer(a.saturating_sub(b)),
            (Self::Integer(a), Self::Integer(b)) => Self::Integer(a.saturating_add(b)),
            _ => {
                let (a, b) = (own.as_f64().unwrap_or(0.0), amount.as_f64().unwrap_or(0.0));
                Self::number(if subtracts { a - b } else { a + b })
            }
        }
    }
}

/// What a property takes.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Bool,
    Integer {
        min: i64,
        max: i64,
    },
    Number {
        min: f64,
        max: f64,
    },
    Text,
    Enum(Vec<String>),
    Ref(Option<TypeId>),
    List(Box<Kind>),
    Container,
    /// Anything: a property of an undeclared player, or an item of a list without an element type.
    Loose,
}

impl Kind {
    /// What a property without a default starts at.
    pub fn zero(&self) -> Cell {
        match self {
            Self::Bool => Cell::Bool(false),
            Self::Integer { .. } | Self::Number { .. } => self.clamp(Cell::Integer(0)),
            Self::Text => Cell::EMPTY_TEXT,
            Self::List(_) => Cell::EMPTY_LIST,
            Self::Enum(_) | Self::Ref(_) | Self::Container | Self::Loose => Cell::Unset,
        }
    }

    /// A number in this kind's form and range. Anything else stays as it is.
    #[inline]
    pub fn clamp(&self, cell: Cell) -> Cell {
        match (self, cell) {
            (&Self::Integer { min, max }, Cell::Integer(number)) => {
                Cell::Integer(number.max(min).min(max))
            }
            (&Self::Integer { .. }, Cell::Number(bits)) => {
                self.clamp(Cell::Integer(f64::from_bits(bits) as i64))
            }
            (&Self::Number { min, max }, _) => {
                cell.as_f64().map_or(cell, |it| Cell::number(it.max(min).min(max)))
            }
            _ => cell,
        }
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Integer { .. } | Self::Number { .. })
    }

    /// For a message that starts with "takes".
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Bool => "true or false".to_owned(),
            Self::Integer { min: i64::MIN, max: i64::MAX } => "a whole number".to_owned(),
            Self::Integer { min, max } => format!("a whole number from {min} to {max}"),
            Self::Number { min, max } if (*min, *max) == (f64::MIN, f64::MAX) => {
                "a number".to_owned()
            }
            Self::Number { min, max } => format!("a number from {min} to {max}"),
            Self::Text => "text".to_owned(),
            Self::Enum(values) => format!("one of {}", values.join(", ")),
            Self::Ref(None) => "an entity".to_owned(),
            Self::Ref(Some(_)) => "an entity of its type".to_owned(),
            Self::List(_) => "a list of its element type".to_owned(),
            Self::Container => "an entity or a location".to_owned(),
            Self::Loose => "a value".to_owned(),
        }
    }
}
