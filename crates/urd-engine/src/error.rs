//! What can go wrong.

use std::fmt;

/// Why a world or a save is refused. It displays as a sentence that says where the fault is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    /// The JSON pointer of the faulty part, if the fault is in one.
    at: String,
    message: String,
}

impl LoadError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { at: String::new(), message: message.into() }
    }

    /// Says that the fault is inside the member `key`.
    #[must_use]
    pub(crate) fn within(mut self, key: impl fmt::Display) -> Self {
        const MAX_LEN: usize = 200;
        let mut key = key.to_string();
        if key.len() > MAX_LEN {
            key.replace_range(key.floor_char_boundary(MAX_LEN).., "…");
        }
        self.at = format!("/{}{}", key.replace('~', "~0").replace('/', "~1"), self.at);
        self
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.at.as_str() {
            "" => f.write_str(&self.message),
            at => write!(f, "{} (at {at})", self.message),
        }
    }
}

impl std::error::Error for LoadError {}

/// Why a call on a game was refused. The game is as it was before the call.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlayError {
    /// No option has this ID now.
    NotOffered(String),
    /// The turn would never end. It goes round the sections or locations with these IDs.
    Endless(Vec<String>),
    /// Any other cause, such as a text that has grown too long, in a sentence.
    ///
    /// The methods that take an entity and a property apart, and `open_section`, `start_sequence` and
    /// `set_container`, also give this for an unknown name and for a wrong value.
    Invalid(String),
    /// The world has no section, variable, entity or property of the name that was given. This says so in a sentence.
    UnknownName(String),
    /// A value or an answer does not fit its type. This says in a sentence what would.
    WrongValue(String),
    /// The story waits for the answer to a question, and nothing else can go on until it has that.
    Unanswered,
    /// The call does not suit the present step, as an answer does not when nothing is asked.
    WrongStep(&'static str),
    /// A line would divide by zero.
    #[non_exhaustive]
    DivisionByZero {
        /// The division, as a source would spell it.
        expression: Box<str>,
        /// The ID of the section, choice, location, exit, sequence, phase or rule that has the line.
        within: Box<str>,
    },
}

impl PlayError {
    /// Says where a division by zero stands, unless that is known already.
    #[cold]
    #[must_use]
    pub(crate) fn located(mut self, id: &str) -> Self {
        if let Self::DivisionByZero { within, .. } = &mut self
            && within.is_empty()
        {
            *within = id.into();
        }
        self
    }
}

impl fmt::Display for PlayError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotOffered(id) => write!(f, "'{id}' is not offered now"),
            Self::Endless(ids) if ids.is_empty() => f.write_str("this turn takes too many steps"),
            Self::Endless(ids) => {
                write!(f, "this turn never ends: it goes round {}", ids.join(", "))
            }
            Self::Invalid(message) | Self::UnknownName(message) | Self::WrongValue(message) => {
                f.write_str(message)
            }
            Self::Unanswered => f.write_str("the story waits for the answer to its question"),
            Self::WrongStep(message) => f.write_str(message),
            Self::DivisionByZero { expression, within } if within.is_empty() => {
                write!(f, "'{expression}' divides by zero")
            }
            Self::DivisionByZero { expression, within } => {
                write!(f, "'{expression}' divides by zero, in {within}")
            }
        }
    }
}

impl std::error::Error for PlayError {}

pub type Played<T = ()> = Result<T, PlayError>;
