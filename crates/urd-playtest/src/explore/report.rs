//! What exploring finds out.

use std::sync::Arc;

use urd_engine::{Model, Pick};

use crate::items::Item;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    pub seed: u64,
    pub picks: Vec<Pick>,
}

impl Path {
    pub fn ids(&self, model: &Model) -> Vec<String> {
        self.picks.iter().map(|pick| pick.id(model).into_owned()).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Reached(Arc<Path>),
    /// With the reason, in sentences.
    Never(String),
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Progress {
    pub decided: usize,
    pub total: usize,
    /// How many turns have been played.
    pub states: u64,
}

pub struct Report {
    /// In the order of [`Item::all`].
    pub items: Vec<(Item, Verdict)>,
    pub dead_regions: Vec<DeadRegion>,
    /// The last pick of each is the endless one, or else the start is. With what went round.
    pub endless: Vec<(Path, String)>,
    pub endings: Vec<Path>,
    pub states: u64,
}

/// Items that can never be reached for one cause.
pub struct DeadRegion {
    /// Where the cause is.
    pub cause: Item,
    /// What the cause waits for in turn, in order, if it all goes round in a circle.
    pub circle: Vec<Item>,
    /// Other items that wait for the same thing that nothing brings about.
    pub alike: Vec<Item>,
    /// With the cause.
    pub size: usize,
}
