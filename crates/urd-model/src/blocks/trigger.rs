//! What sets a rule off.

use urd_syntax::TRIGGERS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TriggerKind {
    Always,
    Action,
    Enter,
    PhaseIs,
    StateChange,
}

impl TriggerKind {
    /// In the order of [`TRIGGERS`].
    const ALL: [Self; 5] =
        [Self::Always, Self::Action, Self::Enter, Self::PhaseIs, Self::StateChange];

    pub(crate) fn parse(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == word)
    }

    pub fn name(self) -> &'static str {
        TRIGGERS[self as usize]
    }
}
