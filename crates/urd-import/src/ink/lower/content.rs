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
        let is_chain = matches!(&item.kind, ItemKind::Conditional(conditional) if conditional.subject.is_some() || conditional.branches.len() > 2);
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
        text.0.into_iter().for_each(|piece| self.push_piece(piece));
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
        let mut subject = None;
        if let Some(value) = &conditional.subject {
            let value = self.expr(value).map(|value| {
                if value.expr.has_effect() { self.spill("rolled", value) } else { value }
            });
            subject = Some(self.carried(value));
        }
        let mut steps = self.chain(subject.as_ref(), &conditional.branches);
        self.cursor.steps.append(&mut steps);
    }

    /// `subject` has nothing in it if the value to compare with was not carried.
    fn chain(&mut self, subject: Option<&Option<Typed>>, branches: &'s [Branch]) -> Vec<Step> {
        // Each of these has the steps that its first test needs. All but the first go into the `else` of the one before.
        let mut chains: Vec<(Vec<Step>, Vec<Arm>)> = Vec::new();
        for branch in branches {
            self.place = branch.place;
            let (before, condition) = self
                .capture(|this| branch.test.as_ref().map(|test| this.branch_test(subject, test)));
            let arm = Arm { place: branch.place, condition, steps: self.block(&branch.items) };
            let is_full = chains.len() == MAX_CHAINS;
            match chains.last_mut() {
                Some((_, arms)) if before.iter().all(Step::is_remark) => arms.push(arm),
                _ if is_full => self.warn(format!("No more than {MAX_CHAINS} conditions of one block may call a function that is no plain expression.")),
                _ => chains.push((before, vec![arm])),
            }
            if branch.test.is_none() {
                break;
            }
        }
        let mut later = Vec::new();
        for (mut steps, mut arms) in chains.into_iter().rev() {
            let place = arms[0].place;
            if !later.is_empty() {
                arms.push(Arm { place, condition: None, steps: later });
            }
            steps.push(Step::new(place, StepKind::Decide(Decision::If, arms)));
            later = steps;
        }
        later
    }

    fn branch_test(&mut self, subject: Option<&Option<Typed>>, test: &'s ast::Expr) -> Expr {
        match subject {
            None => self.condition(test),
            Some(None) => self.never(),
            Some(Some(subject)) => {
                let equal = self.expr(test).and_then(|value| {
                    self.binary(Infix::Plain(Operator::Equal), subject.clone(), value)
                });
                self.carried(equal).map_or_else(|| self.never(), |equal| equal.expr)
            }
        }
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
        let is_empty = |steps: &Vec<Step>| {
            steps.iter().all(|step| {
                step.is_remark() || matches!(step.kind, StepKind::Newline | StepKind::Space)
            })
        };
        let arms = |elements: Vec<Vec<Step>>| {
            elements.into_iter().map(|steps| Arm { place, condition: None, steps }).collect()
        };
        match &elements[..] {
            [] | [_] => self.cursor.steps.extend(elements.pop().into_iter().flatten()),
            [first, second]
                if variation == Variation::InOrder && !is_empty(first) && is_empty(second) =>
            {
                self.push(StepKind::Decide(Decision::Once, arms(elements)))
            }
            _ if !elements.iter().any(is_empty) => {
                self.push(StepKind::Decide(Decision::Variants(variation), arms(elements)))
            }
            // Urd has no empty variant, so each variant says which element is to play.
            _ => {
                let chosen = self.helper("variant", Ty::Int);
                self.variants(variation, numbers(place, chosen, elements.len()));
                let numbered = (1..).zip(elements).map(|(number, steps)| Arm {
                    place,
                    condition: Some(is_number(chosen, number)),
                    steps,
                });
                let mut arms: Vec<_> = numbered.collect();
                if let Some(last) = arms.last_mut() {
                    last.condition = None;
                }
                self.push(StepKind::Decide(Decision::If, arms));
            }
        }
    }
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
