//! Counts visits and turns as ink does, where Urd's own counts differ.
//!
//! ink counts a knot each time that play comes into it from outside, even at one of its stitches or labels. It does not
//! count a divert from inside the knot to its start. A knot that is entered in one of those ways gets a variable.

use std::mem;

use rustc_hash::FxHashMap;

use super::{lower::Lowered, menus::Offer, symbols::Symbols};
use crate::story::{Expr, NodeId, Operator, Step, StepKind, Story, Type, each_list};

/// How a knot or a stitch is entered, and what is asked about it.
#[derive(Clone, Copy, Default)]
struct Flow {
    is_entered_in_middle: bool,
    is_restarted: bool,
    reads: usize,
    /// How many of the reads only ask whether it has been visited.
    tests: usize,
}

/// The knot and the stitch that a jump from one section into another comes into.
fn entered(symbols: &Symbols<'_>, from: NodeId, to: NodeId) -> impl Iterator<Item = NodeId> {
    [symbols.knot_of(to), Some(to)]
        .into_iter()
        .flatten()
        .filter(move |&flow| symbols.as_flow(flow).is_some() && !symbols.is_within(from, flow))
}

pub(super) fn count_flows(story: &mut Story, symbols: &Symbols<'_>, lowered: &mut Lowered) {
    let Lowered { offers, turn_marks } = lowered;
    let mut counters = FxHashMap::default();
    for (index, flow) in survey(story, symbols, offers).into_iter().enumerate() {
        if flow.reads > 0
            && (flow.is_entered_in_middle || (flow.is_restarted && flow.tests < flow.reads))
        {
            let node = &story.nodes[index];
            let name = format!("{}_visits", node.name.as_deref().unwrap_or_default());
            counters
                .insert(NodeId(index), story.declared.add_variable(&name, Type::Int, node.place));
        }
    }
    let sections: Vec<_> = story.nodes.iter().map(|node| node.section).collect();
    let note_turn = |node: NodeId, place| {
        Some(Step::new(
            place,
            StepKind::Set(*turn_marks.get(&node)?, Expr::Variable(story.turn_counter?)),
        ))
    };
    for (index, node) in story.nodes.iter_mut().enumerate() {
        each_list(&mut node.steps, &mut |steps| {
            for step in mem::take(steps) {
                if let StepKind::Jump(to) | StepKind::Call(to, _) = step.kind {
                    for flow in entered(symbols, sections[index], sections[to.0]) {
                        steps.extend(
                            counters
                                .get(&flow)
                                .map(|&counter| Step::increment(step.place, counter)),
                        );
                        steps.extend(note_turn(flow, step.place));
                    }
                }
                steps.push(step);
            }
        });
        if symbols.as_flow(NodeId(index)).is_none() {
            node.steps.splice(..0, note_turn(NodeId(index), node.place));
        }
    }
    let mut use_counter = |expr: &mut Expr| {
        if let Expr::Visits(node) = expr
            && let Some(&counter) = counters.get(node)
        {
            *expr = Expr::Variable(counter);
        }
    };
    each_expr(story, offers, &mut use_counter);
}

fn each_expr(story: &mut Story, offers: &mut [Offer], visit: &mut dyn FnMut(&mut Expr)) {
    for node in &mut story.nodes {
        node.exprs_mut(&mut |expr| expr.walk_mut(visit));
    }
    for offer in offers {
        offer.choice.exprs_mut(&mut |expr| expr.walk_mut(visit));
    }
}

fn survey(story: &mut Story, symbols: &Symbols<'_>, offers: &mut [Offer]) -> Vec<Flow> {
    let mut flows = vec![Flow::default(); story.nodes.len()];
    for node in &story.nodes {
        node.walk(&mut |step| {
            let (StepKind::Jump(to) | StepKind::Call(to, _)) = step.kind else { return };
            for flow in entered(symbols, node.section, story[to].section) {
                flows[flow.0].is_entered_in_middle |= flow != to;
            }
            flows[to.0].is_restarted |=
                symbols.as_flow(to).is_some() && symbols.is_within(node.section, to);
        });
    }
    each_expr(story, offers, &mut |part| match part {
        Expr::Visits(flow) => flows[flow.0].reads += 1,
        Expr::Binary(Operator::Greater | Operator::Equal | Operator::NotEqual, left, right)
            if let (Expr::Visits(flow), Expr::Int(0)) = (&**left, &**right) =>
        {
            flows[flow.0].tests += 1
        }
        _ => {}
    });
    flows
}

/// The rule that counts turns does not play at the start of a game. So each choice that can be the first counts that turn.
pub(super) fn count_first_turn(story: &mut Story) {
    let Some(counter) = story.turn_counter else { return };
    let may_play_first = story.may_play_first();
    for id in story.ids().filter(|id| may_play_first[id.0]) {
        for choice in &mut story[id].choices {
            let at_least_one = Expr::function("max", vec![Expr::Variable(counter), Expr::Int(1)]);
            choice.before.push(Step::new(choice.place, StepKind::Set(counter, at_least_one)));
        }
    }
}
