//! Follows what a tag does to the glue beside it. ink never looks past a tag, and that shows in two ways.
//!
//! ```text
//! We hurried.
//! # mood: tense
//! <> Nobody came.     This glue does not reach back past the tag, so it is left out.
//!
//! We hurried <>
//! # mood: tense       The next words would take this glue away, but they do not see it.
//! home.
//! Nobody was there.   So ink joins this line too, and each later one up to the next menu.
//! ```
//!
//! The second is seldom meant, but it is how the story plays, so it is kept. A variable that is marked `[joins]` has the
//! lines run on, and a warning says why.

use std::mem;

use super::{
    ahead::{Ahead, Lookahead},
    reach::{Edit, Switch, follow},
};
use crate::{
    originals::{Originals, Place},
    story::{
        Arm, CallKind, Decision, Expr, Line, NodeId, Piece, Step, StepKind, Story, Type, VariableId,
    },
};

/// Returns the variable that has the lines run on, if the story needs one.
pub(super) fn settle(story: &mut Story, originals: &mut Originals<'_>) -> Option<VariableId> {
    let tags = Tags(story.declared.cues.iter().map(|cue| cue.is_tag).collect());
    if !tags.0.contains(&true) {
        return None;
    }
    drop_glue_after_tags(story, &tags, originals);
    mark_ways_to_tags(story, &tags);
    let flag = set_flag_where_glue_waits(story, originals)?;
    join_lines_while(flag, story);
    Some(flag)
}

/// For each cue, whether it stands for a tag.
struct Tags(Vec<bool>);

impl Tags {
    /// Whether a step is a tag, or a line that has one before its words.
    fn starts(&self, step: &Step) -> bool {
        match &step.kind {
            StepKind::Cue(call) => self.0[call.cue.0],
            StepKind::Say(line) => {
                let mut first = line.text.0.iter().take_while(|piece| !piece.always_shows());
                first.any(|piece| matches!(piece, Piece::Cue(call) if self.0[call.cue.0]))
            }
            _ => false,
        }
    }
}

/// The switch after a step, if words switch it off.
fn off_after_words(step: &Step, switch: Switch) -> Switch {
    match &step.kind {
        StepKind::Say(line) if line.text.always_shows() => Switch::Off,
        StepKind::Call(_, CallKind::Prints) => Switch::Off,
        StepKind::Say(_) | StepKind::Call(_, CallKind::MayPrint) => Switch::Off.or(switch),
        _ => switch,
    }
}

fn drop_glue_after_tags(story: &mut Story, tags: &Tags, originals: &mut Originals<'_>) {
    let effect = |step: &Step, follows_tag: Switch| match step.kind {
        StepKind::Cue(_) if tags.starts(step) => Switch::On,
        // Glue reaches back over a newline after a tag only if that tag has stood at the end of some words.
        StepKind::Newline => Switch::Off.or(follows_tag),
        _ => off_after_words(step, follows_tag),
    };
    follow(story, &effect, &mut |step, follows_tag| match (&step.kind, follows_tag) {
        (StepKind::Glue { .. }, Switch::On) => Edit::Remove,
        (StepKind::Glue { .. }, Switch::Either) => {
            originals.warn(
                step.place,
                "In ink, this glue does not reach back if a tag has come since the last line. In Urd it always does.",
            );
            Edit::Keep
        }
        _ => Edit::Keep,
    });
}

/// Puts a [`StepKind::TagAhead`] at each first place from which a tag comes before any words.
fn mark_ways_to_tags(story: &mut Story, tags: &Tags) {
    let finder = |step: &Step| tags.starts(step).then_some(Ahead::MARK);
    let lookahead = Lookahead::new(story, &finder);
    for id in story.ids().filter(|&id| !lookahead.is_function(id)) {
        let marker = Marker { lookahead: &lookahead, node: id };
        let at_menu = lookahead.at_menu(id, &story[id]);
        let node = &mut story[id];
        // Whatever leads to a node has seen what lies ahead of it.
        marker.mark(&mut node.steps, node.place, true, at_menu);
        marker.mark(&mut node.otherwise, node.place, true, Ahead::NOTHING);
    }
}

struct Marker<'a> {
    lookahead: &'a Lookahead<'a>,
    node: NodeId,
}

impl Marker<'_> {
    /// `is_marked` says that a mark for the next tag stands before these steps already.
    fn mark(&self, steps: &mut Vec<Step>, mut place: Place, mut is_marked: bool, after: Ahead) {
        let aheads = self.lookahead.of_each(self.node, steps, after);
        for (index, mut step) in mem::take(steps).into_iter().enumerate() {
            let has_tag_ahead = aheads[index] == Ahead::MARK;
            if has_tag_ahead && !is_marked {
                steps.push(Step::new(place, StepKind::TagAhead));
            }
            place = step.place;
            is_marked = match step.kind {
                StepKind::Decide(..) => {
                    self.mark_arms(&mut step, has_tag_ahead, aheads[index + 1]);
                    aheads[index + 1] == Ahead::MARK
                }
                StepKind::Glue { .. } | StepKind::Say(_) | StepKind::Call(..) => false,
                _ => has_tag_ahead,
            };
            steps.push(step);
        }
        if after == Ahead::MARK && !is_marked {
            steps.push(Step::new(place, StepKind::TagAhead));
        }
    }

    /// A chain gets an `else` if the way past all its branches needs a mark.
    fn mark_arms(&self, step: &mut Step, is_marked: bool, after: Ahead) {
        let needs_else = !is_marked && after == Ahead::MARK && !step.always_decides();
        let StepKind::Decide(_, arms) = &mut step.kind else { return };
        if needs_else {
            arms.push(Arm { place: step.place, condition: None, steps: Vec::new() });
        }
        for arm in arms {
            self.mark(&mut arm.steps, arm.place, is_marked, after);
        }
    }
}

/// Has each mark at which glue waits for its words set a new variable, and takes the other marks out. Returns that
/// variable, if any mark sets it.
fn set_flag_where_glue_waits(
    story: &mut Story,
    originals: &mut Originals<'_>,
) -> Option<VariableId> {
    let effect = |step: &Step, glue_waits: Switch| match step.kind {
        StepKind::Glue { .. } => Switch::On,
        StepKind::TagAhead => Switch::Off,
        _ => off_after_words(step, glue_waits),
    };
    let flag = VariableId(story.declared.variables.len());
    let mut is_flag_set = false;
    follow(story, &effect, &mut |step, glue_waits| match (&step.kind, glue_waits) {
        (StepKind::TagAhead, Switch::On) => {
            originals.warn(
                step.place,
                "From here, a tag comes between glue and its words. ink then joins all lines up to the next menu. \
                 That is kept, though it may not be meant.",
            );
            is_flag_set = true;
            Edit::Replace(Step::new(step.place, StepKind::Set(flag, Expr::Bool(true))))
        }
        (StepKind::TagAhead, Switch::Either) => {
            originals.warn(
                step.place,
                "From here, a tag may come between glue and its words. ink then joins all lines up to the next menu, \
                 and Urd does not.",
            );
            Edit::Remove
        }
        (StepKind::TagAhead, _) => Edit::Remove,
        _ => Edit::Keep,
    });
    for node in &mut story.nodes {
        node.walk_mut(&mut drop_empty_else);
    }
    if !is_flag_set {
        return None;
    }
    story.declared.add_variable("lines_run_on", Type::Bool, Place::default());
    let variable = &mut story.declared.variables[flag.0];
    variable.joins_lines = true;
    variable.comments = vec![
        "ink joins all lines up to the next menu if a tag comes between glue and its words, and so does this.".to_owned(),
        "If that is not meant, delete '[joins]'.".to_owned(),
    ];
    Some(flag)
}

fn drop_empty_else(step: &mut Step) {
    if let StepKind::Decide(Decision::If, arms) = &mut step.kind {
        arms.pop_if(|last| last.condition.is_none() && last.steps.is_empty());
    }
}

/// Puts conditional glue between each two lines that may play while the flag is set, so that the next pass works out their
/// spaces.
fn join_lines_while(flag: VariableId, story: &mut Story) {
    mark_line_breaks(story);
    let effect = |step: &Step, runs_on: Switch| match step.kind {
        StepKind::Set(variable, _) if variable == flag => Switch::On,
        _ => runs_on,
    };
    let at_menus = follow(story, &effect, &mut |step, runs_on| match &step.kind {
        StepKind::LineBreak if runs_on.may_be_on() => {
            let glue = Step::new(step.place, StepKind::Glue { has_space: false });
            Edit::Replace(Step::branch(step.place, Expr::Variable(flag), vec![glue], Vec::new()))
        }
        StepKind::LineBreak => Edit::Remove,
        StepKind::Say(line) if runs_on.may_be_on() => {
            let line = Line { may_run_on: true, ..line.clone() };
            Edit::Replace(Step::new(step.place, StepKind::Say(line)))
        }
        _ => Edit::Keep,
    });
    let may_play_first = story.may_play_first();
    for id in story.ids().filter(|id| may_play_first[id.0] && at_menus[id.0].may_be_on()) {
        for choice in &mut story[id].choices {
            choice.before.push(Step::new(choice.place, StepKind::Set(flag, Expr::Bool(false))));
        }
    }
}

/// The flag joins the lines by itself. So its glue stays only where that gives a space which no line has at its end.
pub(super) fn drop_needless_glue(flag: VariableId, story: &mut Story) {
    let mut drop_from = |steps: &mut Vec<Step>| {
        for step in mem::take(steps) {
            let is_needless = match glue_while(flag, &step) {
                Some(StepKind::Glue { has_space }) => !has_space || keeps_last_space(steps),
                _ => false,
            };
            if !is_needless {
                steps.push(step);
            }
        }
    };
    for node in &mut story.nodes {
        node.each_list(&mut drop_from);
    }
}

/// The only step of a branch that plays while the flag is set.
fn glue_while(flag: VariableId, step: &Step) -> Option<&StepKind> {
    let [Arm { condition: Some(Expr::Variable(tested)), steps, .. }] = step.arms() else {
        return None;
    };
    steps.first().filter(|_| *tested == flag).map(|first| &first.kind)
}

/// Whether the last of these steps is a line that ends in a cue or a span. Urd drops a space at the very end of a line.
fn keeps_last_space(steps: &[Step]) -> bool {
    let Some(Step { kind: StepKind::Say(line), .. }) = steps.last() else { return false };
    !matches!(line.text.0.last(), Some(Piece::Words(_)))
}

/// Puts a [`StepKind::LineBreak`] before each newline that may end some words, if more words may follow in its turn.
fn mark_line_breaks(story: &mut Story) {
    // Glue joins its lines by itself.
    let finder = |step: &Step| matches!(step.kind, StepKind::Glue { .. }).then_some(Ahead::NOTHING);
    let lookahead = Lookahead::new(story, &finder);
    for id in story.ids() {
        let at_menu = lookahead.at_menu(id, &story[id]);
        let node = &mut story[id];
        mark_line_breaks_in(&mut node.steps, &lookahead, id, at_menu);
        mark_line_breaks_in(&mut node.otherwise, &lookahead, id, Ahead::NOTHING);
    }
}

fn mark_line_breaks_in(
    steps: &mut Vec<Step>,
    lookahead: &Lookahead<'_>,
    node: NodeId,
    after: Ahead,
) {
    let aheads = lookahead.of_each(node, steps, after);
    for (index, mut step) in mem::take(steps).into_iter().enumerate() {
        if matches!(step.kind, StepKind::Newline) && aheads[index].words && may_end_in_text(steps) {
            steps.push(Step::new(step.place, StepKind::LineBreak));
        }
        for arm in step.arms_mut() {
            mark_line_breaks_in(&mut arm.steps, lookahead, node, aheads[index + 1]);
        }
        steps.push(step);
    }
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
