//! The value of an expression in one state.
#![deny(clippy::wildcard_enum_match_arm)]

use urd_schema::{Arithmetic, CompareOp, Function, Number, Value};

use super::Query;
use crate::{
    cell::{Cell, Kind},
    error::{PlayError, Played},
    expr::{Access, Bound, Counted, Expr},
    item::Owner,
    model::Model,
};

/// A text that is joined from others may have this many bytes. One that doubles in each turn soon would have more.
const MAX_JOINED_LEN: usize = 1 << 20;

/// The value of an expression.
pub struct Evaluated<'m> {
    pub cell: Cell,
    /// The kind of the property that it comes from, or else of a text that has been joined. It decides how the value
    /// compares, and which properties take it.
    pub(super) kind: Option<&'m Kind>,
    /// The value itself, if the cell is [`Cell::Own`].
    pub(super) own: Option<Box<Value>>,
}

impl From<Cell> for Evaluated<'_> {
    #[inline]
    fn from(cell: Cell) -> Self {
        Self { cell, kind: None, own: None }
    }
}

impl Evaluated<'_> {
    /// The value as a host would see it.
    pub fn value(&self, model: &Model) -> Value {
        self.own.as_deref().cloned().unwrap_or_else(|| model.value(self.cell))
    }

    /// The value as a property of the kind `to` would hold it, if that takes it.
    #[inline]
    pub(crate) fn carried(self, model: &Model, to: &Kind) -> Option<Self> {
        let cell = match (self.kind, &self.own) {
            (None, _) => to.clamp(self.cell),
            (Some(from), None) => model.carry_cell(from, self.cell, to)?,
            (Some(from), Some(value)) => model.carry(from, value, to).map(|_| Cell::Own)?,
        };
        Some(Self { cell, ..self })
    }

    #[inline]
    pub(super) fn compares(&self, model: &Model, op: CompareOp, right: &Self) -> bool {
        if self.cell == Cell::Own && right.cell == Cell::Own && !op.is_ordering() {
            return (self.own == right.own) == (op == CompareOp::Eq);
        }
        model.compares((self.kind, self.cell), op, (right.kind, right.cell))
    }
}

impl<'a> Query<'a> {
    /// There is no value if the expression names a property that the bound entity lacks.
    pub fn evaluate(&mut self, expr: &Expr, bound: Bound) -> Played<Option<Evaluated<'a>>> {
        let Self { model, state, .. } = *self;
        let cell = match *expr {
            Expr::Constant(cell) => Some(cell),
            Expr::Property(ref access) => {
                let Some(slot) = access.slot(model, bound) else { return Ok(None) };
                let cell = state.get(slot);
                let own = (cell == Cell::Own).then(|| Box::new(state.value(model, slot)));
                return Ok(Some(Evaluated { cell, kind: Some(model.kind(slot)), own }));
            }
            Expr::ByType(_) => {
                return expr
                    .for_bound(model, bound)
                    .map_or(Ok(None), |own| self.evaluate(own, bound));
            }
            Expr::Bound => Some(bound.map_or(Cell::Unset, Cell::Entity)),
            Expr::Visits(counted) => Some(Cell::Integer(self.visits(counted).into())),
            Expr::Random { low, count } => {
                Some(Cell::Integer(low.saturating_add_unsigned(self.draw(count))))
            }
            Expr::Arithmetic(ref arithmetic) => self.arithmetic(arithmetic, bound)?.map(Cell::from),
            Expr::Function(function, ref values) => {
                self.function(function, values, bound)?.map(Cell::from)
            }
            Expr::Ask(ref ask) => return self.answer_to(ask, bound).map(Some),
            Expr::Join(ref texts) => return self.join(texts, bound),
            Expr::Holds(ref gate) => {
                Some(Cell::Bool(self.any_holds(std::slice::from_ref(gate), bound)?))
            }
        };
        Ok(cell.map(Evaluated::from))
    }

    /// Evaluates an expression that stands inside another.
    fn inner(&mut self, expr: &Expr, bound: Bound) -> Played<Option<Evaluated<'a>>> {
        self.nesting += 1;
        self.check_nesting()?;
        let evaluated = self.evaluate(expr, bound)?;
        self.nesting -= 1;
        Ok(evaluated)
    }

    fn amount(&mut self, operand: &Expr, bound: Bound) -> Played<Option<Number>> {
        match self.integer(operand) {
            Some(whole) => Ok(Some(Number::Integer(whole))),
            None => Ok(self.inner(operand, bound)?.map(|evaluated| evaluated.cell.amount())),
        }
    }

    fn arithmetic(
        &mut self,
        arithmetic: &Arithmetic<Expr>,
        bound: Bound,
    ) -> Played<Option<Number>> {
        self.budget.spend_more(arithmetic.rest.len());
        let Some(mut total) = self.amount(&arithmetic.first, bound)? else { return Ok(None) };
        for (op, operand) in &arithmetic.rest {
            let Some(amount) = self.amount(operand, bound)? else { return Ok(None) };
            total = op.apply(total, amount).ok_or_else(|| self.division_by_zero(arithmetic))?;
        }
        Ok(Some(total))
    }

    /// The caller knows where the expression stands, and adds that.
    #[cold]
    fn division_by_zero(&self, arithmetic: &Arithmetic<Expr>) -> PlayError {
        let expression = self.model.spell_arithmetic(arithmetic).into();
        PlayError::DivisionByZero { expression, within: Box::default() }
    }

    fn function(
        &mut self,
        function: Function,
        values: &[Expr],
        bound: Bound,
    ) -> Played<Option<Number>> {
        self.budget.spend_more(1);
        let Some(first) = self.amount(&values[0], bound)? else { return Ok(None) };
        let last = match values.get(1) {
            Some(value) => self.amount(value, bound)?,
            None => Some(first),
        };
        Ok(last.map(|last| {
            function.apply(first, last).unwrap_or_else(|| self.draw_between(first, last))
        }))
    }

    /// Either end may be the lower one.
    fn draw_between(&mut self, first: Number, last: Number) -> Number {
        let [first, last] = [first, last].map(Number::truncated);
        let drawn = self.draw(first.abs_diff(last).saturating_add(1));
        Number::Integer(first.min(last).saturating_add_unsigned(drawn))
    }

    fn join(&mut self, texts: &[Expr], bound: Bound) -> Played<Option<Evaluated<'a>>> {
        let Self { model, state, .. } = *self;
        let mut joined = String::new();
        for text in texts {
            self.spend()?;
            let Some(evaluated) = self.inner(text, bound)? else { return Ok(None) };
            joined.push_str(&state.shown_value(model, evaluated.cell, &evaluated.value(model)));
            if joined.len() > MAX_JOINED_LEN {
                return Err(PlayError::Invalid(
                    "'+' would make a text of more than 1 MiB".to_owned(),
                ));
            }
        }
        self.budget.spend_on_bytes(joined.len());
        let value = Value::Text(joined);
        let cell = model.cell(&Kind::Text, &value);
        Ok(Some(Evaluated {
            cell,
            kind: Some(&Kind::Text),
            own: (cell == Cell::Own).then(|| Box::new(value)),
        }))
    }

    /// The value of a sum of two whole numbers, such as `@a.n + 1`, which is what most effects work out.
    #[inline]
    pub(crate) fn short_sum(&self, expr: &Expr) -> Option<Number> {
        let Expr::Arithmetic(arithmetic) = expr else { return None };
        let [(op, second)] = &*arithmetic.rest else { return None };
        let first = Number::Integer(self.integer(&arithmetic.first)?);
        op.apply(first, Number::Integer(self.integer(second)?))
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
    pub fn side(&mut self, expr: &Expr, bound: Bound) -> Option<Value> {
        Some(self.evaluate(expr, bound).ok()??.value(self.model))
    }

    #[inline]
    pub(super) fn compare(
        &mut self,
        left: &Expr,
        op: CompareOp,
        right: &Expr,
        bound: Bound,
    ) -> Played<bool> {
        let Some(left) = self.evaluate(left, bound)? else { return Ok(false) };
        let Some(right) = self.evaluate(right, bound)? else { return Ok(false) };
        Ok(left.compares(self.model, op, &right))
    }
}
