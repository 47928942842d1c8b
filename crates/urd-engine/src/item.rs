//! The parts of a story that have lines of their own.

use crate::ids::{
    BranchId, ChoiceId, ClosingId, ExitId, LocationId, PhaseId, RuleId, SectionId, SequenceId,
};

/// Something that a player can reach. The explorer gives a verdict on each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Location(LocationId),
    Exit(ExitId),
    Section(SectionId),
    Choice(ChoiceId),
    Branch(BranchId),
    /// The lines after a section's last choice, which play when its menu is empty.
    Closing(ClosingId),
    Phase(PhaseId),
    Rule(RuleId),
}

/// Something that has a body, in which choices and branches may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Location(LocationId),
    Sequence(SequenceId),
    Phase(PhaseId),
    Section(SectionId),
    Choice(ChoiceId),
}

impl Item {
    /// A sequence is no item.
    pub fn of_owner(owner: Owner) -> Option<Self> {
        match owner {
            Owner::Location(id) => Some(Self::Location(id)),
            Owner::Phase(id) => Some(Self::Phase(id)),
            Owner::Section(id) => Some(Self::Section(id)),
            Owner::Choice(id) => Some(Self::Choice(id)),
            Owner::Sequence(_) => None,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Location(_) => "location",
            Self::Exit(_) => "exit",
            Self::Section(_) => "section",
            Self::Choice(_) => "choice",
            Self::Branch(_) => "branch",
            Self::Closing(_) => "closing",
            Self::Phase(_) => "phase",
            Self::Rule(_) => "rule",
        }
    }
}
