//! Conditions, effects and steps, with every name resolved.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, DecisionKind};

use crate::{
    cell::{Cell, Kind, is_equal},
    formula::{Access, Formula, Operand, Relation, Subject},
    ids::{BranchId, CueId, ExitId, ExitName, LineId, LocationId, SectionId},
};

/// All of its conditions must hold.
pub type Gate = Box<[Condition]>;

#[derive(Clone, Debug)]
pub enum Condition {
    Compare { access: Access<Operand>, op: CompareOp },
    Exhausted(SectionId),
    Any(Box<[Gate]>),
    Not(Gate),
    Relation(Box<Relation>),
}

#[derive(Clone, Debug)]
pub enum Effect {
    Write(Access<Change>),
    Move {
        thing: Subject,
        to: Operand,
    },
    Reveal(Access<()>),
    Destroy(Subject),
    /// To compute a container is to move.
    Compute(Access<()>, Formula),
    /// With a value for each of its parameters.
    Cue(CueId, Box<[Formula]>),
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

/// Its `otherwise` plays if none of its arms did.
#[derive(Clone, Debug)]
pub struct Decision {
    pub kind: DecisionKind,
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
