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

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::threads::may_stop;
use crate::{
    originals::{Originals, Place},
    story::{
        Arm, CallKind, Choice, Decision, Expr, NodeId, Operator, Role, Step, StepKind, Story, Type,
        VariableId, each_list, ends_play, walk, walk_mut,
    },
};

pub(super) struct Offer {
    pub(super) choice: Choice,
    pub(super) is_fallback: bool,
}

/// The offers that play may have passed since the last pick, in the order in which it passes them.
type Passed = IndexSet<usize, FxBuildHasher>;

pub(super) fn build(
    story: &mut Story,
    mut offers: Vec<Offer>,
    is_in_thread: &[bool],
    originals: &mut Originals<'_>,
) {
    let mut analysis = Analysis {
        story,
        offers: &offers,
        is_in_thread,
        may_stop: may_stop(story),
        originals,
        at_start: vec![Passed::default(); story.nodes.len()],
        stops: vec![Vec::new(); story.nodes.len()],
        waiting: story.ids().rev().collect(),
        node: NodeId(0),
    };
    analysis.run();
    let Analysis { at_start, stops, .. } = analysis;

    let mut stop_counts = vec![0; offers.len()];
    for &offer in stops.iter().flatten().flatten() {
        stop_counts[offer] += 1;
    }
    let mut flags = FxHashMap::default();
    for id in story.ids() {
        let stops_at_end = matches!(
            story[id].steps.last(),
            Some(Step { kind: StepKind::Done | StepKind::RunOut, .. })
        );
        let at_end = stops[id.0].last().filter(|_| stops_at_end);
        let stays = |offer: usize| {
            stop_counts[offer] == 1
                && at_end.is_some_and(|passed| passed.contains(&offer))
                && !at_start[id.0].contains(&offer)
        };
        let mut gates = FxHashMap::default();
        find_own_choices(story, id, &offers, &stays, &mut gates);
        let mut steps = mem::take(&mut story[id].steps);
        each_list(&mut steps, &mut |steps| {
            for step in mem::take(steps) {
                let StepKind::Offer(offer) = step.kind else {
                    steps.push(step);
                    continue;
                };
                let choice = &mut offers[offer].choice;
                if let Some(around) = gates.remove(&offer) {
                    choice.gate.splice(..0, around);
                } else if stop_counts[offer] > 0 {
                    let name = story[choice.body]
                        .name
                        .clone()
                        .unwrap_or_else(|| choice.label.first_words());
                    let flag = story.declared.add_variable(
                        &format!("offers_{name}"),
                        Type::Bool,
                        step.place,
                    );
                    let gate = mem::replace(&mut choice.gate, vec![Expr::Variable(flag)]);
                    steps.push(Step::new(step.place, StepKind::Set(flag, Expr::all(gate))));
                    flags.insert(offer, flag);
                }
            }
        });
        story[id].steps = steps;
    }
    let menus = Menus {
        offers: &offers,
        flags: &flags,
        is_shared: shared_bodies(story, &offers, &stop_counts),
    };
    for (id, stops) in story.ids().zip(stops) {
        menus.put_at_stops(story, id, stops);
    }
}

/// For each offer, whether its lines can be reached in more than one way, or are counted by a name.
fn shared_bodies(story: &Story, offers: &[Offer], stop_counts: &[usize]) -> Vec<bool> {
    offers
        .iter()
        .zip(stop_counts)
        .map(|(offer, &count)| count > 1 || story[offer.choice.body].name.is_some())
        .collect()
}

/// Finds which offers play may have passed at each stop.
struct Analysis<'a, 'fs> {
    story: &'a Story,
    offers: &'a [Offer],
    is_in_thread: &'a [bool],
    may_stop: Vec<bool>,
    originals: &'a mut Originals<'fs>,
    at_start: Vec<Passed>,
    /// For each node, there is an entry for each `Done` and `RunOut` in it, in the order in which they are written.
    stops: Vec<Vec<Passed>>,
    waiting: Vec<NodeId>,
    node: NodeId,
}

impl Analysis<'_, '_> {
    fn run(&mut self) {
        while let Some(id) = self.waiting.pop() {
            if !self.is_in_thread[id.0] {
                self.node = id;
                self.stops[id.0].clear();
                self.steps(&self.story[id].steps, &mut Some(self.at_start[id.0].clone()));
            }
        }
    }

    /// `passed` is `None` at a place that play never gets to.
    fn steps(&mut self, steps: &[Step], passed: &mut Option<Passed>) {
        for step in steps {
            match (&step.kind, &mut *passed) {
                (StepKind::Done | StepKind::RunOut, _) => {
                    self.stops[self.node.0].push(passed.take().unwrap_or_default())
                }
                (StepKind::Decide(_, arms), _) => {
                    let before = if step.always_decides() { passed.take() } else { passed.clone() };
                    for arm in arms {
                        let mut after = before.clone();
                        self.steps(&arm.steps, &mut after);
                        if let Some(after) = after {
                            passed.get_or_insert_default().extend(after);
                        }
                    }
                }
                (&StepKind::Offer(offer), Some(passed)) => self.pass(offer, passed),
                (&StepKind::Call(to, CallKind::Thread), Some(passed)) => {
                    for offer in offered_by_thread(self.story, to) {
                        self.pass(offer, passed);
                    }
                }
                (&StepKind::Call(to, CallKind::Tunnel), Some(passed))
                    if self.may_stop[to.0] && !passed.is_empty() =>
                {
                    self.originals.warn(step.place, "The choices that play has passed are not offered inside this tunnel, but after it.");
                }
                (StepKind::Return, Some(carried)) => {
                    for &offer in carried.iter() {
                        self.warn_at(
                            offer,
                            "This choice is not offered if its tunnel returns before play stops.",
                        );
                    }
                    *passed = None;
                }
                (&StepKind::Jump(to), Some(carried)) => {
                    let known = self.at_start[to.0].len();
                    self.at_start[to.0].extend(carried.iter());
                    if self.at_start[to.0].len() > known {
                        self.waiting.push(to);
                    }
                    *passed = None;
                }
                (StepKind::End, _) => *passed = None,
                _ => {}
            }
        }
    }

    fn pass(&mut self, offer: usize, passed: &mut Passed) {
        if !passed.insert(offer) {
            self.warn_at(
                offer,
                "Play may pass this choice twice before it stops. Urd offers it only once.",
            );
        }
    }

    fn warn_at(&mut self, offer: usize, reason: &str) {
        self.originals.warn(self.offers[offer].choice.place, reason);
    }
}

/// The offers that a thread may pass, in their order. One that two of its own threads pass is listed twice.
fn offered_by_thread(story: &Story, start: NodeId) -> Vec<usize> {
    enum Next {
        Offer(usize),
        Node(NodeId),
        Thread(NodeId),
    }
    let mut offers = Vec::new();
    let mut entries = FxHashMap::<NodeId, usize>::default();
    let mut waiting = vec![Next::Node(start)];
    while let Some(next) = waiting.pop() {
        let (id, max_entries) = match next {
            Next::Offer(offer) => {
                offers.push(offer);
                continue;
            }
            Next::Node(id) => (id, 1),
            Next::Thread(id) => (id, 2),
        };
        let count = entries.entry(id).or_default();
        *count += 1;
        if *count <= max_entries {
            let first = waiting.len();
            story[id].walk(&mut |step| match step.kind {
                StepKind::Offer(offer) => waiting.push(Next::Offer(offer)),
                StepKind::Jump(to) => waiting.push(Next::Node(to)),
                StepKind::Call(to, CallKind::Thread) => waiting.push(Next::Thread(to)),
                _ => {}
            });
            waiting[first..].reverse();
        }
    }
    offers
}

/// Finds each offer of a node that needs no flag, with the conditions that lead to it.
fn find_own_choices(
    story: &Story,
    id: NodeId,
    offers: &[Offer],
    stays: &dyn Fn(usize) -> bool,
    gates: &mut FxHashMap<usize, Vec<Expr>>,
) {
    // The rule that counts turns plays before Urd lists a menu.
    let mut changes =
        Changes { variables: story.turn_counter.into_iter().collect(), has_call: false };
    for step in story[id].steps.iter().rev() {
        changes.add(step);
        let mut found = Vec::new();
        find_offers(step, &mut Vec::new(), &mut found);
        for (offer, around) in found {
            let is_steady = |condition: &Expr| !condition.has_effect() && !changes.touch(condition);
            if stays(offer) && around.iter().chain(&offers[offer].choice.gate).all(is_steady) {
                gates.insert(offer, around);
            }
        }
    }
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

/// Lists the offers in a step that only conditions lead to, each with those.
fn find_offers(step: &Step, around: &mut Vec<Expr>, found: &mut Vec<(usize, Vec<Expr>)>) {
    match &step.kind {
        StepKind::Offer(offer) => found.push((*offer, around.clone())),
        StepKind::Decide(Decision::If, arms) => {
            let outer = around.len();
            for Arm { condition, steps, .. } in arms {
                around.extend(condition.clone());
                steps.iter().for_each(|inner| find_offers(inner, around, found));
                if let (Some(_), Some(own)) = (condition, around.last_mut()) {
                    *own = own.clone().negated();
                }
            }
            around.truncate(outer);
        }
        _ => {}
    }
}

struct Menus<'a> {
    offers: &'a [Offer],
    flags: &'a FxHashMap<usize, VariableId>,
    is_shared: Vec<bool>,
}

impl Menus<'_> {
    /// The stop at the end of a node becomes its menu. Any other that has choices becomes a node of its own.
    fn put_at_stops(&self, story: &mut Story, id: NodeId, stops: Vec<Passed>) {
        let mut steps = mem::take(&mut story[id].steps);
        let mut stops = stops.into_iter();
        let last = steps.pop_if(|last| matches!(last.kind, StepKind::Done | StepKind::RunOut));
        walk_mut(&mut steps, &mut |step| {
            if matches!(step.kind, StepKind::Done | StepKind::RunOut) {
                let passed = stops.next().unwrap_or_default();
                if passed.is_empty() {
                    step.kind = ending(step).kind;
                    return;
                }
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

    fn fill(&self, story: &mut Story, id: NodeId, passed: &Passed, ending: Step) {
        let flags: Vec<_> = passed.iter().filter_map(|offer| self.flags.get(offer)).collect();
        let clear_flags = |place: Place| {
            flags.iter().map(move |&&flag| Step::new(place, StepKind::Set(flag, Expr::Bool(false))))
        };
        let mut otherwise = Vec::new();
        for &index in passed {
            let Offer { choice, is_fallback } = &self.offers[index];
            if !is_fallback {
                story[id]
                    .choices
                    .push(Choice { before: clear_flags(choice.place).collect(), ..choice.clone() });
                continue;
            }
            let place = choice.place;
            let mut gate = Expr::all(choice.gate.clone());
            let mut steps: Vec<_> =
                clear_flags(place).chain([Step::new(place, StepKind::Jump(choice.body))]).collect();
            if choice.is_once && self.is_shared[index] {
                gate = Expr::binary(Operator::And, gate, Expr::has_visited(choice.body).negated());
            } else if choice.is_once {
                steps = vec![Step::new(
                    place,
                    StepKind::Decide(Decision::Once, vec![Arm { place, condition: None, steps }]),
                )];
            }
            otherwise.extend(
                choice
                    .comments
                    .iter()
                    .map(|words| Step::new(place, StepKind::Comment(words.clone()))),
            );
            if gate == Expr::Bool(true) {
                otherwise.append(&mut steps)
            } else {
                otherwise.push(Step::branch(place, gate, steps, Vec::new()))
            }
        }
        if !ends_play(&otherwise) {
            otherwise.push(ending);
        }
        let node = &mut story[id];
        if node.choices.is_empty() {
            node.steps.append(&mut otherwise)
        } else {
            node.otherwise = otherwise
        }
    }
}

/// What a stop is when it has no choice to offer.
fn ending(stop: &Step) -> Step {
    Step::new(
        stop.place,
        if matches!(stop.kind, StepKind::Done) { StepKind::End } else { StepKind::RunOut },
    )
}
