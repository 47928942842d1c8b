//! Runs a list of steps.

use std::{mem, slice};

use super::Turn;
use crate::{
    error::Played,
    logic::{Arm, Bound, Jump, Step},
    trace::Trace,
};

/// A decision that is being played.
struct OpenDecision<'a> {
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
                Some(Step::Line(line)) => self.trace.push(Trace::Line(*line)),
                Some(Step::Effect(effect)) => self.effect(effect, bound)?,
                Some(Step::Jump(jump)) => return Ok(Some(*jump)),
                Some(Step::Decision(decision)) => open.push(OpenDecision {
                    untested: decision.arms.iter(),
                    otherwise: decision.otherwise.as_ref(),
                    after: mem::take(&mut rest),
                }),
                None => {
                    let Some(mut decision) = open.pop() else { return Ok(None) };
                    let Some(arm) = self.next_arm(&mut decision, bound)? else {
                        rest = decision.after;
                        continue;
                    };
                    self.trace.push(Trace::Branch(arm.id));
                    rest = arm.steps.iter();
                    open.push(decision);
                }
            }
        }
    }

    fn next_arm(
        &mut self,
        decision: &mut OpenDecision<'a>,
        bound: Bound,
    ) -> Played<Option<&'a Arm>> {
        for arm in decision.untested.by_ref() {
            if self.holds(&arm.gate, bound)? {
                decision.otherwise = None;
                return Ok(Some(arm));
            }
        }
        Ok(decision.otherwise.take())
    }
}
