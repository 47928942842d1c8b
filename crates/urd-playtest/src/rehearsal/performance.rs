//! Plays a playthrough from its start, and says all that a stage shows of it.

use serde::Serialize;
use urd_engine::{Engine, Item, LineId, Opening, PlayError, Played, Replay, Surroundings};

use super::{
    Playthrough, Rehearsal, SourcePlace,
    state::{Fact, facts},
};
use crate::host_step::HostSteps;

/// The state shows at most this many facts, since a world may have millions.
const MAX_FACTS: usize = 300;

#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Performance {
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    #[serde(flatten)]
    pub(super) replay: Replay<SourcePlace>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<Note>,
    state: Vec<Fact>,
    is_hosted: bool,
}

#[derive(Debug, Serialize)]
struct Note {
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
    type Place = SourcePlace;

    fn place_of_item(&self, item: Item) -> Option<SourcePlace> {
        self.place_of(item)
    }

    fn place_of_line(&self, line: LineId) -> Option<SourcePlace> {
        Some(self.place(self.map.line_span(line)?))
    }

    fn host_step(&self, game: &mut Engine, id: &str) -> Option<Played> {
        HostSteps.host_step(game, id)
    }
}

impl Rehearsal {
    pub fn perform(&self, played: &Playthrough) -> Performance {
        let title = self.title.clone();
        let mut game = match Engine::started(&self.model, played.seed_in(&self.model)) {
            Ok(game) => game,
            Err(error) => {
                let note = Some(self.note("The game cannot start", &error));
                return Performance { title, note, ..Performance::default() };
            }
        };
        let replay = game.replay(Opening::LastTurn, &played.picks, self);
        let lead = format!("Pick {} cannot be made", replay.made + 1);
        Performance {
            title,
            note: replay.error.as_ref().map(|error| self.note(&lead, error)),
            replay,
            state: facts(&game).take(MAX_FACTS).collect(),
            is_hosted: self.model.has_hosted_values(),
        }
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
