//! What a player reads, before its values are filled in.

use smol_str::SmolStr;
use urd_schema::Value;

use crate::{
    expr::{Access, Bound, Subject},
    ids::{EntityId, SlotId},
};

#[derive(Clone, Debug)]
pub struct Line {
    pub voice: Voice,
    pub manner: Option<Box<Text>>,
    pub text: Text,
    /// The line's ID, from the line files.
    pub id: Option<SmolStr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voice {
    Narrator,
    Speaker(EntityId),
    Actor(EntityId),
    Blocked,
}

impl Voice {
    /// The entity that speaks or acts.
    #[inline]
    pub fn entity(self) -> Option<EntityId> {
        match self {
            Self::Speaker(entity) | Self::Actor(entity) => Some(entity),
            Self::Narrator | Self::Blocked => None,
        }
    }
}

/// A line as it was when it played. Later changes to the state do not reach it.
#[derive(Clone, Debug)]
pub(crate) struct PlayedLine {
    /// The line, with its values filled in.
    pub(crate) line: Line,
    /// What its speaker or its actor was called.
    pub(crate) name: Option<SmolStr>,
    /// What `target` stood for.
    pub(crate) target: Bound,
    /// The values that it showed, so that it can be filled in again in another language. A line
    /// from a save may not know them.
    pub(crate) values: Option<Vec<(SlotId, Value)>>,
}

#[derive(Clone, Debug, Default)]
pub struct Text {
    /// The text, with each value as a source has it.
    pub typed: SmolStr,
    /// The parts of a text that has values in it. For any other text, this is empty.
    pub parts: Box<[TextPart]>,
}

#[derive(Clone, Debug)]
pub enum TextPart {
    Words(SmolStr),
    Property(Access),
    Name(Subject),
}

impl Text {
    pub(crate) fn plain(words: &str) -> Self {
        Self { typed: words.into(), parts: Box::default() }
    }

    #[inline]
    pub fn has_values(&self) -> bool {
        !self.parts.is_empty()
    }
}

impl Line {
    /// The parts of its manner and of its text, if they have values.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &TextPart> {
        self.manner.iter().flat_map(|manner| &manner.parts).chain(&self.text.parts)
    }

    #[inline]
    pub(crate) fn has_values(&self) -> bool {
        self.text.has_values() || self.manner.as_ref().is_some_and(|manner| manner.has_values())
    }
}
