//! Plays a playthrough from its start, and says all that a stage shows of it.

use serde::Serialize;
use urd_engine::{Beat, Engine, Event, LineId, Listing, Pick, PlayError, cue_line};

use super::{
    Playthrough, Rehearsal, SourcePlace,
    state::{Fact, facts},
};
use crate::{
    act::{host_step, is_host_step},
    items::Item,
};

/// Earlier turns are played, and not shown.
const MAX_TURNS: usize = 60;

#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Performance {
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    turns: Vec<ShownTurn>,
    options: Vec<ShownOption>,
    has_ended: bool,
    /// How many of the picks have changed the game.
    pub(super) made: usize,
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

#[derive(Debug, Serialize)]
struct ShownTurn {
    #[serde(skip_serializing_if = "Option::is_none")]
    picked: Option<ShownOption>,
    lines: Vec<ShownLine>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct ShownOption {
    id: String,
    label: String,
    is_blocked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<SourcePlace>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
enum LineKind {
    Text,
    Blocked,
    Location,
    Phase,
    Cue,
}

#[derive(Debug, Serialize)]
struct ShownLine {
    kind: LineKind,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    speaker: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    manner: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<SourcePlace>,
}

impl Performance {
    /// With no game.
    pub fn waiting(why: impl Into<String>) -> Self {
        Self::default().noting(why)
    }

    /// In place of any other note.
    #[must_use]
    pub fn noting(self, text: impl Into<String>) -> Self {
        Self { note: Some(Note { text: text.into(), place: None }), ..self }
    }
}

impl Rehearsal {
    pub fn perform(&self, played: &Playthrough) -> Performance {
        let mut shown = Performance { title: self.title.clone(), ..Performance::default() };
        let mut game = match Engine::started(&self.model, played.seed_in(&self.model)) {
            Ok(game) => game,
            Err(error) => {
                return Performance {
                    note: Some(self.note("The game cannot start", &error)),
                    ..shown
                };
            }
        };
        // How far the picks go is known only by making them, and to describe every turn would cost more.
        let first_shown = count_open(game.clone(), &played.picks).saturating_sub(MAX_TURNS);
        if first_shown == 0 {
            shown.turns.push(self.turn(&game, None));
        }
        for (index, id) in played.picks.iter().enumerate() {
            let picked = (index >= first_shown).then(|| self.picked(&game, id));
            let is_refusal =
                index + 1 == played.picks.len() && picked.as_ref().is_some_and(|it| it.is_blocked);
            let result = if is_refusal {
                game.find_offer(id).and_then(|it| game.pick(it))
            } else {
                make(&mut game, id)
            };
            if let Err(error) = result {
                shown.note = Some(self.note(&format!("Pick {} cannot be made", index + 1), &error));
                break;
            }
            shown.made += usize::from(!is_refusal);
            shown.turns.extend(picked.map(|picked| self.turn(&game, Some(picked))));
        }
        Performance {
            options: game.options().map(|listing| self.option(listing)).collect(),
            has_ended: game.has_ended(),
            state: facts(&game),
            is_hosted: self.model.types.iter().any(|ty| ty.is_hosted),
            ..shown
        }
    }

    fn note(&self, lead: &str, error: &PlayError) -> Note {
        let model = &self.model;
        let item = |id: &String| {
            let section = model.section_ids.get(id.as_str()).copied().map(Item::Section);
            section.or(model.location_ids.get(id.as_str()).copied().map(Item::Location))
        };
        let circle =
            if let PlayError::Endless(ids) = error { ids.iter().find_map(item) } else { None };
        Note {
            text: format!("{lead}: {error}."),
            place: circle.and_then(|item| self.place_of(item)),
        }
    }

    fn picked(&self, game: &Engine, id: &str) -> ShownOption {
        match game.find_offer(id) {
            Ok(offered) => self.option(game.listing(offered)),
            Err(_) => ShownOption {
                id: id.into(),
                label: id.trim_start_matches(['>', ' ']).into(),
                is_blocked: false,
                place: None,
            },
        }
    }

    fn option(&self, listing: Listing<'_>) -> ShownOption {
        let item = match listing.offered.pick {
            Pick::Choice(id, _) => Some(Item::Choice(id)),
            Pick::Talk(id) => Some(Item::Section(id)),
            Pick::Exit(id) => Some(Item::Exit(id)),
            Pick::Leave | Pick::Continue => None,
        };
        ShownOption {
            id: listing.id().into(),
            label: listing.label().into(),
            is_blocked: listing.is_blocked(),
            place: item.and_then(|item| self.place_of(item)),
        }
    }

    fn turn(&self, game: &Engine, picked: Option<ShownOption>) -> ShownTurn {
        let mut lines = game.lines();
        ShownTurn {
            picked,
            lines: game.beats().filter_map(|beat| self.line(beat, &mut lines)).collect(),
        }
    }

    /// `lines` are those of the turn that have not been shown yet.
    fn line(&self, beat: Beat<'_>, lines: &mut impl Iterator<Item = LineId>) -> Option<ShownLine> {
        let model = &self.model;
        let mut next_place = || Some(self.place(self.map.line_span(lines.next()?)?));
        let (kind, text, place) = match beat.event {
            Event::Text { text } | Event::Speech { text, .. } => {
                (LineKind::Text, text.into(), next_place())
            }
            Event::Direction { .. } => (LineKind::Text, beat.stage_direction()?, next_place()),
            Event::Blocked { text } => (LineKind::Blocked, text.into(), next_place()),
            Event::Cue { name, with } => (LineKind::Cue, cue_line(name, with), None),
            Event::Entered { location } => {
                let id = *model.location_ids.get(location)?;
                (LineKind::Location, model[id].name.to_string(), self.place_of(Item::Location(id)))
            }
            Event::Phase { id } => {
                let phase =
                    urd_engine::PhaseId::all(model).find(|&phase| &*model[phase].id == id)?;
                (LineKind::Phase, model[phase].name.to_string(), self.place_of(Item::Phase(phase)))
            }
            _ => return None,
        };
        let is_speech = matches!(beat.event, Event::Speech { .. });
        let speaker = beat.name.filter(|_| is_speech).map(Into::into);
        Some(ShownLine { kind, text, speaker, manner: beat.manner.map(Into::into), place })
    }
}

fn count_open(mut game: Engine, picks: &[String]) -> usize {
    picks.iter().take_while(|id| make(&mut game, id).is_ok()).count()
}

/// A blocked option is refused.
fn make(game: &mut Engine, id: &str) -> Result<(), PlayError> {
    match game.find_offer(id) {
        Ok(offered) if !offered.is_blocked => game.pick(offered),
        _ if is_host_step(id) => host_step(game, id),
        _ => Err(PlayError::NotOffered(id.to_owned())),
    }
}
