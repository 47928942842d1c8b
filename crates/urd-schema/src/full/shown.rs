//! The line IDs and translations of names. The names themselves are state, or parts of IDs.

use serde::Serialize;
use smol_str::SmolStr;

use super::Members;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Shown {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<SmolStr>,
    /// What a player reads in place of the name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<SmolStr>,
}

crate::object!(Shown { ; line, text });

impl Shown {
    pub fn is_empty(&self) -> bool {
        self.line.is_none() && self.text.is_none()
    }
}

/// What is shown, and belongs to no one part of a world.
#[derive(Clone, Debug, Default, Serialize)]
pub struct SharedWords {
    pub leave: Shown,
    pub r#continue: Shown,
    /// The name of a player that the world does not declare.
    #[serde(skip_serializing_if = "Shown::is_empty")]
    pub player: Shown,
    /// An entry for each text that an effect gives to a `name` property.
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub names: Members<Shown>,
}

crate::object!(SharedWords { ; leave, r#continue, player, names });
