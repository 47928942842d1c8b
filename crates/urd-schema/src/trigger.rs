//! What sets a rule off, and which words match.

use smol_str::SmolStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TriggerKind {
    /// The only one that takes no word.
    Always,
    Action,
    Enter,
    PhaseIs,
    StateChange,
}

impl TriggerKind {
    pub const ALL: [Self; 5] =
        [Self::Always, Self::Action, Self::Enter, Self::PhaseIs, Self::StateChange];

    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Always => "always",
            Self::Action => "action",
            Self::Enter => "enter",
            Self::PhaseIs => "phase_is",
            Self::StateChange => "state_change",
        }
    }

    /// The word of such a trigger, in the form that is compared with what happens.
    pub fn key(self, word: &str) -> SmolStr {
        match self {
            Self::Action => action_key(word),
            Self::Always | Self::Enter | Self::PhaseIs | Self::StateChange => {
                word.trim_start_matches('@').into()
            }
        }
    }
}

/// The form in which the word of an `action` trigger is compared. The last part of a choice's ID has `-` where
/// a trigger may have `_`.
pub fn action_key(word: &str) -> SmolStr {
    if word.contains('/') { word.into() } else { word.replace('_', "-").into() }
}

/// The keys of the `action` triggers that the choice with this ID raises.
pub fn action_words(id: &str) -> [&str; 2] {
    [id, last_part(id)]
}

/// What follows the last `/` of an ID.
pub fn last_part(id: &str) -> &str {
    id.rsplit('/').next().unwrap_or(id)
}
