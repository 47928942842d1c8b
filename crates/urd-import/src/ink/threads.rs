//! Turns threads into calls, and finds the tunnels that Urd's calls cannot stand for.
//!
//! A thread plays until it would stop, and play then goes on after it, with the choices that it has passed. So it is a call
//! in which each stop is a return.

use std::mem;

use crate::{
    originals::Originals,
    story::{CallKind, NodeId, Picks, Step, StepKind, Story, each_list},
};

const RETURN_IN_THREAD: &str = "This also plays in a thread, and then only ends that thread.";

const TUNNEL_AND_THREAD: &str = "A tunnel that shares its lines with a thread, or that has choices inside one, is not carried as it plays.";

/// Returns, for each node, whether it is a part of a thread.
pub(super) fn turn_into_calls(story: &mut Story, originals: &mut Originals<'_>) -> Vec<bool> {
    leave_tunnels(story, originals);
    let is_in_thread =
        story.reached_from(story.called(|kind| kind == CallKind::Thread), Picks::NotFollowed);
    let may_stop = may_stop(story);
    for id in story.ids() {
        let is_inside = is_in_thread[id.0];
        each_list(&mut story[id].steps, &mut |steps| {
            for mut step in mem::take(steps) {
                match step.kind {
                    _ if is_inside && step.is_stop() => step.kind = StepKind::Return,
                    StepKind::Return if is_inside => originals.warn(step.place, RETURN_IN_THREAD),
                    StepKind::Call(to, CallKind::Tunnel)
                        if is_in_thread[to.0] || (is_inside && may_stop[to.0]) =>
                    {
                        originals.warn(step.place, TUNNEL_AND_THREAD);
                    }
                    // The same lines may be reached by a plain divert, which stops where the thread would return.
                    StepKind::Jump(to) if !is_inside && is_in_thread[to.0] => {
                        steps.push(Step::new(step.place, StepKind::Call(to, CallKind::Thread)));
                        step.kind = StepKind::Done;
                    }
                    _ => {}
                }
                steps.push(step);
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
    for id in story.ids() {
        // The jumps of such a line come after its `LeaveTunnel`. There are several if a variable says where it leads.
        let mut leaving_at = None;
        story[id].walk(&mut |step| match step.kind {
            StepKind::LeaveTunnel => leaving_at = Some(step.place),
            StepKind::Jump(to)
                if leaving_at == Some(step.place) && may_show_call(story, id, to) =>
            {
                originals.warn(
                    step.place,
                    "Urd cannot leave a call and jump at once. This jump stays inside its call, \
                     so a later '->->' comes back from that.",
                );
            }
            _ => {}
        });
        story[id].each_list(&mut |steps| {
            steps.retain(|step| !matches!(step.kind, StepKind::LeaveTunnel))
        });
    }
}

/// Whether it may make a difference that play is still in a call, after a jump from one node to another.
fn may_show_call(story: &Story, from: NodeId, to: NodeId) -> bool {
    let is_reached = story.reached_from([to], Picks::Followed);
    let mut may_show = is_reached[from.0];
    for id in story.ids().filter(|id| is_reached[id.0]) {
        story[id].walk(&mut |step| {
            may_show |= matches!(
                step.kind,
                StepKind::Return | StepKind::Offer(_) | StepKind::Call(_, CallKind::Tunnel)
            );
        });
    }
    may_show
}
