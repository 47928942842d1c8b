//! Lowers the statements of a node.
//!
//! ```text
//! -> A fig               In Urd, a menu ends its section, and play goes on at a gather.
//!     Ida: Here.
//! -> Nothing
//! Ida: Good day.         So each statement that has options in it gets a gather after it.
//! ```

use std::{cmp::Reverse, mem};

use super::Lowerer;
use crate::{
    originals::{Carried, Place, unsupported},
    story::{Arm, CallKind, Choice, Decision, Expr, NodeId, Role, Step, StepKind, Type, Variation},
    yarn::ast::{self, Clause, Entry, Kind, Statement},
};

impl<'s> Lowerer<'s, '_, '_> {
    pub(super) fn statements(&mut self, statements: &'s [Statement]) {
        for statement in statements {
            self.place = statement.place;
            self.expanded = 0;
            let after =
                statement.has_options().then(|| self.add_node(Role::Gather, statement.place));
            let lowered = self.statement(statement, after);
            self.carried(lowered);
            if let Some(after) = after {
                self.go_on_at(after);
            }
        }
    }

    /// Finishes the present node, and makes the next steps those of a gather.
    fn go_on_at(&mut self, gather: NodeId) {
        self.story[self.node].gather = Some(gather);
        if self.story[self.node].choices.is_empty() {
            self.finish_node(StepKind::Jump(gather));
        } else {
            self.story[self.node].steps = mem::take(&mut self.steps);
        }
        self.node = gather;
    }

    /// `after` is the gather that follows the statement, if it has one.
    fn statement(&mut self, statement: &'s Statement, after: Option<NodeId>) -> Carried<()> {
        match &statement.kind {
            Kind::Line(line) => self.conditional_line(line),
            Kind::Options(entries) => self.options(entries, after.unwrap_or(self.node)),
            Kind::LineGroup(entries) => self.line_group(entries, after),
            Kind::If(clauses) => {
                let arms = self.arms(clauses, after);
                self.push(StepKind::Decide(Decision::If, arms));
            }
            Kind::Once(clauses) => {
                let arms = self.arms(clauses, after);
                self.once_block(arms);
            }
            Kind::Set(name, value) => {
                let Some(&variable) = self.variables.get(name.as_str()) else {
                    return unsupported("A smart variable cannot be set.");
                };
                let value = self.expr(value, self.types.variables[name.as_str()].ty)?;
                self.push(StepKind::Set(variable, value.expr));
            }
            Kind::Jump(target) => {
                let jumped = self.go_to(target, StepKind::Jump);
                if self.carried(jumped).is_none() {
                    self.push(StepKind::End);
                }
            }
            Kind::Detour(target) => {
                self.go_to(target, |to| StepKind::Call(to, CallKind::Tunnel))?;
            }
            Kind::Return => self.push(StepKind::Return),
            Kind::Stop => self.push(StepKind::End),
            Kind::Call(call) => self.call_statement(call)?,
            Kind::Command(words) => self.command(words)?,
            Kind::Comment(words) => self.push(StepKind::Comment(words.clone())),
            Kind::Declare { .. } | Kind::Enum { .. } => {}
        }
        Ok(())
    }

    fn conditional_line(&mut self, line: &ast::Line) {
        let test = line.condition.test.as_ref().map(|test| self.condition(test));
        let mut step = Step::new(self.place, StepKind::Say(self.line(line)));
        if line.condition.is_once {
            step = Step::once(self.place, vec![step]);
        }
        if let Some(test) = test {
            step = Step::branch(self.place, test, vec![step], Vec::new());
        }
        self.steps.push(step);
    }

    /// The steps of a branch. One that has options leads to a node of its own, and from there to `after`.
    fn branch(&mut self, body: &'s [Statement], after: Option<NodeId>) -> Vec<Step> {
        let outer = mem::take(&mut self.steps);
        let first_with_options = body.iter().position(Statement::has_options);
        let (plain, rest) = body.split_at(first_with_options.unwrap_or(body.len()));
        self.statements(plain);
        if let (Some(first), Some(after)) = (rest.first(), after) {
            let node = self.own_node(rest, first.place, after);
            self.push(StepKind::Jump(node));
        }
        mem::replace(&mut self.steps, outer)
    }

    fn own_node(&mut self, body: &'s [Statement], place: Place, after: NodeId) -> NodeId {
        let node = self.add_node(Role::Body, place);
        let outer_node = mem::replace(&mut self.node, node);
        let outer_steps = mem::take(&mut self.steps);
        self.statements(body);
        self.finish_node(StepKind::Jump(after));
        self.node = outer_node;
        self.steps = outer_steps;
        node
    }

    fn arms(&mut self, clauses: &'s [Clause], after: Option<NodeId>) -> Vec<Arm> {
        let mut arms = Vec::new();
        for clause in clauses {
            self.place = clause.place;
            let condition = clause.test.as_ref().map(|test| self.condition(test));
            let steps = self.branch(&clause.body, after);
            arms.push(Arm { place: clause.place, condition, steps });
        }
        arms
    }

    /// Urd's `? once:` takes no condition, and cannot be empty. Where that matters, a variable does its work.
    fn once_block(&mut self, mut arms: Vec<Arm>) {
        arms.truncate(2);
        let is_empty = arms[0].is_empty();
        match &arms[..] {
            [Arm { condition: None, .. }, ..] if !is_empty => {
                self.push(StepKind::Decide(Decision::Once, arms));
            }
            [Arm { place, condition: Some(test), steps }] if !is_empty => {
                let once = Step::once(*place, steps.clone());
                self.steps.push(Step::branch(*place, test.clone(), vec![once], Vec::new()));
            }
            _ => {
                self.let_play_once(&mut arms[0]);
                self.push(StepKind::Decide(Decision::If, arms));
            }
        }
    }

    /// Gives an arm a variable that keeps it from playing again.
    fn let_play_once(&mut self, arm: &mut Arm) {
        let first_line = arm.steps.iter().find_map(Step::line);
        let words = first_line.map(|line| line.text.first_words()).unwrap_or_default();
        let flag =
            self.story.declared.add_variable(&format!("seen_{words}"), Type::Bool, arm.place);
        let own_condition = arm.condition.take().unwrap_or(Expr::Bool(true));
        arm.condition = Some(Expr::all([Expr::Variable(flag).negated(), own_condition]));
        arm.steps.insert(0, Step::new(arm.place, StepKind::Set(flag, Expr::Bool(true))));
    }

    fn line_group(&mut self, entries: &'s [Entry], after: Option<NodeId>) {
        let mut arms = Vec::new();
        for Entry { place, comments, line, body } in entries {
            self.place = *place;
            let condition = line.condition.test.as_ref().map(|test| self.condition(test));
            let mut steps = Step::comments(*place, comments);
            steps.push(Step::new(*place, StepKind::Say(self.line(line))));
            steps.extend(self.branch(body, after));
            let mut arm = Arm { place: *place, condition, steps };
            if line.condition.is_once {
                self.let_play_once(&mut arm);
            }
            arms.push((line.condition.complexity(), arm));
        }
        self.choose_among(arms);
    }

    /// Yarn prefers what has been seen least, and then the longer condition. So does a cycle that has those first.
    /// Each arm comes with the number of parts in its condition.
    pub(super) fn choose_among(&mut self, mut arms: Vec<(usize, Arm)>) {
        arms.sort_by_key(|&(complexity, _)| Reverse(complexity));
        let decision =
            if arms.len() == 1 { Decision::If } else { Decision::Variants(Variation::Cycle) };
        self.push(StepKind::Decide(decision, arms.into_iter().map(|(_, arm)| arm).collect()));
    }

    fn options(&mut self, entries: &'s [Entry], after: NodeId) {
        for Entry { place, comments, line, body } in entries {
            self.place = *place;
            let mut gate = Vec::new();
            if let Some(test) = &line.condition.test {
                let mut condition = self.condition(test);
                // A gate may ask the game, but it may not draw.
                if condition.draws() {
                    self.work_out_now(&mut condition);
                }
                if condition != Expr::Bool(true) {
                    gate.push(condition);
                }
            }
            let (mut label, line_id) = self.label(line);
            label.exprs_mut(&mut |value| {
                if value.has_effect() {
                    self.work_out_now(value);
                }
            });
            let body = self.own_node(body, *place, after);
            self.story[self.node].choices.push(Choice {
                comments: comments.clone(),
                gate,
                is_once: line.condition.is_once,
                line_id,
                ..Choice::new(*place, label, body)
            });
        }
        self.story[self.node].otherwise = vec![Step::new(self.place, StepKind::Jump(after))];
    }

    /// A menu may be listed many times, so what it draws or asks goes into a variable before it.
    fn work_out_now(&mut self, expr: &mut Expr) {
        let ty = self.story.declared.type_of(expr);
        let variable = self.story.declared.add_variable("for_menu", ty, self.place);
        let value = mem::replace(expr, Expr::Variable(variable));
        self.push(StepKind::Set(variable, value));
    }
}
