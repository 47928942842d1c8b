//! Lowers the calls of Yarn's own functions.

use super::{Lowerer, Typed};
use crate::{
    originals::{Carried, unsupported},
    story::{Expr, Operator},
    yarn::{ast, types::Ty},
};

/// Urd draws only whole numbers, so `random()` is one of this many fractions.
const FRACTIONS: i64 = 1_000_000;

impl Lowerer<'_, '_, '_> {
    pub(super) fn built_in(&mut self, name: &str, arguments: &[ast::Expr]) -> Carried<Typed> {
        // These two take the value that a case of an enum stands for.
        let wanted = if matches!(name, "string" | "number") { Ty::Text } else { Ty::Unknown };
        let mut values = Vec::new();
        let mut ty = Ty::Unknown;
        for argument in arguments {
            let value = self.expr(argument, wanted)?;
            ty = ty.max(value.ty);
            values.push(value.expr);
        }
        let whole = |expr| Typed::new(expr, Ty::Int);
        Ok(match (name, &values[..]) {
            ("visited_count", [Expr::Text(title)]) => whole(self.visited_count(title)?),
            ("visited", [Expr::Text(title)]) => Typed::new(self.visited(title)?, Ty::Bool),
            ("has_any_content", [Expr::Text(title)]) => {
                Typed::new(self.has_any_content(title)?, Ty::Bool)
            }
            ("dice", [sides]) if ty == Ty::Int => {
                whole(Expr::function("random", vec![Expr::Int(1), sides.clone()]))
            }
            ("random_range", [_, _]) if ty == Ty::Int => whole(Expr::function("random", values)),
            ("random", []) => {
                let drawn = Expr::function("random", vec![Expr::Int(0), Expr::Int(FRACTIONS - 1)]);
                let fraction = Expr::binary(Operator::Divide, drawn, Expr::Num(FRACTIONS as f64));
                Typed::new(fraction, Ty::Num)
            }
            ("min", [_, _]) => Typed::new(Expr::function("min", values), ty),
            ("max", [_, _]) => Typed::new(Expr::function("max", values), ty),
            ("floor", [_]) => whole(Expr::function("floor", values)),
            ("ceil", [_]) => whole(Expr::function("ceil", values)),
            ("round", [_]) => {
                self.warn("Yarn rounds a half to the even number, and Urd away from zero.");
                whole(Expr::function("round", values))
            }
            ("inc", [_]) => {
                whole(Expr::binary(Operator::Add, Expr::function("floor", values), Expr::Int(1)))
            }
            ("dec", [_]) => whole(Expr::binary(
                Operator::Subtract,
                Expr::function("ceil", values),
                Expr::Int(1),
            )),
            ("int", [value]) if !value.has_effect() => whole(value.clone().truncated()),
            ("decimal", [value]) if !value.has_effect() => {
                let rest =
                    Expr::binary(Operator::Subtract, value.clone(), value.clone().truncated());
                Typed::new(rest, Ty::Num)
            }
            ("string" | "format_invariant", [value]) => {
                Typed::new(Typed::new(value.clone(), ty).into_string()?, Ty::Text)
            }
            ("number", [value]) if matches!(ty, Ty::Int | Ty::Num) => Typed::new(value.clone(), ty),
            ("bool", [value]) if ty == Ty::Bool => Typed::new(value.clone(), ty),
            _ => return unsupported(format!("Urd has nothing that does what '{name}' does here.")),
        })
    }
}
