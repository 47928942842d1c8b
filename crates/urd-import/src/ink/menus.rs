//! Puts the choices of an ink story into menus.
//!
//! ```text
//! {has_key: * [Unlock it] -> inside}      ink decides here whether this is offered,
//! ~ has_key = false                       so this makes no difference to it.
//! * [Knock]
//! ```
//!
//! Most choices are passed just before play stops, and nothing changes in between. Those become that node's own, with the
//! conditions around them as their gate. Any other gets a flag, which is set when play passes it. It then stands in each
//! menu that play may come to next, and each pick there clears the flag.

use std::mem;

use rustc_hash::FxHashMap;

use super::passing::{self, Offer, Passed};
use crate::{
    originals::Originals,
    story::{
        Arm, Choice, Decision, Expr, NodeId, Role, Step, StepKind, Story, Type, VariableId,
        each_list, ends_play, walk, walk_mut,
    },
};

struct Menus {
    offers: Vec<Offer>,
    /// For each offer, at how many stops it may stand.
    stop_counts: Vec<usize>,
    /// The flag of each offer that needs one.
    flags: FxHashMap<usize, VariableId>,
}

pub(super) fn build(
    story: &mut Story,
    offers: Vec<Offer>,
    is_in_thread: &[bool],
    originals: &mut Originals<'_>,
) {
    let passing = passing::find(story, &offers, is_in_thread, originals);
    let mut stop_counts = vec![0; offers.len()];
    for &offer in passing.at_stops.iter().flatten().flatten() {
        stop_counts[offer] += 1;
    }
    let mut menus = Menus { offers, stop_counts, flags: FxHashMap::default() };
    for id in story.ids() {
        let mut own_gates = FxHashMap::default();
        if story[id].steps.last().is_some_and(Step::is_stop)
            && let Some(at_end) = passing.at_stops[id.0].last()
        {
            let is_only_here = |offer: usize| {
                menus.stop_counts[offer] == 1
                    && at_end.contains(&offer)
                    && !passing.at_start[id.0].contains(&offer)
            };
            own_gates = find_own_choices(story, id, &menus.offers, &is_only_here);
        }
        menus.take_offers_out(story, id, own_gates);
    }
    for (id, stops) in story.ids().zip(passing.at_stops) {
        menus.put_at_stops(story, id, stops);
    }
}

/// Finds each offer of a node that needs no flag, with the conditions that lead to it.
fn find_own_choices(
    story: &Story,
    id: NodeId,
    offers: &[Offer],
    is_only_here: &dyn Fn(usize) -> bool,
) -> FxHashMap<usize, Vec<Expr>> {
    let mut gates = FxHashMap::default();
    // The rule that counts turns plays before Urd lists a menu.
    let mut changes =
        Changes { variables: story.turn_counter.into_iter().collect(), has_call: false };
    for step in story[id].steps.iter().rev() {
        changes.add(step);
        let mut found = Vec::new();
        find_offers(step, &mut Vec::new(), &mut found);
        for (offer, around) in found {
            let is_steady = |condition: &Expr| !condition.has_effect() && !changes.touch(condition);
            if is_only_here(offer) && around.iter().chain(&offers[offer].choice.gate).all(is_steady)
            {
                gates.insert(offer, around);
            }
        }
    }
    gates
}

/// What the steps from some place to the end of their node may change.
struct Changes {
    variables: Vec<VariableId>,
    has_call: bool,
}

impl Changes {
    fn add(&mut self, step: &Step) {
        walk(std::slice::from_ref(step), &mut |inner| match inner.kind {
            StepKind::Set(variable, _) => self.variables.push(variable),
            StepKind::Call(..) => self.has_call = true,
            _ => {}
        });
    }

    fn touch(&self, expr: &Expr) -> bool {
        expr.any(&|part| match part {
            Expr::Variable(variable) => self.has_call || self.variables.contains(variable),
            Expr::Visits(_) => self.has_call,
            _ => false,
        })
    }
}

/// Lists the offers in a step that only conditions lead to, each with those. `around` has the conditions so far.
fn find_offers(step: &Step, around: &mut Vec<Expr>, found: &mut Vec<(usize, Vec<Expr>)>) {
    match &step.kind {
        StepKind::Offer(offer) => found.push((*offer, around.clone())),
        StepKind::Decide(Decision::If, arms) => {
            let outer = around.len();
            for Arm { condition, steps, .. } in arms {
                around.extend(condition.clone());
                for inner in steps {
                    find_offers(inner, around, found);
                }
                // The later arms play only if this one's condition fails.
                if let Some(condition) = condition {
                    around.pop();
                    around.push(condition.clone().negated());
                }
            }
            around.truncate(outer);
        }
        _ => {}
    }
}

impl Menus {
    /// Takes each offer out of a node's steps. One that is not among `own_gates` leaves a step that sets its flag.
    fn take_offers_out(
        &mut self,
        story: &mut Story,
        id: NodeId,
        mut own_gates: FxHashMap<usize, Vec<Expr>>,
    ) {
        let mut steps = mem::take(&mut story[id].steps);
        each_list(&mut steps, &mut |steps| {
            steps.retain_mut(|step| {
                let StepKind::Offer(offer) = step.kind else { return true };
                if let Some(around) = own_gates.remove(&offer) {
                    self.offers[offer].choice.gate.splice(..0, around);
                    return false;
                }
                let is_ever_shown = self.stop_counts[offer] > 0;
                if is_ever_shown {
                    step.kind = self.give_flag(story, offer);
                }
                is_ever_shown
            });
        });
        story[id].steps = steps;
    }

    /// Makes a new variable the gate of an offer. Returns the step that gives it the value of the old gate.
    fn give_flag(&mut self, story: &mut Story, offer: usize) -> StepKind {
        let choice = &mut self.offers[offer].choice;
        let name = story[choice.body].name.clone().unwrap_or_else(|| choice.label.first_words());
        let flag = story.declared.add_variable(&format!("offers_{name}"), Type::Bool, choice.place);
        self.flags.insert(offer, flag);
        let gate = mem::replace(&mut choice.gate, vec![Expr::Variable(flag)]);
        StepKind::Set(flag, Expr::all(gate))
    }

    /// The stop at the end of a node becomes its menu. Any other that has choices becomes a node of its own.
    fn put_at_stops(&self, story: &mut Story, id: NodeId, stops: Vec<Passed>) {
        let mut steps = mem::take(&mut story[id].steps);
        let mut stops = stops.into_iter();
        let last = steps.pop_if(|last| last.is_stop());
        walk_mut(&mut steps, &mut |step| {
            if !step.is_stop() {
                return;
            }
            let passed = stops.next().unwrap_or_default();
            if passed.is_empty() {
                *step = ending(step);
            } else {
                let menu = story.add_node(Role::Body, story[id].section, step.place);
                self.fill(story, menu, &passed, ending(step));
                step.kind = StepKind::Jump(menu);
            }
        });
        story[id].steps = steps;
        if let Some(last) = last {
            self.fill(story, id, &stops.next().unwrap_or_default(), ending(&last));
        }
    }

    /// Gives a node the choices that play may have passed. If none is available, the fallbacks play, or else `ending`.
    fn fill(&self, story: &mut Story, id: NodeId, passed: &Passed, ending: Step) {
        let flags: Vec<_> = passed.iter().filter_map(|offer| self.flags.get(offer)).collect();
        let mut otherwise = Vec::new();
        for &index in passed {
            let Offer { choice, is_fallback } = &self.offers[index];
            let mut clear_flags = Vec::new();
            for &&flag in &flags {
                clear_flags.push(Step::new(choice.place, StepKind::Set(flag, Expr::Bool(false))));
            }
            if *is_fallback {
                otherwise.extend(Step::comments(choice.place, &choice.comments));
                otherwise.extend(self.fallback(story, index, clear_flags));
            } else {
                story[id].choices.push(Choice { before: clear_flags, ..choice.clone() });
            }
        }
        if !ends_play(&otherwise) {
            otherwise.push(ending);
        }
        let node = &mut story[id];
        if node.choices.is_empty() {
            node.steps.append(&mut otherwise);
        } else {
            node.otherwise = otherwise;
        }
    }

    /// The steps that take a fallback choice if it is available. `steps` come before its lines.
    fn fallback(&self, story: &Story, offer: usize, mut steps: Vec<Step>) -> Vec<Step> {
        let Choice { place, gate, is_once, body, .. } = &self.offers[offer].choice;
        let mut gate = gate.clone();
        steps.push(Step::new(*place, StepKind::Jump(*body)));
        let has_other_ways = self.stop_counts[offer] > 1 || story[*body].name.is_some();
        if *is_once && has_other_ways {
            gate.push(Expr::has_visited(*body).negated());
        } else if *is_once {
            steps = vec![Step::once(*place, steps)];
        }
        match Expr::all(gate) {
            Expr::Bool(true) => steps,
            gate => vec![Step::branch(*place, gate, steps, Vec::new())],
        }
    }
}

/// What a stop is when it has no choice to offer.
fn ending(stop: &Step) -> Step {
    let kind = if matches!(stop.kind, StepKind::Done) { StepKind::End } else { StepKind::RunOut };
    Step::new(stop.place, kind)
}
