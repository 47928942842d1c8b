//! Lowers the calls of ink's own functions.

use super::{Lowerer, Typed, expr::LISTS};
use crate::{
    ink::{ast, symbols::Meaning, types::Ty},
    originals::{Carried, unsupported},
    story::{Expr, NodeId, Operator, StepKind},
};

/// A turn that no game gets to. `TURNS_SINCE` is -1 for a place that was last visited then.
const NEVER: i64 = 1_000_000_000;

impl<'s> Lowerer<'s, '_, '_> {
    pub(super) fn built_in(&mut self, name: &str, arguments: &'s [ast::Expr]) -> Carried<Typed> {
        match (name, arguments) {
            ("TURNS", []) => return Ok(Typed::new(self.turn(), Ty::Int)),
            ("TURNS_SINCE", [target]) => {
                return self
                    .about_target("turns_since", target, |this, node| Ok(this.turns_since(node)));
            }
            ("READ_COUNT", [target]) => {
                return self.about_target("read_count", target, |this, node| this.visits(node));
            }
            ("SEED_RANDOM", _) => {
                return unsupported(
                    "A story cannot set its own seed. The game gives one, or 'seed' in the frontmatter.",
                );
            }
            ("CHOICE_COUNT", _) => {
                return unsupported("Urd cannot count the choices that are offered.");
            }
            _ if name.starts_with("LIST_") => return unsupported(LISTS),
            // The name of a list, with a number in brackets, gives one of its items.
            _ if let Some(slot) = self.symbols.variable(self.scope.flow, name) => {
                return match self.types.of(slot).ty {
                    Ty::Item(_) => unsupported(LISTS),
                    _ => unsupported("A function that is kept in a variable is not carried."),
                };
            }
            _ => {}
        }
        let mut numbers = Vec::new();
        for value in self.in_order(arguments)? {
            numbers.push(self.number(value)?);
        }
        let ty = numbers.iter().map(|number| number.ty).max().unwrap_or(Ty::Int);
        let values: Vec<_> = numbers.iter().map(|number| number.expr.clone()).collect();
        Ok(match (name, &values[..]) {
            ("RANDOM", [_, _]) => Typed::new(Expr::function("random", values), Ty::Int),
            ("MIN", [_, _]) => Typed::new(Expr::function("min", values), ty),
            ("MAX", [_, _]) => Typed::new(Expr::function("max", values), ty),
            ("FLOOR" | "CEILING" | "INT", [value]) if ty == Ty::Int => {
                Typed::new(value.clone(), ty)
            }
            ("FLOOR", [_]) => Typed::new(Expr::function("floor", values), ty),
            ("CEILING", [_]) => Typed::new(Expr::function("ceil", values), ty),
            ("INT", [_]) => {
                Typed::new(self.steady("number", numbers.swap_remove(0)).expr.truncated(), Ty::Int)
            }
            ("FLOAT", [value]) => Typed::new(value.clone().with_fraction(), Ty::Num),
            ("POW", [_, Expr::Int(power @ 0..=8)]) => {
                let base = self.steady("base", numbers.swap_remove(0)).expr;
                let mut product = if *power == 0 { Expr::Int(1) } else { base.clone() };
                for _ in 1..*power {
                    product = Expr::binary(Operator::Multiply, product, base.clone());
                }
                Typed::new(product, ty)
            }
            ("POW", _) => {
                return unsupported(
                    "Urd has no powers. Only one up to 8 that is written out is carried.",
                );
            }
            _ => {
                return self
                    .refuse(format!("No function is called '{name}', or it takes other values."));
            }
        })
    }

    /// A number that depends on a place, which may be in a variable.
    fn about_target(
        &mut self,
        name: &str,
        target: &ast::Expr,
        number: fn(&mut Self, NodeId) -> Carried<Expr>,
    ) -> Carried<Typed> {
        let (ast::Expr::Target(path) | ast::Expr::Path(path)) = target else {
            return unsupported("Only a divert or a variable is carried here.");
        };
        if let Some(Meaning::Slot(slot)) = self.symbols.meaning(self.scope.flow, path) {
            // A function that has taken the place of its call knows which place it was given.
            let held = self.slot(slot).expr;
            if let Some(&node) =
                self.types.of(slot).targets.iter().find(|&&node| self.name_of_target(node) == held)
            {
                return Ok(Typed::new(number(self, node)?, Ty::Int));
            }
            let variable = self.helper(name, Ty::Int);
            self.for_each_target(slot, |this, node| {
                number(this, node).map(|value| this.push(StepKind::Set(variable, value)))
            })?;
            return Ok(Typed::new(Expr::Variable(variable), Ty::Int));
        }
        match self.symbols.target(self.scope.flow, path) {
            Some(node) => Ok(Typed::new(number(self, node)?, Ty::Int)),
            None => self.refuse_target(path),
        }
    }

    fn turn(&mut self) -> Expr {
        let counter = self.story.turn_counter.unwrap_or_else(|| self.helper("turn", Ty::Int));
        self.story.turn_counter = Some(counter);
        Expr::Variable(counter)
    }

    fn turns_since(&mut self, node: NodeId) -> Expr {
        if !self.lowered.turn_marks.contains_key(&node) {
            let name = format!("turn_of_{}", self.story[node].name.as_deref().unwrap_or_default());
            let mark = self.helper(&name, Ty::Int);
            self.story.declared.variables[mark.0].initial = Some(Expr::Int(NEVER));
            self.lowered.turn_marks.insert(node, mark);
        }
        let mark = Expr::Variable(self.lowered.turn_marks[&node]);
        let since = Expr::binary(Operator::Subtract, self.turn(), mark);
        Expr::function("max", vec![Expr::Int(-1), since])
    }
}
