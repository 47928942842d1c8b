//! Lowers expressions.

use super::{Lowerer, MAX_EXPANDED, Typed};
use crate::{
    originals::{Carried, unsupported},
    story::{Expr, Operator},
    yarn::{ast, types::Ty},
};

impl Typed {
    /// Yarn spells `true` with a capital.
    pub(super) fn into_string(self) -> Carried<Expr> {
        match self.expr {
            value if matches!(self.ty, Ty::Text | Ty::Unknown) => Ok(value),
            Expr::Bool(truth) => Ok(Expr::Text(if truth { "True" } else { "False" }.to_owned())),
            value if let Some(words) = value.as_shown() => Ok(Expr::Text(words)),
            _ => unsupported("Urd cannot make a string of a number, a truth value or an enum."),
        }
    }
}

impl Lowerer<'_, '_, '_> {
    /// `wanted` says which enum a case without a name is of, and whether a case stands for its value.
    pub(super) fn expr(&mut self, expr: &ast::Expr, wanted: Ty) -> Carried<Typed> {
        Ok(match expr {
            ast::Expr::Bool(truth) => Typed::new(Expr::Bool(*truth), Ty::Bool),
            ast::Expr::Number(number) => match Ty::of_number(*number) {
                Ty::Int => Typed::new(Expr::Int(*number as i64), Ty::Int),
                ty => Typed::new(Expr::Num(*number), ty),
            },
            ast::Expr::Text(text) => Typed::new(Expr::Text(text.clone()), Ty::Text),
            ast::Expr::Case(name, case) => self.case(name.as_deref(), case, wanted)?,
            ast::Expr::Variable(name) => self.variable(name)?,
            ast::Expr::Not(inner) => {
                Typed::new(self.expr(inner, Ty::Bool)?.expr.negated(), Ty::Bool)
            }
            ast::Expr::Negate(inner) => {
                let number = self.expr(inner, wanted)?;
                Typed::new(number.expr.minus(), number.ty)
            }
            ast::Expr::Xor(left, right) => {
                let left = self.expr(left, Ty::Bool)?;
                let right = self.expr(right, Ty::Bool)?;
                Typed::new(Expr::binary(Operator::NotEqual, left.expr, right.expr), Ty::Bool)
            }
            ast::Expr::Binary(operator, left, right) => {
                let left = self.expr(left, Ty::Unknown)?;
                let right = self.expr(right, left.ty)?;
                binary(*operator, left, right)
            }
            ast::Expr::Call(name, arguments) => match self.question(name, arguments)? {
                Some(answer) => answer,
                None => self.built_in(name, arguments)?,
            },
        })
    }

    fn variable(&mut self, name: &str) -> Carried<Typed> {
        let Some(variable) = self.types.variables.get(name) else {
            return unsupported(format!("The variable '{name}' is not carried."));
        };
        if let Some(&id) = self.variables.get(name) {
            return Ok(Typed::new(Expr::Variable(id), variable.ty));
        }
        match variable.smart_value() {
            Some(value) if self.expanded < MAX_EXPANDED => {
                self.expanded += value.complexity();
                self.expr(value, variable.ty)
            }
            _ => unsupported(
                "The smart variables in this line stand for too much, or for each other.",
            ),
        }
    }

    fn case(&mut self, of_enum: Option<&str>, name: &str, wanted: Ty) -> Carried<Typed> {
        let Some(index) = self.types.enum_of(of_enum, name, wanted) else {
            return unsupported(format!("No enum has the case '{name}'."));
        };
        if wanted != Ty::Text {
            return Ok(Typed::new(Expr::Word(name.to_owned()), Ty::Enum(index)));
        }
        let cases = self.types.enums[index].cases;
        self.raw_value(index, cases.iter().position(|case| case.name == name).unwrap_or(0))
    }

    /// What a case of an enum stands for. One that has no value of its own stands for its position.
    pub(super) fn raw_value(&mut self, of_enum: usize, position: usize) -> Carried<Typed> {
        match &self.types.enums[of_enum].cases[position].value {
            None => Ok(Typed::new(Expr::Int(position as i64), Ty::Int)),
            Some(value) if value.is_constant() && !matches!(value, ast::Expr::Case(..)) => {
                self.expr(value, Ty::Unknown)
            }
            Some(_) => unsupported("A case can stand only for a number or a string."),
        }
    }
}

fn binary(operator: Operator, left: Typed, right: Typed) -> Typed {
    let wider = left.ty.max(right.ty);
    match (operator, left.expr, right.expr) {
        (Operator::Equal | Operator::NotEqual, left, right) => {
            Typed::new(Expr::equality(operator, left, right), Ty::Bool)
        }
        (_, left, right) if operator.is_comparison() || operator.is_logical() => {
            Typed::new(Expr::binary(operator, left, right), Ty::Bool)
        }
        // Yarn never rounds a quotient, so one side gets a fraction.
        (Operator::Divide, left, right @ Expr::Int(_)) => {
            Typed::new(Expr::binary(operator, left, right.with_fraction()), Ty::Num)
        }
        (Operator::Divide, left, right) => {
            Typed::new(Expr::binary(operator, left.with_fraction(), right), Ty::Num)
        }
        (_, left, right) => Typed::new(Expr::binary(operator, left, right), wider),
    }
}
