//! Takes out of a story what Urd has no need of, or no form for: empty branches, nodes that one jump leads to, and the
//! closing lines of menus that are never empty.

use std::mem;

use crate::story::{
    Arm, Choice, Decision, Expr, NodeId, Operator, Role, Step, StepKind, Story, each_list,
    ends_play,
};

/// How a node is got to.
#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    /// How many jumps and calls lead to it.
    pub(super) jumps: usize,
    /// How many choices have it as their body.
    pub(super) choices: usize,
    pub(super) is_counted: bool,
}

pub(super) fn uses(story: &mut Story) -> Vec<Uses> {
    let mut uses = vec![Uses::default(); story.nodes.len()];
    for node in &mut story.nodes {
        node.walk(&mut |step| {
            if let StepKind::Jump(to) | StepKind::Call(to, _) = step.kind {
                uses[to.0].jumps += 1;
            }
        });
        for choice in &node.choices {
            uses[choice.body.0].choices += 1;
        }
        node.exprs_mut(&mut |expr| {
            expr.walk_mut(&mut |part| {
                if let Expr::Visits(counted) = part {
                    uses[counted.0].is_counted = true;
                }
            });
        });
    }
    uses
}

pub(super) fn simplify(story: &mut Story) {
    let uses = uses(story);
    let plays_once = plays_at_most_once(story, &uses);
    for (node, plays_once) in story.nodes.iter_mut().zip(plays_once) {
        let only_leaves = matches!(
            node.otherwise[..],
            [Step { kind: StepKind::RunOut | StepKind::End | StepKind::Jump(_), .. }]
        );
        let is_there = |choice: &&Choice| {
            !choice.is_once
                || (plays_once
                    && uses[choice.body.0].jumps == 0
                    && uses[choice.body.0].choices == 1)
        };
        let gates: Vec<_> = node
            .choices
            .iter()
            .filter(is_there)
            .map(|choice| Expr::all(choice.gate.clone()))
            .collect();
        if only_leaves && one_always_holds(&gates) && !leads_to_own_body(&node.otherwise, &uses) {
            node.otherwise.clear();
        }
        // ink shows a choice that can be picked once until its lines have played, in whatever way that came about.
        for choice in &mut node.choices {
            let body = uses[choice.body.0];
            if choice.is_once && (body.jumps > 0 || body.choices > 1) {
                choice.is_once = false;
                choice.gate.push(Expr::has_visited(choice.body).negated());
            }
        }
    }
    // A node is made before those inside it, so this takes the inner ones first.
    let uses = self::uses(story);
    for id in story.ids().rev() {
        take_in_bodies(story, id, &uses);
    }
    for node in &mut story.nodes {
        each_list(&mut node.steps, &mut tidy_branches);
        each_list(&mut node.otherwise, &mut tidy_branches);
    }
}

/// Whether these steps are the only way to some lines of the original, which are then better kept where they were.
fn leads_to_own_body(steps: &[Step], uses: &[Uses]) -> bool {
    matches!(steps, [Step { kind: StepKind::Jump(to), .. }] if uses[to.0].jumps == 1 && uses[to.0].choices == 0)
}

fn one_always_holds(gates: &[Expr]) -> bool {
    /// Only so many gates are compared with each other.
    const MAX_COMPARED: usize = 32;
    let first = &gates[..gates.len().min(MAX_COMPARED)];
    gates.contains(&Expr::Bool(true))
        || first.iter().any(|gate| first.contains(&gate.clone().negated()))
}

/// For each node, whether it can be shown that no game plays it twice.
///
/// The start plays once, and so do the lines of a choice that can be picked once. So does a node that is got to only
/// from the nodes behind one and the same of those, if no loop is among them.
fn plays_at_most_once(story: &Story, uses: &[Uses]) -> Vec<bool> {
    let mut ways_left: Vec<_> = uses.iter().map(|uses| uses.jumps + uses.choices).collect();
    // For each node that plays once, the start or the choice that it lies behind.
    let mut behind: Vec<Option<NodeId>> = vec![None; story.nodes.len()];
    let mut is_mixed = vec![false; story.nodes.len()];
    let mut waiting = Vec::new();
    if !story.is_hosted && ways_left[0] == 0 {
        waiting.push((NodeId(0), NodeId(0)));
    }
    let mut plays_once = vec![false; story.nodes.len()];
    let once_choices =
        story.nodes.iter().flat_map(|node| &node.choices).filter(|choice| choice.is_once);
    let mut bodies = once_choices
        .map(|choice| choice.body)
        .filter(|body| uses[body.0].jumps == 0 && uses[body.0].choices == 1);
    // Outer choices come first, so that the bodies inside them lie behind the same one.
    while let Some((id, root)) = waiting.pop().or_else(|| bodies.next().map(|body| (body, body))) {
        if mem::replace(&mut plays_once[id.0], true) {
            continue;
        }
        let mut next: Vec<_> = story[id].choices.iter().map(|choice| choice.body).collect();
        story[id].walk(&mut |step| {
            if let StepKind::Jump(to) = step.kind {
                next.push(to);
            }
        });
        for to in next {
            is_mixed[to.0] |= *behind[to.0].get_or_insert(root) != root;
            ways_left[to.0] -= 1;
            if ways_left[to.0] == 0 && !is_mixed[to.0] && !story[to].is_hosted {
                waiting.push((to, root));
            }
        }
    }
    plays_once
}

/// Puts the steps of each unnamed node that only one jump leads to in place of that jump.
fn take_in_bodies(story: &mut Story, id: NodeId, uses: &[Uses]) {
    let only_way_to = |story: &Story, step: &Step| match step.kind {
        StepKind::Jump(to)
            if to > id
                && story[to].role == Role::Body
                && story[to].section == story[id].section =>
        {
            let Uses { jumps, choices, is_counted } = uses[to.0];
            (jumps == 1 && choices == 0 && !is_counted).then_some(to)
        }
        _ => None,
    };
    let mut steps = mem::take(&mut story[id].steps);
    let mut otherwise = mem::take(&mut story[id].otherwise);
    for outermost in [&mut steps, &mut otherwise] {
        each_list(outermost, &mut |list| {
            if let Some(to) = list
                .last()
                .and_then(|last| only_way_to(story, last))
                .filter(|&to| story[to].choices.is_empty())
            {
                list.pop();
                list.append(&mut story[to].steps);
            }
        });
    }
    if let Some(to) = steps
        .last()
        .and_then(|last| only_way_to(story, last))
        .filter(|_| story[id].choices.is_empty())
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
                if arms.len() == 2 && is_empty(&arms[1]) {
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

fn is_empty(arm: &Arm) -> bool {
    arm.steps.iter().all(Step::is_remark)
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
        if !is_empty(&arm) {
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
