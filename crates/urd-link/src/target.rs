//! What a reference stands for, or why it stands for nothing.

use std::{ops::Range, sync::Arc};

use urd_model::{ExitRef, Namespace, RefId, TagRef, Type};

/// Why a file cannot use a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    Unknown(Namespace),
    NotImported(Namespace),
}

/// What a reference stands for. Which one of its kind is told by the reference's own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// It stands for nothing. An error at this reference, or at one that it depends on, says why.
    Unresolved,
    Entity(Types),
    Player(Types),
    /// `target`, with what ends the line of the choice that binds it.
    Bound(Types, RefId),
    /// The variable of a `selects`.
    Selected(Types),
    Type(Types),
    /// A cue, with its declaration, which is like that of a type.
    Cue(Types),
    /// A property, with the types that have it and its index in the first. There are none if the subject's type is
    /// unknown. A variable is the only property of its own type.
    Property(Types, u32),
    Container,
    Here,
    End,
    Location,
    Sequence,
    Section,
    Exit(ExitRef),
    /// A choice that is named by its tag.
    Choice(TagRef),
    /// It has turned out to be no name, but a part of some text.
    Text,
    /// The word of a trigger, which may match several choices, phases or properties.
    Cause,
}

impl Target {
    /// The types that a subject may have.
    pub(crate) fn types(self) -> Option<Types> {
        match self {
            Self::Entity(types)
            | Self::Player(types)
            | Self::Bound(types, _)
            | Self::Selected(types)
            | Self::Type(types)
            | Self::Cue(types) => Some(types),
            _ => None,
        }
    }
}

/// A slice of the types of a piece's resolution. Only a select variable has more than one type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Types {
    start: u32,
    len: u32,
}

impl Types {
    pub(crate) fn one(index: usize) -> Self {
        Self { start: index as u32, len: 1 }
    }

    pub fn new(indices: Range<usize>) -> Self {
        Self { start: indices.start as u32, len: indices.len() as u32 }
    }

    pub fn indices(self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    pub(crate) fn first(self) -> Option<u32> {
        (self.len > 0).then_some(self.start)
    }
}

/// What is wrong with a reference. The words for it are found only when it is reported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    Missing(Miss),
    UnknownPlace,
    NoProperty(Arc<Type>),
    Unbound,
    UnknownSection,
    UnknownJump,
    /// The file in `file/name` is not in the world.
    UnknownFile,
    UnknownForeignSection,
    /// Several choices, or a section and a choice, have the name before `.visits`.
    AmbiguousVisits,
    UnknownExit,
    NoLocation,
    /// The word of a trigger matches nothing.
    NoCause,
    ShadowedExit,
    ShadowedEnd,
}

impl From<Miss> for Problem {
    fn from(miss: Miss) -> Self {
        Self::Missing(miss)
    }
}
