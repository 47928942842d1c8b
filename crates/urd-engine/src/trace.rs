//! The entries of the interpreter's own record of a turn.

use crate::{
    cell::Cell,
    flow::Note,
    ids::{
        BranchId, ChoiceId, ClosingId, CueCallId, EntityId, ExitId, LineId, LocationId, PhaseId,
        RuleId, SectionId, SlotId,
    },
    item::Item,
};

/// One thing that happened in a turn. The last seven are no events for a host, and only show where play went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trace {
    /// A line that has played as the world has it, which is the same each time.
    Line(LineId),
    /// A line that has been filled in or extended, and its index among the turn's computed lines.
    Filled(LineId, u32),
    /// A line that was held back over a question, by its index among the turn's computed lines.
    Held(u32),
    /// A cue, by its index among the turn's cues, and the effect that has given it if that is known.
    Cue(u32, Option<CueCallId>),
    /// The slot has taken text or a list that the world has nowhere, with its index among the turn's computed values.
    SetOwn(SlotId, u32),
    Entered(LocationId),
    Phase(PhaseId),
    Rule(RuleId),
    Set(SlotId, Cell),
    Move(EntityId, Cell),
    Reveal(SlotId),
    Destroy(EntityId),

    /// A line that has been joined to an earlier one, or that is held back for a later one to be joined to it.
    Joined(LineId),
    Choice(ChoiceId),
    Section(SectionId),
    Exit(ExitId),
    Branch(BranchId),
    Closing(ClosingId),
    Note(Note),
}

impl Trace {
    #[inline]
    pub(crate) fn reaching(item: Item) -> Self {
        match item {
            Item::Location(id) => Self::Entered(id),
            Item::Exit(id) => Self::Exit(id),
            Item::Section(id) => Self::Section(id),
            Item::Choice(id) => Self::Choice(id),
            Item::Branch(id) => Self::Branch(id),
            Item::Closing(id) => Self::Closing(id),
            Item::Phase(id) => Self::Phase(id),
            Item::Rule(id) => Self::Rule(id),
        }
    }

    /// The item that play has reached with it.
    #[inline]
    pub fn item(self) -> Option<Item> {
        Some(match self {
            Self::Entered(id) => Item::Location(id),
            Self::Exit(id) => Item::Exit(id),
            Self::Section(id) => Item::Section(id),
            Self::Choice(id) => Item::Choice(id),
            Self::Branch(id) => Item::Branch(id),
            Self::Closing(id) => Item::Closing(id),
            Self::Phase(id) => Item::Phase(id),
            Self::Rule(id) => Item::Rule(id),
            _ => return None,
        })
    }

    /// Whether it is a text or a cue, which a game shows one at a time.
    #[inline]
    pub(crate) fn is_beat(self) -> bool {
        matches!(self, Self::Line(_) | Self::Filled(..) | Self::Held(_) | Self::Cue(..))
    }

    #[inline]
    pub fn line(self) -> Option<LineId> {
        if let Self::Line(line) | Self::Filled(line, _) | Self::Joined(line) = self {
            Some(line)
        } else {
            None
        }
    }
}
