//! Makes the lines of an ink story read as if they had been written in Urd.
//!
//! Glue goes onto the line beside it, a sentence that glue has built becomes one line with a span, a tag goes into the line
//! that it is for, and `Name: text` becomes speech.

use std::mem;

use super::{
    spacing::{After, starts_with_space, tidy, with_space_before},
    speech,
};
use crate::story::{Arm, Decision, Line, Piece, Step, StepKind, Story, Text};

/// Urd takes spans that are 16 deep, and nobody would like to read those.
const MAX_SPAN_DEPTH: usize = 4;

pub(super) fn polish(story: &mut Story) {
    for node in &mut story.nodes {
        node.each_list(&mut |steps| {
            attach_glue(steps);
            build_sentences(steps);
        });
        node.each_line(&mut tidy_line);
        for choice in &mut node.choices {
            tidy(&mut choice.label, true, After::EndOfLine);
        }
    }
    speech::find_speakers(story);
    for node in &mut story.nodes {
        node.each_list(&mut |steps| {
            attach_tags(steps, &|step| match &step.kind {
                StepKind::Cue(call) => story.declared.cues[call.cue.0].is_tag,
                _ => false,
            });
        });
        node.each_line(&mut space_out_last_cues);
    }
}

fn tidy_line(line: &mut Line) {
    let after = match line {
        Line { joins_next: true, .. } => After::Glue,
        Line { may_run_on: true, .. } => After::RunOn,
        _ => After::EndOfLine,
    };
    let starts_line = line.stands_first();
    tidy(&mut line.text, starts_line, after);
}

/// The line of a step, if it shows some words in every state.
fn shown_line(step: Option<&mut Step>) -> Option<&mut Line> {
    match &mut step?.kind {
        StepKind::Say(line) if line.text.always_shows() => Some(line),
        _ => None,
    }
}

/// Puts each glue onto a line beside it that always shows, and takes the newlines out.
fn attach_glue(steps: &mut Vec<Step>) {
    steps.retain(|step| !matches!(step.kind, StepKind::Space));
    let is_newline = |step: &Step| matches!(step.kind, StepKind::Newline);
    let mut rest = mem::take(steps).into_iter().peekable();
    let mut follows_newline = false;
    while let Some(step) = rest.next() {
        let StepKind::Glue { has_space } = step.kind else {
            follows_newline = is_newline(&step);
            if !follows_newline {
                steps.push(step);
            }
            continue;
        };
        while rest.next_if(is_newline).is_some() {}
        let next = shown_line(rest.peek_mut());
        // Glue stays on the line that its writer has put it on, where that can take it.
        if let Some(previous) = shown_line(steps.last_mut())
            && (!follows_newline || next.is_none())
        {
            previous.joins_next = true;
            if has_space {
                previous.text.push_words(" ");
            }
        } else if let Some(next) = next {
            next.joins_previous = true;
            if has_space {
                next.text = with_space_before(mem::take(&mut next.text));
            }
        } else if let Some(Step { kind: StepKind::Glue { has_space: earlier }, .. }) =
            steps.last_mut()
        {
            *earlier |= has_space;
        } else {
            steps.push(step);
        }
    }
}

/// Makes one line of a line and what is joined to it.
fn build_sentences(steps: &mut Vec<Step>) {
    for step in mem::take(steps) {
        if let Some(line) = shown_line(steps.last_mut())
            && let Some(addition) = addition_to(line, &step)
        {
            line.text.append(addition.text);
            line.joins_next = addition.joins_next;
            line.may_run_on |= addition.may_run_on;
        } else {
            steps.push(step);
        }
    }
}

/// What a step adds to the line before it, if it does no more than that.
fn addition_to(line: &Line, step: &Step) -> Option<Line> {
    match &step.kind {
        StepKind::Say(next) if is_added_to(line, next) => Some(next.clone()),
        StepKind::Decide(Decision::If, arms) if arms.len() <= MAX_SPAN_DEPTH => as_span(line, arms),
        _ => None,
    }
}

fn is_added_to(line: &Line, next: &Line) -> bool {
    (line.joins_next || next.joins_previous) && next.text.always_shows()
}

/// A chain whose branches each add words to the line before it, as a span.
fn as_span(line: &Line, arms: &[Arm]) -> Option<Line> {
    let mut additions = Vec::new();
    for arm in arms {
        match &arm.steps[..] {
            [Step { kind: StepKind::Say(own), .. }] if is_added_to(line, own) => {
                additions.push(own)
            }
            _ => return None,
        }
    }
    // The line must end in the same way, whichever branch plays, and also if none does.
    let joins_next = additions.first()?.joins_next;
    let has_else = arms.iter().any(|arm| arm.condition.is_none());
    let ends_alike = additions.iter().all(|addition| addition.joins_next == joins_next)
        && (has_else || line.joins_next == joins_next);
    if !ends_alike {
        return None;
    }
    let mut text = Text::default();
    for (arm, addition) in arms.iter().zip(&additions).rev() {
        let own = addition.text.clone();
        text = match &arm.condition {
            Some(condition) => Text::choosing(condition.clone(), own, text),
            None => own,
        };
    }
    let may_run_on = additions.iter().any(|addition| addition.may_run_on);
    (text.depth() <= MAX_SPAN_DEPTH).then(|| Line {
        text,
        joins_next,
        may_run_on,
        ..Line::default()
    })
}

/// A tag on a line of its own is for the next line of text.
fn attach_tags(steps: &mut Vec<Step>, is_tag: &dyn Fn(&Step) -> bool) {
    for mut step in mem::take(steps) {
        // Before a space that joins two lines, a cue would take that space away.
        if let Some(line) = shown_line(Some(&mut step))
            && (line.stands_first() || !starts_with_space(&line.text))
        {
            while let Some(Step { kind: StepKind::Cue(call), .. }) =
                steps.pop_if(|last| is_tag(last))
            {
                line.text.0.insert(0, Piece::Cue(call));
            }
        }
        steps.push(step);
    }
}

/// Each cue at the end of a line takes away a space before it, so it can have one.
fn space_out_last_cues(line: &mut Line) {
    if line.joins_next || line.may_run_on {
        return;
    }
    let text = &mut line.text;
    for cue in text.take_last_cues() {
        text.push_words(" ");
        text.push(cue);
    }
}
