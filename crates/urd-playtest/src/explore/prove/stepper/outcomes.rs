//! Draws that are told what to take.

use urd_engine::{Arm, Draws, Effect, Formula, Random, Seeded, Step};

use crate::{explore::prove::Move, goal::Goals, items::Item};

/// What decides a draw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Luck {
    /// As in a game.
    Seeded,
    /// The move, as far as it says.
    Forced,
}

/// One of `count` outcomes.
#[derive(Clone, Copy)]
pub struct Draw {
    pub taken: u64,
    pub count: u64,
    /// It only decides which line of text plays.
    pub is_idle: bool,
}

pub(super) struct Outcomes<'a> {
    forced: &'a [u64],
    goals: Goals<'a>,
    pub(super) draws: Vec<Draw>,
}

impl<'a> Outcomes<'a> {
    pub(super) fn new(next: &'a Move, luck: Luck, goals: Goals<'a>) -> Self {
        Self {
            forced: if luck == Luck::Forced { &next.forced } else { &[] },
            goals,
            draws: Vec::new(),
        }
    }

    fn take(&mut self, random: &mut Random, count: u64, is_idle: bool) -> u64 {
        let seeded = Seeded.draw(random, count);
        let taken = self.forced.get(self.draws.len()).map_or(seeded, |forced| forced % count);
        self.draws.push(Draw { taken, count, is_idle });
        taken
    }
}

impl Draws for Outcomes<'_> {
    fn draw(&mut self, random: &mut Random, count: u64) -> u64 {
        self.take(random, count, false)
    }

    fn draw_arm(&mut self, random: &mut Random, arms: &[Arm]) -> u64 {
        let says_only = |step: &Step| match step {
            Step::Line(_) | Step::Effect(Effect::Reveal(_)) => true,
            // A sum may draw, which would shift the later draws.
            Step::Effect(Effect::Cue(_, values)) => {
                !values.iter().any(|value| matches!(value, Formula::Sum(_)))
            }
            Step::Effect(_) | Step::Decision(_) | Step::Jump(_) => false,
        };
        let is_idle = arms
            .iter()
            .all(|arm| arm.steps.iter().all(says_only) && !self.goals.lie_in(Item::Branch(arm.id)));
        self.take(random, arms.len() as u64, is_idle)
    }
}
