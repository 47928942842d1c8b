//! The lines that a player who comes back to a game needs to read again.

use crate::{
    event::Beat,
    ids::LineId,
    model::Model,
    text::{PlayedLine, Voice},
    trace::{Record, Trace},
};

/// The last lines that have played since the player arrived or left a conversation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene(Vec<SceneLine>);

#[derive(Clone, Debug)]
pub(crate) enum SceneLine {
    /// It has played as the world has it.
    OfWorld(LineId),
    /// It has been filled in, or comes from a save.
    Played(Box<PlayedLine>),
}

impl SceneLine {
    pub(crate) fn beat<'a>(&'a self, model: &'a Model) -> Beat<'a> {
        match self {
            Self::OfWorld(id) => model[*id].beat(model),
            Self::Played(line) => line.beat(model),
        }
    }
}

impl Scene {
    /// A turn may be of any length, and only this many of its last lines are kept.
    pub(crate) const MAX_LINES: usize = 32;

    pub(crate) fn loaded(lines: Vec<PlayedLine>) -> Self {
        Self(lines.into_iter().map(|line| SceneLine::Played(Box::new(line))).collect())
    }

    pub(crate) fn lines(&self) -> &[SceneLine] {
        &self.0
    }

    /// Takes in a turn. One that says nothing leaves the scene as it is, unless it `has_closed_menu`.
    pub(crate) fn follow(&mut self, model: &Model, record: &Record, has_closed_menu: bool) {
        if has_closed_menu {
            self.0.clear();
        }
        let mut is_of_this_turn = false;
        for &trace in &record.trace {
            let line = match trace {
                Trace::Entered(_) => {
                    self.0.clear();
                    continue;
                }
                Trace::Line(line) if model[line].voice != Voice::Blocked => {
                    SceneLine::OfWorld(line)
                }
                Trace::Filled(line, index) if model[line].voice != Voice::Blocked => {
                    SceneLine::Played(Box::new(record.computed.lines[index as usize].clone()))
                }
                _ => continue,
            };
            if !std::mem::replace(&mut is_of_this_turn, true) {
                self.0.clear();
            }
            self.0.push(line);
        }
        if self.0.len() > Self::MAX_LINES {
            self.0.drain(..self.0.len() - Self::MAX_LINES);
        }
    }
}
