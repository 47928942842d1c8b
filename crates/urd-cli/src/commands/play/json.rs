//! `urd play --json`: a line of JSON for each turn.

use std::io::{self, Write};

use serde::Serialize;
use urd_engine::{Beat, Engine, Event, Listing};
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
    while let Input::Line(id) = inputs.next() {
        let played = match session.game().find_offer(&id) {
            Err(_) if is_host_step(&id) => session.host_step(&id),
            found => found.and_then(|offered| session.pick(offered)),
        };
        match played {
            Ok(()) => write_turn(&mut out, session.game(), names)?,
            Err(error) => {
                write!(out, "{}", json_line(&serde_json::json!({ "error": error.to_string() })))?
            }
        }
    }
    Ok(())
}

pub(super) fn write_turn(out: &mut dyn Write, game: &Engine, names: Names) -> io::Result<()> {
    #[derive(Serialize)]
    struct Turn<'a> {
        events: Vec<Beat<'a>>,
        options: Vec<Listing<'a>>,
    }
    let mut turn = Turn { events: game.beats().collect(), options: game.options().collect() };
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
