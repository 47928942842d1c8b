//! Counts visits and turns as ink does, where Urd's own counts differ.
//!
//! ink counts a knot each time that play comes into it from outside, even at one of its stitches or labels. It does not
//! count a divert from inside the knot to its start. A knot that is entered in one of those ways gets a variable.

use std::mem;

use rustc_hash::FxHashMap;

use super::{lower::Lowered, passing::Offer, symbols::Symbols};
use crate::{
    originals::Place,
    story::{Expr, NodeId, Operator, Step, StepKind, Story, Type},
};

/// How a knot or a stitch is entered, and what is asked about it.
#[derive(Clone, Copy, Default)]
struct Flow {
    /// Play comes into it from outside, at a stitch or a label.
    is_entered_in_middle: bool,
    /// A divert leads from inside it to its start.
    is_restarted: bool,
    /// How many expressions read its count.
    reads: usize,
    /// How many of the reads only ask whether it has been visited.
    tests: usize,
}

impl Flow {
    fn needs_own_counter(self) -> bool {
        let is_number_read = self.tests < self.reads;
        (self.is_entered_in_middle && self.reads > 0) || (self.is_restarted && is_number_read)
    }
}

/// The knot and the stitch that a jump from one section into another comes into.
fn entered(symbols: &Symbols<'_>, from: NodeId, to: NodeId) -> Vec<NodeId> {
    let mut flows: Vec<_> = symbols.knot_of(to).into_iter().chain([to]).collect();
    flows.retain(|&flow| symbols.as_flow(flow).is_some() && !symbols.is_within(from, flow));
    flows
}

pub(super) fn count_flows(story: &mut Story, symbols: &Symbols<'_>, lowered: &mut Lowered) {
    let mut counters = FxHashMap::default();
    for (id, flow) in story.ids().zip(survey(story, symbols, &mut lowered.offers)) {
        if flow.needs_own_counter() {
            let name = format!("{}_visits", story[id].name.as_deref().unwrap_or_default());
            counters.insert(id, story.declared.add_variable(&name, Type::Int, story[id].place));
        }
    }
    let turn_counter = story.turn_counter;
    // The steps that have to play when play comes into a node.
    let on_entering = |node: NodeId, place: Place| {
        let mut steps = Vec::new();
        if let Some(&counter) = counters.get(&node) {
            steps.push(Step::increment(place, counter));
        }
        if let (Some(&mark), Some(turn)) = (lowered.turn_marks.get(&node), turn_counter) {
            steps.push(Step::new(place, StepKind::Set(mark, Expr::Variable(turn))));
        }
        steps
    };
    let sections: Vec<_> = story.nodes.iter().map(|node| node.section).collect();
    for id in story.ids() {
        let node = &mut story[id];
        node.each_list(&mut |steps| {
            for step in mem::take(steps) {
                if let StepKind::Jump(to) | StepKind::Call(to, _) = step.kind {
                    for flow in entered(symbols, sections[id.0], sections[to.0]) {
                        steps.extend(on_entering(flow, step.place));
                    }
                }
                steps.push(step);
            }
        });
        // A label has only one way in, which is its start.
        if symbols.as_flow(id).is_none() {
            node.steps.splice(..0, on_entering(id, node.place));
        }
    }
    each_expr(story, &mut lowered.offers, &mut |expr| {
        if let Expr::Visits(node) = expr
            && let Some(&counter) = counters.get(node)
        {
            *expr = Expr::Variable(counter);
        }
    });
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
