//! Says how each node ends, and warns where Urd's calls differ from Yarn's detours.
//!
//! In Yarn, a jump leaves all detours. In Urd, it stays inside its call. So the end of a node comes back from a call only if
//! some detour leads to that node, and else it ends the conversation.

use crate::{
    originals::Originals,
    story::{Expr, NodeId, Picks, Role, StepKind, Story, walk_mut},
};

pub(super) fn settle(story: &mut Story, originals: &mut Originals<'_>) {
    let targets = story.called(|_| true);
    let mut is_detoured = vec![false; story.nodes.len()];
    let mut makes_detour = vec![false; story.nodes.len()];
    for &target in &targets {
        is_detoured[target.0] = true;
        // The nodes of a group are no places of their own.
        story[target].walk(&mut |step| match step.kind {
            StepKind::Jump(member)
                if story[member].role == Role::Section && !story[member].is_hosted =>
            {
                is_detoured[member.0] = true
            }
            _ => {}
        });
    }
    for node in &story.nodes {
        node.walk(&mut |step| {
            makes_detour[node.section.0] |= matches!(step.kind, StepKind::Call(..))
        });
    }
    let is_in_call = story.reached_from(targets, Picks::Followed);
    for id in story.ids().filter(|id| is_in_call[id.0]) {
        let section = story[id].section;
        story[id].walk(&mut |step| match step.kind {
            StepKind::Jump(to) if story[to].is_hosted && is_detoured[to.0] && to != section => {
                originals.warn(step.place, "In Yarn, this jump leaves any detour. In Urd, the node that it leads to comes back from that detour.");
            }
            StepKind::Call(to, _) if is_in_call[section.0] && !is_detoured[section.0] && leads_to(story, to, id) => {
                originals.warn(step.place, "A jump leads from this detour back to here. In Urd, the calls then pile up, and there can be 64.");
            }
            _ => {}
        });
        let place = story[id].place;
        story[id].exprs_mut(&mut |expr| {
            if expr.any(&|part| matches!(*part, Expr::Visits(counted) if counted != section && makes_detour[counted.0])) {
                originals.warn(place, "Yarn counts a visit when it leaves a node, and Urd when it enters one. So a node that has made a detour to here counts one more.");
            }
        });
    }
    for node in story.nodes.iter_mut().filter(|node| !is_detoured[node.section.0]) {
        walk_mut(&mut node.steps, &mut |step| {
            if matches!(step.kind, StepKind::Return) {
                step.kind = StepKind::End;
            }
        });
    }
    skip_empty_gathers(story);
}

fn leads_to(story: &Story, from: NodeId, to: NodeId) -> bool {
    story.reached_from([from], Picks::Followed)[to.0]
}

/// A group of options that is the last thing in its block needs no gather, if another follows at once.
fn skip_empty_gathers(story: &mut Story) {
    let mut leads_to: Vec<_> = story.ids().collect();
    // An inner gather is made after the one that it leads to.
    for id in story.ids() {
        if let (Role::Gather, [only], []) =
            (story[id].role, &story[id].steps[..], &story[id].choices[..])
            && let StepKind::Jump(to) = only.kind
            && story[to].role == Role::Gather
        {
            leads_to[id.0] = leads_to[to.0];
            story[id].steps.clear();
        }
    }
    for node in &mut story.nodes {
        node.gather = node.gather.filter(|&gather| leads_to[gather.0] == gather);
        for steps in [&mut node.steps, &mut node.otherwise] {
            walk_mut(steps, &mut |step| {
                if let StepKind::Jump(to) = &mut step.kind {
                    *to = leads_to[to.0];
                }
            });
        }
    }
}
