//! `urd play --json`: a line of JSON for each turn, or with `--step` for each beat.

use std::io::{self, Write};

use serde::Serialize;
use urd_engine::{
    ANSWER_PREFIX, ASIDE_PREFIX, Beat, Engine, Event, Listing, PlayError, Question, Step,
    answer_line,
};
use urd_playtest::is_host_step;

use super::{
    input::{Input, Inputs},
    session::Session,
};
use crate::{
    failure::Outcome,
    text::{InertJson, json_line},
};

/// Which speeches and stage directions have a `name`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Names {
    All,
    /// Only those of an entity that has been renamed. This is for a compiled file in the first
    /// version of the schema, so that the games which were recorded from it still compare equal.
    OfRenamed,
}

pub(super) fn play(session: &mut Session, names: Names, inputs: &Inputs) -> Outcome {
    let mut out = io::stdout().lock();
    inputs.read_lines();
    write_turn(&mut out, session.game(), names)?;
    while let Input::Line(line) = inputs.next() {
        match play_line(session, &line) {
            Ok(()) => write_turn(&mut out, session.game(), names)?,
            Err(error) => {
                write!(out, "{}", json_line(&serde_json::json!({ "error": error.to_string() })))?
            }
        }
    }
    Ok(())
}

fn play_line(session: &mut Session, line: &str) -> Result<(), PlayError> {
    if let Some(json) = line.strip_prefix(ANSWER_PREFIX) {
        let not_json = |_| {
            PlayError::WrongValue(
                "an answer is written in JSON, as in '= true' or '= \"rain\"'".to_owned(),
            )
        };
        return session.host_step(&answer_line(&serde_json::from_str(json).map_err(not_json)?));
    }
    match session.game().find_offer(line) {
        Ok(offered) => session.pick(offered),
        Err(_) if is_host_step(line) || line.starts_with(ASIDE_PREFIX) => session.host_step(line),
        Err(_) if line.is_empty() && session.game().is_at_beat() => session.advance(),
        Err(error) => Err(error),
    }
}

pub(super) fn write_turn(out: &mut dyn Write, game: &Engine, names: Names) -> io::Result<()> {
    #[derive(Default, Serialize)]
    struct Turn<'a> {
        events: Vec<Beat<'a>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        options: Option<Vec<Listing<'a>>>,
        #[serde(flatten)]
        question: Option<Question<'a>>,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        more: bool,
        /// The beat that the game stands at, if that has played before these events, as it has after a load.
        #[serde(skip_serializing_if = "Option::is_none")]
        showing: Option<Beat<'a>>,
    }
    let mut turn = Turn { events: game.beats().collect(), ..Turn::default() };
    match game.step() {
        Step::Beat(beat) => {
            turn.more = true;
            turn.showing = Some(beat).filter(|beat| !turn.events.contains(beat));
        }
        Step::Question(question) => turn.question = Some(question),
        Step::Menu | Step::Over => turn.options = Some(game.options().collect()),
    }
    if names == Names::OfRenamed {
        for beat in turn.events.iter_mut().filter(|beat| !is_of_renamed(game, beat)) {
            beat.name = None;
        }
    }
    serde_json::to_writer(InertJson(&mut *out), &turn)?;
    writeln!(out)
}

/// Whether the speaker or the actor had another name than its first one, then or now.
fn is_of_renamed(game: &Engine, beat: &Beat<'_>) -> bool {
    let (Event::Speech { speaker: entity, .. } | Event::Direction { actor: entity, .. }) =
        beat.event
    else {
        return false;
    };
    let model = game.model();
    let first = model.entity_names.get(entity).map(|&id| model.first_name(id));
    beat.name != first || Some(&*game.display_name(entity)) != first
}
