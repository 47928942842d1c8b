//! The value of an expression in one state.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, Number, Value};

use super::Query;
use crate::{
    cell::{Cell, Kind},
    expr::{Access, Bound, Counted, Expr},
    ids::SlotId,
    item::Owner,
};

/// The value of an expression.
#[derive(Clone, Copy)]
pub struct Evaluated {
    pub cell: Cell,
    /// The slot that it comes from, if the expression is one property. The slot's type then decides
    /// how it compares, and which properties take it.
    pub source: Option<SlotId>,
}

impl Query<'_> {
    /// There is no value if the expression names a property that the bound entity lacks.
    ///
    /// `draw` gives one of `0..count`, for a `count` of at least two.
    pub fn evaluate(
        &self,
        expr: &Expr,
        bound: Bound,
        draw: &mut dyn FnMut(u64) -> u64,
    ) -> Option<Evaluated> {
        let cell = match *expr {
            Expr::Constant(cell) => cell,
            Expr::Property(ref access) => {
                let slot = access.slot(self.model, bound)?;
                return Some(Evaluated { cell: self.state.get(slot), source: Some(slot) });
            }
            Expr::ByType(_) => {
                return self.evaluate(expr.for_bound(self.model, bound)?, bound, draw);
            }
            Expr::Bound => bound.map_or(Cell::Unset, Cell::Entity),
            Expr::Visits(counted) => Cell::Integer(self.visits(counted).into()),
            Expr::Random { low, count: 1 } => Cell::Integer(low),
            Expr::Random { low, count } => Cell::Integer(low.saturating_add_unsigned(draw(count))),
            Expr::Arithmetic(ref arithmetic) => {
                let mut amount = |operand| match self.integer(operand) {
                    Some(whole) => Some(Number::Integer(whole)),
                    None => Some(self.evaluate(operand, bound, draw)?.cell.amount()),
                };
                let mut total = amount(&arithmetic.first)?;
                for (op, operand) in &arithmetic.rest {
                    total = op.apply(total, amount(operand)?);
                }
                total.into()
            }
        };
        Some(Evaluated { cell, source: None })
    }

    /// The value of a sum of two whole numbers, such as `@a.n + 1`, which is what most effects work out.
    #[inline]
    pub(crate) fn short_sum(&self, expr: &Expr) -> Option<Number> {
        let Expr::Arithmetic(arithmetic) = expr else { return None };
        let [(op, second)] = &*arithmetic.rest else { return None };
        let first = Number::Integer(self.integer(&arithmetic.first)?);
        Some(op.apply(first, Number::Integer(self.integer(second)?)))
    }

    /// The value of a whole number that is written out, or of a named entity's property that holds one.
    /// Most operands are one of those, and this finds their value more quickly than `evaluate` does.
    #[inline(always)]
    pub(super) fn integer(&self, expr: &Expr) -> Option<i64> {
        let cell = if let Expr::Property(Access::Fixed(slot)) = *expr {
            self.state.get(slot)
        } else if let Expr::Constant(cell) = *expr {
            cell
        } else {
            return None;
        };
        if let Cell::Integer(whole) = cell { Some(whole) } else { None }
    }

    pub fn visits(&self, counted: Counted) -> u32 {
        let counter = match counted {
            Counted::One(counter) => Some(counter),
            Counted::Here => {
                let here = self.state.location_of(self.model, self.model.player());
                here.and_then(|location| self.model.counter(Owner::Location(location)))
            }
        };
        counter.map_or(0, |counter| self.state.visits[counter.index()])
    }

    /// One side of a comparison, as a host would see it.
    pub fn side(&self, expr: &Expr, bound: Bound) -> Option<Value> {
        Some(self.value_of(self.evaluate(expr, bound, &mut |_| 0)?))
    }

    pub(crate) fn value_of(&self, evaluated: Evaluated) -> Value {
        match evaluated.source {
            Some(slot) => self.state.value(self.model, slot),
            None => self.model.value(evaluated.cell),
        }
    }

    #[inline]
    pub(super) fn compare(&self, left: &Expr, op: CompareOp, right: &Expr, bound: Bound) -> bool {
        let Some(left) = self.evaluate(left, bound, &mut |_| 0) else { return false };
        let Some(right) = self.evaluate(right, bound, &mut |_| 0) else { return false };
        if left.cell == Cell::Own && right.cell == Cell::Own && !op.is_ordering() {
            return (self.value_of(left) == self.value_of(right)) == (op == CompareOp::Eq);
        }
        let kind = |side: Evaluated| -> Option<&Kind> { Some(self.model.kind(side.source?)) };
        self.model.compares((kind(left), left.cell), op, (kind(right), right.cell))
    }
}
