//! Whether a condition holds.
#![deny(clippy::wildcard_enum_match_arm)]

use super::Query;
use crate::{
    error::Played,
    expr::Bound,
    logic::{Condition, Gate},
};

impl Query<'_> {
    #[inline]
    pub fn holds(&mut self, gate: &[Condition], bound: Bound) -> Played<bool> {
        for condition in gate {
            self.spend()?;
            if !self.condition(condition, bound)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn condition(&mut self, condition: &Condition, bound: Bound) -> Played<bool> {
        match condition {
            Condition::Compare { left, op, right } => {
                self.budget.spend_more(right.cost());
                Ok(self.compare(left, *op, right, bound))
            }
            Condition::Exhausted(section) => self.is_exhausted(*section),
            Condition::Any(gates) => self.any_holds(gates, bound),
            Condition::Not(gate) => Ok(!self.any_holds(std::slice::from_ref(gate), bound)?),
        }
    }

    fn any_holds(&mut self, gates: &[Gate], bound: Bound) -> Played<bool> {
        self.open_anys += 1;
        self.check_nesting()?;
        let mut holds = false;
        for gate in gates {
            holds = holds || self.holds(gate, bound)?;
        }
        self.open_anys -= 1;
        Ok(holds)
    }
}
