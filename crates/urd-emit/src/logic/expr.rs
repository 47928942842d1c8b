//! Turns an expression of the model into one of the schema.

use std::convert::Infallible;

use smol_str::SmolStr;
use urd_model::{Expr, PlaceRef, RefId, Role};
use urd_schema::{Arithmetic, ArithmeticOp, HERE, Number, Value, full};

use super::{Names, spell_arguments, spell_path, spell_test_as_gate, value};

pub(crate) fn spell_expr(names: &impl Names, expr: &Expr) -> full::Expr {
    match expr {
        Expr::Value(literal) => match expr.reference() {
            Some(subject) => full::Expr::Entity(names.subject_or_place(subject)),
            None => full::Expr::Value(value(None, literal)),
        },
        Expr::Place(place) => full::Expr::Value(Value::Text(spell_place(names, *place).into())),
        Expr::Property(access, _) => full::Expr::Property(spell_path(names, *access)),
        Expr::Visits(counted, _) => visits(names, *counted),
        Expr::Random(ends, _) => {
            full::Expr::Random(ends.each_ref().map(|end| match end.number() {
                Some(Number::Integer(end)) => end,
                // A world with an error is not written.
                Some(Number::Decimal(_)) | None => 0,
            }))
        }
        Expr::Arithmetic(arithmetic, _) => {
            let Ok(spelt) =
                arithmetic.try_map(|operand| Ok::<_, Infallible>(spell_expr(names, operand)));
            full::Expr::Arithmetic(Box::new(spelt))
        }
        Expr::Negative(inner, _) => {
            let rest = Box::from([(ArithmeticOp::Subtract, spell_expr(names, inner))]);
            full::Expr::Arithmetic(Box::new(Arithmetic {
                first: full::Expr::Value(Value::Integer(0)),
                rest,
            }))
        }
        Expr::Brackets(inner, _) => spell_expr(names, inner),
        Expr::Function(function, values, _) => full::Expr::Function(
            *function,
            values.iter().map(|value| spell_expr(names, value)).collect(),
        ),
        Expr::Ask(question, _) => {
            let (question, with) = spell_arguments(names, question).unwrap_or_default();
            full::Expr::Ask(Box::new(full::Ask { question, with, for_menu: names.is_for_menu() }))
        }
        Expr::Truth(test, _) => full::Expr::Holds(spell_test_as_gate(names, test)),
        Expr::Line(line) => names.line(line),
        Expr::Ambiguous(ambiguous) => spell_expr(names, &ambiguous.computed),
    }
}

pub(super) fn spell_place(names: &impl Names, place: PlaceRef) -> SmolStr {
    match place {
        PlaceRef::Here => SmolStr::new_static(HERE),
        PlaceRef::Named(id) => names.subject_or_place(id),
    }
}

pub(super) fn visits(names: &impl Names, counted: RefId) -> full::Expr {
    if names.block()[counted].role == Role::Here {
        full::Expr::VisitsHere
    } else {
        names.counted(counted)
    }
}

/// The new value that `> path op amount` gives. The line is read from left to right, so in
/// `> @a.n - 1 + 2`, only the 1 is taken away.
pub(super) fn changed_by(
    names: &impl Names,
    path: SmolStr,
    op: ArithmeticOp,
    amount: &Expr,
) -> full::Expr {
    let mut rest = Vec::new();
    if let Expr::Arithmetic(sum, _) = amount
        && sum.is_sum()
    {
        rest.push((op, spell_expr(names, &sum.first)));
        rest.extend(sum.rest.iter().map(|(op, term)| (*op, spell_expr(names, term))));
    } else {
        rest.push((op, spell_expr(names, amount)));
    }
    full::Expr::Arithmetic(Box::new(Arithmetic {
        first: full::Expr::Property(path),
        rest: rest.into(),
    }))
}
