//! What a game stands at, and how far it goes at once.

use serde::Serialize;

use crate::{cue::CueValues, event::Beat};

/// How far the story goes on each time that the game lets it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pace {
    /// It goes to the end of the turn, or to a question.
    #[default]
    Turns,
    /// It also stops after each text and each cue.
    Beats,
}

/// What the story waits at.
#[derive(Clone, Debug, PartialEq)]
pub enum Step<'g> {
    /// One text or one cue. Nothing after it has happened yet. Show it, and then call `advance`.
    Beat(Beat<'g>),
    /// The story asks the game something. Call `answer`, now or much later.
    Question(Question<'g>),
    /// The player has options. Call `pick` with one of them.
    Menu,
    /// No conversation is open. A hosted world waits for the game to open one, and any other has ended.
    Over,
}

/// A question to the game. It serialises as an object with `question`, `with` and perhaps `line`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Question<'g> {
    /// The name under which it is declared among the cues.
    #[serde(rename = "question")]
    pub name: &'g str,
    /// A value for each of its parameters.
    pub with: CueValues<'g>,
    /// The line ID of its first value of the type `text`, if the world has line files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<&'g str>,
}
