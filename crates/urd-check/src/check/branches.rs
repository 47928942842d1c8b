//! Branches that take away their own choices.
//!
//! ```urd
//! ? if @cup.sips == 0
//!   > @cup.sips + 1
//!   + Sip
//! ```
//!
//! The lines of a branch play first, and its conditions are tested again when the menu is shown. By
//! then the effect has made this one false, so `Sip` is not offered.

use rustc_hash::FxHashSet;
use urd_db::{Code, Diagnostic};
use urd_model::{
    Access, Body, Branch, Change, ConditionId, Decision, EffectId, Expr, Loc, PlaceRef, RefId,
    Step, Test, Value, walk_steps,
};
use urd_schema::{CompareOp, DecisionKind, WriteOp};

use super::Checker;
use crate::flow::certain_jump;

/// No more of the conditions above a branch are looked at, since a chain may have thousands.
const MAX_EARLIER_ARMS: usize = 16;

/// The branches of a body that have choices in them.
#[derive(Default)]
struct BranchesWithChoices {
    /// Each branch with a gate, by the first condition of that.
    gated: FxHashSet<ConditionId>,
    /// Each `? else`, by the first condition of its chain.
    last_of_chain: FxHashSet<ConditionId>,
}

impl Checker<'_, '_> {
    pub(super) fn self_defeating_branches(&mut self) {
        let block = self.block.block;
        if block.choices.iter().all(|choice| choice.around.is_empty()) {
            return;
        }
        for body in block.choices.iter().map(|choice| &choice.body).chain([&block.body]) {
            let with_choices = self.branches_with_choices(body);
            walk_steps(&body.steps, &mut |step| {
                if let Step::Decision(decision) = step {
                    self.check_decision(decision, &with_choices);
                }
            });
        }
    }

    fn branches_with_choices(&self, body: &Body) -> BranchesWithChoices {
        let mut found = BranchesWithChoices::default();
        for choice in body.choices.iter().map(|&id| &self.block[id]) {
            found.gated.extend(choice.around.iter().filter_map(|run| Some(run.first()?.first())));
            for earlier in &choice.unless {
                let chain = &self.block.chains[earlier.chain as usize];
                if earlier.count as usize == chain.len() {
                    found.last_of_chain.extend(chain[0].first().map(|first| first.first()));
                }
            }
        }
        found
    }

    fn check_decision(&mut self, decision: &Decision, with_choices: &BranchesWithChoices) {
        let first_condition = |branch: &Branch| Some(branch.gate.first()?.first());
        for (index, branch) in decision.branches().enumerate() {
            let has_choices = match first_condition(branch) {
                Some(first) => with_choices.gated.contains(&first),
                None => first_condition(&decision.arms[0])
                    .is_some_and(|first| with_choices.last_of_chain.contains(&first)),
            };
            if !has_choices || certain_jump(&self.block, &branch.steps).is_some() {
                continue;
            }
            // The choices need their own branch to hold, and in a chain also each earlier one to fail.
            let earlier =
                if decision.kind == DecisionKind::First { &decision.arms[..index] } else { &[] };
            let mut needs: Vec<_> = conditions(branch).map(|condition| (condition, true)).collect();
            for arm in earlier.iter().rev().take(MAX_EARLIER_ARMS) {
                needs.extend(conditions(arm).map(|condition| (condition, false)));
            }
            for step in &branch.steps {
                let Step::Effect(effect) = *step else { continue };
                if let Some(&(condition, _)) = needs
                    .iter()
                    .find(|&&(condition, wanted)| self.may_upset(effect, condition, wanted))
                {
                    self.report_defeat(effect, condition);
                }
            }
        }
    }

    fn report_defeat(&mut self, effect: EffectId, condition: ConditionId) {
        let message = "This changes what its own branch tests, and it plays before the menu is shown. So the choices in this branch may not be offered.";
        self.report(
            Diagnostic::new(Code::SelfDefeatingBranch, self.block[effect].loc, message)
                .related(self.block[condition].loc, "this is tested again for the menu")
                .help("Move the effect into those choices, or move the choices to a section of their own and jump to it."),
        );
    }

    /// Whether an effect may turn a condition from `wanted` to the opposite.
    fn may_upset(&self, effect: EffectId, condition: ConditionId, wanted: bool) -> bool {
        self.may_upset_test(effect, &self.block[condition].test, wanted)
    }

    fn may_upset_test(&self, effect: EffectId, test: &Test, wanted: bool) -> bool {
        let truth = Expr::Value(Value::bare("true", Loc::default()));
        let (access, op, tested) = match test {
            Test::Compare { access, op, operand, .. } => (access, *op, operand),
            Test::Flag(Expr::Property(access, _)) => (access, CompareOp::Eq, &truth),
            Test::Not(inner) => return self.may_upset_test(effect, inner, !wanted),
            _ => return false,
        };
        let op = if wanted { op } else { op.negated() };
        let container = |thing: RefId| Access { subject: thing, property: None };
        match &self.block[effect].change {
            Change::Write { access: written, op: write, operand, .. } => {
                self.is_same(*access, *written) && self.may_fail_after(op, tested, *write, operand)
            }
            Change::Move { thing, to } => {
                self.is_same(*access, container(*thing))
                    && self.may_fail_after(op, tested, WriteOp::Set, to)
            }
            Change::Destroy(thing) => {
                self.is_same(*access, container(*thing)) && op == CompareOp::Eq
            }
            Change::Reveal(_) | Change::Cue { .. } => false,
        }
    }

    fn is_same(&self, one: Access, other: Access) -> bool {
        let names = |access: Access| {
            (self.block.name(access.subject), access.property.map(|id| self.block.name(id)))
        };
        names(one) == names(other)
    }

    /// Whether `property OP tested`, which holds, may fail once the property is written so.
    fn may_fail_after(&self, op: CompareOp, tested: &Expr, write: WriteOp, operand: &Expr) -> bool {
        let number = |operand: &Expr| operand.literal().and_then(Value::number);
        if write != WriteOp::Set {
            let is_negative = number(operand).is_some_and(|amount| amount.as_f64() < 0.0);
            let rises = (write == WriteOp::Add) != is_negative;
            return match op {
                CompareOp::Eq | CompareOp::Ne => true,
                CompareOp::Lt | CompareOp::Le => rises,
                CompareOp::Gt | CompareOp::Ge => !rises,
            };
        }
        if let (Some(new), Some(limit)) = (number(operand), number(tested)) {
            return !op.accepts(new.compare(limit));
        }
        match (self.spelling(operand), self.spelling(tested)) {
            (Some(new), Some(tested)) => (new == tested) != (op == CompareOp::Eq),
            _ => true,
        }
    }

    /// How a fixed value or place is written. Returns `None` if it is worked out during play.
    fn spelling<'a>(&'a self, operand: &'a Expr) -> Option<&'a str> {
        match operand {
            Expr::Value(value) => Some(&value.text),
            Expr::Place(PlaceRef::Named(place)) => Some(self.block.name(*place)),
            Expr::Place(PlaceRef::Here) => Some("here"),
            _ => None,
        }
    }
}

fn conditions(branch: &Branch) -> impl Iterator<Item = ConditionId> {
    branch.gate.iter().flat_map(|requirement| requirement.conditions())
}
