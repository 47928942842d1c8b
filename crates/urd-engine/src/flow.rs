//! The flow graph: every way in which play can move, as blocks that each end in a terminator.
//!
//! Loading lowers each body once. The interpreter runs the blocks, and the explorer's proofs and
//! search read the same ones. For example, this choice of the section `bar`:
//!
//! ```text
//! * Pay                    1: reach Pay; set the menu to bar's; branch to 2 or 3
//!   ? if @me.coins > 0     2: reach the branch; @me.coins - 1; go to 3
//!     > @me.coins - 1
//!   -> street              3: close the menu; jump to street
//! ```
//!
//! A *routine* is the blocks that one entry leads to without a jump, a call or an arrival. Within a routine,
//! each edge leads to a later block or to [`BlockId::RETURN`], so a routine has no loops, and its blocks
//! are in the order in which their lines are written. `routing.rs` says which entry play takes next.
#![deny(clippy::wildcard_enum_match_arm)]

use std::ops::Range;

use crate::{
    effect::Effect,
    expr::Bound,
    ids::{
        BlockId, BranchId, ChoiceId, ExitId, ExitName, LineId, LocationId, RuleId, SectionId,
        SequenceId,
    },
    item::{Item, Owner},
    state::{Frame, Menu, Progress},
    variants::VariantSet,
};

/// Statements that run one after the other, and then a terminator that says where play goes next.
#[derive(Debug)]
pub struct Block {
    /// Its part of the model's list of statements. [`Model::statements`](crate::Model::statements) gives them.
    pub(crate) statements: Range<u32>,
    pub terminator: Terminator,
    /// The innermost item that its lines stand in. The lines of a sequence have none.
    pub item: Option<Item>,
    /// The body that it was lowered from. An exit and a rule have none.
    pub owner: Option<Owner>,
}

impl BlockId {
    /// The block that does nothing but return.
    pub const RETURN: Self = Self(0);
}

/// Something that happens, after which the next statement runs.
#[derive(Debug)]
pub enum Statement {
    Say(LineId),
    /// If this moves the player, they do not arrive. That takes a terminator.
    Effect(Effect),
    /// The item's lines begin. This raises its triggers and its count, and uses up a one-shot choice.
    Reach(Item),
    SetMenu(Menu),
    /// Opens the menu of a choice's inner choices, which keeps the bound entity.
    OpenInnerMenu(ChoiceId),
    SetProgress(Progress),
    /// This changes nothing, and is only recorded in the trace.
    Note(Note),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Note {
    /// The section's menu has run out of choices.
    Exhausted(SectionId),
    /// A jump has come to this section or exit, and its gate has failed.
    Shut(Item),
    /// Play has come to `-> end`, or to `->->` outside a call.
    Ended,
}

#[derive(Debug)]
pub enum Terminator {
    GoTo(BlockId),
    /// Tests the item's gate.
    Branch {
        item: Item,
        passed: BlockId,
        failed: BlockId,
    },
    /// Goes to one of at least two blocks, by chance.
    Draw(Box<[BlockId]>),
    /// Goes to one of the variants whose gate holds, by what has played before.
    Variants(Box<VariantArms>),
    /// Binds one of the rule's candidates, by chance. If there is none, it returns.
    Select {
        rule: RuleId,
        next: BlockId,
    },
    /// Leaves the routine for good, and unbinds the entity. If the jump lands nowhere, it returns.
    Jump(Jump),
    /// Closes the menu and enters the section's routine. When the call is over, the menu is as it was, and play
    /// goes on at `next`.
    Call {
        section: SectionId,
        next: BlockId,
    },
    /// Runs an effect. If that has brought the player to another location, it goes on as `Arrive` does.
    Move {
        effect: Box<Effect>,
        next: BlockId,
    },
    /// Ends all calls, and enters the location's routine, which returns to `next`.
    Arrive {
        location: LocationId,
        next: BlockId,
    },
    /// Goes to the block, unless this routine has made an arrival. Then it returns.
    UnlessArrived(BlockId),
    /// Inside a call, does what [`Model::in_call`](crate::Model::in_call) says. Otherwise it goes back to the routine
    /// that made an arrival. If there is none, the turn settles.
    Return,
}

#[derive(Debug)]
pub struct VariantArms {
    pub set: VariantSet,
    /// Each variant is a branch, which has its gate. With it comes its first block.
    pub arms: Box<[(BranchId, BlockId)]>,
    /// Where play goes if no variant plays.
    pub otherwise: BlockId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Section(SectionId),
    Exit(ExitId),
    /// The exit of this name in whichever location the player is.
    ExitHere(ExitName),
    /// Only the start of a game has this one.
    Sequence(SequenceId),
    /// This lands nowhere.
    End,
    /// `->->` lands nowhere too. With the menu closed, that is what makes a call come back.
    Back,
}

impl Jump {
    /// Whether it ends all calls. A routine that has made an arrival is inside none any more. Any that are open then
    /// are the arrival's, and its jump closes the menu that they wait at.
    #[inline]
    pub fn ends_calls(self, from: Cursor) -> bool {
        match self {
            Self::Section(_) | Self::Back => from.has_arrived,
            Self::Exit(_) | Self::ExitHere(_) | Self::Sequence(_) | Self::End => true,
        }
    }
}

/// Where a routine stands. With a stack of these, it is all that the interpreter needs to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor {
    pub block: BlockId,
    /// How many of the block's statements have run. This is 0 unless play has stopped in the middle of the block.
    pub statement: u32,
    pub bound: Bound,
    /// An arrival has returned to this routine.
    pub has_arrived: bool,
}

impl Cursor {
    /// The start of a routine in which nothing is bound.
    pub fn at(block: BlockId) -> Self {
        Self { block, statement: 0, bound: None, has_arrived: false }
    }

    /// Where play goes on when a call is over.
    pub fn of(Frame { next, statement, bound, has_arrived, menu: _ }: Frame) -> Self {
        Self { block: next, statement, bound, has_arrived }
    }

    /// The frame of a call that comes back to here, and to this menu.
    pub fn frame(self, menu: Menu) -> Frame {
        let Self { block, statement, bound, has_arrived } = self;
        Frame { next: block, statement, bound, has_arrived, menu }
    }

    /// Where this routine goes on when an arrival returns to `next`.
    #[must_use]
    pub fn after_arrival(self, next: BlockId) -> Self {
        Self { block: next, statement: 0, bound: self.bound, has_arrived: true }
    }
}

impl Statement {
    /// The menu that is open after it, if it sets one.
    #[inline]
    pub fn menu(&self, bound: Bound) -> Option<Menu> {
        match *self {
            Self::SetMenu(menu) => Some(menu),
            Self::OpenInnerMenu(choice) => Some(Menu::Choice(choice, bound)),
            Self::Say(_)
            | Self::Effect(_)
            | Self::Reach(_)
            | Self::SetProgress(_)
            | Self::Note(_) => None,
        }
    }

    pub fn effect(&self) -> Option<&Effect> {
        match self {
            Self::Effect(effect) => Some(effect),
            Self::Say(_)
            | Self::Reach(_)
            | Self::SetMenu(_)
            | Self::OpenInnerMenu(_)
            | Self::SetProgress(_)
            | Self::Note(_) => None,
        }
    }
}

impl Terminator {
    /// The blocks of the same routine that may come next.
    pub fn successors(&self) -> Vec<BlockId> {
        match *self {
            Self::GoTo(next)
            | Self::Select { next, .. }
            | Self::Call { next, .. }
            | Self::Move { next, .. }
            | Self::Arrive { next, .. }
            | Self::UnlessArrived(next) => vec![next],
            Self::Branch { passed, failed, .. } => vec![passed, failed],
            Self::Draw(ref outcomes) => outcomes.to_vec(),
            Self::Variants(ref variants) => {
                variants.arms.iter().map(|&(_, block)| block).chain([variants.otherwise]).collect()
            }
            Self::Jump(_) | Self::Return => Vec::new(),
        }
    }

    pub fn effect(&self) -> Option<&Effect> {
        match self {
            Self::Move { effect, .. } => Some(effect),
            Self::GoTo(_)
            | Self::Branch { .. }
            | Self::Draw(_)
            | Self::Variants(_)
            | Self::Call { .. }
            | Self::Select { .. }
            | Self::Jump(_)
            | Self::Arrive { .. }
            | Self::UnlessArrived(_)
            | Self::Return => None,
        }
    }
}
