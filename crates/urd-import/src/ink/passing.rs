//! Finds which choices play may have passed at each place where it stops.
//!
//! ```text
//! * [Knock]          Play passes this choice,
//! -> porch           goes on,
//! == porch
//! * [Wait]           and passes this one. It then stops, and ink offers both.
//! ```

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::threads::may_stop;
use crate::{
    originals::Originals,
    story::{CallKind, Choice, NodeId, Step, StepKind, Story},
};

pub(super) struct Offer {
    pub(super) choice: Choice,
    /// It is never shown, and is taken by itself if no other choice is left.
    pub(super) is_fallback: bool,
}

/// The indices of the offers that play may have passed since the last pick, in the order in which it passes them.
pub(super) type Passed = IndexSet<usize, FxBuildHasher>;

pub(super) struct Passing {
    /// For each node, what play may have passed before it.
    pub(super) at_start: Vec<Passed>,
    /// For each node, there is an entry for each stop in it, in the order in which they are written.
    pub(super) at_stops: Vec<Vec<Passed>>,
}

pub(super) fn find(
    story: &Story,
    offers: &[Offer],
    is_in_thread: &[bool],
    originals: &mut Originals<'_>,
) -> Passing {
    let mut analysis = Analysis {
        story,
        offers,
        may_stop: may_stop(story),
        originals,
        found: Passing {
            at_start: vec![Passed::default(); story.nodes.len()],
            at_stops: vec![Vec::new(); story.nodes.len()],
        },
        waiting: story.ids().rev().collect(),
        node: NodeId(0),
    };
    while let Some(id) = analysis.waiting.pop() {
        // A thread has no stops. Its offers are added where it is called.
        if !is_in_thread[id.0] {
            analysis.node = id;
            analysis.found.at_stops[id.0].clear();
            let at_start = analysis.found.at_start[id.0].clone();
            analysis.steps(&story[id].steps, Some(at_start));
        }
    }
    analysis.found
}

struct Analysis<'a, 'fs> {
    story: &'a Story,
    offers: &'a [Offer],
    may_stop: Vec<bool>,
    originals: &'a mut Originals<'fs>,
    found: Passing,
    /// The nodes that have to be gone through, or gone through again.
    waiting: Vec<NodeId>,
    node: NodeId,
}

impl Analysis<'_, '_> {
    /// `passed` is `None` at a place that play never gets to. Returns what it is after the steps.
    fn steps(&mut self, steps: &[Step], mut passed: Option<Passed>) -> Option<Passed> {
        for step in steps {
            passed = if step.is_stop() {
                self.found.at_stops[self.node.0].push(passed.unwrap_or_default());
                None
            } else if let StepKind::Decide(..) = step.kind {
                self.decision(step, passed)
            } else {
                passed.and_then(|passed| self.plain_step(step, passed))
            };
        }
        passed
    }

    fn decision(&mut self, step: &Step, before: Option<Passed>) -> Option<Passed> {
        let mut after = if step.always_decides() { None } else { before.clone() };
        for arm in step.arms() {
            if let Some(after_arm) = self.steps(&arm.steps, before.clone()) {
                after.get_or_insert_default().extend(after_arm);
            }
        }
        after
    }

    fn plain_step(&mut self, step: &Step, mut passed: Passed) -> Option<Passed> {
        match step.kind {
            StepKind::Offer(offer) => self.pass(offer, &mut passed),
            StepKind::Call(to, CallKind::Thread) => {
                for offer in offered_by_thread(self.story, to) {
                    self.pass(offer, &mut passed);
                }
            }
            StepKind::Call(to, CallKind::Tunnel) if self.may_stop[to.0] && !passed.is_empty() => {
                self.originals.warn(
                    step.place,
                    "The choices that play has passed are not offered inside this tunnel, but after it.",
                );
            }
            StepKind::Return => {
                for offer in passed {
                    self.warn_at(
                        offer,
                        "This choice is not offered if its tunnel returns before play stops.",
                    );
                }
                return None;
            }
            StepKind::Jump(to) => {
                let at_start = &mut self.found.at_start[to.0];
                if !passed.is_subset(at_start) {
                    at_start.extend(passed);
                    self.waiting.push(to);
                }
                return None;
            }
            StepKind::End => return None,
            _ => {}
        }
        Some(passed)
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
