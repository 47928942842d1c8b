//! Turns threads into calls, and finds the tunnels that Urd's calls cannot stand for.
//!
//! A thread plays until it would stop, and play then goes on after it, with the choices that it has passed. So it is a call
//! in which each stop is a return.

use std::mem;

use crate::{
    originals::Originals,
    story::{CallKind, NodeId, Picks, Step, StepKind, Story, each_list},
};

/// Returns, for each node, whether it is a part of a thread.
pub(super) fn turn_into_calls(story: &mut Story, originals: &mut Originals<'_>) -> Vec<bool> {
    leave_tunnels(story, originals);
    let is_in_thread =
        story.reached_from(story.called(|kind| kind == CallKind::Thread), Picks::NotFollowed);
    let may_stop = may_stop(story);
    for (index, node) in story.nodes.iter_mut().enumerate() {
        let is_inside = is_in_thread[index];
        each_list(&mut node.steps, &mut |steps| {
            for Step { place, kind } in mem::take(steps) {
                let kind = match kind {
                    StepKind::Done | StepKind::RunOut if is_inside => StepKind::Return,
                    StepKind::Return if is_inside => {
                        originals.warn(
                            place,
                            "This also plays in a thread, and then only ends that thread.",
                        );
                        kind
                    }
                    StepKind::Call(to, CallKind::Tunnel)
                        if is_in_thread[to.0] || (is_inside && may_stop[to.0]) =>
                    {
                        originals.warn(place, "A tunnel that shares its lines with a thread, or that has choices inside one, is not carried as it plays.");
                        kind
                    }
                    // The same lines may be reached by a plain divert, which stops where the thread would return.
                    StepKind::Jump(to) if !is_inside && is_in_thread[to.0] => {
                        steps.push(Step::new(place, StepKind::Call(to, CallKind::Thread)));
                        StepKind::Done
                    }
                    _ => kind,
                };
                steps.push(Step::new(place, kind));
            }
        });
    }
    is_in_thread
}

/// For each node, whether play may come to a menu from there before the tunnel that it is in has returned.
pub(super) fn may_stop(story: &Story) -> Vec<bool> {
    let mut comes_from = vec![Vec::new(); story.nodes.len()];
    let mut waiting = Vec::new();
    for id in story.ids() {
        story[id].walk(&mut |step| match step.kind {
            StepKind::Jump(to) | StepKind::Call(to, CallKind::Tunnel) => comes_from[to.0].push(id),
            StepKind::Done | StepKind::RunOut | StepKind::Offer(_) => waiting.push(id),
            _ => {}
        });
    }
    let mut may_stop = vec![false; story.nodes.len()];
    while let Some(id) = waiting.pop() {
        if !mem::replace(&mut may_stop[id.0], true) {
            waiting.append(&mut comes_from[id.0]);
        }
    }
    may_stop
}

/// Urd cannot leave a call and then jump, so `->-> knot` stays inside its call. That shows only if play comes to a return
/// later, or comes here so often that the calls pile up.
fn leave_tunnels(story: &mut Story, originals: &mut Originals<'_>) {
    let has_loop_or_return = |story: &Story, from: NodeId, to: NodeId| {
        let is_reached = story.reached_from([to], Picks::Followed);
        let mut has_return = false;
        for node in story.ids().filter(|id| is_reached[id.0]) {
            story[node].walk(&mut |step| {
                has_return |= matches!(
                    step.kind,
                    StepKind::Return | StepKind::Offer(_) | StepKind::Call(_, CallKind::Tunnel)
                )
            });
        }
        has_return || is_reached[from.0]
    };
    for id in story.ids() {
        let mut leavings = Vec::new();
        let mut place = None;
        story[id].walk(&mut |step| match step.kind {
            StepKind::LeaveTunnel => place = Some(step.place),
            StepKind::Jump(to) if place == Some(step.place) => leavings.push((step.place, to)),
            _ => {}
        });
        for (place, to) in leavings {
            if has_loop_or_return(story, id, to) {
                originals.warn(place, "Urd cannot leave a call and jump at once. This jump stays inside its call, so a later '->->' comes back from that.");
            }
        }
        each_list(&mut story[id].steps, &mut |steps| {
            steps.retain(|step| !matches!(step.kind, StepKind::LeaveTunnel))
        });
    }
}
