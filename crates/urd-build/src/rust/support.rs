//! The part of Rust bindings that is the same for every world. It is copied into them, and is no module of this crate.

use ::urd_runtime::{Game, PlayError, Value};

/// A Rust type that stands for a type of the story.
pub trait StoryValue: Sized {
    fn from_value(value: &Value) -> Option<Self>;
    fn into_value(self) -> Value;
}

/// An enum of the story.
pub trait Words: Copy + PartialEq + 'static {
    /// Each variant, with the word that the story has for it.
    const WORDS: &'static [(Self, &'static str)];
}

/// A hosted value of the type `T`.
pub struct Hosted<T> {
    pub name: &'static str,
    of_type: ::core::marker::PhantomData<T>,
}

impl<T: StoryValue> Hosted<T> {
    pub(super) const fn new(name: &'static str) -> Self {
        Self { name, of_type: ::core::marker::PhantomData }
    }

    /// It fails for an enum that has no value yet.
    pub fn get(&self, game: &Game) -> Result<T, PlayError> {
        read(self.name, &game.get(self.name)?)
    }

    pub fn set(&self, game: &mut Game, value: T) -> Result<(), PlayError> {
        game.set(self.name, value.into_value())
    }
}

/// The name of a parameter, with its value.
pub type Given<'v> = (&'v str, &'v Value);

pub(super) fn parameter<T: StoryValue>(with: &[Given<'_>], name: &str) -> Result<T, PlayError> {
    let (_, value) = with.iter().find(|(own, _)| *own == name).ok_or_else(|| unknown(name))?;
    read(name, value)
}

pub(super) fn unknown(name: &str) -> PlayError {
    PlayError::UnknownName(format!("the world and its bindings do not agree on '{name}'"))
}

fn read<T: StoryValue>(name: &str, value: &Value) -> Result<T, PlayError> {
    let misfit = || PlayError::WrongValue(format!("'{name}' is {value}, which does not fit its type in the bindings"));
    T::from_value(value).ok_or_else(misfit)
}

impl StoryValue for Value {
    fn from_value(value: &Value) -> Option<Self> {
        Some(value.clone())
    }

    fn into_value(self) -> Value {
        self
    }
}

impl StoryValue for bool {
    fn from_value(value: &Value) -> Option<Self> {
        if let Value::Bool(truth) = value { Some(*truth) } else { None }
    }

    fn into_value(self) -> Value {
        self.into()
    }
}

impl StoryValue for i64 {
    fn from_value(value: &Value) -> Option<Self> {
        if let Value::Integer(number) = value { Some(*number) } else { None }
    }

    fn into_value(self) -> Value {
        self.into()
    }
}

impl StoryValue for f64 {
    fn from_value(value: &Value) -> Option<Self> {
        match *value {
            Value::Number(number) => Some(number),
            Value::Integer(number) => Some(number as f64),
            _ => None,
        }
    }

    fn into_value(self) -> Value {
        self.into()
    }
}

impl StoryValue for String {
    fn from_value(value: &Value) -> Option<Self> {
        if let Value::Text(text) = value { Some(text.clone()) } else { None }
    }

    fn into_value(self) -> Value {
        self.into()
    }
}

/// A ref holds the name of an entity, or nothing.
impl StoryValue for Option<String> {
    fn from_value(value: &Value) -> Option<Self> {
        if *value == Value::Unset { Some(None) } else { String::from_value(value).map(Some) }
    }

    fn into_value(self) -> Value {
        self.map_or(Value::Unset, Value::Text)
    }
}

impl<T: StoryValue> StoryValue for Vec<T> {
    fn from_value(value: &Value) -> Option<Self> {
        if let Value::List(items) = value { items.iter().map(T::from_value).collect() } else { None }
    }

    fn into_value(self) -> Value {
        Value::List(self.into_iter().map(T::into_value).collect())
    }
}

impl<T: Words> StoryValue for T {
    fn from_value(value: &Value) -> Option<Self> {
        let text = String::from_value(value)?;
        T::WORDS.iter().find(|(_, word)| *word == text).map(|&(variant, _)| variant)
    }

    fn into_value(self) -> Value {
        T::WORDS.iter().find(|(variant, _)| *variant == self).map_or(Value::Unset, |&(_, word)| word.into())
    }
}
