//! The value of an expression in one state.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{CompareOp, Value};

use super::Query;
use crate::{
    cell::{Cell, Kind},
    expr::{Bound, Counted, Expr},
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
    #[inline]
    pub fn evaluate(
        &self,
        expr: &Expr,
        bound: Bound,
        draw: &mut dyn FnMut(u64) -> u64,
    ) -> Option<Evaluated> {
        // Nearly every expression is one of these two, so they do without a call.
        match expr {
            Expr::Constant(cell) => Some(Evaluated { cell: *cell, source: None }),
            Expr::Property(access) => {
                let slot = access.slot(self.model, bound)?;
                Some(Evaluated { cell: self.state.get(slot), source: Some(slot) })
            }
            Expr::Bound
            | Expr::Visits(_)
            | Expr::Random { .. }
            | Expr::Arithmetic(_)
            | Expr::ByType(_) => self.work_out(expr, bound, draw),
        }
    }

    fn work_out(
        &self,
        expr: &Expr,
        bound: Bound,
        draw: &mut dyn FnMut(u64) -> u64,
    ) -> Option<Evaluated> {
        let cell = match *expr {
            Expr::Constant(_) | Expr::Property(_) | Expr::ByType(_) => {
                return self.evaluate(expr.for_bound(self.model, bound)?, bound, draw);
            }
            Expr::Bound => bound.map_or(Cell::Unset, Cell::Entity),
            Expr::Visits(counted) => Cell::Integer(self.visits(counted).into()),
            Expr::Random { low, count: 1 } => Cell::Integer(low),
            Expr::Random { low, count } => Cell::Integer(low.saturating_add_unsigned(draw(count))),
            Expr::Arithmetic(ref arithmetic) => {
                let mut total = self.evaluate(&arithmetic.first, bound, draw)?.cell.amount();
                for (op, operand) in &arithmetic.rest {
                    total = op.apply(total, self.evaluate(operand, bound, draw)?.cell.amount());
                }
                total.into()
            }
        };
        Some(Evaluated { cell, source: None })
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
