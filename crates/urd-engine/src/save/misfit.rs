//! What a save has, and an edited world has no place for.

use std::fmt;

use serde::Serialize;

/// Something in a save that the world has no place for any more. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Misfit {
    pub(super) kind: MisfitKind,
    pub(super) name: String,
    pub(super) message: String,
}

/// What kind of thing a [`Misfit`] is about, which also says what its name is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MisfitKind {
    /// The save is of the world with this name.
    World,
    /// `entity.property`, or the variable of this name, is gone, or does not take its value any more.
    Property,
    /// The entity is gone.
    Entity,
    /// The entity cannot be where it was.
    Container,
    /// The choice with this ID was picked, and is gone.
    Choice,
    /// The section with this ID was visited, and is gone.
    Section,
    /// The sequence is gone.
    Sequence,
    /// `sequence/phase` is gone.
    Phase,
    /// The location with this ID was visited, and is gone.
    Location,
    /// The variant with this ID had played, and is gone.
    Variant,
    /// Play was inside a call that the section with this ID had made, and the line of that call is gone.
    Call,
    /// The line at which play stood, in the section or location with this ID, is gone.
    Line,
    /// In the section or location with this ID, an effect has been moved past the line at which play stood.
    Effect,
    /// The rule with this name had been set off in the saved turn, and is gone.
    Rule,
}

impl Misfit {
    pub(super) fn new(kind: MisfitKind, name: &str, message: String) -> Self {
        Self { kind, name: name.to_owned(), message }
    }

    pub(crate) fn of_new_start(section: &str) -> Self {
        let message = format!(
            "Nothing is left of the place of the save, so the story goes on from '{section}'."
        );
        Self::new(MisfitKind::Section, section, message)
    }

    /// What kind of thing does not fit.
    pub fn kind(&self) -> MisfitKind {
        self.kind
    }

    /// The name or ID of what does not fit, as the save has it.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
