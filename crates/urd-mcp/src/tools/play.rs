//! The tools `play` and `way_to`.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};
use urd_engine::{Engine, PlayError, answer_line};
use urd_explore::{Goal, NoWay, capitalised};
use urd_playtest::{HostSteps, Rehearsal, facts};

use crate::{
    page::{Paging, quote},
    session::{Answer, Call, Way},
};

#[derive(Deserialize, JsonSchema)]
pub(super) struct PlayArgs {
    /// The IDs of the options to pick, in order. '= true' answers a question, and a line such as '> hour = 9' does
    /// what the game's code would.
    #[serde(default)]
    picks: Vec<String>,
    /// The seed for all that is random. Without it, that is the world's own, or else 0.
    seed: Option<Seed>,
    /// Give the text of all turns, and not only of the last.
    #[serde(default)]
    all_turns: bool,
    /// Give every value of the state, and not only those that have changed.
    #[serde(default)]
    all_values: bool,
    #[serde(flatten)]
    paging: Paging,
}

/// Answers give a seed in digits, because JavaScript would round a large number.
#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline, description = "")]
enum Seed {
    Number(u64),
    Digits(String),
}

pub(super) fn play(call: &mut Call<'_>, args: PlayArgs) -> Answer {
    let rehearsal = call.rehearsal()?;
    let model = rehearsal.model();
    let seed = match &args.seed {
        None => model.seed.unwrap_or(0),
        Some(Seed::Number(seed)) => *seed,
        Some(Seed::Digits(digits)) => digits.parse().map_err(|_| "A seed is a whole number.")?,
    };
    let mut game =
        Engine::started(model, seed).map_err(|error| format!("The game cannot start: {error}."))?;
    let mut answer = json!({ "seed": seed.to_string() });
    let mut text = text_of_turn(&game, &rehearsal, 0);
    let mut made = 0;
    for id in &args.picks {
        if let Err(error) = make_pick(&mut game, id) {
            answer["refused"] = format!(
                "Pick {} cannot be made: {error}. The rest of this answer is from before it.",
                made + 1
            )
            .into();
            break;
        }
        made += 1;
        if !args.all_turns {
            text.clear();
        }
        text.append(&mut text_of_turn(&game, &rehearsal, made));
    }

    let mut options = Vec::new();
    for option in game.options() {
        options.push(json!({ "id": option.id(), "label": quote(&option.label()), "blocked": option.is_blocked() }));
    }
    if let Some(question) = game.shown_question() {
        options.extend(
            question
                .answers
                .iter()
                .map(|value| json!({ "id": answer_line(value), "label": value, "blocked": false })),
        );
        answer["question"] = json!(question);
    }
    let state = facts(&game).take_while(|fact| args.all_values || fact.was.is_some());
    answer["picks_made"] = made.into();
    answer["has_ended"] = game.has_ended().into();
    answer["text"] = json!(args.paging.page(text, |line| line));
    answer["options"] = json!(args.paging.page(options, |option| option));
    answer["state"] = json!(args.paging.page(state, |fact| fact));
    Ok(answer)
}

/// A blocked option can be picked too, and then shows its message.
fn make_pick(game: &mut Engine, id: &str) -> Result<(), PlayError> {
    match game.find_offer(id) {
        Ok(offered) => game.pick(offered),
        Err(_) => game.replay_step(id, &HostSteps).map(drop),
    }
}

/// The lines of the last turn, each with the place that it was written at.
fn text_of_turn(game: &Engine, rehearsal: &Rehearsal, turn: usize) -> Vec<Value> {
    let mut lines = Vec::new();
    for &trace in game.trace() {
        let Some(beat) = game.beat_of(trace) else { continue };
        let span = trace.line().and_then(|line| rehearsal.map().line_span(line));
        for line in game.model().transcript_lines(&beat) {
            let mut item = json!({ "turn": turn, "kind": line.kind, "text": quote(&line.text) });
            for (key, value) in [("speaker", line.speaker), ("manner", line.manner)] {
                if let Some(value) = value {
                    item[key] = value.into();
                }
            }
            if let Some(span) = span {
                item["at"] = format!("{}:{}", span.file, span.start_line).into();
            }
            lines.push(item);
        }
    }
    lines
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct WayArgs {
    /// A source of the world.
    file: String,
    /// The line to get to, from 1.
    line: u32,
    #[serde(flatten)]
    paging: Paging,
}

pub(super) fn way_to(call: &mut Call<'_>, args: WayArgs) -> Answer {
    let rehearsal = call.rehearsal()?;
    let model = rehearsal.model();
    let goal = goal_at(call, &rehearsal, &args.file, args.line)?;
    // Another search might find another way, so the later pages come from the way that is remembered.
    let place = (args.file, args.line);
    let known = call.memory.way.take().filter(|way| way.place == place);
    let way = match known {
        Some(way) => way,
        None => match urd_explore::way_to(model, goal, None, call.stop) {
            Ok((seed, acts)) => Way { place, seed, acts },
            Err(why) => {
                let is_proved = matches!(why, NoWay::Never(_));
                let why = capitalised(&why.explain(goal.describe(model)));
                return Ok(json!({ "found": false, "never": is_proved, "why": why }));
            }
        },
    };
    let picks = args.paging.page(&way.acts, |act| act.spelling(model));
    let answer = json!({ "found": true, "seed": way.seed.to_string(), "picks": picks });
    call.memory.way = Some(way);
    Ok(answer)
}

pub(super) fn goal_at(
    call: &Call<'_>,
    rehearsal: &Rehearsal,
    file: &str,
    line: u32,
) -> Answer<Goal> {
    let text = call.line(file, line)?;
    rehearsal
        .goal_at(&call.path_of(file), line, text)
        .map_err(|why| format!("{file}:{line}: {why}."))
}
