//! What a game remembers while it stands in the middle of a turn, or inside an aside.
//!
//! With the state, this is all that it takes to go on. Between two turns and outside any aside, there is none.

use std::hash::{Hash, Hasher};

use crate::{
    flow::Cursor,
    ids::{BlockId, RuleId},
    record::{Showing, Waiting},
    state::{Answer, Asked, Frame, Menu},
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pause {
    /// The turn that has stopped at a beat or a question. There is none at a menu inside an aside.
    pub(crate) turn: Option<Unfinished>,
    /// What each open aside has interrupted, outermost first.
    pub(crate) interrupted: Vec<Interrupted>,
}

/// What is left to do of a turn.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Unfinished {
    /// Where play goes on. While the turn is settling, this is at [`BlockId::RETURN`].
    pub(crate) next: Cursor,
    /// For each arrival that has not returned, where the routine that made it goes on.
    pub(crate) arrivals: Vec<Cursor>,
    /// The rules that have been raised. While a step runs, the agenda has them instead.
    pub(crate) rules: RaisedRules,
    /// The index of the next `always` rule to try, or `None` if this turn tries none.
    pub(crate) next_always: Option<usize>,
    /// What the game has answered so far to the line at `next`.
    pub(crate) answers: Vec<Answer>,
    /// The question that waits for its answer. Without one, the turn stands at a beat.
    pub(crate) question: Option<Asked>,
    /// How many jumps the turn has made since the game last told it anything.
    pub(crate) jumps: u32,
    pub(crate) words: Words,
}

impl Default for Unfinished {
    fn default() -> Self {
        Self {
            next: Cursor::at(BlockId::RETURN),
            arrivals: Vec::new(),
            rules: RaisedRules::default(),
            next_always: None,
            answers: Vec::new(),
            question: None,
            jumps: 0,
            words: Words::default(),
        }
    }
}

/// Each list is sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RaisedRules {
    pub(crate) untried: Vec<RuleId>,
    pub(crate) tried: Vec<RuleId>,
}

/// The part of an unfinished turn that is only shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Words {
    pub(crate) showing: Option<Showing>,
    pub(crate) waiting: Waiting,
    /// A menu was open when the turn began.
    pub(crate) had_menu: bool,
    /// The game's scene is this turn's, so later lines are added to it.
    pub(crate) has_begun_scene: bool,
}

/// Words cannot change the story, so a search takes two pauses for the same whatever their words are.
impl PartialEq for Words {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Words {}

impl Hash for Words {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Where play comes back to when an aside is over.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Interrupted {
    pub(crate) menu: Menu,
    pub(crate) calls: Vec<Frame>,
    /// The aside came at a beat of this turn. Without one, it came between two turns.
    pub(crate) turn: Option<Unfinished>,
}

impl Pause {
    /// The question that waits for its answer.
    pub fn question(&self) -> Option<&Asked> {
        self.turn.as_ref()?.question.as_ref()
    }

    /// The block in which the turn goes on.
    pub fn block(&self) -> Option<BlockId> {
        Some(self.turn.as_ref()?.next.block)
    }
}
