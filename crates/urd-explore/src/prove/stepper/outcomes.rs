//! Draws that are told what to take.

use urd_engine::{BlockId, Draws, Model, Random, Seeded, Statement, Terminator, Worded};

use crate::{goal::Goals, prove::Move};

/// What decides a draw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DrawMode {
    /// The seed decides, as in a game.
    Seeded,
    /// The move decides, as far as it says. The seed decides any further draws.
    Forced,
}

/// A draw that has taken one of `count` outcomes.
#[derive(Clone, Copy)]
pub struct Draw {
    pub taken: u64,
    pub count: u64,
    /// It only decides which line of text plays.
    pub is_idle: bool,
    /// It is made inside a line or a cue. Such a draw is idle and is never forced, because how many there are may
    /// depend on what a key leaves out.
    pub is_for_words: bool,
}

pub(super) struct Outcomes<'a> {
    model: &'a Model,
    /// The outcomes that are still to be taken.
    forced: std::slice::Iter<'a, u64>,
    goals: Goals<'a>,
    pub(super) draws: Vec<Draw>,
}

impl<'a> Outcomes<'a> {
    pub(super) fn new(model: &'a Model, next: &'a Move, mode: DrawMode, goals: Goals<'a>) -> Self {
        Self {
            model,
            forced: if mode == DrawMode::Forced { next.forced.iter() } else { [].iter() },
            goals,
            draws: Vec::new(),
        }
    }

    fn take(&mut self, random: &mut Random, count: u64, is_idle: bool) -> u64 {
        let seeded = Seeded.draw(random, count);
        let taken = self.forced.next().map_or(seeded, |forced| forced % count);
        self.draws.push(Draw { taken, count, is_idle, is_for_words: false });
        taken
    }
}

impl Draws for Outcomes<'_> {
    fn draw(&mut self, random: &mut Random, count: u64) -> u64 {
        self.take(random, count, false)
    }

    fn draw_for_words(&mut self, random: &mut Random, count: u64) -> u64 {
        let taken = Seeded.draw(random, count);
        self.draws.push(Draw { taken, count, is_idle: true, is_for_words: true });
        taken
    }

    fn draw_block(&mut self, random: &mut Random, outcomes: &[BlockId]) -> u64 {
        let is_idle = self.are_alike(outcomes);
        self.take(random, outcomes.len() as u64, is_idle)
    }
}

impl Outcomes<'_> {
    /// Whether each of the blocks only says something, and all then go on in the same way.
    fn are_alike(&self, outcomes: &[BlockId]) -> bool {
        let model = self.model;
        let only_says = |statement: &Statement| match *statement {
            Statement::Note(_) => true,
            Statement::Say(line) => !model[line].may_interrupt(),
            Statement::Effect(ref effect) => !effect.changes_state() && !effect.may_interrupt(),
            Statement::Reach(item) => !self.goals.lie_in(item),
            Statement::SetMenu(_) | Statement::OpenInnerMenu(_) | Statement::SetProgress(_) => {
                false
            }
        };
        let first_end = &model[outcomes[0]].terminator;
        outcomes.iter().all(|&id| {
            let ends_alike = match (&model[id].terminator, first_end) {
                (Terminator::Return, Terminator::Return) => true,
                (Terminator::GoTo(own), Terminator::GoTo(first)) => own == first,
                _ => false,
            };
            ends_alike && model.statements(&model[id]).iter().all(only_says)
        })
    }
}
