//! `urd play --json`: a line of JSON for each turn.

use std::io::{self, Write};

use serde::Serialize;
use urd_engine::{Beat, Engine, Listing};
use urd_playtest::is_host_step;

use super::{
    input::{Input, Inputs},
    session::Session,
};
use crate::failure::Outcome;

pub(super) fn play(session: &mut Session, inputs: &Inputs) -> Outcome {
    let mut out = io::stdout().lock();
    inputs.read_lines();
    write_turn(&mut out, session.game())?;
    while let Input::Line(id) = inputs.next() {
        let played = match session.game().find_offer(&id) {
            Err(_) if is_host_step(&id) => session.host_step(&id),
            found => found.and_then(|offered| session.pick(offered)),
        };
        match played {
            Ok(()) => write_turn(&mut out, session.game())?,
            Err(error) => writeln!(out, "{}", serde_json::json!({ "error": error.to_string() }))?,
        }
    }
    Ok(())
}

pub(super) fn write_turn(out: &mut dyn Write, game: &Engine) -> io::Result<()> {
    #[derive(Serialize)]
    struct Turn<'a> {
        events: Vec<Beat<'a>>,
        options: Vec<Listing<'a>>,
    }
    serde_json::to_writer(
        &mut *out,
        &Turn { events: game.beats().collect(), options: game.options().collect() },
    )?;
    writeln!(out)
}
