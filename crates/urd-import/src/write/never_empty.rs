//! Finds the menus that always have a choice to offer, and so need no lines for the case that they have none.
//!
//! ```text
//! - (think)
//! * [Worry] -> think      Both of these can be picked only once.
//! * [Wait]                But play never comes back after this one, so it is there each time.
//! ```

use std::mem;

use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use super::uses::Uses;
use crate::story::{Expr, NodeId, Picks, Step, StepKind, Story};

/// Only so many gates of a menu are compared with each other.
const MAX_COMPARED: usize = 32;

pub(super) fn drop_closing_lines(story: &mut Story, uses: &[Uses]) {
    let plays_once = plays_at_most_once(story, uses);
    let loops = loop_of_each(story);
    for id in story.ids() {
        let node = &mut story[id];
        let mut gates = Vec::new();
        for choice in &node.choices {
            let never_comes_back = plays_once[id.0] || loops[id.0] != loops[choice.body.0];
            if !choice.is_once || (never_comes_back && uses[choice.body.0].is_only_picked()) {
                gates.push(Expr::all(choice.gate.clone()));
            }
        }
        if only_leave(&node.otherwise, uses) && one_always_holds(&gates) {
            node.otherwise.clear();
        }
    }
}

/// Whether these steps do no more than leave. If they are the only way to some lines of the original, those are better kept
/// where they were.
fn only_leave(steps: &[Step], uses: &[Uses]) -> bool {
    match steps {
        [Step { kind: StepKind::RunOut | StepKind::End, .. }] => true,
        [Step { kind: StepKind::Jump(to), .. }] => !uses[to.0].has_one_jump_only(),
        _ => false,
    }
}

fn one_always_holds(gates: &[Expr]) -> bool {
    let first = &gates[..gates.len().min(MAX_COMPARED)];
    gates.contains(&Expr::Bool(true))
        || first.iter().any(|gate| first.contains(&gate.clone().negated()))
}

/// Gives each node a number. Two nodes have the same if play may get from each of them to the other.
fn loop_of_each(story: &Story) -> Vec<usize> {
    // Nothing says when the game or a caller opens a node again. So this stands for them both.
    let outside = story.nodes.len() as u32;
    let called = story.called(|_| true);
    let is_in_call = story.reached_from(called.iter().copied(), Picks::Followed);
    let mut ways: Vec<_> = called.iter().map(|node| (outside, node.0 as u32)).collect();
    for id in story.ids() {
        let from = id.0 as u32;
        ways.extend(next_nodes(story, id).into_iter().map(|to| (from, to.0 as u32)));

        if story.is_hosted || is_in_call[id.0] {
            ways.push((from, outside));
        }
        if story[id].is_hosted {
            ways.push((outside, from));
        }
    }
    ways.push((outside, outside));
    let mut loops = vec![0; story.nodes.len() + 1];
    for (number, nodes) in
        kosaraju_scc(&DiGraph::<(), ()>::from_edges(ways)).into_iter().enumerate()
    {
        for node in nodes {
            loops[node.index()] = number;
        }
    }
    loops
}

/// The body of each choice of a node, and the node of each of its jumps.
fn next_nodes(story: &Story, id: NodeId) -> Vec<NodeId> {
    let mut next: Vec<_> = story[id].choices.iter().map(|choice| choice.body).collect();
    story[id].walk(&mut |step| {
        if let StepKind::Jump(to) = step.kind {
            next.push(to);
        }
    });
    next
}

/// For each node, whether it can be shown that no game plays it twice.
///
/// The start plays once, and so do the lines of a choice that can be picked once. Each of those is a *root*. A node also
/// plays once if it is got to only from the nodes behind one and the same root, and no loop is among them.
fn plays_at_most_once(story: &Story, uses: &[Uses]) -> Vec<bool> {
    let mut roots = Vec::new();
    if !story.is_hosted && uses[0].jumps + uses[0].choices == 0 {
        roots.push(NodeId(0));
    }
    // Outer choices come first, so that the bodies inside them lie behind the same root.
    for choice in story.nodes.iter().flat_map(|node| &node.choices) {
        if choice.is_once && uses[choice.body.0].is_only_picked() {
            roots.push(choice.body);
        }
    }
    let mut ways_left: Vec<_> = uses.iter().map(|uses| uses.jumps + uses.choices).collect();
    let mut first_root = vec![None; story.nodes.len()];
    let mut plays_once = vec![false; story.nodes.len()];
    for root in roots {
        let mut waiting = vec![root];
        while let Some(id) = waiting.pop() {
            if mem::replace(&mut plays_once[id.0], true) {
                continue;
            }
            for to in next_nodes(story, id) {
                ways_left[to.0] -= 1;
                let has_one_root = *first_root[to.0].get_or_insert(root) == root;
                if ways_left[to.0] == 0 && has_one_root && !story[to].is_hosted {
                    waiting.push(to);
                }
            }
        }
    }
    plays_once
}
