//! Takes out of a story what Urd has no need of, or no form for: empty branches, nodes that one jump leads to, and the
//! closing lines of menus that are never empty.

use std::mem;

use super::{never_empty, uses::Uses};
use crate::story::{
    Arm, Decision, Expr, NodeId, Operator, Role, Step, StepKind, Story, each_list, ends_play,
};

pub(super) fn simplify(story: &mut Story) {
    let uses = Uses::of_each(story);
    never_empty::drop_closing_lines(story, &uses);
    // ink shows a choice that can be picked once until its lines have played, in whatever way that came about.
    for choice in story.nodes.iter_mut().flat_map(|node| &mut node.choices) {
        if choice.is_once && !uses[choice.body.0].is_only_picked() {
            choice.is_once = false;
            choice.gate.push(Expr::has_visited(choice.body).negated());
        }
    }
    // A node is made before those inside it, so this takes the inner ones first.
    let uses = Uses::of_each(story);
    for id in story.ids().rev() {
        take_in_bodies(story, id, &uses);
    }
    for node in &mut story.nodes {
        node.each_list(&mut tidy_branches);
    }
}

/// The node that the last of these steps of `from` jumps to, if that has no name and no other way to it.
fn only_led_to_by(steps: &[Step], from: NodeId, story: &Story, uses: &[Uses]) -> Option<NodeId> {
    let StepKind::Jump(to) = steps.last()?.kind else { return None };
    let is_inner_body =
        to > from && story[to].role == Role::Body && story[to].section == story[from].section;
    (is_inner_body && uses[to.0].has_one_jump_only() && !uses[to.0].is_counted).then_some(to)
}

/// Puts the steps of each unnamed node that only one jump leads to in place of that jump.
fn take_in_bodies(story: &mut Story, id: NodeId, uses: &[Uses]) {
    let mut steps = mem::take(&mut story[id].steps);
    let mut otherwise = mem::take(&mut story[id].otherwise);
    for outermost in [&mut steps, &mut otherwise] {
        each_list(outermost, &mut |list| {
            if let Some(to) = only_led_to_by(list, id, story, uses)
                && story[to].choices.is_empty()
            {
                list.pop();
                list.append(&mut story[to].steps);
            }
        });
    }
    // A menu can be taken in only at the very end of a node.
    if story[id].choices.is_empty()
        && let Some(to) = only_led_to_by(&steps, id, story, uses)
    {
        steps.pop();
        steps.append(&mut story[to].steps);
        story[id].choices = mem::take(&mut story[to].choices);
        otherwise = mem::take(&mut story[to].otherwise);
        story[id].gather = story[id].gather.or(story[to].gather);
    }
    story[id].steps = steps;
    story[id].otherwise = otherwise;
}

/// Urd has no empty branch, and no use for one whose condition is `true` or `false`.
pub(super) fn tidy_branches(steps: &mut Vec<Step>) {
    for step in mem::take(steps) {
        match step.kind {
            StepKind::Decide(Decision::If, arms) => push_chain(arms, steps),
            StepKind::Decide(Decision::Once, mut arms) => {
                if arms.len() == 2 && arms[1].is_empty() {
                    arms.pop();
                }
                steps.push(Step::new(step.place, StepKind::Decide(Decision::Once, arms)));
            }
            // The importer's own last step is not needed after a branch that turns out to end play.
            StepKind::RunOut if ends_play(steps) => {}
            _ => steps.push(step),
        }
    }
}

fn push_chain(mut arms: Vec<Arm>, out: &mut Vec<Step>) {
    // An `? else` that holds only another chain goes on with that.
    while let Some(Arm { condition: None, steps, .. }) = arms.last_mut()
        && let [Step { kind: StepKind::Decide(Decision::If, inner), .. }] = &mut steps[..]
    {
        let inner = mem::take(inner);
        arms.pop();
        arms.extend(inner);
    }
    let mut kept: Vec<Arm> = Vec::new();
    let mut arms = arms.into_iter();
    while let Some(mut arm) = arms.next() {
        if arm.condition == Some(Expr::Bool(true)) && arms.len() == 0 {
            arm.condition = None;
        }
        if !arm.is_empty() {
            kept.push(arm);
            continue;
        }
        // The later arms play only if this one's condition fails.
        let mut later = Vec::new();
        push_chain(arms.collect(), &mut later);
        out.append(&mut arm.steps);
        let Some(condition) = arm.condition else { break };
        if later.iter().all(Step::is_remark) {
            out.append(&mut later);
        } else if let [Step { kind: StepKind::Decide(Decision::If, only), .. }] = &mut later[..]
            && let [Arm { condition: Some(own), steps, place }] = &mut only[..]
        {
            let both = Expr::binary(Operator::And, condition.negated(), own.clone());
            kept.push(Arm { place: *place, condition: Some(both), steps: mem::take(steps) });
        } else {
            kept.push(Arm { place: arm.place, condition: Some(condition.negated()), steps: later });
        }
        break;
    }
    match kept.first_mut() {
        Some(Arm { condition: None, steps, .. }) => out.append(steps),
        Some(&mut Arm { place, .. }) => {
            out.push(Step::new(place, StepKind::Decide(Decision::If, kept)))
        }
        None => {}
    }
}
