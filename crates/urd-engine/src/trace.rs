//! The interpreter's own record of a turn.

use crate::{
    cell::Cell,
    ids::{
        BranchId, ChoiceId, EntityId, ExitId, LineId, LocationId, PhaseId, RuleId, SectionId,
        SlotId,
    },
};

/// The interpreter's own record of a turn. The last five are no events, but show what was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trace {
    Line(LineId),
    Entered(LocationId),
    Phase(PhaseId),
    Rule(RuleId),
    Set(SlotId, Cell),
    Move(EntityId, Cell),
    Reveal(SlotId),
    Destroy(EntityId),

    Choice(ChoiceId),
    Section(SectionId),
    Exit(ExitId),
    Branch(BranchId),
    /// Its menu has run out.
    Exhausted(SectionId),
}
