//! `random` in a condition that is tested more than once.
//!
//! A branch is tested once, when play gets to it. A gate is tested again each time that the options are listed,
//! and so is a branch that has a choice in it or in its chain.

use rustc_hash::FxHashSet;
use urd_db::{Code, Diagnostic};
use urd_model::{Body, ConditionId, Gate, Requirement, Step, walk_steps};
use urd_schema::DecisionKind;

use super::Checker;

const ROLL_FIRST: &str = "Roll first, as in '> roll = random(1, 6)', and then test 'roll'. A '? if' may roll, as long as its chain has no choice.";

impl Checker<'_, '_> {
    pub(super) fn draws_in_gates(&mut self) {
        let block = self.block.block;
        let mut tested_once = None;
        for id in ConditionId::all(block) {
            let Some(draw) = block[id].test.first_draw() else { continue };
            if !tested_once.get_or_insert_with(|| self.tested_once()).contains(&id) {
                let message = "This condition cannot roll dice, because it is tested again each time that the options are listed.";
                self.report(Diagnostic::new(Code::BadRandom, draw, message).help(ROLL_FIRST));
            }
        }
    }

    /// The conditions that are tested only when play gets to their branch.
    pub(super) fn tested_once(&self) -> FxHashSet<ConditionId> {
        let block = self.block.block;
        let mut once = FxHashSet::default();
        add_branches(&mut once, &block.body, &block.exhausted);
        for choice in &block.choices {
            add_branches(&mut once, &choice.body, &[]);
        }
        for id in block.conditions_over_choices() {
            once.remove(&id);
        }
        once
    }
}

/// Adds the conditions of a body's branches. Those of its alternatives are left out, since they are its gate too.
fn add_branches(once: &mut FxHashSet<ConditionId>, body: &Body, later: &[Step]) {
    let conditions = |gate: &Gate| {
        gate.iter().flat_map(|requirement| requirement.conditions()).collect::<Vec<_>>()
    };
    for steps in [&body.steps[..], later] {
        walk_steps(steps, &mut |step| {
            once.extend(step.branches().flat_map(|branch| conditions(&branch.gate)))
        });
    }
    for id in gate_of(body, later) {
        once.remove(&id);
    }
}

/// The conditions that decide whether a body is entered. Those of its alternatives are among them.
pub(super) fn gate_of(body: &Body, later: &[Step]) -> Vec<ConditionId> {
    let mut requirements: Vec<&Requirement> = body.gate.iter().collect();
    for step in body.steps.iter().chain(later).filter(|_| body.alternatives) {
        if matches!(step, Step::Decision(decision) if decision.kind == DecisionKind::Each) {
            requirements.extend(step.branches().flat_map(|branch| &branch.gate));
        }
    }
    requirements.into_iter().flat_map(|requirement| requirement.conditions()).collect()
}
