//! Says how each node ends, and warns where Urd's calls differ from Yarn's detours.
//!
//! In Yarn, a jump leaves all detours. In Urd, it stays inside its call. So the end of a node comes back from a call only if
//! some detour leads to that node, and else it ends the conversation.

use crate::{
    originals::{Originals, Place},
    story::{Expr, NodeId, Picks, Role, StepKind, Story},
};

pub(super) fn settle(story: &mut Story, originals: &mut Originals<'_>) {
    let targets = story.called(|_| true);
    let is_detoured = detoured(story, &targets);
    let is_in_call = story.reached_from(targets, Picks::Followed);
    warn_of_jumps(story, &is_detoured, &is_in_call, originals);
    warn_of_counts(story, &is_in_call, originals);
    for node in story.nodes.iter_mut().filter(|node| !is_detoured[node.section.0]) {
        node.walk_mut(&mut |step| {
            if matches!(step.kind, StepKind::Return) {
                step.kind = StepKind::End;
            }
        });
    }
    skip_empty_gathers(story);
}

/// For each node, whether a detour leads to it, or to the group that it is in.
fn detoured(story: &Story, targets: &[NodeId]) -> Vec<bool> {
    let mut is_detoured = vec![false; story.nodes.len()];
    let is_in_group = |id: NodeId| story[id].role == Role::Section && !story[id].is_hosted;
    for &target in targets {
        is_detoured[target.0] = true;
        story[target].walk(&mut |step| {
            if let StepKind::Jump(member) = step.kind
                && is_in_group(member)
            {
                is_detoured[member.0] = true;
            }
        });
    }
    is_detoured
}

fn warn_of_jumps(
    story: &Story,
    is_detoured: &[bool],
    is_in_call: &[bool],
    originals: &mut Originals<'_>,
) {
    for id in story.ids().filter(|id| is_in_call[id.0]) {
        let section = story[id].section;
        let is_reached_by_jump = is_in_call[section.0] && !is_detoured[section.0];
        let leads_back = |from: NodeId| story.reached_from([from], Picks::Followed)[id.0];
        story[id].walk(&mut |step| {
            let reason = match step.kind {
                StepKind::Jump(to) if story[to].is_hosted && is_detoured[to.0] && to != section => {
                    "In Yarn, this jump leaves any detour. In Urd, the node that it leads to comes back from that detour."
                }
                StepKind::Call(to, _) if is_reached_by_jump && leads_back(to) => {
                    "A jump leads from this detour back to here. In Urd, the calls then pile up, and there can be 64."
                }
                _ => return,
            };
            originals.warn(step.place, reason);
        });
    }
}

fn warn_of_counts(story: &mut Story, is_in_call: &[bool], originals: &mut Originals<'_>) {
    let mut makes_detour = vec![false; story.nodes.len()];
    for node in &story.nodes {
        node.walk(&mut |step| {
            makes_detour[node.section.0] |= matches!(step.kind, StepKind::Call(..));
        });
    }
    for id in story.ids().filter(|id| is_in_call[id.0]) {
        let node = &mut story[id];
        let section = node.section;
        let may_be_unfinished = |part: &Expr| match *part {
            Expr::Visits(counted) => counted != section && makes_detour[counted.0],
            _ => false,
        };
        let mut check = |place: Place, expr: &mut Expr| {
            if expr.any(&may_be_unfinished) {
                originals.warn(
                    place,
                    "Yarn counts a visit when it leaves a node, and Urd when it enters one. \
                     So a node that has made a detour to here counts one more.",
                );
            }
        };
        node.walk_mut(&mut |step| {
            let place = step.place;
            step.exprs_mut(&mut |expr| check(place, expr));
        });
        for choice in &mut node.choices {
            let place = choice.place;
            choice.exprs_mut(&mut |expr| check(place, expr));
        }
    }
}

/// A group of options that is the last thing in its block needs no gather, if another follows at once.
fn skip_empty_gathers(story: &mut Story) {
    let mut leads_to: Vec<_> = story.ids().collect();
    // An inner gather is made after the one that it leads to.
    for id in story.ids() {
        let node = &story[id];
        if node.role == Role::Gather
            && node.choices.is_empty()
            && let [only] = &node.steps[..]
            && let StepKind::Jump(to) = only.kind
            && story[to].role == Role::Gather
        {
            leads_to[id.0] = leads_to[to.0];
            story[id].steps.clear();
        }
    }
    for node in &mut story.nodes {
        node.gather = node.gather.filter(|&gather| leads_to[gather.0] == gather);
        node.walk_mut(&mut |step| {
            if let StepKind::Jump(to) = &mut step.kind {
                *to = leads_to[to.0];
            }
        });
    }
}
