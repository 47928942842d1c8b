//! The lines that a player who comes back to a game needs to read again.

use crate::{
    ids::LineId,
    model::Model,
    text::{Line, Voice},
    trace::{Record, Trace},
};

/// The last lines that have played since the player arrived or left a conversation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene(Vec<SceneLine>);

#[derive(Clone, Debug)]
enum SceneLine {
    OfWorld(LineId),
    /// It has been filled in, or comes from a save.
    Own(Box<Line>),
}

impl Scene {
    /// A scene is the end of a turn, which may be any length.
    pub(crate) const MAX_LINES: usize = 32;

    pub(crate) fn loaded(lines: impl Iterator<Item = Line>) -> Self {
        Self(lines.map(|line| SceneLine::Own(Box::new(line))).collect())
    }

    pub(crate) fn lines<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Line> {
        self.0.iter().map(|line| match line {
            SceneLine::OfWorld(id) => &model[*id],
            SceneLine::Own(line) => line,
        })
    }

    /// A turn that says nothing leaves the scene as it is, unless it `has_closed_menu`.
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
                    SceneLine::Own(Box::new(record.computed.lines[index as usize].clone()))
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
