//! `urd play --json`: a line of JSON for each turn.

use std::io::{self, Write};

use serde::Serialize;
use urd_engine::{Beat, Engine, Listing};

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
        match session.game().find_offer(&id).and_then(|offered| session.pick(offered)) {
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
