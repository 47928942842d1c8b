//! The kinds of name that are unique in a whole world.

use std::ops::{Index, IndexMut};

/// The kinds of name that are unique in a whole world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Type,
    Entity,
    Location,
    Sequence,
    Rule,
    Cue,
    Variable,
}

impl Namespace {
    pub const ALL: [Self; 7] = [
        Self::Type,
        Self::Entity,
        Self::Location,
        Self::Sequence,
        Self::Rule,
        Self::Cue,
        Self::Variable,
    ];

    pub fn noun(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Entity => "entity",
            Self::Location => "location",
            Self::Sequence => "sequence",
            Self::Rule => "rule",
            Self::Cue => "cue",
            Self::Variable => "variable",
        }
    }

    /// A name as a writer types it.
    pub fn spell(self, name: &str) -> String {
        if self == Self::Entity { format!("@{name}") } else { name.to_owned() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PerNamespace<T>([T; Namespace::ALL.len()]);

impl<T> PerNamespace<T> {
    pub(crate) fn from_fn(each: impl FnMut(Namespace) -> T) -> Self {
        Self(Namespace::ALL.map(each))
    }
}

impl<T> Index<Namespace> for PerNamespace<T> {
    type Output = T;

    fn index(&self, namespace: Namespace) -> &T {
        &self.0[namespace as usize]
    }
}

impl<T> IndexMut<Namespace> for PerNamespace<T> {
    fn index_mut(&mut self, namespace: Namespace) -> &mut T {
        &mut self.0[namespace as usize]
    }
}
