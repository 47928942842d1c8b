//! Runs a list of steps.

use std::{mem, slice};

use urd_schema::DecisionKind;

use super::Turn;
use crate::{
    error::Played,
    formula::Bound,
    logic::{Arm, Decision, Jump, Step},
    trace::Trace,
};

/// A decision that is being played.
struct OpenDecision<'a> {
    kind: DecisionKind,
    untested: slice::Iter<'a, Arm>,
    /// Until an arm has played.
    otherwise: Option<&'a Arm>,
    /// The steps that follow it.
    after: slice::Iter<'a, Step>,
}

impl<'a> Turn<'a> {
    /// A loop with a stack of its own, since arrivals nest bodies that each nest branches.
    pub(super) fn until_jump(&mut self, steps: &'a [Step], bound: Bound) -> Played<Option<Jump>> {
        let (mut rest, mut open) = (steps.iter(), Vec::new());
        loop {
            self.spend()?;
            match rest.next() {
                Some(Step::Line(line)) => self.say(*line, bound),
                Some(Step::Effect(effect)) => self.effect(effect, bound)?,
                Some(Step::Jump(jump)) => return Ok(Some(*jump)),
                Some(Step::Decision(decision)) => open.push(OpenDecision {
                    kind: decision.kind,
                    untested: self.candidates(decision).iter(),
                    otherwise: decision.otherwise.as_ref(),
                    after: mem::take(&mut rest),
                }),
                None => {
                    let Some(mut decision) = open.pop() else { return Ok(None) };
                    let Some(arm) = self.next_arm(&mut decision, bound)? else {
                        rest = decision.after;
                        continue;
                    };
                    self.record.push(Trace::Branch(arm.id));
                    rest = arm.steps.iter();
                    open.push(decision);
                }
            }
        }
    }

    /// The arms whose gates decide.
    fn candidates(&mut self, decision: &'a Decision) -> &'a [Arm] {
        match decision.kind {
            DecisionKind::Each | DecisionKind::First => &decision.arms,
            DecisionKind::Drawn if decision.arms.len() <= 1 => &decision.arms,
            DecisionKind::Drawn => {
                let index = self.draws.draw_arm(&mut self.state.position.random, &decision.arms);
                slice::from_ref(&decision.arms[index as usize])
            }
        }
    }

    fn next_arm(
        &mut self,
        decision: &mut OpenDecision<'a>,
        bound: Bound,
    ) -> Played<Option<&'a Arm>> {
        while let Some(arm) = decision.untested.next() {
            if self.holds(&arm.gate, bound)? {
                decision.otherwise = None;
                if decision.kind == DecisionKind::First {
                    decision.untested = slice::Iter::default();
                }
                return Ok(Some(arm));
            }
        }
        Ok(decision.otherwise.take())
    }
}
