// Urd has written this file from a story. Change the story, and not this file.

/// The IDs of the opening sections.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
pub mod sections {
    pub const MAIN_始め: &str = "main/始め";
    pub const MAIN_CRATE: &str = "main/crate";
}

/// The names of the entities.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
pub mod entities {
    pub const SELF: &str = "self";
    pub const ЗВЁЗДЫ: &str = "звёзды";
    pub const PLAYER: &str = "player";
}

/// The values that the game's code may set.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
pub mod hosted {
    pub const TYPE: super::support::Hosted<i64> = super::support::Hosted::new("type");
    pub const TO_STRING: super::support::Hosted<f64> = super::support::Hosted::new("toString");
    pub const OLD_BO_8130C7: super::support::Hosted<String> = super::support::Hosted::new("old_bo");
    pub const OLD_BO_D9A19D: super::support::Hosted<String> = super::support::Hosted::new("oldBo");
    pub const SELF_WEATHER: super::support::Hosted<super::enums::Weather> = super::support::Hosted::new("self.weather");
    pub const SELF_OMENS: super::support::Hosted<Vec<super::enums::Omens>> = super::support::Hosted::new("self.omens");
    pub const SELF_WATCHER: super::support::Hosted<Option<String>> = super::support::Hosted::new("self.watcher");
    pub const SELF_ODDS: super::support::Hosted<Vec<::urd_runtime::Value>> = super::support::Hosted::new("self.odds");
    pub const ЗВЁЗДЫ_WEATHER: super::support::Hosted<super::enums::Weather> = super::support::Hosted::new("звёзды.weather");
    pub const ЗВЁЗДЫ_OMENS: super::support::Hosted<Vec<super::enums::Omens>> = super::support::Hosted::new("звёзды.omens");
    pub const ЗВЁЗДЫ_WATCHER: super::support::Hosted<Option<String>> = super::support::Hosted::new("звёзды.watcher");
    pub const ЗВЁЗДЫ_ODDS: super::support::Hosted<Vec<::urd_runtime::Value>> = super::support::Hosted::new("звёзды.odds");
}

/// The enums of the hosted values, the cues and the questions.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
pub mod enums {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum ClassAnswer { Fn, Namespace }
    impl super::support::Words for ClassAnswer {
        const WORDS: &'static [(Self, &'static str)] = &[
            (Self::Fn, "fn"),
            (Self::Namespace, "namespace"),
        ];
    }
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Omens { Crow, Comet }
    impl super::support::Words for Omens {
        const WORDS: &'static [(Self, &'static str)] = &[
            (Self::Crow, "crow"),
            (Self::Comet, "comet"),
        ];
    }
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum StringMatch { Self_, 赤 }
    impl super::support::Words for StringMatch {
        const WORDS: &'static [(Self, &'static str)] = &[
            (Self::Self_, "Self"),
            (Self::赤, "赤"),
        ];
    }
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Weather { Clear, Rain, None_ }
    impl super::support::Words for Weather {
        const WORDS: &'static [(Self, &'static str)] = &[
            (Self::Clear, "clear"),
            (Self::Rain, "rain"),
            (Self::None_, "None"),
        ];
    }
}

/// The values of each of the cues.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
pub mod cues {
    #[derive(Clone, Debug, PartialEq)]
    pub struct String_ {
        pub string: String,
        pub match_: super::enums::StringMatch,
    }
    #[derive(Clone, Debug, PartialEq)]
    pub struct Read {
        pub read: i64,
    }
    #[derive(Clone, Debug, PartialEq)]
    pub struct नमस्ते {
    }
}

/// One of the cues, with its values.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
#[derive(Clone, Debug, PartialEq)]
pub enum Cue {
    String_(cues::String_),
    Read(cues::Read),
    नमस्ते(cues::नमस्ते),
}

#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
impl Cue {
    /// Reads one by its name and its values. It fails for a world that does not fit these bindings.
    pub fn read<'v>(name: &str, with: impl Iterator<Item = support::Given<'v>>) -> Result<Self, ::urd_runtime::PlayError> {
        let with: Vec<_> = with.collect();
        match name {
            "string" => Ok(Self::String_(cues::String_ {
                string: support::parameter(&with, "string")?,
                match_: support::parameter(&with, "match")?,
            })),
            "read" => Ok(Self::Read(cues::Read {
                read: support::parameter(&with, "read")?,
            })),
            "नमस\u{94d}त\u{947}" => Ok(Self::नमस्ते(cues::नमस्ते {
            })),
            _ => Err(support::unknown(name)),
        }
    }
}

/// The values of each of the questions.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
pub mod questions {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Class {
        pub answer: bool,
    }
    impl Class {
        /// What to give to `Game::answer`.
        pub fn reply(&self, answer: super::enums::ClassAnswer) -> ::urd_runtime::Value {
            super::support::StoryValue::into_value(answer)
        }
    }
    #[derive(Clone, Debug, PartialEq)]
    pub struct Duel {
        pub strength: i64,
    }
    impl Duel {
        /// What to give to `Game::answer`.
        pub fn reply(&self, answer: bool) -> ::urd_runtime::Value {
            super::support::StoryValue::into_value(answer)
        }
    }
}

/// One of the questions, with its values.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Class(questions::Class),
    Duel(questions::Duel),
}

#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
impl Question {
    /// Reads one by its name and its values. It fails for a world that does not fit these bindings.
    pub fn read<'v>(name: &str, with: impl Iterator<Item = support::Given<'v>>) -> Result<Self, ::urd_runtime::PlayError> {
        let with: Vec<_> = with.collect();
        match name {
            "class" => Ok(Self::Class(questions::Class {
                answer: support::parameter(&with, "answer")?,
            })),
            "duel" => Ok(Self::Duel(questions::Duel {
                strength: support::parameter(&with, "strength")?,
            })),
            _ => Err(support::unknown(name)),
        }
    }
}

/// What the bindings of every story have in common.
#[allow(dead_code, nonstandard_style, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
pub mod support {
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
}
