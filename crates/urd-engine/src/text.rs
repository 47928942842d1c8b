//! What a player reads, before its values are filled in.

use smol_str::SmolStr;

use crate::{
    formula::{Access, Subject},
    ids::EntityId,
};

#[derive(Clone, Debug)]
pub struct Line {
    pub voice: Voice,
    pub manner: Option<Box<Text>>,
    pub text: Text,
    /// From the line files.
    pub id: Option<SmolStr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voice {
    Narrator,
    Speaker(EntityId),
    Actor(EntityId),
    Blocked,
}

#[derive(Clone, Debug, Default)]
pub struct Text {
    /// With each value as a source has it.
    pub typed: SmolStr,
    /// None, unless it has a value.
    pub parts: Box<[TextPart]>,
}

#[derive(Clone, Debug)]
pub enum TextPart {
    Words(SmolStr),
    Property(Access<()>),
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
    #[inline]
    pub(crate) fn has_values(&self) -> bool {
        self.text.has_values() || self.manner.as_ref().is_some_and(|manner| manner.has_values())
    }
}
