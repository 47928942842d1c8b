//! A cue that has been worked out, in a save.

use serde::Serialize;
use urd_schema::{Value, full::Members};

use crate::cue::{GivenCue, LineCue, TextUnit, count_places};

#[derive(Default, Serialize)]
pub(super) struct SavedCue {
    cue: String,
    #[serde(skip_serializing_if = "Members::is_empty")]
    with: Members<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<String>,
    /// For a cue that belongs to a line, how many bytes of the text come before it.
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<u32>,
}

urd_schema::object!(closed SavedCue { cue; with, line, at });

impl SavedCue {
    pub(super) fn of(cue: &GivenCue) -> Self {
        Self {
            cue: cue.name.to_string(),
            with: Members(cue.parameters.iter().cloned().zip(cue.values.iter().cloned()).collect()),
            line: cue.line.as_deref().map(str::to_owned),
            at: None,
        }
    }

    pub(super) fn in_line(cue: &LineCue) -> Self {
        Self { at: Some(cue.at as u32), ..Self::of(&cue.cue) }
    }

    pub(super) fn given(&self) -> GivenCue {
        GivenCue {
            name: self.cue.as_str().into(),
            parameters: self.with.iter().map(|(name, _)| name.clone()).collect(),
            values: self.with.iter().map(|(_, value)| value.clone()).collect(),
            line: self.line.as_deref().map(Into::into),
        }
    }
}

/// The cues of a line with this text. A game slices the text at their places, so each is made a valid one.
pub(super) fn restore_in_line(saved: &[SavedCue], text: &str) -> Vec<LineCue> {
    let mut cues = Vec::new();
    let mut at = 0;
    for cue in saved {
        at = text.floor_char_boundary(cue.at.unwrap_or(0) as usize).max(at);
        cues.push(LineCue::new(cue.given(), at));
    }
    count_places(text, &mut cues, TextUnit::Character);
    cues
}
