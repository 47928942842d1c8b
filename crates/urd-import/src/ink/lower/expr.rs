//! Lowers expressions. ink converts between its types as it goes, and Urd has to be told.

use super::{Lowerer, Typed, Use};
use crate::{
    ink::{
        ast::{self, Infix},
        symbols::{Meaning, Slot},
        types::Ty,
    },
    originals::{Carried, unsupported},
    story::{Expr, NodeId, Operator, Step, StepKind},
};

pub(super) const LISTS: &str =
    "A list is carried only if it holds one item at a time, which is set, compared and shown.";

impl Typed {
    pub(super) fn new(expr: Expr, ty: Ty) -> Self {
        Self { expr, ty, narrowest: ty }
    }

    /// Whether ink takes it as true.
    pub(super) fn truth(self) -> Carried<Expr> {
        match (self.ty, self.expr) {
            (Ty::Bool, expr) => Ok(expr),
            (_, Expr::Visits(node)) => Ok(Expr::has_visited(node)),
            (ty, Expr::Negate(inner)) => Self::new(*inner, ty).truth(),
            (Ty::Unknown | Ty::Int | Ty::Num, expr) => {
                Ok(Expr::binary(Operator::NotEqual, expr, Expr::Int(0)))
            }
            (Ty::Text | Ty::Divert, expr) => {
                Ok(Expr::binary(Operator::NotEqual, expr, Expr::Text(String::new())))
            }
            (Ty::Item(_), _) => unsupported(LISTS),
        }
    }
}

impl<'s> Lowerer<'s, '_, '_> {
    pub(super) fn expr(&mut self, expr: &'s ast::Expr) -> Carried<Typed> {
        Ok(match expr {
            ast::Expr::Bool(truth) => Typed::new(Expr::Bool(*truth), Ty::Bool),
            ast::Expr::Int(number) => Typed::new(Expr::Int(*number), Ty::Int),
            ast::Expr::Float(number) => Typed::new(Expr::Num(*number), Ty::Num),
            ast::Expr::Text(inside) => {
                let text = self.span(inside, Use::Line);
                Typed::new(self.joined(text)?, Ty::Text)
            }
            ast::Expr::List(_) => return unsupported(LISTS),
            ast::Expr::Path(path) => match self.symbols.meaning(self.scope.flow, path) {
                Some(Meaning::Slot(slot)) => self.slot(slot),
                Some(Meaning::Item(list, name)) => Typed::new(Expr::Word(name), Ty::Item(list)),
                Some(Meaning::Count(node)) => Typed::new(self.visits(node)?, Ty::Int),
                None => return self.refuse(format!("Nothing is called '{}'.", path.join("."))),
            },
            ast::Expr::Target(path) => match self.symbols.meaning(self.scope.flow, path) {
                Some(Meaning::Slot(slot)) => self.slot(slot),
                _ if let Some(node) = self.symbols.target(self.scope.flow, path) => {
                    Typed::new(self.name_of_target(node), Ty::Divert)
                }
                _ if matches!(path[0].as_str(), "END" | "DONE") => {
                    return unsupported("A variable that leads to END or DONE is not carried.");
                }
                _ => return self.refuse_target(path),
            },
            ast::Expr::Call(name, arguments) => self.value_of_call(name, arguments)?,
            ast::Expr::Not(inner) => Typed::new(self.expr(inner)?.truth()?.negated(), Ty::Bool),
            ast::Expr::Negate(inner) => {
                let number = self.expr(inner).and_then(|inner| self.number(inner))?;
                Typed { expr: number.expr.minus(), ..number }
            }
            ast::Expr::Binary(infix, left, right) => {
                let mut sides = self.in_order([&**left, right])?;
                let right = sides.swap_remove(1);
                self.binary(*infix, sides.swap_remove(0), right)?
            }
        })
    }

    pub(super) fn visits(&self, node: NodeId) -> Carried<Expr> {
        let is_function =
            self.symbols.as_flow(node).is_some_and(|flow| self.source.flows[flow].is_function);
        if is_function {
            unsupported("How often a function has run is not carried.")
        } else {
            Ok(Expr::Visits(node))
        }
    }

    pub(super) fn slot(&mut self, slot: Slot) -> Typed {
        if let Some((_, value)) = self.scope.bound.iter().find(|(own, _)| *own == slot) {
            return value.clone();
        }
        let own = self.types.of(slot);
        Typed { expr: Expr::Variable(self.variable(slot)), ty: own.ty, narrowest: own.narrowest }
    }

    /// Lowers several expressions that ink works out from left to right. If one of them needs steps, the values before it
    /// are put into variables first, since those steps might change them.
    pub(super) fn in_order(
        &mut self,
        exprs: impl IntoIterator<Item = &'s ast::Expr>,
    ) -> Carried<Vec<Typed>> {
        let mut values: Vec<Typed> = Vec::new();
        for expr in exprs {
            let (mut steps, value) = self.capture(|this| this.expr(expr));
            if steps.iter().any(|step| !step.is_remark()) {
                values = values.into_iter().map(|earlier| self.keep("earlier", earlier)).collect();
            }
            self.cursor.steps.append(&mut steps);
            values.push(value?);
        }
        Ok(values)
    }

    /// Works a value out here, into a new variable.
    pub(super) fn spill(&mut self, name: &str, value: Typed) -> Typed {
        let variable = self.helper(name, value.ty);
        self.cursor.steps.push(Step::new(self.place, StepKind::Set(variable, value.expr)));
        Typed { expr: Expr::Variable(variable), ..value }
    }

    /// A value that no later step can change.
    pub(super) fn keep(&mut self, name: &str, value: Typed) -> Typed {
        if value.expr.is_literal() { value } else { self.spill(name, value) }
    }

    /// A value that is the same however often, and however late in its turn, it is worked out.
    pub(super) fn steady(&mut self, name: &str, value: Typed) -> Typed {
        let counter = self.story.turn_counter.map(Expr::Variable);
        let is_steady =
            !value.expr.has_effect() && !value.expr.any(&|part| Some(part) == counter.as_ref());
        if is_steady { value } else { self.spill(name, value) }
    }

    /// ink counts `true` as 1.
    pub(super) fn number(&mut self, value: Typed) -> Carried<Typed> {
        let expr = match (value.ty, value.expr) {
            (Ty::Unknown | Ty::Int | Ty::Num, expr) => {
                return Ok(Typed {
                    expr,
                    ty: value.ty.max(Ty::Int),
                    narrowest: value.narrowest.max(Ty::Int),
                });
            }
            (Ty::Bool, Expr::Bool(truth)) => Expr::Int(truth.into()),
            (Ty::Bool, condition) => {
                let variable = self.helper("one_if_true", Ty::Int);
                let set = |number| {
                    vec![Step::new(self.place, StepKind::Set(variable, Expr::Int(number)))]
                };
                let step = Step::branch(self.place, condition, set(1), set(0));
                self.cursor.steps.push(step);
                Expr::Variable(variable)
            }
            (Ty::Item(_), _) => return unsupported(LISTS),
            (Ty::Text | Ty::Divert, _) => {
                return unsupported("This works with a string as if it were a number.");
            }
        };
        Ok(Typed::new(expr, Ty::Int))
    }

    /// The value as a variable of this type takes it.
    pub(super) fn convert(&mut self, value: Typed, ty: Ty) -> Carried<Expr> {
        match (value.ty, ty) {
            _ if value.ty == ty => Ok(value.expr),
            (Ty::Text | Ty::Divert, Ty::Text | Ty::Divert | Ty::Unknown) => Ok(value.expr),
            (_, Ty::Unknown | Ty::Int | Ty::Num) => Ok(self.number(value)?.expr),
            // A writer may start a string or a divert as 0 or false, to say that it has no value yet.
            (_, Ty::Text | Ty::Divert)
                if matches!(value.expr, Expr::Int(0) | Expr::Bool(false)) =>
            {
                Ok(Expr::Text(String::new()))
            }
            (_, Ty::Text) if let Some(words) = value.expr.as_shown() => Ok(Expr::Text(words)),
            (Ty::Item(_), _) | (_, Ty::Item(_)) => unsupported(LISTS),
            _ => unsupported("This gives a variable a value of another type than its others."),
        }
    }

    pub(super) fn binary(&mut self, infix: Infix, left: Typed, right: Typed) -> Carried<Typed> {
        match infix {
            Infix::Plain(operator) if operator.is_logical() => self.logical(operator, left, right),
            Infix::Plain(operator @ (Operator::Equal | Operator::NotEqual)) => {
                self.equality(operator, left, right)
            }
            Infix::Plain(Operator::Add)
                if matches!(left.ty.max(right.ty), Ty::Text | Ty::Divert) =>
            {
                let joined = Expr::binary(Operator::Add, as_string(left)?, as_string(right)?);
                Ok(Typed::new(joined, Ty::Text))
            }
            Infix::Plain(operator) => self.arithmetic(operator, left, right),
            Infix::Has => self.has(left, right),
            Infix::HasNot => Ok(Typed::new(self.has(left, right)?.expr.negated(), Ty::Bool)),
            Infix::Intersect => unsupported(LISTS),
        }
    }

    /// ink works out both sides, whatever the first gives. Urd may leave out the second.
    fn logical(&mut self, operator: Operator, mut left: Typed, mut right: Typed) -> Carried<Typed> {
        if right.expr.has_effect() {
            if left.expr.has_effect() {
                left = self.spill("holds", left);
            }
            right = self.spill("holds", right);
        }
        Ok(Typed::new(Expr::binary(operator, left.truth()?, right.truth()?), Ty::Bool))
    }

    fn has(&mut self, left: Typed, right: Typed) -> Carried<Typed> {
        match (&left.expr, &right.expr, left.ty) {
            (Expr::Text(whole), Expr::Text(part), _) => {
                Ok(Typed::new(Expr::Bool(whole.contains(part)), Ty::Bool))
            }
            // A list that holds one item has only that.
            (_, _, Ty::Item(_)) => self.equality(Operator::Equal, left, right),
            (_, _, Ty::Text) => unsupported("Urd cannot look for one string in another."),
            _ => unsupported(LISTS),
        }
    }

    fn equality(&mut self, operator: Operator, left: Typed, right: Typed) -> Carried<Typed> {
        let (left, right) = match (left.ty, &right.expr) {
            // ink compares a truth with a string by its name, and with a number as 1 or 0.
            (Ty::Bool, Expr::Text(name)) if let Ok(truth) = name.parse() => {
                (left.expr, Expr::Bool(truth))
            }
            (Ty::Bool, &Expr::Int(number @ (0 | 1))) => (left.expr, Expr::Bool(number == 1)),
            (Ty::Bool | Ty::Item(_), _) if left.ty == right.ty => (left.expr, right.expr),
            _ if matches!(left.ty.max(right.ty), Ty::Text | Ty::Divert) => {
                (as_string(left)?, as_string(right)?)
            }
            _ => return self.arithmetic(operator, left, right),
        };
        Ok(Typed::new(Expr::equality(operator, left, right), Ty::Bool))
    }

    fn arithmetic(&mut self, operator: Operator, left: Typed, right: Typed) -> Carried<Typed> {
        let mut left = self.number(left)?;
        let right = self.number(right)?;
        if operator.is_comparison() {
            return Ok(Typed::new(Expr::binary(operator, left.expr, right.expr), Ty::Bool));
        }
        let ty = left.ty.max(right.ty);
        let narrowest = left.narrowest.max(right.narrowest);
        let is_fixed = left.expr.is_literal() && right.expr.is_literal();
        if operator == Operator::Divide && ty == Ty::Num {
            if narrowest != Ty::Num {
                self.warn("ink rounds this if both numbers happen to be whole. Urd never does.");
            } else if !is_fixed {
                self.warn(
                    "Urd rounds a quotient to nine decimal places, so its last digits may differ.",
                );
            }
            let has_fraction = matches!(right.expr, Expr::Num(_))
                || (left.ty == Ty::Num && matches!(left.expr, Expr::Variable(_)));
            if !has_fraction {
                left.expr = left.expr.with_fraction();
            }
        }
        Ok(Typed { expr: Expr::binary(operator, left.expr, right.expr), ty, narrowest })
    }
}

fn as_string(value: Typed) -> Carried<Expr> {
    match value.ty {
        Ty::Text | Ty::Divert => Ok(value.expr),
        _ if let Some(words) = value.expr.as_shown() => Ok(Expr::Text(words)),
        _ => unsupported("Urd cannot make a string of a number."),
    }
}
