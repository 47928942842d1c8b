//! Follows glue that a tag holds in place.
//!
//! ```text
//! We hurried <>
//! # mood: tense       The tag comes between the glue and the next words,
//! home.
//! Nobody was there.   so ink joins this line too, and each later one up to the next menu.
//! ```
//!
//! ink takes glue away when the next words come, but it looks back for it only as far as the last tag. Glue that is left
//! swallows every newline for the rest of the turn. The writer has seen the story play like that, so this keeps it. A
//! variable says that the lines run on, and a warning says why, since it is seldom meant.

use super::reach::{Switch, follow};
use crate::{
    originals::Originals,
    story::{CallKind, Expr, Piece, Step, StepKind, Story, Text, Type, VariableId},
};

pub(super) fn join_lines(story: &mut Story, originals: &mut Originals<'_>) {
    let Some(flag) = mark_holding_tags(story, originals) else { return };
    let effect = |step: &Step, held| match step.kind {
        StepKind::Set(variable, _) if variable == flag => Switch::ON,
        _ => held,
    };
    let at_menus = follow(story, &effect, &mut |earlier, step, held| {
        if !held.may_be_on || !matches!(step.kind, StepKind::Newline) || !may_end_in_text(earlier) {
            return None;
        }
        let glue = Step::new(step.place, StepKind::Glue { has_space: false });
        Some(if held.may_be_off {
            Step::branch(step.place, Expr::Variable(flag), vec![glue], Vec::new())
        } else {
            glue
        })
    });
    for (node, held) in story.nodes.iter_mut().zip(at_menus) {
        for choice in node.choices.iter_mut().filter(|_| held.may_be_on) {
            choice.before.push(Step::new(choice.place, StepKind::Set(flag, Expr::Bool(false))));
        }
    }
}

/// Sets a new variable before each tag that always holds glue. Returns that variable, if there is such a tag.
fn mark_holding_tags(story: &mut Story, originals: &mut Originals<'_>) -> Option<VariableId> {
    let is_tag: Vec<_> = story.declared.cues.iter().map(|cue| cue.is_tag).collect();
    let effect = |step: &Step, glue_waits| match &step.kind {
        StepKind::Glue { .. } => Switch::ON,
        StepKind::Say(line) if line.text.always_shows() => Switch::OFF,
        StepKind::Cue(call) if is_tag[call.cue.0] => Switch::OFF,
        StepKind::Call(_, CallKind::Prints) => Switch::OFF,
        StepKind::Say(_) | StepKind::Call(_, CallKind::MayPrint) => Switch::OFF.or(glue_waits),
        _ => glue_waits,
    };
    let flag = VariableId(story.declared.variables.len());
    let mut first_place = None;
    follow(story, &effect, &mut |_, step, glue_waits| {
        let starts_with_tag = match &step.kind {
            StepKind::Cue(call) => is_tag[call.cue.0],
            StepKind::Say(line) => has_tag_before_words(&line.text, &is_tag),
            _ => false,
        };
        if !starts_with_tag || !glue_waits.may_be_on {
            return None;
        }
        if glue_waits.may_be_off {
            originals.warn(step.place, "Play may come from glue to this tag with no words between. ink then joins all lines up to the next menu, and Urd does not.");
            return None;
        }
        originals.warn(step.place, "This tag stands between glue and its words, so ink joins all lines up to the next menu. That is kept, though it may not be meant.");
        first_place.get_or_insert(step.place);
        Some(Step::new(step.place, StepKind::Set(flag, Expr::Bool(true))))
    });
    Some(story.declared.add_variable("lines_run_on", Type::Bool, first_place?))
}

fn has_tag_before_words(text: &Text, is_tag: &[bool]) -> bool {
    let mut before_words = text.0.iter().take_while(|piece| !piece.always_shows());
    before_words.any(|piece| matches!(piece, Piece::Cue(call) if is_tag[call.cue.0]))
}

/// Whether a newline after these steps may be the first one after some text.
fn may_end_in_text(steps: &[Step]) -> bool {
    for step in steps.iter().rev() {
        match &step.kind {
            StepKind::Newline | StepKind::Glue { .. } => return false,
            StepKind::Say(_) | StepKind::Space => return true,
            StepKind::Call(_, kind) if *kind != CallKind::Silent => return true,
            StepKind::Decide(_, arms) if arms.iter().any(|arm| may_end_in_text(&arm.steps)) => {
                return true;
            }
            _ => {}
        }
    }
    false
}
