//! Lowers expressions, calls and commands.

use super::Lowerer;
use crate::{
    originals::{Carried, unsupported},
    story::{CueCall, CueId, Expr, Operator, StepKind},
    yarn::{
        ast::{self, Part},
        types::{Callable, Ty, value_of_word},
    },
};

/// The smart variables of one statement may add this many parts to it. That also ends one that names itself.
const MAX_EXPANDED: usize = 60;

impl<'s> Lowerer<'s, '_, '_> {
    /// `wanted` says which enum a case without a name is of.
    pub(super) fn expr(&mut self, expr: &ast::Expr, wanted: Ty) -> Carried<(Expr, Ty)> {
        Ok(match expr {
            ast::Expr::Bool(truth) => (Expr::Bool(*truth), Ty::Bool),
            ast::Expr::Number(number) if number.fract() == 0.0 => {
                (Expr::Int(*number as i64), Ty::Int)
            }
            ast::Expr::Number(number) => (Expr::Num(*number), Ty::Num),
            ast::Expr::Text(text) => (Expr::Text(text.clone()), Ty::Text),
            ast::Expr::Case(name, case) => {
                let Some(index) = self.types.enum_of(name.as_deref(), case, wanted) else {
                    return unsupported(format!("No enum has the case '{case}'."));
                };
                if wanted == Ty::Text {
                    self.raw_value(index, case)?
                } else {
                    (Expr::Word(case.clone()), Ty::Enum(index))
                }
            }
            ast::Expr::Variable(name) => self.variable(name)?,
            ast::Expr::Not(inner) => (self.expr(inner, Ty::Bool)?.0.negated(), Ty::Bool),
            ast::Expr::Negate(inner) => {
                self.expr(inner, wanted).map(|(value, ty)| (value.minus(), ty))?
            }
            ast::Expr::Xor(left, right) => (
                Expr::binary(
                    Operator::NotEqual,
                    self.expr(left, Ty::Bool)?.0,
                    self.expr(right, Ty::Bool)?.0,
                ),
                Ty::Bool,
            ),
            ast::Expr::Binary(operator, left, right) => {
                let (left, left_ty) = self.expr(left, Ty::Unknown)?;
                let (right, right_ty) = self.expr(right, left_ty)?;
                match (operator, &right) {
                    (Operator::Equal | Operator::NotEqual, Expr::Bool(truth)) => (
                        if *truth == (*operator == Operator::Equal) {
                            left
                        } else {
                            left.negated()
                        },
                        Ty::Bool,
                    ),
                    // Urd knows the type of an enum's value from the variable on its left.
                    (Operator::Equal | Operator::NotEqual, _) if matches!(left, Expr::Word(_)) => {
                        (Expr::binary(*operator, right, left), Ty::Bool)
                    }
                    _ if operator.is_comparison() || operator.is_logical() => {
                        (Expr::binary(*operator, left, right), Ty::Bool)
                    }
                    (Operator::Divide, Expr::Int(_)) => {
                        (Expr::binary(*operator, left, right.with_fraction()), Ty::Num)
                    }
                    (Operator::Divide, _) => {
                        (Expr::binary(*operator, left.with_fraction(), right), Ty::Num)
                    }
                    _ => (Expr::binary(*operator, left, right), left_ty.max(right_ty)),
                }
            }
            ast::Expr::Call(name, arguments)
                if let Some(&cue) = self.functions.get(name.as_str()) =>
            {
                let function = &self.types.functions[name.as_str()];
                (
                    Expr::Ask(self.cue_call(cue, function, arguments)?),
                    function.result.unwrap_or_default(),
                )
            }
            ast::Expr::Call(name, arguments) => self.built_in(name, arguments)?,
        })
    }

    fn variable(&mut self, name: &str) -> Carried<(Expr, Ty)> {
        let Some(variable) = self.types.variables.get(name) else {
            return unsupported(format!("The variable '{name}' is not carried."));
        };
        match (self.variables.get(name), variable.declared) {
            (Some(&id), _) => Ok((Expr::Variable(id), variable.ty)),
            (None, Some((value, _))) if self.expanded < MAX_EXPANDED => {
                self.expanded += value.complexity();
                self.expr(value, variable.ty)
            }
            (None, _) => unsupported(
                "The smart variables in this line stand for too much, or for each other.",
            ),
        }
    }

    /// What a case of an enum stands for. One that has no value of its own stands for its index.
    fn raw_value(&mut self, index: usize, case: &str) -> Carried<(Expr, Ty)> {
        let cases = self.types.enums[index].cases;
        let position = cases.iter().position(|(name, _)| name == case).unwrap_or(0);
        match &cases[position].1 {
            Some(ast::Expr::Case(..)) => unsupported("A case cannot stand for another."),
            Some(value) => self.expr(value, Ty::Unknown),
            None => Ok((Expr::Int(position as i64), Ty::Int)),
        }
    }

    fn cue_call(
        &mut self,
        cue: CueId,
        callable: &Callable,
        arguments: &[ast::Expr],
    ) -> Carried<CueCall> {
        let mut values = Vec::new();
        for (argument, &ty) in arguments.iter().zip(&callable.parameters) {
            let value = self.expr(argument, ty)?;
            values.push(if ty == Ty::Text { as_string(value)? } else { value.0 });
        }
        Ok(CueCall { cue, values })
    }

    pub(super) fn call_statement(&mut self, call: &ast::Expr) -> Carried<()> {
        let ast::Expr::Call(name, arguments) = call else {
            return unsupported("'call' takes a function.");
        };
        let call = self.cue_call(
            self.functions[name.as_str()],
            &self.types.functions[name.as_str()],
            arguments,
        )?;
        self.push(StepKind::Cue(call));
        Ok(())
    }

    pub(super) fn command(&mut self, words: &'s [Vec<Part>]) -> Carried<()> {
        let Some(([Part::Words(name)], words)) =
            words.split_first().map(|(first, rest)| (&first[..], rest))
        else {
            return unsupported(
                "A cue has a name that is written out, so a command whose name is worked out is not carried.",
            );
        };
        let mut arguments = Vec::new();
        for word in words {
            let as_expr = |part: &Part| match part {
                Part::Words(words) => ast::Expr::Text(words.clone()),
                Part::Value(value) => ast::Expr::Call("string".to_owned(), vec![value.clone()]),
            };
            let joined = || {
                word.iter().map(as_expr).reduce(|before, next| {
                    ast::Expr::Binary(Operator::Add, Box::new(before), Box::new(next))
                })
            };
            arguments.extend(value_of_word(word).or_else(joined));
        }
        let call = self.cue_call(
            self.commands[name.as_str()],
            &self.types.commands[name.as_str()],
            &arguments,
        )?;
        self.push(StepKind::Cue(call));
        Ok(())
    }

    fn built_in(&mut self, name: &str, arguments: &[ast::Expr]) -> Carried<(Expr, Ty)> {
        let mut typed = Vec::new();
        for argument in arguments {
            typed.push(self.expr(
                argument,
                if matches!(name, "string" | "number") { Ty::Text } else { Ty::Unknown },
            )?);
        }
        let ty = typed.iter().map(|&(_, ty)| ty).max().unwrap_or_default();
        let values: Vec<_> = typed.iter().map(|(value, _)| value.clone()).collect();
        let whole = |name, values| (Expr::function(name, values), Ty::Int);
        let is_steady = values.iter().all(|value| !value.has_effect());
        Ok(match (name, &values[..]) {
            ("visited_count", [Expr::Text(title)]) => (self.visits(title, false)?, Ty::Int),
            ("visited", [Expr::Text(title)]) => (self.visits(title, true)?, Ty::Bool),
            ("has_any_content", [Expr::Text(title)]) => (self.has_content(title), Ty::Bool),
            ("dice", [sides]) if ty == Ty::Int => {
                whole("random", vec![Expr::Int(1), sides.clone()])
            }
            ("random_range", [_, _]) if ty == Ty::Int => whole("random", values),
            ("random", []) => (
                Expr::binary(
                    Operator::Divide,
                    whole("random", vec![Expr::Int(0), Expr::Int(999_999)]).0,
                    Expr::Num(1e6),
                ),
                Ty::Num,
            ),
            ("min", [_, _]) => (Expr::function("min", values), ty),
            ("max", [_, _]) => (Expr::function("max", values), ty),
            ("floor", [_]) => whole("floor", values),
            ("ceil", [_]) => whole("ceil", values),
            ("round", [_]) => {
                self.originals.warn(
                    self.place,
                    "Yarn rounds a half to the even number, and Urd away from zero.",
                );
                whole("round", values)
            }
            ("inc", [_]) => {
                (Expr::binary(Operator::Add, whole("floor", values).0, Expr::Int(1)), Ty::Int)
            }
            ("dec", [_]) => {
                (Expr::binary(Operator::Subtract, whole("ceil", values).0, Expr::Int(1)), Ty::Int)
            }
            ("int", [value]) if is_steady => (value.clone().truncated(), Ty::Int),
            ("decimal", [value]) if is_steady => (
                Expr::binary(Operator::Subtract, value.clone(), value.clone().truncated()),
                Ty::Num,
            ),
            ("string" | "format_invariant", [_]) => (as_string(typed.swap_remove(0))?, Ty::Text),
            ("number", [_]) if matches!(ty, Ty::Int | Ty::Num) => typed.swap_remove(0),
            ("bool", [_]) if ty == Ty::Bool => typed.swap_remove(0),
            _ => return unsupported(format!("Urd has nothing that does what '{name}' does here.")),
        })
    }

    /// How often a node has been left, or only whether it has.
    fn visits(&mut self, title: &str, only_whether: bool) -> Carried<Expr> {
        let section = self.section_named(title)?;
        let is_untracked = self
            .titles
            .get(title)
            .is_some_and(|title| title.nodes.iter().all(|(node, _)| node.is_untracked));
        let count = if is_untracked { Expr::Int(0) } else { Expr::Visits(section) };
        let is_playing = !is_untracked
            && (self.playing == Some(section) || self.story[self.node].section == section);
        Ok(match (only_whether, is_playing) {
            (true, _) => Expr::binary(Operator::Greater, count, Expr::Int(is_playing.into())),
            (false, true) => Expr::binary(Operator::Subtract, count, Expr::Int(1)),
            (false, false) => count,
        })
    }

    fn has_content(&mut self, title: &str) -> Expr {
        let nodes = self.titles.get(title).map(|title| title.nodes.clone()).unwrap_or_default();
        let mut any = Expr::Bool(false);
        for (node, own) in nodes {
            let mut all = Expr::Bool(true);
            for when in &node.when {
                let is_new = when.is_once.then(|| Expr::has_visited(own).negated());
                // A condition that asks this again is not followed for ever.
                self.expanded += 1;
                let test = when
                    .test
                    .as_ref()
                    .filter(|_| self.expanded < MAX_EXPANDED)
                    .and_then(|test| self.expr(test, Ty::Bool).ok());
                all = Expr::all([all].into_iter().chain(is_new).chain(test.map(|(test, _)| test)));
            }
            any = Expr::binary(Operator::Or, any, all);
        }
        any
    }
}

/// Yarn spells `true` with a capital.
fn as_string((value, ty): (Expr, Ty)) -> Carried<Expr> {
    match value {
        _ if matches!(ty, Ty::Text | Ty::Unknown) => Ok(value),
        Expr::Bool(truth) => Ok(Expr::Text(if truth { "True" } else { "False" }.to_owned())),
        _ if let Some(words) = value.as_shown() => Ok(Expr::Text(words)),
        _ => unsupported("Urd cannot make a string of a number, a truth value or an enum."),
    }
}
