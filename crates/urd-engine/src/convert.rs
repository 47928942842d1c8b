//! Converts between the values that a host sees and the cells that a game holds, and from one type of property to another.

use std::cmp::Ordering;

use urd_schema::{CompareOp, Number, NumberRange, Value};

use crate::{
    cell::{Cell, Kind},
    ids::SlotId,
    model::Model,
    state::{Answer, Asked, State},
};

impl Model {
    /// A cell that is not [`Cell::Own`], as a host sees it.
    pub fn value(&self, cell: Cell) -> Value {
        match cell {
            Cell::Unset | Cell::Own | Cell::Destroyed => Value::Unset,
            Cell::Bool(value) => Value::Bool(value),
            Cell::Integer(number) => Value::Integer(number),
            Cell::Number(bits) => Value::Number(f64::from_bits(bits)),
            Cell::Constant(id) => self[id].clone(),
            Cell::Entity(id) => Value::Text(self[id].name.to_string()),
            Cell::Location(id) => Value::Text(self[id].id.to_string()),
        }
    }

    /// Gives `value` in the one form in which a property of this kind holds it, or `None` if the property does
    /// not take it. A number may still be out of range.
    pub fn accept(&self, kind: &Kind, value: &Value) -> Option<Value> {
        let is_taken = match (kind, value) {
            (_, Value::Number(number)) if !number.is_finite() => false,
            (Kind::Number(_) | Kind::Loose, &Value::Number(number)) => {
                let number = Number::Decimal(number).canonical();
                let is_whole = matches!(kind, Kind::Number(NumberRange::Whole { .. }));
                return (!is_whole || matches!(number, Number::Integer(_)))
                    .then(|| number.to_value());
            }
            (Kind::List(element), Value::List(items)) => return self.accept_all(element, items),
            (Kind::Loose, Value::List(items)) => return self.accept_all(kind, items),
            (Kind::Enum(values), Value::Text(text)) => values.iter().any(|known| known == text),
            (Kind::Ref(wanted), Value::Text(name)) => {
                let entity = self.entity_names.get(name.as_str());
                entity.is_some_and(|&id| wanted.is_none_or(|ty| self[id].ty == ty))
            }
            (Kind::Enum(_) | Kind::Ref(_), Value::Unset)
            | (Kind::Bool, Value::Bool(_))
            | (Kind::Number(_), Value::Integer(_))
            | (Kind::Text, Value::Text(_))
            | (Kind::Loose, _) => true,
            _ => false,
        };
        is_taken.then(|| value.clone())
    }

    /// Does what [`Model::accept`] does, and also refuses a number that is out of range.
    pub(crate) fn accept_unclamped(&self, kind: &Kind, value: &Value) -> Option<Value> {
        let accepted = self.accept(kind, value)?;
        let cell = self.cell(kind, &accepted);
        cell.compare(kind.clamp(cell)).is_none_or(Ordering::is_eq).then_some(accepted)
    }

    /// Each value of a `bool` or an `enum`. The values of an enum must be among the world's constants.
    pub fn few_values(&self, kind: &Kind) -> Option<Vec<Cell>> {
        match kind {
            Kind::Bool => Some(vec![Cell::Bool(false), Cell::Bool(true)]),
            Kind::Enum(values) => {
                Some(values.iter().map(|value| self.cell(kind, &value.as_str().into())).collect())
            }
            _ => None,
        }
    }

    /// Checks the game's answer to a question, and gives it as a state holds it.
    pub(crate) fn accept_answer(&self, question: Asked, value: &Value) -> Option<Answer> {
        let kind = self.kind_of_answer(question.cue);
        let value = self.accept_unclamped(kind, value).filter(|value| *value != Value::Unset)?;
        let cell = kind.clamp(self.cell(kind, &value));
        let own = match value {
            Value::Text(text) if cell == Cell::Own => Some(text),
            _ => None,
        };
        Some(Answer { question, cell, own })
    }

    /// Converts a value that is copied from a property of the kind `from` to one of the kind `to`. Returns
    /// `None` if that does not take it, which can happen only with a property of an undeclared player.
    pub(crate) fn carry(&self, from: &Kind, value: &Value, to: &Kind) -> Option<Value> {
        match (from, value, to) {
            (Kind::Loose, Value::Unset, Kind::Bool) => Some(Value::Bool(false)),
            (Kind::Loose, Value::Unset, Kind::Number(_)) => Some(Value::Integer(0)),
            (Kind::Loose, Value::Unset, Kind::Text) => Some(Value::Text(String::new())),
            (Kind::Loose, Value::Unset, Kind::List(_)) => Some(Value::List(Vec::new())),
            (_, Value::Number(_), Kind::Number(_)) => Some(value.clone()),
            _ => self.accept(to, value),
        }
    }

    /// Does what [`Model::carry`] does, for a cell that is not [`Cell::Own`]. A number is clamped to the range of `to`.
    pub fn carry_cell(&self, from: &Kind, cell: Cell, to: &Kind) -> Option<Cell> {
        match (from, to) {
            (_, Kind::Container) => Some(cell.as_destination()),
            (Kind::Number(_), Kind::Number(_)) => Some(to.clamp(cell)),
            _ => Some(to.clamp(self.cell(to, &self.carry(from, &self.value(cell), to)?))),
        }
    }

    /// Whether two values pass a comparison. Each comes with its kind, if it is that of a property.
    #[inline]
    pub fn compares(
        &self,
        (left_kind, left): (Option<&Kind>, Cell),
        op: CompareOp,
        (right_kind, right): (Option<&Kind>, Cell),
    ) -> bool {
        let left_kind = left_kind.unwrap_or(&Kind::Loose);
        match right_kind {
            None => left_kind.passes(left, op, right),
            Some(right_kind) => {
                self.compares_with_property((left_kind, left), op, (right_kind, right))
            }
        }
    }

    fn compares_with_property(
        &self,
        left: (&Kind, Cell),
        op: CompareOp,
        right: (&Kind, Cell),
    ) -> bool {
        match (left, right) {
            ((Kind::Loose, Cell::Unset), (Kind::Loose, Cell::Unset)) => op.accepts(Ordering::Equal),
            ((_, other), (Kind::Loose, Cell::Unset)) => {
                Kind::Loose.passes(Cell::Unset, op.mirrored(), other)
            }
            // An undeclared player holds an entity by its name.
            ((Kind::Loose, name), (_, entity @ Cell::Entity(_)))
            | ((_, entity @ Cell::Entity(_)), (Kind::Loose, name)) => {
                (self.value(name) == self.value(entity)) == (op == CompareOp::Eq)
            }
            ((kind, own), (_, other)) => kind.passes(own, op, other),
        }
    }

    fn accept_all(&self, element: &Kind, items: &[Value]) -> Option<Value> {
        items.iter().map(|item| self.accept(element, item)).collect::<Option<_>>().map(Value::List)
    }

    /// The cell for an [accepted](Self::accept) value: [`Cell::Own`] if the world has it nowhere.
    pub fn cell(&self, kind: &Kind, value: &Value) -> Cell {
        let constant_or_own = |id: Option<&_>| id.copied().map_or(Cell::Own, Cell::Constant);
        match (value, kind) {
            (Value::Unset, _) => Cell::Unset,
            (&Value::Bool(value), _) => Cell::Bool(value),
            (&Value::Integer(number), _) => Cell::Integer(number),
            (&Value::Number(number), _) => Number::Decimal(number).into(),
            (Value::Text(name), Kind::Ref(_)) => {
                self.entity_names.get(name.as_str()).map_or(Cell::Unset, |&id| Cell::Entity(id))
            }
            (Value::Text(text), _) => constant_or_own(self.text_ids.get(text.as_str())),
            _ => constant_or_own(self.list_ids.get(value.to_string().as_str())),
        }
    }
}

impl State {
    pub fn value(&self, model: &Model, slot: SlotId) -> Value {
        match (self.get(slot), self.own.get(slot)) {
            (Cell::Own, Some(json)) => serde_json::from_str(json).unwrap_or(Value::Unset),
            (cell, _) => model.value(cell),
        }
    }
}
