//! Conditions, effects and steps, with every name resolved.

use urd_schema::CompareOp;

use crate::{
    cell::{Cell, Kind, is_equal},
    ids::{BranchId, EntityId, ExitId, ExitName, LineId, LocationId, SectionId, SlotId, TypeId},
};

/// All of its conditions must hold.
pub type Gate = Box<[Condition]>;

#[derive(Clone, Debug)]
pub enum Condition {
    Compare { access: Access<Operand>, op: CompareOp },
    Exhausted(SectionId),
    Any(Box<[Gate]>),
}

/// A property, with a `T` that has been read by that property's type.
#[derive(Clone, Debug)]
pub enum Access<T> {
    Fixed(SlotId, T),
    /// Of `target` or a select variable: one entry for each type that it may have, sorted.
    Bound(Box<[ByType<T>]>),
}

#[derive(Clone, Debug)]
pub struct ByType<T> {
    pub ty: TypeId,
    /// From an entity's first slot.
    pub offset: u32,
    pub with: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Fixed(Cell),
    /// `target`, or the select variable.
    Bound,
    /// `player.container`
    Here,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Entity(EntityId),
    Bound,
}

#[derive(Clone, Debug)]
pub enum Effect {
    Write(Access<Change>),
    Move { thing: Subject, to: Operand },
    Reveal(Access<()>),
    Destroy(Subject),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    Set(Operand),
    Add(Cell),
    Subtract(Cell),
}

impl Change {
    /// What a property that holds `old` holds afterwards. `operand` gives the value that is set.
    #[inline]
    pub fn applied(self, kind: &Kind, old: Cell, operand: impl FnOnce(Operand) -> Cell) -> Cell {
        let new = kind.clamp(match self {
            Self::Set(it) => operand(it),
            Self::Add(amount) => old.amount().plus(amount.amount()).into(),
            Self::Subtract(amount) => old.amount().minus(amount.amount()).into(),
        });
        if is_equal(kind, old, new) { old } else { new }
    }
}

#[derive(Clone, Debug)]
pub enum Step {
    Line(LineId),
    Effect(Effect),
    If { id: BranchId, gate: Gate, steps: Box<[Step]> },
    Else { id: BranchId, steps: Box<[Step]> },
    Jump(Jump),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Section(SectionId),
    /// Of the location that owns the body, or else of the player's.
    Exit {
        name: ExitName,
        owner: Option<LocationId>,
    },
    End,
}

/// What a jump through an exit finds in `exits`.
pub fn find_exit(exits: &[(ExitName, ExitId)], name: ExitName) -> Option<ExitId> {
    exits.iter().find(|(own, _)| *own == name).map(|&(_, id)| id)
}

/// Calls `visit` with each step, in branches too, in the order in which they are written.
pub fn walk_steps<'a>(steps: &'a [Step], visit: &mut impl FnMut(&'a Step)) {
    for step in steps {
        visit(step);
        if let Step::If { steps, .. } | Step::Else { steps, .. } = step {
            walk_steps(steps, visit);
        }
    }
}
