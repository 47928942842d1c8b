//! The dense indices by which a loaded world names everything, so that a turn hashes no string.

macro_rules! ids {
    ($($id:ident,)*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    TypeId,
    PropertyId,
    EntityId,
    SlotId,
    ConstantId,
    LineId,
    LocationId,
    ExitId,
    SectionId,
    ChoiceId,
    SequenceId,
    PhaseId,
    RuleId,
    BranchId,
    ClosingId,
    TriggerId,
    CueId,
    CueCallId,
    VariantId,
    CounterId,
    BlockId,
}

/// Stands for the name of an exit. Exits that are called the same have the same one, in whichever location they
/// are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExitName(pub(crate) u32);
