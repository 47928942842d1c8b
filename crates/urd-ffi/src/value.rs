//! The values of properties and of cues.

use urd_runtime::Value;

use self::ffi::UrdValue;

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    use urd_runtime::Value;

    use crate::error::{
        error,
        ffi::{UrdError, UrdErrorKind},
        text,
    };

    #[diplomat::attr(cpp, rename = "ValueKind")]
    pub enum UrdValueKind {
        /// An enum or a ref with no value, or no place.
        Unset,
        Bool,
        Integer,
        Number,
        /// Text, a value of an enum, or the name of the entity that a ref holds.
        Text,
        List,
    }

    /// A value of any kind. Asked for another kind than its own, it gives false, 0 or nothing.
    #[diplomat::opaque_mut]
    #[diplomat::attr(cpp, rename = "Value")]
    pub struct UrdValue {
        /// The value itself. For a list this is an empty list, and the items are in `items`.
        pub(super) outer: Value,
        pub(super) items: Vec<UrdValue>,
    }

    impl UrdValue {
        pub fn unset() -> Box<UrdValue> {
            Box::new(Value::Unset.into())
        }

        pub fn of_bool(value: bool) -> Box<UrdValue> {
            Box::new(Value::Bool(value).into())
        }

        pub fn of_integer(value: i64) -> Box<UrdValue> {
            Box::new(Value::Integer(value).into())
        }

        pub fn of_number(value: f64) -> Box<UrdValue> {
            Box::new(Value::Number(value).into())
        }

        pub fn of_text(value: &DiplomatStr) -> Result<Box<UrdValue>, Box<UrdError>> {
            Ok(Box::new(Value::Text(text("the value", value)?.to_owned()).into()))
        }

        pub fn empty_list() -> Box<UrdValue> {
            Box::new(Value::List(Vec::new()).into())
        }

        /// Adds a copy of another value to a list.
        pub fn push(&mut self, item: &UrdValue) -> Result<(), Box<UrdError>> {
            if !matches!(self.outer, Value::List(_)) {
                return Err(error(UrdErrorKind::Invalid, "only a list takes items"));
            }
            let copy = Value::from(item).into();
            self.items.push(copy);
            Ok(())
        }

        pub fn kind(&self) -> UrdValueKind {
            match self.outer {
                Value::Bool(_) => UrdValueKind::Bool,
                Value::Integer(_) => UrdValueKind::Integer,
                Value::Number(_) => UrdValueKind::Number,
                Value::Text(_) => UrdValueKind::Text,
                Value::List(_) => UrdValueKind::List,
                _ => UrdValueKind::Unset,
            }
        }

        pub fn as_bool(&self) -> bool {
            self.outer == Value::Bool(true)
        }

        pub fn as_integer(&self) -> i64 {
            if let Value::Integer(number) = self.outer { number } else { 0 }
        }

        /// The value of a number, or of an integer.
        pub fn as_number(&self) -> f64 {
            if let Value::Number(number) = self.outer { number } else { self.as_integer() as f64 }
        }

        /// It lasts as long as the value.
        pub fn as_text<'a>(&'a self) -> &'a str {
            if let Value::Text(text) = &self.outer { text } else { "" }
        }

        /// How many items a list has.
        pub fn count(&self) -> usize {
            self.items.len()
        }

        /// Null past the end. It lasts until the list changes.
        pub fn at<'a>(&'a self, index: usize) -> Option<&'a UrdValue> {
            self.items.get(index)
        }
    }

    /// The values of a cue, in the order in which they are declared. They last as long as the events.
    #[diplomat::opaque]
    #[derive(Default)]
    #[diplomat::attr(cpp, rename = "CueValues")]
    pub struct UrdCueValues(pub(crate) Vec<(String, UrdValue)>);

    impl UrdCueValues {
        pub fn count(&self) -> usize {
            self.0.len()
        }

        /// Empty past the end.
        pub fn name_at<'a>(&'a self, index: usize) -> &'a str {
            self.0.get(index).map_or("", |(name, _)| name)
        }

        /// Null past the end.
        pub fn at<'a>(&'a self, index: usize) -> Option<&'a UrdValue> {
            self.0.get(index).map(|(_, value)| value)
        }

        /// Null if the cue has no such parameter.
        pub fn get<'a>(&'a self, name: &DiplomatStr) -> Option<&'a UrdValue> {
            self.0
                .iter()
                .find(|(parameter, _)| parameter.as_bytes() == name)
                .map(|(_, value)| value)
        }
    }
}

impl From<Value> for UrdValue {
    fn from(value: Value) -> Self {
        match value {
            Value::List(items) => Self {
                outer: Value::List(Vec::new()),
                items: items.into_iter().map(Self::from).collect(),
            },
            outer => Self { outer, items: Vec::new() },
        }
    }
}

impl From<&UrdValue> for Value {
    fn from(value: &UrdValue) -> Self {
        match &value.outer {
            Self::List(_) => Self::List(value.items.iter().map(Self::from).collect()),
            other => other.clone(),
        }
    }
}
