//! Makes the lines of an ink story read as if they had been written in Urd.
//!
//! Glue goes onto the line beside it, a sentence that glue has built becomes one line with a span, a tag goes into the line
//! that it is for, and `Name: text` becomes speech.

use std::mem;

use rustc_hash::FxHashMap;

use super::spacing::{Trim, tidy, with_space_before};
use crate::story::{
    Arm, Decision, Declarations, Line, Piece, Step, StepKind, Story, Text, each_list, walk_mut,
};

/// A name counts as a speaker's if this many lines start with it.
const MIN_SPEECHES: usize = 3;

/// Urd takes spans that are 16 deep, and nobody would like to read those.
const MAX_SPAN_DEPTH: usize = 4;

pub(super) fn polish(story: &mut Story) {
    let mut speeches = FxHashMap::<String, usize>::default();
    for node in &mut story.nodes {
        for steps in [&mut node.steps, &mut node.otherwise] {
            each_list(steps, &mut |steps| {
                attach_glue(steps);
                build_sentences(steps);
            });
            walk_mut(steps, &mut |step| {
                if let StepKind::Say(line) = &mut step.kind {
                    tidy(
                        &mut line.text,
                        Trim {
                            start: line.starts_line && !line.joins_previous,
                            end: !line.joins_next,
                        },
                    );
                    if let Some(speech) = Speech::of(line) {
                        *speeches.entry(speech.name).or_default() += 1;
                    }
                }
            });
        }
        for choice in &mut node.choices {
            tidy(&mut choice.label, Trim { start: true, end: true });
        }
    }
    for node in &mut story.nodes {
        for steps in [&mut node.steps, &mut node.otherwise] {
            walk_mut(steps, &mut |step| {
                if let StepKind::Say(line) = &mut step.kind
                    && let Some(speech) =
                        Speech::of(line).filter(|speech| speeches[&speech.name] >= MIN_SPEECHES)
                {
                    line.speaker = Some(story.declared.speaker(&speech.name));
                    line.manner = speech.manner;
                    line.text = speech.text;
                }
            });
            each_list(steps, &mut |steps| attach_tags(steps, &story.declared));
        }
    }
}

fn shown_line(step: Option<&mut Step>) -> Option<&mut Line> {
    match &mut step?.kind {
        StepKind::Say(line) if line.text.always_shows() => Some(line),
        _ => None,
    }
}

/// Puts each glue onto a line beside it that always shows, and takes the newlines out.
fn attach_glue(steps: &mut Vec<Step>) {
    let mut rest = mem::take(steps)
        .into_iter()
        .filter(|step| !matches!(step.kind, StepKind::Space))
        .peekable();
    let mut follows_newline = false;
    while let Some(step) = rest.next() {
        let StepKind::Glue { has_space } = step.kind else {
            follows_newline = matches!(step.kind, StepKind::Newline);
            steps.extend(Some(step).filter(|_| !follows_newline));
            continue;
        };
        while rest.next_if(|next| matches!(next.kind, StepKind::Newline)).is_some() {}
        let next = shown_line(rest.peek_mut());
        match (shown_line(steps.last_mut()), next) {
            (Some(line), next) if !follows_newline || next.is_none() => {
                line.joins_next = true;
                line.text.push_words(if has_space { " " } else { "" });
            }
            (_, Some(line)) => {
                line.joins_previous = true;
                if has_space {
                    line.text = with_space_before(mem::take(&mut line.text));
                }
            }
            _ => match steps.last_mut() {
                Some(Step { kind: StepKind::Glue { has_space: earlier }, .. }) => {
                    *earlier |= has_space
                }
                _ => steps.push(step),
            },
        }
    }
}

/// Makes one line of a line and what is joined to it.
fn build_sentences(steps: &mut Vec<Step>) {
    for step in mem::take(steps) {
        let Some(line) = shown_line(steps.last_mut()) else {
            steps.push(step);
            continue;
        };
        let addition = match &step.kind {
            StepKind::Say(next)
                if (line.joins_next || next.joins_previous) && next.text.always_shows() =>
            {
                Some((next.text.clone(), next.joins_next))
            }
            StepKind::Decide(Decision::If, arms) => as_span(arms, line.joins_next),
            _ => None,
        };
        match addition {
            Some((text, joins_next)) => {
                line.text.append(text);
                line.joins_next = joins_next;
            }
            None => steps.push(step),
        }
    }
}

/// A chain whose branches each add words to the line before it, as a span, with whether the line then joins the next.
fn as_span(arms: &[Arm], is_joined: bool) -> Option<(Text, bool)> {
    let mut lines = Vec::new();
    for arm in arms {
        let [Step { kind: StepKind::Say(line), .. }] = &arm.steps[..] else { return None };
        (line.text.always_shows() && (is_joined || line.joins_previous)).then_some(())?;
        lines.push(line);
    }
    let joins_next = lines.first()?.joins_next;
    let has_else = arms.iter().any(|arm| arm.condition.is_none());
    if lines.iter().any(|line| line.joins_next != joins_next)
        || (!has_else && joins_next != is_joined)
    {
        return None;
    }
    if arms.len() > MAX_SPAN_DEPTH {
        return None;
    }
    let mut span = Text::default();
    for (arm, line) in arms.iter().zip(lines).rev() {
        let other = mem::take(&mut span);
        match &arm.condition {
            Some(condition) => {
                span.push(Piece::If(condition.clone(), vec![line.text.clone(), other]))
            }
            None => span = line.text.clone(),
        }
    }
    (span.depth() <= MAX_SPAN_DEPTH).then_some((span, joins_next))
}

/// A tag on a line of its own is for the next line of text.
fn attach_tags(steps: &mut Vec<Step>, declared: &Declarations) {
    let is_tag = |step: &mut Step| matches!(&step.kind, StepKind::Cue(call) if declared.cues[call.cue.0].is_tag);
    for mut step in mem::take(steps) {
        if let Some(line) =
            shown_line(Some(&mut step)).filter(|line| line.starts_line && !line.joins_previous)
        {
            let mut tags = Vec::new();
            while let Some(Step { kind: StepKind::Cue(call), .. }) = steps.pop_if(is_tag) {
                tags.insert(0, Piece::Cue(call));
            }
            // At the end of a line that goes on, a cue might take a space away.
            let at = if line.joins_next { 0 } else { line.text.0.len() };
            line.text.0.splice(at..at, tags);
        }
        if let StepKind::Say(line) = &mut step.kind
            && !line.joins_next
        {
            space_out_last_cues(&mut line.text);
        }
        steps.push(step);
    }
}

/// Each cue at the end of a line takes away a space before it, so it can have one.
fn space_out_last_cues(text: &mut Text) {
    let count = text.0.iter().rev().take_while(|piece| matches!(piece, Piece::Cue(_))).count();
    for cue in text.0.split_off(text.0.len() - count) {
        text.push_words(" ");
        text.push(cue);
    }
}

/// A line such as `Ann (softly): Hello.`
struct Speech {
    name: String,
    manner: Option<String>,
    text: Text,
}

impl Speech {
    fn of(line: &Line) -> Option<Self> {
        const MAX_WORDS: usize = 3;
        let (Piece::Words(first), others) =
            line.text.0.split_first().filter(|_| line.starts_line && !line.joins_previous)?
        else {
            return None;
        };
        let (head, rest) = first.split_once(": ")?;
        let (name, manner) = match head.strip_suffix(')').and_then(|head| head.split_once(" (")) {
            Some((name, manner)) => (name, Some(manner)),
            None => (head, None),
        };
        let is_name_word = |word: &str| {
            word.starts_with(|first: char| first.is_alphabetic() && !first.is_lowercase())
                && word
                    .chars()
                    .all(|character| character.is_alphanumeric() || "_'.-".contains(character))
        };
        let is_plain = |manner: &str| {
            !manner.trim().is_empty()
                && manner.trim() == manner
                && !manner.contains(['(', ')', '{', '}', '\\', '/'])
        };
        let mut text = Text::of(rest);
        text.0.extend_from_slice(others);
        let is_speech = name.split(' ').count() <= MAX_WORDS
            && name.split(' ').all(is_name_word)
            && manner.is_none_or(is_plain);
        (is_speech && text.always_shows() && !rest.starts_with("<>")).then(|| Self {
            name: name.to_owned(),
            manner: manner.map(str::to_owned),
            text,
        })
    }
}
