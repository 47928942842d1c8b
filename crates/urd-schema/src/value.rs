//! Values, and the types of property that take them.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, de};

use crate::number::Number;

/// The value of a property. It serialises as plain JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// The value of an enum or a ref that has none, or of a property that an undeclared player never got.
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

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Integer(number.into())
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Integer(number)
    }
}

/// A number that is not finite is refused by whatever it is given to.
impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// It is shown as JSON.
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

impl Number {
    pub fn to_value(self) -> Value {
        match self {
            Self::Integer(number) => Value::Integer(number),
            Self::Decimal(number) => Value::Number(number),
        }
    }

    pub fn of(value: &Value) -> Option<Self> {
        match *value {
            Value::Integer(number) => Some(Self::Integer(number)),
            Value::Number(number) => Some(Self::Decimal(number)),
            Value::Unset | Value::Bool(_) | Value::Text(_) | Value::List(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ValueType {
    Boolean,
    Integer,
    Number,
    #[default]
    String,
    Enum,
    Ref,
    List,
    /// A line for the player. Only a cue's value has this type.
    Text,
}

impl ValueType {
    /// What a property without a default starts with. A number is then clamped to its range.
    pub fn first_value(self) -> Value {
        match self {
            Self::Boolean => Value::Bool(false),
            Self::Integer | Self::Number => Value::Integer(0),
            Self::String | Self::Text => Value::Text(String::new()),
            Self::Enum | Self::Ref => Value::Unset,
            Self::List => Value::List(Vec::new()),
        }
    }
}
