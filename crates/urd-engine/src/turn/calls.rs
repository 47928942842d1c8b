//! Calls of sections, and arrivals: the two ways in which play leaves a routine and comes back to it.
//!
//! A call may wait at a menu, so its frame is a part of the state. An arrival always returns within its turn, and
//! has its frame in the rest of that turn. It ends all calls, so any call that is open is newer than each arrival.

use super::{Always, Turn};
use crate::{
    error::Played,
    flow::Cursor,
    ids::{LocationId, SectionId},
    pause::RaisedRules,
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

    /// Leaves the conversation, as the game's code does before it takes the story elsewhere. If a turn has stopped on
    /// its way, only the rules that it has raised are kept.
    pub(crate) fn break_off(&mut self, always: Always) {
        let untried = self.put_down().rules.untried;
        self.agenda.restore(RaisedRules { untried, tried: Vec::new() });
        self.drop_interrupted();
        self.begin(always);
        self.set_menu(Menu::Closed);
        self.end_calls();
    }

    /// Where play goes on when a routine has returned. If that is nowhere, the turn settles.
    #[inline]
    pub(super) fn after_return(&mut self) -> Option<Cursor> {
        if self.state.calls.is_empty() {
            return self.rest.arrivals.pop();
        }
        match self.model.in_call(self.state.position.menu) {
            InCall::Waits => self.rest.arrivals.pop(),
            InCall::Runs(routine) => Some(Cursor::at(routine)),
            InCall::ComesBack => {
                let frame = self.journal.pop_call(self.state)?;
                self.set_menu(frame.menu);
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

    /// Enters the routine of a location, which returns to `after`.
    pub(super) fn arrive(&mut self, location: LocationId, after: Cursor) -> Played<Cursor> {
        self.end_calls();
        self.drop_interrupted();
        self.rest.arrivals.push(after);
        if self.rest.arrivals.len() >= MAX_ARRIVAL_DEPTH {
            return Err(self.endless());
        }
        Ok(Cursor::at(self.model[location].body.entry))
    }

    /// Makes a change from outside the story. If that moves the player to another location, they arrive next.
    pub(crate) fn change_and_arrive(&mut self, change: impl FnOnce(&mut Self) -> Played) -> Played {
        let Some(location) = self.arrival_after(change)? else { return Ok(()) };
        // A line that has stopped at a question runs after the arrival, and then asks from its start.
        self.rest.answers.clear();
        self.rest.next = self.arrive(location, Cursor { has_arrived: true, ..self.rest.next })?;
        Ok(())
    }
}
