//! What exploring finds out.

use rustc_hash::FxHashMap;
use urd_engine::{Item, LineId, LocationId, Model, PlayError};

use super::prove::Trail;
use crate::act::Act;

/// The moves of a game. Its seed decides every draw.
#[derive(Clone, Debug)]
pub struct Path {
    pub seed: u64,
    pub(super) trail: Trail,
}

impl Path {
    /// All that follows the start.
    pub fn acts(&self) -> Vec<Act> {
        self.trail.acts_after(1)
    }

    /// How many those are.
    pub fn count(&self) -> usize {
        self.trail.len().saturating_sub(1)
    }

    /// The last `count` of them.
    pub fn last_acts(&self, count: usize) -> Vec<Act> {
        self.trail.acts_after(self.trail.len().saturating_sub(count).max(1))
    }

    pub fn ids(&self, model: &Model) -> Vec<String> {
        self.acts().into_iter().map(|act| act.spelling(model).into_owned()).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Reached(Path),
    /// No player can reach it. This has the reason, in sentences.
    Never(String),
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Progress {
    pub decided: usize,
    pub total: usize,
    pub traps: usize,
    /// How many turns have been played.
    pub states: u64,
}

impl Progress {
    pub(crate) fn undecided(self) -> usize {
        self.total - self.decided
    }
}

pub struct Report {
    /// Each item's verdict, in the order of [`Item::all`].
    pub items: Vec<(Item, Verdict)>,
    pub dead_regions: Vec<DeadRegion>,
    pub unknown_regions: Vec<UnknownRegion>,
    /// Each path whose last turn never ends or divides by zero, with the error that says so.
    pub endless: Vec<(Path, PlayError)>,
    pub endings: Vec<(Ending, Path)>,
    pub traps: Vec<Trap>,
    /// It is proved that there are no other traps.
    pub traps_are_complete: bool,
    /// Some path is known that meets a goal.
    pub can_win: bool,
    pub states: u64,
}

/// Items that can never be reached for one cause.
pub struct DeadRegion {
    /// The item that has the cause.
    pub cause: Item,
    /// What the cause waits for in turn, in order, if it all goes round in a circle.
    pub circle: Vec<Item>,
    /// Other items that wait for the same thing that nothing brings about.
    pub alike: Vec<Item>,
    /// How many items the region has, with the cause.
    pub size: usize,
}

/// Items that stay unknown as long as the first one does.
pub struct UnknownRegion {
    pub first: Item,
    /// How many items the region has, with the first.
    pub size: usize,
}

/// Two endings are the same if they come about alike, in one place, after one line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ending {
    pub failed_jump: Option<FailedJump>,
    pub dead_end: Option<DeadEnd>,
    pub last_line: Option<LineId>,
    pub location: Option<LocationId>,
}

impl Ending {
    /// Whether it is likely not to be meant.
    pub fn is_suspect(self) -> bool {
        self.failed_jump.is_some() || self.dead_end.is_some()
    }
}

/// A place at which a story stops, although nothing says that it should.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DeadEnd {
    /// This section or location has choices or exits left, but the gate of each fails.
    AllShut(Item),
    /// This section has no more lines, in a story whose other ways end with `-> end`.
    RunsOut(Item),
}

impl DeadEnd {
    pub fn site(self) -> Item {
        let (Self::AllShut(site) | Self::RunsOut(site)) = self;
        site
    }
}

/// A jump that has met a gate which failed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FailedJump {
    /// The section or exit.
    pub to: Item,
    /// The last thing that was reached before it.
    pub from: Option<Item>,
}

/// A pick before which a goal could be reached, and after which none can.
pub struct Trap {
    /// The item that has the line of the pick.
    pub site: Item,
    /// It passes no goal, and its last pick is the trap.
    pub path: Path,
    /// What can no longer be had, in sentences.
    pub loss: String,
    pub ends_story: bool,
    /// With another outcome of chance, the same pick would be no trap.
    pub is_bad_luck: bool,
}

/// What can be said of the items that were not reached.
pub(super) struct Explanation {
    /// The reason for each *never*.
    pub(super) reasons: FxHashMap<Item, String>,
    pub(super) dead_regions: Vec<DeadRegion>,
    pub(super) unknown_regions: Vec<UnknownRegion>,
}
