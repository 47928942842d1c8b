//! Cuts a record off where a step ends, and carries what is left over into the next one.
//!
//! ```text
//! You roll <>        This line waits for the next, which cannot be worked out before the game has answered.
//! {darts()}.         So it is held back, and the game gets "You roll 60." after the question.
//!
//! {> bell}{> gong}   This line has no words, so each of its cues is a beat. The second waits for the next step.
//! ```

use super::{OpenLine, Record};
use crate::{
    cue::GivenCue,
    model::Model,
    scene::SceneLine,
    trace::Trace,
    wording::{PlayedLine, Seam},
};

/// What has been worked out, and the game has not been given yet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Waiting {
    pub(crate) line: Option<Box<HeldLine>>,
    /// These come after the line.
    pub(crate) cues: Vec<GivenCue>,
}

impl Waiting {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.line.is_none() && self.cues.is_empty()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct HeldLine {
    pub(crate) line: PlayedLine,
    /// The `<>` at its end.
    pub(crate) seam: Seam,
}

/// The beat or the question that a game stands at.
#[derive(Clone, Debug)]
pub(crate) enum Showing {
    Line(SceneLine),
    Cue(GivenCue),
}

impl Record {
    pub(crate) fn has_beat(&self) -> bool {
        self.trace.iter().rev().any(|trace| trace.is_beat())
    }

    /// Where the trace has the latest line, or the latest that was joined to it.
    pub(crate) fn latest_line(&self) -> Option<usize> {
        self.latest_line
    }

    pub(crate) fn is_latest_line_joined(&self) -> bool {
        self.latest_line.is_some_and(|place| matches!(self.trace[place], Trace::Joined(_)))
    }

    /// Whether the latest line ends in `<>`.
    pub(crate) fn awaits_line(&self) -> bool {
        self.open_line.is_some_and(|open| open.to_next.is_some())
    }

    /// Notes that the next line starts with `<>`, though it cannot be worked out yet.
    pub(crate) fn expect_join(&mut self, model: &Model) {
        if self.latest_line >= Some(self.earliest_joinable)
            && let Some(open) = self.open_latest_line(model)
        {
            self.open_line =
                Some(OpenLine { to_next: Some(open.to_next.unwrap_or_default()), ..open });
        }
    }

    /// Takes the latest line out, with the cues after it, if another is to be joined to it.
    pub(crate) fn hold_back(&mut self) -> Waiting {
        let Some(OpenLine { index, to_next: Some(seam) }) = self.open_line else {
            return Waiting::default();
        };
        let is_open_line = |trace: &Trace| matches!(*trace, Trace::Filled(_, own) | Trace::Held(own) if own == index);
        let Some(place) = self.trace.iter().rposition(is_open_line) else {
            return Waiting::default();
        };
        let cues = self.take_cues_after(place);
        match self.trace[place].line() {
            Some(id) => self.trace[place] = Trace::Joined(id),
            None => _ = self.trace.remove(place),
        }
        self.scene.remove_last();
        self.open_line = None;
        let line = self.computed.lines[index as usize].clone();
        Waiting { line: Some(Box::new(HeldLine { line, seam })), cues }
    }

    /// Records what an earlier step has left over, as if it had just been worked out.
    pub(crate) fn release(&mut self, waiting: Waiting) {
        if let Some(held) = waiting.line {
            self.close_line();
            let index = self.computed.lines.len() as u32;
            self.latest_line = Some(self.trace.len());
            self.open_line = Some(OpenLine { index, to_next: Some(held.seam) });
            self.scene.push(SceneLine::played(&held.line));
            self.push(Trace::Held(index));
            self.computed.lines.push(held.line);
        }
        for cue in waiting.cues {
            self.cue(cue, None);
        }
    }

    /// Gives the first beat, if there is one. Any cues after it go to `waiting`.
    pub(crate) fn keep_first_beat(&mut self, waiting: &mut Waiting) -> Option<Showing> {
        let place = self.trace.iter().position(|trace| trace.is_beat())?;
        waiting.cues.extend(self.take_cues_after(place));
        Some(match self.trace[place] {
            Trace::Line(id) => Showing::Line(SceneLine::OfWorld(id)),
            Trace::Filled(_, index) | Trace::Held(index) => Showing::Line(SceneLine::Played(
                Box::new(self.computed.lines[index as usize].clone()),
            )),
            Trace::Cue(index, _) => Showing::Cue(self.computed.cues[index as usize].clone()),
            _ => return None,
        })
    }

    /// Takes the cues that come after this place out of the trace.
    pub(super) fn take_cues_after(&mut self, place: usize) -> Vec<GivenCue> {
        let mut cues = Vec::new();
        for entry in self.trace.split_off(place + 1) {
            match entry {
                Trace::Cue(index, _) => cues.push(self.computed.cues[index as usize].clone()),
                _ => self.trace.push(entry),
            }
        }
        cues
    }
}
