//! The source of the outcomes of chance.

use crate::{ids::BlockId, state::Random};

/// A game leaves chance to its seed. A search puts each outcome there in turn.
pub trait Draws {
    /// Gives one of `0..count`, where `count` is at least two. `random` is that of the game's state.
    fn draw(&mut self, random: &mut Random, count: u64) -> u64;

    /// Draws for a line of text or for a cue, where the outcome cannot change how the story goes on.
    fn draw_for_words(&mut self, random: &mut Random, count: u64) -> u64 {
        self.draw(random, count)
    }

    /// The index of the arm of a `? one of:` that plays, given the first block of each.
    fn draw_block(&mut self, random: &mut Random, outcomes: &[BlockId]) -> u64 {
        self.draw(random, outcomes.len() as u64)
    }
}

/// The draws that `docs/runtime.md` describes.
pub struct Seeded;

impl Draws for Seeded {
    fn draw(&mut self, random: &mut Random, count: u64) -> u64 {
        random.among(count)
    }
}
