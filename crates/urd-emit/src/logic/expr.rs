//! Turns an expression of the model into one of the schema.

use std::convert::Infallible;

use smol_str::SmolStr;
use urd_model::{Expr, PlaceRef, RefId, Role};
use urd_schema::{Arithmetic, ArithmeticOp, HERE, Number, Value, full};

use super::{Names, spell_path, value};

/// An ambiguous expression is taken as computed. Its caller has asked which reading counts.
pub(super) fn spell_expr(names: &impl Names, expr: &Expr) -> full::Expr {
    match expr {
        Expr::Value(literal) => full::Expr::Value(value(None, literal)),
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

/// The new value that `> path op operand` gives. The line is read from left to right, so in
/// `> @a.n - 1 + 2`, only the 1 is taken away.
pub(super) fn changed_by(path: SmolStr, op: ArithmeticOp, operand: full::Expr) -> full::Expr {
    let rest = if let full::Expr::Arithmetic(inner) = operand {
        std::iter::once((op, inner.first)).chain(inner.rest).collect()
    } else {
        Box::from([(op, operand)])
    };
    full::Expr::Arithmetic(Box::new(Arithmetic { first: full::Expr::Property(path), rest }))
}
