//! Whether a condition holds.
#![deny(clippy::wildcard_enum_match_arm)]

use super::Query;
use crate::{
    error::Played,
    expr::{Bound, Condition, Gate},
};

impl Query<'_> {
    // In a browser, the size of a copy at each caller counts more than the speed.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn holds(&mut self, gate: &[Condition], bound: Bound) -> Played<bool> {
        for condition in gate {
            self.spend()?;
            let holds = match self.compare_integers(condition) {
                Some(holds) => holds,
                None => self.condition(condition, bound)?,
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Most conditions compare a property with a whole number. Those are answered here, without a call.
    #[inline(always)]
    fn compare_integers(&self, condition: &Condition) -> Option<bool> {
        let Condition::Compare { left, op, right } = condition else { return None };
        Some(op.accepts(self.integer(left)?.cmp(&self.integer(right)?)))
    }

    #[inline(never)]
    fn condition(&mut self, condition: &Condition, bound: Bound) -> Played<bool> {
        match condition {
            Condition::Compare { left, op, right } => self.compare(left, *op, right, bound),
            Condition::Exhausted(section) => self.is_exhausted(*section),
            Condition::Any(gates) => self.any_holds(gates, bound),
            Condition::Not(gate) => Ok(!self.any_holds(std::slice::from_ref(gate), bound)?),
        }
    }

    pub(super) fn any_holds(&mut self, gates: &[Gate], bound: Bound) -> Played<bool> {
        self.nesting += 1;
        self.check_nesting()?;
        let mut holds = false;
        for gate in gates {
            holds = holds || self.holds(gate, bound)?;
        }
        self.nesting -= 1;
        Ok(holds)
    }
}
