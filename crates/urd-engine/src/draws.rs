//! Where the outcomes of chance come from.

use crate::{Arm, state::Random};

/// A game leaves chance to its seed. A search puts each outcome there in turn.
pub trait Draws {
    /// One of `0..count`, which holds at least two. `random` is that of the game's state.
    fn draw(&mut self, random: &mut Random, count: u64) -> u64;

    /// The index of the arm of a `? one of:` that plays. It has at least two.
    fn draw_arm(&mut self, random: &mut Random, arms: &[Arm]) -> u64 {
        self.draw(random, arms.len() as u64)
    }
}

/// The draws that `docs/runtime.md` describes.
pub struct Seeded;

impl Draws for Seeded {
    fn draw(&mut self, random: &mut Random, count: u64) -> u64 {
        random.among(count)
    }
}
