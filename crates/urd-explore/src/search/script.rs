//! Follows the moves of an earlier game, as far as another game lets it.

use crate::act::Act;

pub(crate) struct Script<'a> {
    /// The moves that are still to come.
    rest: &'a [Act],
}

impl<'a> Script<'a> {
    pub(crate) fn new(moves: &'a [Act]) -> Self {
        Self { rest: moves }
    }

    pub(crate) fn len(&self) -> usize {
        self.rest.len()
    }

    /// The first of its moves that is among `open`. Those before it belong to lines that this game has gone round, and are
    /// passed over. If it has none, the game is in lines that the script has not seen, and may come back to it later.
    pub(crate) fn next(&mut self, open: &[Act]) -> Option<Act> {
        // A step of the game's code can be made between any two turns.
        let may_host = !matches!(open.first(), Some(Act::Answer(..)));
        if let [step @ Act::Host(..), rest @ ..] = self.rest
            && may_host
        {
            self.rest = rest;
            return Some(*step);
        }
        let index = self.rest.iter().position(|act| open.contains(act))?;
        let act = self.rest[index];
        self.rest = &self.rest[index + 1..];
        Some(act)
    }
}
