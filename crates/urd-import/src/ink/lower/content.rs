//! Lowers the items that play one after another: text, logic, conditionals and sequences.

use super::{Lowerer, Typed, Use};
use crate::{
    ink::{
        ast::{self, Branch, Conditional, Ending, Infix, Item, ItemKind, Sequence},
        types::Ty,
    },
    originals::{Carried, Place, unsupported},
    story::{
        Arm, CallKind, Decision, Expr, Operator, Piece, Step, StepKind, Text, VariableId,
        Variation, walk,
    },
};

/// Each condition that needs steps of its own puts the rest of its block one level deeper.
const MAX_CHAINS: usize = 32;

/// What the tests of a block's branches are.
enum Tests {
    Conditions,
    /// Each is a value, which is compared with this one.
    ValuesOf(Typed),
    /// The value that they are compared with was not carried.
    Lost,
}

/// Some branches of a block, with the steps that the first one's test needs.
struct Chain {
    before: Vec<Step>,
    arms: Vec<Arm>,
}

impl<'s> Lowerer<'s, '_, '_> {
    pub(super) fn items(&mut self, items: &'s [Item]) {
        for item in items {
            self.place = item.place;
            let lowered = self.item(item);
            self.place = item.place;
            self.carried(lowered);
        }
    }

    fn item(&mut self, item: &'s Item) -> Carried<()> {
        match &item.kind {
            ItemKind::Newline => self.push(StepKind::Newline),
            ItemKind::Glue => self.push(StepKind::Glue { has_space: false }),
            ItemKind::Comment(words) => self.push(StepKind::Comment(words.clone())),
            ItemKind::Divert(kind, divert) => self.divert(*kind, divert),
            ItemKind::TunnelReturn(onwards) => self.tunnel_return(onwards.as_ref()),
            ItemKind::Assign { name, value, .. } => self.assign(name, value)?,
            ItemKind::Run(call) => self.run(call)?,
            ItemKind::Return(value) => self.function_return(value.as_ref()),
            ItemKind::Conditional(conditional) if !self.has_span_parts(item) => {
                self.conditional(conditional)
            }
            ItemKind::Sequence(sequence)
                if !self.has_span_parts(item) || !sequence.has_variation() =>
            {
                let elements =
                    sequence.elements.iter().map(|element| self.block(element)).collect();
                self.place = item.place;
                self.sequence(sequence, elements);
            }
            ItemKind::Text(_)
            | ItemKind::Tag(_)
            | ItemKind::Print(_)
            | ItemKind::Conditional(_)
            | ItemKind::Sequence(_) => {
                let (steps, text) =
                    self.capture(|this| this.span(std::slice::from_ref(item), Use::Line));
                self.add_to_line(steps, text);
            }
            ItemKind::Choice(_) | ItemKind::Gather { .. } | ItemKind::Include(_) => {
                return unsupported("This cannot stand here.");
            }
        }
        Ok(())
    }

    fn has_span_parts(&self, item: &Item) -> bool {
        let is_chain = matches!(&item.kind, ItemKind::Conditional(own) if own.is_chain());
        !is_chain && item.inner().into_iter().all(|inner| self.functions.is_span(inner))
    }

    /// Adds words to the line, after the steps that they need. Those go before the whole line if that makes no difference.
    fn add_to_line(&mut self, mut steps: Vec<Step>, text: Text) {
        let mut may_show = false;
        let mut may_change = false;
        walk(&steps, &mut |step| {
            may_change |= !step.is_remark();
            may_show |= match step.kind {
                StepKind::Call(_, kind) => kind != CallKind::Silent,
                StepKind::Say(_) | StepKind::Cue(_) => true,
                _ => false,
            };
        });
        let is_fixed = self.cursor.words.0.iter().all(|piece| matches!(piece, Piece::Words(_)));
        if may_show || (may_change && !is_fixed) {
            self.flush();
        }
        self.cursor.steps.append(&mut steps);
        self.push_text(text);
    }

    fn block(&mut self, items: &'s [Item]) -> Vec<Step> {
        self.capture(|this| this.weave(items, None)).0
    }

    pub(super) fn assign(&mut self, name: &str, value: &'s ast::Expr) -> Carried<()> {
        self.flush();
        let Some(slot) = self.symbols.variable(self.scope.flow, name) else {
            return self.refuse(format!("No variable is called '{name}'."));
        };
        let Typed { expr: Expr::Variable(variable), ty, .. } = self.slot(slot) else {
            return unsupported("A parameter that is changed is not carried here.");
        };
        let value = self.expr(value)?;
        let value = self.convert(value, ty)?;
        if value != Expr::Variable(variable) {
            self.push(StepKind::Set(variable, value));
        }
        Ok(())
    }

    /// A condition that is not carried never holds, so that the lines below it are kept.
    pub(super) fn condition(&mut self, test: &'s ast::Expr) -> Expr {
        let truth = self.expr(test).and_then(Typed::truth);
        self.carried(truth).unwrap_or_else(|| self.never())
    }

    fn conditional(&mut self, conditional: &'s Conditional) {
        self.flush();
        let tests = self.tests_of(conditional);
        // All chains but the first go into the `else` of the one before.
        let mut later = Vec::new();
        for Chain { mut before, mut arms } in
            self.chains(&tests, &conditional.branches).into_iter().rev()
        {
            let place = arms[0].place;
            if !later.is_empty() {
                arms.push(Arm { place, condition: None, steps: later });
            }
            before.push(Step::new(place, StepKind::Decide(Decision::If, arms)));
            later = before;
        }
        self.cursor.steps.append(&mut later);
    }

    fn tests_of(&mut self, conditional: &'s Conditional) -> Tests {
        let Some(subject) = &conditional.subject else { return Tests::Conditions };
        let lowered = self.expr(subject);
        match self.carried(lowered) {
            Some(value) if value.expr.has_effect() => Tests::ValuesOf(self.spill("rolled", value)),
            Some(value) => Tests::ValuesOf(value),
            None => Tests::Lost,
        }
    }

    fn chains(&mut self, tests: &Tests, branches: &'s [Branch]) -> Vec<Chain> {
        let mut chains: Vec<Chain> = Vec::new();
        for Branch { place, test, items } in branches {
            self.place = *place;
            let (before, condition) =
                self.capture(|this| test.as_ref().map(|test| this.branch_test(tests, test)));
            let arm = Arm { place: *place, condition, steps: self.block(items) };
            if let Some(chain) = chains.last_mut()
                && before.iter().all(Step::is_remark)
            {
                chain.arms.push(arm);
            } else if chains.len() < MAX_CHAINS {
                chains.push(Chain { before, arms: vec![arm] });
            } else {
                let reason = format!(
                    "Only {MAX_CHAINS} conditions of one block may call a function that is no plain expression."
                );
                self.originals.warn(*place, reason);
            }
            if test.is_none() {
                break;
            }
        }
        chains
    }

    fn branch_test(&mut self, tests: &Tests, test: &'s ast::Expr) -> Expr {
        let subject = match tests {
            Tests::Conditions => return self.condition(test),
            Tests::Lost => return self.never(),
            Tests::ValuesOf(subject) => subject.clone(),
        };
        let equal = self
            .expr(test)
            .and_then(|value| self.binary(Infix::Plain(Operator::Equal), subject, value));
        self.carried(equal).map_or_else(|| self.never(), |equal| equal.expr)
    }

    /// Adds the steps that play one of the elements each time.
    pub(super) fn sequence(&mut self, sequence: &Sequence, mut elements: Vec<Vec<Step>>) {
        let place = self.place;
        if sequence.has_variation() {
            if sequence.ending == Ending::GivesNothing {
                elements.push(Vec::new());
            }
            return self.variants(sequence.variation(), elements);
        }
        // It is shuffled for one round, and then gives its last element or nothing.
        let last = if sequence.ending == Ending::Stops {
            elements.pop().unwrap_or_default()
        } else {
            Vec::new()
        };
        let count = self.helper("times_shuffled", Ty::Int);
        let has_more =
            Expr::binary(Operator::Less, Expr::Variable(count), Expr::Int(elements.len() as i64));
        let (mut steps, ()) = self.capture(|this| this.variants(Variation::Shuffle, elements));
        steps.insert(0, Step::increment(place, count));
        self.flush();
        self.cursor.steps.push(Step::branch(place, has_more, steps, last));
    }

    fn variants(&mut self, variation: Variation, mut elements: Vec<Vec<Step>>) {
        self.flush();
        let place = self.place;
        if elements.len() < 2 {
            self.cursor.steps.extend(elements.pop().unwrap_or_default());
            return;
        }
        let is_empty: Vec<_> = elements.iter().map(|steps| plays_nothing(steps)).collect();
        let mut arms: Vec<_> =
            elements.into_iter().map(|steps| Arm { place, condition: None, steps }).collect();
        let decision = if variation == Variation::InOrder && is_empty == [false, true] {
            Decision::Once
        } else if !is_empty.contains(&true) {
            Decision::Variants(variation)
        } else {
            // Urd has no empty variant, so each variant says which element is to play. The last is the `else`.
            let chosen = self.helper("variant", Ty::Int);
            let count = arms.len();
            self.variants(variation, numbers(place, chosen, count));
            for (number, arm) in (1..).zip(&mut arms[..count - 1]) {
                arm.condition = Some(is_number(chosen, number));
            }
            Decision::If
        };
        self.push(StepKind::Decide(decision, arms));
    }
}

fn plays_nothing(steps: &[Step]) -> bool {
    steps
        .iter()
        .all(|step| step.is_remark() || matches!(step.kind, StepKind::Newline | StepKind::Space))
}

/// For each number from 1 to `count`, the step that gives it to a variable.
pub(super) fn numbers(place: Place, variable: VariableId, count: usize) -> Vec<Vec<Step>> {
    (1..=count as i64)
        .map(|number| vec![Step::new(place, StepKind::Set(variable, Expr::Int(number)))])
        .collect()
}

pub(super) fn is_number(variable: VariableId, number: i64) -> Expr {
    Expr::binary(Operator::Equal, Expr::Variable(variable), Expr::Int(number))
}
