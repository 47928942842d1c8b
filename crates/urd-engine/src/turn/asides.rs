//! Asides: conversations that the game puts into the one that is playing.
//!
//! The menu, the calls and the rest of the turn are all put away while an aside plays. So whatever ends a
//! conversation ends only the aside, and its turns know of no rule that was raised before it.

use std::mem;

use super::{Always, Halt, Ran, Turn};
use crate::{
    error::{PlayError, Played},
    ids::SectionId,
    offer::Pick,
    pause::Interrupted,
    state::{MAX_CALL_DEPTH, Menu},
};

impl Turn<'_> {
    /// `is_at_beat` says whether the aside interrupts a turn, or comes between two.
    pub(crate) fn begin_aside(&mut self, section: SectionId, is_at_beat: bool) -> Played {
        if self.interrupted.len() == MAX_CALL_DEPTH {
            return Err(PlayError::WrongStep("asides cannot nest more than 64 deep"));
        }
        let turn = is_at_beat.then(|| self.put_down());
        let calls = self.state.calls.clone();
        self.end_calls();
        let menu = self.state.position.menu;
        self.set_menu(Menu::Closed);
        self.interrupted.push(Interrupted { menu, calls, turn });
        self.state.position.is_in_aside = true;
        self.pacer.keeps_beat_after_aside = is_at_beat;
        self.begin(Always::Skipped);
        self.pick(Pick::Talk(section))
    }

    /// Goes back to what the innermost aside has interrupted.
    #[cold]
    pub(super) fn end_aside(&mut self) -> Ran {
        let interrupted = self.interrupted.pop();
        self.state.position.is_in_aside = !self.interrupted.is_empty();
        let Some(Interrupted { menu, calls, turn }) = interrupted else { return Ok(()) };
        self.set_menu(menu);
        for frame in calls {
            self.journal.push_call(self.state, frame);
        }
        self.agenda.clear();
        if let Some(turn) = turn {
            self.take_up(turn);
        }
        // No line is joined to one on the other side of an aside's end.
        self.record.close_line();
        if mem::take(&mut self.pacer.keeps_beat_after_aside) || self.pacer.overrun().is_some() {
            return Err(Halt::Beat);
        }
        Ok(())
    }

    /// Forgets what all asides have interrupted, because play has gone elsewhere.
    #[inline]
    pub(super) fn drop_interrupted(&mut self) {
        if mem::take(&mut self.state.position.is_in_aside) {
            self.interrupted.clear();
            self.pacer.keeps_beat_after_aside = false;
        }
    }
}
