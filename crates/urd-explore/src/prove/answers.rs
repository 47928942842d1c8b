//! The answers that the explorer gives to each question, in place of the game's code.
//!
//! `samples.rs` says why a few answers stand for all.

use urd_engine::{Cell, Condition, CueId, Effect, Expr, Inner, Item, Model, Statement, Worded};

use super::samples::{Samples, Uses};

/// There is an entry for each cue. That of a cue without a result is empty.
pub struct Answers(Vec<Samples>);

impl Answers {
    pub fn new(model: &Model) -> Self {
        let mut survey =
            Survey { model, uses: CueId::all(model).map(|_| Uses::default()).collect() };
        if model.cues.iter().any(|cue| cue.result.is_some()) {
            survey.world();
        }
        let samples = |(cue, uses): (CueId, &Uses)| match model[cue].result {
            Some(_) => Samples::of(model, model.kind_of_answer(cue), uses),
            None => Samples::default(),
        };
        Self(CueId::all(model).zip(&survey.uses).map(samples).collect())
    }

    pub fn to(&self, question: CueId) -> &[Cell] {
        &self.0[question.index()].cells
    }

    /// Whether no answer that is left out could make a difference.
    pub(super) fn stand_for_all(&self, question: CueId) -> bool {
        self.0[question.index()].stand_for_all
    }
}

struct Survey<'m> {
    model: &'m Model,
    uses: Vec<Uses>,
}

impl Survey<'_> {
    fn world(&mut self) {
        let model = self.model;
        for condition in Item::all(model).flat_map(|item| item.gate(model)) {
            condition.each_leaf(&mut |leaf| self.condition(leaf));
        }
        for block in &model.blocks {
            for effect in model.effects(block) {
                match effect {
                    Effect::Set { value, .. } | Effect::Move { to: value, .. } => self.take(value),
                    Effect::Cue(call) => self.words(call),
                    Effect::Wait(question) => {
                        question.walk(&mut |part| self.take_if_worked_with(part))
                    }
                    Effect::Reveal(_) | Effect::Destroy(_) => {}
                }
            }
            for statement in model.statements(block) {
                if let Statement::Say(line) = *statement {
                    self.words(&model[line]);
                }
            }
        }
    }

    fn condition(&mut self, leaf: &Condition) {
        let Condition::Compare { left, op: _, right } = leaf else { return };
        if let (Expr::Ask(ask), &Expr::Constant(cell)) = (left, right) {
            self.uses[ask.call.cue.index()].named.insert(cell);
            self.words(&ask.call);
        } else {
            self.take(left);
            self.take(right);
        }
    }

    /// An answer that is only shown cannot change the story. One that is worked with might be divided by.
    fn words(&mut self, words: &dyn Worded) {
        words.walk(&mut |inner| {
            if let Inner::Expr(expr) = inner {
                self.take_if_worked_with(expr);
            }
        });
    }

    fn take_if_worked_with(&mut self, expr: &Expr) {
        if let Expr::Arithmetic(_) = expr {
            self.take(expr);
        }
    }

    /// Notes that each answer in an expression may be told from any other.
    fn take(&mut self, expr: &Expr) {
        expr.walk(&mut |part| {
            if let Expr::Ask(ask) = part {
                self.uses[ask.call.cue.index()].needs_all = true;
            }
        });
    }
}
