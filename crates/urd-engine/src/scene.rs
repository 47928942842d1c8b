//! The lines that a player who comes back to a game needs to read again.

use crate::{
    ids::LineId,
    model::{Line, Model, Voice},
    trace::Trace,
};

/// A scene is the end of a turn, which may be any length.
const MAX_LINES: usize = 32;

/// The last lines that have played since the player arrived or left a conversation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    played: Vec<LineId>,
    /// In place of those, after a load. The world may not have them any more.
    loaded: Vec<Line>,
}

impl Scene {
    pub(crate) fn loaded(lines: Vec<Line>) -> Self {
        Self { played: Vec::new(), loaded: lines }
    }

    pub(crate) fn lines<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Line> {
        self.loaded.iter().chain(self.played.iter().map(|&line| &model[line]))
    }

    /// A turn that says nothing leaves the scene as it is, unless it `has_closed_menu`.
    pub(crate) fn follow(&mut self, model: &Model, trace: &[Trace], has_closed_menu: bool) {
        let arrival = trace.iter().rposition(|it| matches!(it, Trace::Entered(_)));
        let lines = trace[arrival.unwrap_or(0)..].iter().filter_map(|it| match *it {
            Trace::Line(line) if model[line].voice != Voice::Blocked => Some(line),
            _ => None,
        });
        let mut lines = lines.peekable();
        if lines.peek().is_some() || arrival.is_some() || has_closed_menu {
            self.loaded.clear();
            self.played.clear();
            self.played.extend(lines);
            self.played.drain(..self.played.len().saturating_sub(MAX_LINES));
        }
    }
}
