//! Finds out where a beat ends.
//!
//! ```text
//! We went home            Whether this line is whole is known only at the next one.
//! > hour + 1
//! <>, and slept.
//! ```
//!
//! An *utterance* is a statement that says a line or gives a cue. If a line may still be extended, the step runs on
//! until it knows, and counts its utterances. If it has gone too far, it is taken back and played again, up to the
//! last utterance of the beat. So the look ahead leaves nothing behind.

use super::{Halt, Ran};
use crate::{model::Model, record::Record};

/// How far a step goes, if no question stops it before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Until {
    EndOfTurn,
    /// It goes on until it is known where the first beat ends.
    FirstBeat,
    /// It stops after this many utterances.
    Utterance(u32),
}

pub(crate) struct Pacer {
    until: Until,
    /// The step begins an aside at a beat. If the aside shows nothing, the game stays at that beat.
    pub(super) keeps_beat_after_aside: bool,
    utterances: u32,
    /// The beat that the step has run past, in order to see whether it goes on.
    passed: Option<PassedBeat>,
}

#[derive(Clone, Copy)]
struct PassedBeat {
    utterances: u32,
    /// What [`Record::latest_line`] was after it.
    line: Option<usize>,
}

impl Pacer {
    #[inline]
    pub(crate) fn new(until: Until) -> Self {
        Self { until, keeps_beat_after_aside: false, utterances: 0, passed: None }
    }

    #[inline]
    pub(super) fn stops_at_beats(&self) -> bool {
        self.until != Until::EndOfTurn
    }

    /// If the step has run past its beat, this is how far it should have gone.
    #[inline]
    pub(crate) fn overrun(&self) -> Option<Until> {
        self.passed.map(|beat| Until::Utterance(beat.utterances))
    }

    #[inline(never)]
    pub(super) fn after_utterance(&mut self, model: &Model, record: &Record) -> Ran {
        self.utterances += 1;
        let stops = match self.until {
            Until::EndOfTurn => false,
            Until::FirstBeat => self.knows_end_of_beat(model, record),
            Until::Utterance(last) => self.utterances == last,
        };
        if stops { Err(Halt::Beat) } else { Ok(()) }
    }

    fn knows_end_of_beat(&mut self, model: &Model, record: &Record) -> bool {
        let line = record.latest_line();
        match self.passed {
            // A line that has come out empty is no beat.
            None if !record.has_beat() => return false,
            // A cue becomes a part of the line if a later line is joined to that.
            Some(beat) if beat.line == line => return false,
            Some(_) if !record.is_latest_line_joined() => return true,
            None | Some(_) => {}
        }
        let may_go_on = line.is_some() && (model.has_backward_joins || record.awaits_line());
        self.passed = may_go_on.then_some(PassedBeat { utterances: self.utterances, line });
        !may_go_on
    }
}
