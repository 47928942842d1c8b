//! Shows an event as a line for a person to read. The terminal, the editor and a downloaded game all use this.

use std::borrow::Cow;

use serde::Serialize;

use crate::{
    cue::{LineCue, cue_line},
    event::{Beat, Event},
    model::Model,
    trace::Trace,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum LineKind {
    /// Prose, speech or a stage direction.
    Text,
    /// A `!` message.
    Blocked,
    /// The name of the location that the player has arrived in.
    Location,
    /// The name of the phase that has begun.
    Phase,
    Cue,
}

pub struct TranscriptLine<'a> {
    pub kind: LineKind,
    pub text: Cow<'a, str>,
    /// Only speech has these two.
    pub speaker: Option<&'a str>,
    pub manner: Option<&'a str>,
}

impl Trace {
    /// Whether its event has a line in a transcript. This is known without making the event.
    #[inline]
    pub fn is_in_transcript(self) -> bool {
        self.is_beat() || matches!(self, Self::Entered(_) | Self::Phase(_))
    }
}

impl Model {
    /// The line of an event, and after it one for each cue that belongs to it.
    pub fn transcript_lines<'a>(
        &'a self,
        beat: &Beat<'a>,
    ) -> impl Iterator<Item = TranscriptLine<'a>> + use<'a> {
        let of_cue = |cue: &LineCue| TranscriptLine {
            kind: LineKind::Cue,
            text: cue_line(cue.name(), cue.values()).into(),
            speaker: None,
            manner: None,
        };
        self.transcript_line(beat).into_iter().chain(beat.cues.iter().map(of_cue))
    }

    /// A change to the state, and a rule that fires, have no line.
    #[inline]
    fn transcript_line<'a>(&'a self, beat: &Beat<'a>) -> Option<TranscriptLine<'a>> {
        let (kind, text) = match beat.event {
            Event::Text { text } | Event::Speech { text, .. } => (LineKind::Text, text.into()),
            Event::Direction { .. } => (LineKind::Text, beat.stage_direction()?.into()),
            Event::Blocked { text } => (LineKind::Blocked, text.into()),
            Event::Cue { name, with } => (LineKind::Cue, cue_line(name, with).into()),
            Event::Entered { location } => {
                (LineKind::Location, self.location_name(location)?.into())
            }
            Event::Phase { id } => (LineKind::Phase, self.phase_name(id)?.into()),
            Event::Rule { .. }
            | Event::Set { .. }
            | Event::Move { .. }
            | Event::Reveal { .. }
            | Event::Destroy { .. } => return None,
        };
        let speaker = if let Event::Speech { .. } = beat.event { beat.name } else { None };
        Some(TranscriptLine { kind, text, speaker, manner: beat.manner })
    }
}
