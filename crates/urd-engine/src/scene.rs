//! The lines that a player who comes back to a game needs to read again.

use crate::{ids::LineId, wording::PlayedLine};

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
    /// Nothing in a scene happens anew, so its lines have no cues.
    pub(crate) fn played(line: &PlayedLine) -> Self {
        Self::Played(Box::new(PlayedLine { cues: Vec::new(), ..line.clone() }))
    }
}

impl Scene {
    /// A turn may be of any length, and only this many of its last lines count.
    pub(crate) const MAX_LINES: usize = 32;

    pub(crate) fn lines(&self) -> &[SceneLine] {
        &self.0[self.0.len().saturating_sub(Self::MAX_LINES)..]
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub(crate) fn push(&mut self, line: SceneLine) {
        if self.0.len() == 2 * Self::MAX_LINES {
            self.drop_old_lines();
        }
        self.0.push(line);
    }

    /// Moves the lines of a later step of the same turn into this scene.
    pub(crate) fn append(&mut self, later: &mut Self) {
        for line in later.0.drain(..) {
            self.push(line);
        }
    }

    pub(crate) fn remove_last(&mut self) {
        self.0.pop();
    }

    pub(crate) fn replace_last(&mut self, line: SceneLine) {
        if let Some(last) = self.0.last_mut() {
            *last = line;
        }
    }

    /// Old lines are dropped many at a time, so that a long turn does not move the others for each new one.
    #[cold]
    fn drop_old_lines(&mut self) {
        self.0.drain(..Self::MAX_LINES);
    }
}
