//! Calls of sections, and arrivals: the two ways in which play leaves a routine and comes back to it.
//!
//! A call may wait at a menu, so its frame is a part of the state. An arrival always returns within its turn, and
//! has its frame on the turn's own stack. It ends all calls, so any call that is open is newer than each arrival.

use super::Turn;
use crate::{
    error::Played,
    flow::Cursor,
    ids::{BlockId, LocationId, SectionId},
    routing::InCall,
    state::{MAX_CALL_DEPTH, Menu},
};

const MAX_ARRIVAL_DEPTH: usize = 64;

impl Turn<'_> {
    /// Enters the routine of a section, from which play comes back to `after`.
    pub(super) fn call(&mut self, section: SectionId, after: Cursor) -> Played<Cursor> {
        self.count_jump()?;
        if self.state.calls.len() == MAX_CALL_DEPTH {
            return Err(self.endless());
        }
        let menu = std::mem::replace(&mut self.state.position.menu, Menu::Closed);
        self.journal.push_call(self.state, after.frame(menu));
        Ok(Cursor::at(self.model[section].body.entry))
    }

    #[inline]
    pub(super) fn end_calls(&mut self) {
        while self.journal.pop_call(self.state).is_some() {}
    }

    /// Closes the menu, as the game's code does before it takes the story elsewhere.
    pub(crate) fn break_off(&mut self) {
        self.state.position.menu = Menu::Closed;
        self.end_calls();
    }

    /// Where play goes on when a routine has returned. If that is nowhere, the turn settles.
    #[inline]
    pub(super) fn after_return(&mut self) -> Option<Cursor> {
        if self.state.calls.is_empty() {
            return self.stack.pop();
        }
        match self.model.in_call(self.state.position.menu) {
            InCall::Waits => self.stack.pop(),
            InCall::Runs(routine) => Some(Cursor::at(routine)),
            InCall::ComesBack => {
                let frame = self.journal.pop_call(self.state)?;
                self.state.position.menu = frame.menu;
                Some(Cursor::of(frame))
            }
        }
    }

    /// Makes a change, and gives the player's location if that has become another one.
    pub(super) fn arrival_after(
        &mut self,
        change: impl FnOnce(&mut Self) -> Played,
    ) -> Played<Option<LocationId>> {
        let before = self.here();
        change(self)?;
        Ok(self.here().filter(|&location| before != Some(location)))
    }

    /// Enters the routine of a location, which returns to `next` in the routine of `mover`.
    pub(super) fn arrive(
        &mut self,
        location: LocationId,
        mover: Cursor,
        next: BlockId,
    ) -> Played<Cursor> {
        self.end_calls();
        self.stack.push(mover.after_arrival(next));
        if self.stack.len() == MAX_ARRIVAL_DEPTH {
            return Err(self.endless());
        }
        Ok(Cursor::at(self.model[location].body.entry))
    }

    /// Makes a change from outside the story. If that moves the player to another location, they arrive.
    pub(crate) fn change_and_arrive(&mut self, change: impl FnOnce(&mut Self) -> Played) -> Played {
        let Some(location) = self.arrival_after(change)? else { return Ok(()) };
        let arrival = self.arrive(location, Cursor::at(BlockId::RETURN), BlockId::RETURN)?;
        self.run(arrival)
    }
}
