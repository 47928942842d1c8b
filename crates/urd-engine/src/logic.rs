//! Conditions, effects and steps, with every name resolved.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::CompareOp;

use crate::{
    cell::{Cell, Kind, is_equal},
    ids::{BranchId, EntityId, ExitId, ExitName, LineId, LocationId, SectionId, SlotId, TypeId},
};

/// What `target` or the select variable stands for.
pub type Bound = Option<EntityId>;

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
    Decision(Box<Decision>),
    Jump(Jump),
}

/// Each arm plays if its gate holds when it is reached, and `otherwise` if none of them did.
#[derive(Clone, Debug, Default)]
pub struct Decision {
    pub arms: Vec<Arm>,
    /// Its gate is empty.
    pub otherwise: Option<Arm>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub id: BranchId,
    pub gate: Gate,
    pub steps: Box<[Step]>,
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

impl Step {
    /// The lists of steps directly inside it, in the order in which they are written.
    pub fn arms(&self) -> impl Iterator<Item = &Arm> {
        let decision = match self {
            Self::Decision(decision) => Some(decision),
            Self::Line(_) | Self::Effect(_) | Self::Jump(_) => None,
        };
        decision.into_iter().flat_map(|decision| decision.arms.iter().chain(&decision.otherwise))
    }
}

/// Calls `visit` with each step, and then with those inside it, in the order in which they are written.
pub fn walk_steps<'a>(steps: &'a [Step], visit: &mut impl FnMut(&'a Step)) {
    for step in steps {
        visit(step);
        for arm in step.arms() {
            walk_steps(&arm.steps, visit);
        }
    }
}

impl Subject {
    pub fn entity(self, bound: Bound) -> Option<EntityId> {
        match self {
            Self::Entity(entity) => Some(entity),
            Self::Bound => bound,
        }
    }
}
