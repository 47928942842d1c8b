//! Outlines: how a save finds its way in a story that has been edited.
//!
//! A name is not enough for that. A line has none, a gather is named after its first choice, and a section may be
//! renamed. So a save keeps an outline of each part of the story in which it needs more:
//!
//! ```text
//! == gate                    =a81c52f0 - main/gate
//! Who goes there?             T0c7e19d4 k3v9x2mq7d
//! * A friend                  +5be0a7c3 p1z8w4hn2c main/gate/a-friend
//!   > trust + 1                >77d2e6b1
//! ```
//!
//! Each *landmark* has a kind, a hash of its words, and perhaps a line ID and a name. When the save is loaded,
//! `matching.rs` compares that outline with the one that the world has now, much as a diff compares two files.

mod landmark;
mod matching;
mod survey;
mod unit;

pub(crate) use self::{
    landmark::{Kind, Landmark, Outline, hash},
    matching::{Matching, most_frequent},
    survey::{Detail, Named, Point, Survey},
    unit::Unit,
};
