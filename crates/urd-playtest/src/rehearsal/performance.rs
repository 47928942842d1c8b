//! Plays a playthrough from its start, and says all that a stage shows of it.

use serde::Serialize;
use urd_engine::{
    CueCallId, Engine, Item, LineId, Opening, PlayError, Played, Replay, SourcePlace, Surroundings,
    Trace,
};

use super::{
    Playthrough, Rehearsal,
    mending::mended,
    state::{Fact, facts},
};
use crate::host_step::HostSteps;

/// The state shows at most this many facts, since a world may have millions.
const MAX_FACTS: usize = 300;

/// A playthrough as it turns out in the world as it is now.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Performance {
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    #[serde(flatten)]
    pub(super) replay: Replay,
    /// The playthrough with the IDs that its picks have now. It is the one to keep.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) playthrough: Option<Playthrough>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<Note>,
    state: Vec<Fact>,
    is_hosted: bool,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub(crate) struct Note {
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<SourcePlace>,
}

impl Performance {
    /// A performance that has no game, and says why.
    pub fn waiting(why: impl Into<String>) -> Self {
        Self::default().noting(why)
    }

    /// Gives it this note in place of any other.
    #[must_use]
    pub fn noting(self, text: impl Into<String>) -> Self {
        Self { note: Some(Note { text: text.into(), place: None }), ..self }
    }
}

impl Surroundings for Rehearsal {
    fn place_of_item(&self, item: Item) -> Option<SourcePlace> {
        self.place_of(item)
    }

    fn place_of_line(&self, line: LineId) -> Option<SourcePlace> {
        Some(self.place(self.map.line_span(line)?))
    }

    fn place_of_cue(&self, call: CueCallId) -> Option<SourcePlace> {
        Some(self.place(self.map.cue_span(call)?))
    }

    fn host_step(&self, game: &mut Engine, id: &str) -> Option<Played> {
        HostSteps.host_step(game, id)
    }
}

impl Rehearsal {
    pub fn perform(&self, played: &Playthrough) -> Performance {
        let title = self.title.clone();
        let mut game = match self.begin(played) {
            Ok(game) => game,
            Err(error) => {
                let note = Some(self.note("The game cannot start", &error));
                return Performance { title, note, ..Performance::default() };
            }
        };
        let has_begun = played.start.is_none()
            || game.trace().iter().any(|step| matches!(step, Trace::Section(_)));
        let playthrough = mended(game.clone(), played);
        let replay = game.replay(Opening::LastTurn, &playthrough.picks, self);
        let lead = format!("Pick {} cannot be made", replay.made + 1);
        let performance = Performance {
            title,
            note: replay.error.as_ref().map(|error| self.note(&lead, error)),
            replay,
            playthrough: Some(playthrough),
            state: facts(&game).take(MAX_FACTS).collect(),
            is_hosted: self.model.has_hosted_values(),
        };
        if has_begun {
            return performance;
        }
        performance.noting("The conditions of this section do not hold at the start of a game. Play to here finds a way into it.")
    }

    fn begin(&self, played: &Playthrough) -> Played<Engine> {
        let mut game = Engine::started(&self.model, played.seed_in(&self.model))?;
        if let Some(section) = &played.start {
            game.open_section(section)?;
        }
        Ok(game)
    }

    /// The note for an endless turn points at a section or a location in its loop, and that for a division by zero
    /// at what has the line.
    fn note(&self, lead: &str, error: &PlayError) -> Note {
        let model = &self.model;
        let item =
            |id: &str| Item::all(model).find(|item| item.id(model).is_some_and(|own| own == id));
        let at_fault = match error {
            PlayError::Endless(ids) => ids.first().and_then(|id| item(id)),
            PlayError::DivisionByZero { within, .. } => item(within),
            _ => None,
        };
        Note {
            text: format!("{lead}: {error}."),
            place: at_fault.and_then(|item| self.place_of(item)),
        }
    }
}
