//! Where play stands, in a save: the calls, the rest of a turn, and what asides have interrupted.

use serde::Serialize;
use urd_schema::Value;

use super::{
    cues::SavedCue,
    menu::SavedMenu,
    outlines::Outlines,
    scene::SavedLine,
    site::{SavedSite, Side},
};
use crate::{
    flow::Cursor,
    ids::RuleId,
    model::Model,
    pause::{Interrupted, Unfinished},
    record::Showing,
    state::{Answer, Frame},
};

#[derive(Default, Serialize)]
pub(super) struct SavedCall {
    /// Where play comes back to.
    pub(super) next: SavedSite,
    /// The caller's menu.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) menu: Option<SavedMenu>,
}

urd_schema::object!(closed SavedCall { next; menu });

pub(super) fn saved_calls(frames: &[Frame], outlines: &mut Outlines<'_>) -> Vec<SavedCall> {
    let mut calls = Vec::new();
    for &frame in frames {
        let next = SavedSite::of(Cursor::of(frame), Side::After, outlines);
        calls.push(SavedCall { next, menu: SavedMenu::of(outlines.model, frame.menu) });
    }
    calls
}

/// What an aside has interrupted.
#[derive(Default, Serialize)]
pub(super) struct SavedInterrupted {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) menu: Option<SavedMenu>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) calls: Vec<SavedCall>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) turn: Option<SavedTurn>,
}

urd_schema::object!(closed SavedInterrupted { ; menu, calls, turn });

impl SavedInterrupted {
    pub(super) fn of(interrupted: &Interrupted, outlines: &mut Outlines<'_>) -> Self {
        Self {
            menu: SavedMenu::of(outlines.model, interrupted.menu),
            calls: saved_calls(&interrupted.calls, outlines),
            turn: interrupted.turn.as_ref().map(|turn| SavedTurn::of(turn, outlines)),
        }
    }
}

/// The rest of a turn. One that has neither a `line` nor a `cue` stands at a question, which is asked again on loading.
#[derive(Default, Serialize)]
pub(super) struct SavedTurn {
    pub(super) next: SavedSite,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) arrivals: Vec<SavedSite>,
    /// The rules that have been raised, and are still to be tried.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) raised: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) tried: Vec<String>,
    /// The `always` rules that have been tried. This is missing if the turn tries none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) always: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) answers: Vec<SavedAnswer>,
    pub(super) jumps: u32,
    /// The beat that is showing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) line: Option<SavedLine>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cue: Option<SavedCue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) held: Option<SavedHeldLine>,
    /// The cues that have been worked out, and are the next beats.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) waiting: Vec<SavedCue>,
    pub(super) had_menu: bool,
    pub(super) has_begun_scene: bool,
}

urd_schema::object!(closed SavedTurn {
    next;
    arrivals, raised, tried, always, answers, jumps, line, cue, held, waiting, had_menu, has_begun_scene
});

/// A line that waits for another to be joined to it.
#[derive(Default, Serialize)]
pub(super) struct SavedHeldLine {
    pub(super) line: SavedLine,
    pub(super) has_space: bool,
    pub(super) has_gap: bool,
}

urd_schema::object!(closed SavedHeldLine { line; has_space, has_gap });

impl SavedTurn {
    pub(super) fn of(turn: &Unfinished, outlines: &mut Outlines<'_>) -> Self {
        let model = outlines.model;
        let names =
            |rules: &[RuleId]| rules.iter().map(|&rule| model[rule].name.to_string()).collect();
        let is_asking = turn.question.is_some() || !turn.answers.is_empty();
        let words = &turn.words;
        let mut saved = Self {
            next: SavedSite::of(
                turn.next,
                if is_asking { Side::Before } else { Side::After },
                outlines,
            ),
            arrivals: turn
                .arrivals
                .iter()
                .map(|&next| SavedSite::of(next, Side::After, outlines))
                .collect(),
            raised: names(&turn.rules.untried),
            tried: names(&turn.rules.tried),
            always: turn.next_always.map(|next| names(&model.always[..next])),
            answers: turn.answers.iter().map(|answer| SavedAnswer::of(model, answer)).collect(),
            jumps: turn.jumps,
            line: None,
            cue: None,
            held: words.waiting.line.as_ref().map(|held| SavedHeldLine {
                line: SavedLine::of_played(model, &held.line),
                has_space: held.seam.has_space,
                has_gap: held.seam.has_gap,
            }),
            waiting: words.waiting.cues.iter().map(SavedCue::of).collect(),
            had_menu: words.had_menu,
            has_begun_scene: words.has_begun_scene,
        };
        match words.showing.as_ref().filter(|_| turn.question.is_none()) {
            Some(Showing::Line(line)) => saved.line = Some(SavedLine::of(model, line)),
            Some(Showing::Cue(cue)) => saved.cue = Some(SavedCue::of(cue)),
            None => {}
        }
        saved
    }
}

#[derive(Default, Serialize)]
pub(super) struct SavedAnswer {
    pub(super) question: String,
    /// The values that a menu has asked it with, as a list in JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) with: Option<String>,
    pub(super) answer: Option<Value>,
}

urd_schema::object!(closed SavedAnswer { question, answer; with });

impl SavedAnswer {
    pub(super) fn of(model: &Model, answer: &Answer) -> Self {
        Self {
            question: model[answer.question.cue].name.to_string(),
            with: answer.question.of_menu.clone(),
            answer: Some(answer.own.clone().map_or_else(|| model.value(answer.cell), Value::Text)),
        }
    }
}
