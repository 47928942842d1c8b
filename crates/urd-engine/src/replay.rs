//! Makes a list of picks again, and describes the last turns for a stage to show.
//!
//! The stage's TypeScript types are made from these, by a test in `urd-playtest`.

use std::path::PathBuf;

use serde::Serialize;
use urd_schema::Value;

use crate::{
    cell::Kind,
    cue::cue_line,
    engine::{Engine, Listing},
    error::{PlayError, Played},
    event::Beat,
    ids::{CueCallId, LineId},
    item::Item,
    offer::Pick,
    pause::Pause,
    step::Step,
    trace::Trace,
    transcript::LineKind,
};

/// Earlier turns are played, and not shown.
const MAX_TURNS: usize = 60;

/// Among the picks of a game, this comes before the answer to a question, as in `= true`.
pub const ANSWER_PREFIX: char = '=';

/// Among the picks of a game, this comes before the ID of a section that the game plays as an aside.
pub const ASIDE_PREFIX: &str = "aside:";

/// A line of a source.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct SourcePlace {
    pub path: PathBuf,
    /// The line's number, counted from 1.
    pub line: u32,
}

/// What a tool knows beside the compiled world. A downloaded game knows nothing more, and uses `()`.
pub trait Surroundings {
    fn place_of_item(&self, _item: Item) -> Option<SourcePlace> {
        None
    }

    fn place_of_line(&self, _line: LineId) -> Option<SourcePlace> {
        None
    }

    fn place_of_cue(&self, _call: CueCallId) -> Option<SourcePlace> {
        None
    }

    /// Does what the game's code would, if `id` is a step of that code and no option's ID.
    fn host_step(&self, _game: &mut Engine, _id: &str) -> Option<Played> {
        None
    }
}

impl Surroundings for () {}

/// How a game has turned out.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Replay {
    /// The latest turns. Earlier ones are played, and not shown.
    turns: Vec<ShownTurn>,
    /// While a question waits, these are the answers that it may get, unless those are too many.
    options: Vec<ShownOption>,
    #[serde(skip_serializing_if = "Option::is_none")]
    question: Option<ShownQuestion>,
    has_ended: bool,
    /// How many of the picks have changed the game.
    pub made: usize,
    /// The pick after those was the last one and was blocked, so the last turn has its `!` message.
    pub ends_blocked: bool,
    /// Why the pick after those could not be made.
    #[serde(skip)]
    pub error: Option<PlayError>,
}

/// A question as a writer is asked it, in place of the game.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct ShownQuestion {
    /// Its name and its values, such as `duel 4`.
    pub text: String,
    /// What the answer must be, such as `true or false`.
    pub takes: String,
    /// Each answer to a question for a `bool` or an `enum`.
    #[serde(skip)]
    pub answers: Vec<Value>,
}

/// A pick, and the lines that it has played. The first turn of a game has no pick.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct ShownTurn {
    #[serde(skip_serializing_if = "Option::is_none")]
    picked: Option<ShownOption>,
    lines: Vec<ShownLine>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct ShownOption {
    id: String,
    label: String,
    is_blocked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<SourcePlace>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields))]
pub struct ShownLine {
    kind: LineKind,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    speaker: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    manner: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<SourcePlace>,
}

/// What a replay shows before its first pick.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    LastTurn,
    /// The game has just been loaded, so this is what the save remembers.
    Scene,
}

impl Replay {
    /// Each place in a source that it leads to.
    pub fn places_mut(&mut self) -> Vec<&mut SourcePlace> {
        let mut places = Vec::new();
        for turn in &mut self.turns {
            places.extend(turn.picked.as_mut().and_then(|picked| picked.place.as_mut()));
            places.extend(turn.lines.iter_mut().filter_map(|line| line.place.as_mut()));
        }
        places.extend(self.options.iter_mut().filter_map(|option| option.place.as_mut()));
        places
    }
}

impl Engine {
    pub fn shown_question(&self) -> Option<ShownQuestion> {
        let model = self.model();
        let Step::Question(question) = self.step() else { return None };
        let kind = model.kind_of_answer(self.pause()?.question()?.cue);
        let mut answers: Vec<_> =
            model.few_values(kind).into_iter().flatten().map(|cell| model.value(cell)).collect();
        // People expect yes to come before no.
        answers.sort_by_key(|answer| *answer == Value::Bool(false));
        Some(ShownQuestion {
            text: cue_line(question.name, question.with),
            takes: kind.describe(),
            answers,
        })
    }

    /// Answers with a value as a writer types one. A text may be in quotes, as in JSON, and need not be.
    pub fn answer_as_typed(&mut self, typed: &str) -> Played {
        let typed = typed.trim();
        let question = self.pause().and_then(Pause::question);
        let kind =
            question.map_or(&Kind::Loose, |question| self.model().kind_of_answer(question.cue));
        let in_quotes =
            serde_json::from_str(typed).ok().filter(|value| matches!(value, Value::Text(_)));
        self.answer(&in_quotes.unwrap_or_else(|| kind.read(typed)))
    }

    /// Makes one recorded step again: an option that must be open, an answer, an aside, or a step of the game's code.
    /// Returns the pick, if it was one.
    pub fn replay_step(&mut self, id: &str, around: &impl Surroundings) -> Played<Option<Pick>> {
        if let Some(answer) = id.strip_prefix(ANSWER_PREFIX) {
            return self.answer_as_typed(answer).map(|()| None);
        }
        if let Some(section) = id.strip_prefix(ASIDE_PREFIX) {
            return self.aside(section.trim()).map(|()| None);
        }
        match self.find_offer(id) {
            Ok(offered) if !offered.is_blocked => self.pick(offered).map(|()| Some(offered.pick)),
            found => match around.host_step(self, id) {
                Some(played) => played.map(|()| None),
                None => found.and(Err(PlayError::NotOffered(id.to_owned()))),
            },
        }
    }

    /// Makes the picks as far as they are open. The last one may be blocked, and then plays its message.
    pub fn replay(
        &mut self,
        opening: Opening,
        ids: &[String],
        around: &impl Surroundings,
    ) -> Replay {
        // How far the picks go is known only by making them, and to describe every turn would cost more.
        let mut ahead = self.clone();
        let open = ids.iter().take_while(|id| ahead.replay_step(id, around).is_ok()).count();
        let first_shown = open.saturating_sub(MAX_TURNS);

        let mut replay = Replay::default();
        if first_shown == 0 {
            let lines = match opening {
                Opening::LastTurn => self.shown_turn(around),
                Opening::Scene => {
                    let mut lines = Vec::new();
                    for beat in self.scene() {
                        self.add_lines(&beat, &|| None, &mut lines);
                    }
                    lines
                }
            };
            replay.turns.push(ShownTurn { picked: None, lines });
        }
        for (index, id) in ids.iter().enumerate() {
            let picked = (index >= first_shown).then(|| self.shown_pick(id, around));
            let is_refusal =
                index + 1 == ids.len() && picked.as_ref().is_some_and(|option| option.is_blocked);
            let result = if is_refusal {
                let refused = self.find_offer(id).and_then(|offered| self.pick(offered));
                refused.map(|()| replay.ends_blocked = true)
            } else {
                self.replay_step(id, around).map(|_| replay.made += 1)
            };
            if let Err(error) = result {
                replay.error = Some(error);
                break;
            }
            if picked.is_some() {
                replay.turns.push(ShownTurn { picked, lines: self.shown_turn(around) });
            }
        }
        replay.options = self.options().map(|listing| shown_option(listing, around)).collect();
        replay.question = self.shown_question();
        for answer in replay.question.iter().flat_map(|question| &question.answers) {
            replay.options.push(self.shown_pick(&answer_line(answer), around));
        }
        replay.has_ended = self.has_ended();
        replay
    }

    fn shown_pick(&self, id: &str, around: &impl Surroundings) -> ShownOption {
        if let Ok(offered) = self.find_offer(id) {
            return shown_option(self.listing(offered), around);
        }
        let label = match id.strip_prefix(ANSWER_PREFIX) {
            Some(answer) => answer.trim_matches([' ', '"']).to_owned(),
            None => id.trim_start_matches('>').trim_start_matches(' ').to_owned(),
        };
        ShownOption { id: id.to_owned(), label, is_blocked: false, place: None }
    }

    fn shown_turn(&self, around: &impl Surroundings) -> Vec<ShownLine> {
        let place_of = |trace: Trace| match (trace, trace.line()) {
            (Trace::Cue(_, call), _) => around.place_of_cue(call?),
            (_, Some(line)) => around.place_of_line(line),
            (_, None) => around.place_of_item(trace.item()?),
        };
        let mut lines = Vec::new();
        for &trace in self.trace() {
            if let Some(beat) = self.beat_of(trace) {
                self.add_lines(&beat, &|| place_of(trace), &mut lines);
            }
        }
        lines
    }

    fn add_lines(
        &self,
        beat: &Beat<'_>,
        place: &dyn Fn() -> Option<SourcePlace>,
        out: &mut Vec<ShownLine>,
    ) {
        for line in self.model().transcript_lines(beat) {
            out.push(ShownLine {
                kind: line.kind,
                text: line.text.into_owned(),
                speaker: line.speaker.map(str::to_owned),
                manner: line.manner.map(str::to_owned),
                place: place(),
            });
        }
    }
}

/// An answer as it stands among the picks of a game.
pub fn answer_line(answer: &Value) -> String {
    format!("{ANSWER_PREFIX} {answer}")
}

fn shown_option(listing: Listing<'_>, around: &impl Surroundings) -> ShownOption {
    let item = match listing.offered.pick {
        Pick::Choice(id, _) => Some(Item::Choice(id)),
        Pick::Talk(id) => Some(Item::Section(id)),
        Pick::Exit(id) => Some(Item::Exit(id)),
        Pick::Leave | Pick::Continue => None,
    };
    ShownOption {
        id: listing.id().into_owned(),
        label: listing.label().into_owned(),
        is_blocked: listing.is_blocked(),
        place: item.and_then(|item| around.place_of_item(item)),
    }
}
