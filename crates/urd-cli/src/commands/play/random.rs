//! `urd play --random`.

use std::io::{self, Write};

use urd_engine::{Engine, Offered, Pause, PlayError, Random, answer_line};
use urd_explore::prove::Answers;
use urd_schema::Value;

use super::{
    input::Inputs,
    json::{self, Names},
    rendered::Rendered,
    scene::Scene,
    session::{Origin, Playthrough, Session, say_picks},
};
use crate::{
    args::PlayArgs,
    failure::{Failure, Outcome},
    text::plain,
};

/// A story that need not end is started again after this many picks.
const PICKS_IN_A_GAME: usize = 1000;

pub(super) fn play(
    session: &mut Session,
    picks: u64,
    args: &PlayArgs,
    names: Names,
    inputs: &Inputs,
) -> Outcome {
    let mut scene = Scene::new(args.color);
    let seed =
        if let Origin::Seed(seed) = *session.origin() { seed } else { args.seed.unwrap_or(0) };
    // The picks must not follow the numbers that the game itself draws.
    let mut dice = Random(!seed);
    let mut rendered = Rendered::new(session.game().model());
    let answers = Answers::new(session.game().model());
    let show = |rendered: &mut Rendered, scene: &mut Scene, session: &Session| -> io::Result<()> {
        if args.json {
            json::write_turn(scene.out(), session.game(), names)
        } else {
            rendered.events(scene, session.game())
        }
    };
    if session.is_just_loaded() && !args.json {
        scene.recall(session.game())?;
    } else {
        show(&mut rendered, &mut scene, session)?;
    }
    for _ in 0..picks {
        if session.game().has_ended() || session.picks_made() == PICKS_IN_A_GAME {
            // A story that ends before its first pick would be started again for ever.
            if session.picks_made() == 0 || inputs.is_stopped() {
                break;
            }
            let origin = match session.origin() {
                Origin::Seed(_) => Origin::Seed(dice.draw()),
                save => save.clone(),
            };
            if !args.json {
                scene.notice(if session.game().has_ended() {
                    "The end. Starting again."
                } else {
                    "Starting again."
                })?;
            }
            if let Err(error) = session.replace(origin.clone()) {
                return Err(endless(
                    &mut scene,
                    session,
                    Playthrough { origin, ids: Vec::new() },
                    &error,
                ));
            }
            show(&mut rendered, &mut scene, session)?;
        }
        if session.game().is_in_turn() {
            let answer = draw_answer(session.game(), &answers, &mut dice);
            if !args.json {
                scene.echo_answer(session.game(), &answer)?;
            }
            if let Err(error) = session.host_step(&answer) {
                return Err(refused(&mut scene, session, answer, &error));
            }
            show(&mut rendered, &mut scene, session)?;
            continue;
        }
        let offers = session.game().offers();
        let Some(index) = draw_open(offers, &mut dice) else { break };
        let offered = offers[index];
        if !args.json {
            rendered.echo(&mut scene, session.game(), index)?;
        }
        if let Err(error) = session.pick(offered) {
            let id = offered.pick.id(session.game().model()).into_owned();
            return Err(refused(&mut scene, session, id, &error));
        }
        show(&mut rendered, &mut scene, session)?;
    }
    Ok(scene.out().flush()?)
}

/// The index of one of the options that are not blocked.
fn draw_open(offers: &[Offered], dice: &mut Random) -> Option<usize> {
    let open_count = offers.iter().filter(|offered| !offered.is_blocked).count();
    if open_count == 0 {
        return None;
    }
    let drawn = dice.below(open_count);
    if open_count == offers.len() {
        return Some(drawn);
    }
    (0..offers.len()).filter(|&index| !offers[index].is_blocked).nth(drawn)
}

/// One of the answers that the explorer would try, as it is typed. The game must stand at a question.
fn draw_answer(game: &Engine, answers: &Answers, dice: &mut Random) -> String {
    let cells =
        game.pause().and_then(Pause::question).map_or(&[][..], |question| answers.to(question.cue));
    let cell = cells.get(dice.below(cells.len().max(1)));
    answer_line(&cell.map_or(Value::Unset, |&cell| game.model().value(cell)))
}

/// The failure of a game whose next pick or answer has been refused.
fn refused(scene: &mut Scene, session: &mut Session, id: String, error: &PlayError) -> Failure {
    let mut played = session.playthrough();
    played.ids.push(id);
    endless(scene, session, played, &error.to_string())
}

/// Says how to get the same error again, and has that recorded.
fn endless(scene: &mut Scene, session: &mut Session, played: Playthrough, error: &str) -> Failure {
    let origin = match played.origin {
        Origin::Seed(seed) => format!("The seed is {seed}"),
        Origin::Save(_) => "It starts from the save".to_owned(),
    };
    let picks = say_picks(&played.ids);
    session.record_instead(played);
    // The error matters more than the story before it.
    _ = scene.out().flush();
    Failure::message(plain(&format!("{error}. {origin}. {picks}")))
}
