//! Looks up the names in expressions.

use urd_schema::{Arithmetic, ArithmeticOp, HERE, Value, full};

use super::{Loaded, Loader, binding::Binding, each, find};
use crate::{
    cell::{Cell, Kind},
    error::LoadError,
    expr::{Access, Counted, Expr, Subject},
    ids::{EntityId, PropertyId, TypeId},
    item::Owner,
};

impl Loader {
    /// A value that is written out is taken as it looks here, since no property says what else it could be.
    pub(super) fn expr(&mut self, expr: &full::Expr, scope: &Binding<'_>) -> Loaded<Expr> {
        let counted = match expr {
            full::Expr::Value(value) => return Ok(Expr::Constant(self.loose_constant(value))),
            full::Expr::Entity(name) => return self.subject(name, scope).map(as_expr),
            full::Expr::Property(path) => return self.access(path, scope).map(Expr::Property),
            &full::Expr::Random([low, high]) => {
                let count = high.abs_diff(low).checked_add(1).filter(|_| low <= high);
                let count = count.ok_or_else(|| {
                    LoadError::new(format!("no number can be drawn from {low} to {high}"))
                })?;
                return Ok(Expr::Random { low, count });
            }
            full::Expr::Arithmetic(arithmetic) => {
                let loaded = arithmetic.try_map(|operand| self.expr(operand, scope))?;
                return self.arithmetic_or_join(loaded);
            }
            full::Expr::Function(function, values) => {
                let values = each("of", values, |value| self.expr(value, scope))?;
                return Ok(Expr::Function(*function, values));
            }
            full::Expr::Holds(gate) => {
                return self.gate_with_chance("holds", gate, scope).map(Expr::Holds);
            }
            full::Expr::Ask(ask) => return self.ask(ask, scope),
            full::Expr::Line(_) => return Err(LoadError::new("only a cue can be given a line")),
            full::Expr::VisitsHere => None,
            full::Expr::SectionVisits(id) => {
                self.model.counter(Owner::Section(find(&self.model.section_ids, "section", id)?))
            }
            full::Expr::ChoiceVisits(id) => {
                self.model.counter(Owner::Choice(find(&self.model.choice_ids, "choice", id)?))
            }
        };
        Ok(Expr::Visits(counted.map_or(Counted::Here, Counted::One)))
    }

    /// A sum joins its terms if one of them is sure to be text.
    fn arithmetic_or_join(&self, arithmetic: Arithmetic<Expr>) -> Loaded<Expr> {
        if !arithmetic.operands().any(|operand| self.is_text(operand)) {
            return Ok(Expr::Arithmetic(Box::new(arithmetic)));
        }
        let mut texts = vec![arithmetic.first];
        for (op, text) in arithmetic.rest {
            if op != ArithmeticOp::Add {
                return Err(LoadError::new(format!(
                    "'{}' takes numbers, and is given text",
                    op.spelling()
                )));
            }
            texts.push(text);
        }
        Ok(Expr::Join(texts.into()))
    }

    fn is_text(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Constant(Cell::Constant(_)) | Expr::Join(_) => true,
            Expr::Ask(ask) => *self.model.kind_of_answer(ask.call.cue) == Kind::Text,
            Expr::Property(access) => self
                .declarations_of(access)
                .iter()
                .any(|&property| self.model[property].kind == Kind::Text),
            _ => false,
        }
    }

    /// Reads what `left` is compared with. If that is a property, its type says what a name or a word means.
    pub(super) fn compared_with(
        &mut self,
        left: &Expr,
        right: &full::Expr,
        scope: &Binding<'_>,
    ) -> Loaded<Expr> {
        match (left, written_out(right)) {
            (Expr::Property(access), Some(value @ (Value::Text(_) | Value::List(_)))) => self
                .for_each_type(access, &|loader, property, _| {
                    loader.value_for(property, &value, scope)
                }),
            _ => self.expr(right, scope),
        }
    }

    /// Reads an expression that a property must take. It may also be one value of the property's own type.
    pub(super) fn expr_for(
        &mut self,
        property: PropertyId,
        expr: &full::Expr,
        scope: &Binding<'_>,
    ) -> Loaded<Expr> {
        if let Some(value) = written_out(expr) {
            return self.value_for(property, &value, scope);
        }
        let expr = self.expr(expr, scope)?;
        self.admit(property, &expr)?;
        Ok(expr)
    }

    /// Reads a value as the property's type has it.
    pub(super) fn value_for(
        &mut self,
        property: PropertyId,
        value: &Value,
        scope: &Binding<'_>,
    ) -> Loaded<Expr> {
        match (&self.model[property].kind, value) {
            (Kind::Container, Value::Text(place)) => self.place(place, scope),
            (Kind::Ref(_), Value::Text(name)) => self.subject(name, scope).map(as_expr),
            _ => self.constant(property, value).map(Expr::Constant),
        }
    }

    pub(super) fn subject(&self, name: &str, scope: &Binding<'_>) -> Loaded<Subject> {
        if scope.variable == Some(name) {
            return Ok(Subject::Bound);
        }
        self.entity(name.strip_prefix('@').unwrap_or(name)).map(Subject::Entity)
    }

    pub(super) fn place(&self, name: &str, scope: &Binding<'_>) -> Loaded<Expr> {
        let model = &self.model;
        let location = |id, noun| {
            let location = find(&model.location_ids, noun, id)?;
            Ok(Expr::Constant(Cell::Location(location)))
        };
        if name == HERE {
            return Ok(Expr::Property(Access::Fixed(model[model.player()].container)));
        }
        if let Some(id) = name.strip_prefix('#') {
            return location(id, "location");
        }
        self.subject(name, scope).map(as_expr).or_else(|_| location(name, "entity or location"))
    }

    /// Looks up `subject.property`, or the name of a variable.
    pub(super) fn access(&mut self, path: &str, scope: &Binding<'_>) -> Loaded<Access> {
        match path.split_once('.') {
            Some(parts) => self.property_access(parts, scope),
            None => find(&self.model.variables, "variable", path).map(Access::Fixed),
        }
    }

    /// An undeclared player gains the property.
    pub(super) fn property_access(
        &mut self,
        (subject, name): (&str, &str),
        scope: &Binding<'_>,
    ) -> Loaded<Access> {
        let missing = || LoadError::new(format!("'{subject}' has no property '{name}'"));
        if let Subject::Entity(entity) = self.subject(subject, scope)? {
            return match self.model.slot(entity, name) {
                Some(slot) => Ok(Access::Fixed(slot)),
                None if self.model.is_loose(entity) => {
                    self.add_loose_property(self.model[entity].ty, name).map(Access::Fixed)
                }
                None => Err(missing()),
            };
        }
        self.count_copy(scope.types.len().saturating_sub(1) * size_of::<(TypeId, Expr)>())?;
        let mut offsets = Vec::new();
        for &ty in &scope.types {
            if let Some(&offset) = self.model[ty].offsets.get(name) {
                offsets.push((ty, offset));
            }
        }
        // A branch about an outer choice's target can stand over an inner choice that has its own.
        let is_declared = || self.model.properties.iter().any(|property| &*property.name == name);
        if offsets.is_empty() && !is_declared() {
            return Err(missing());
        }
        Ok(Access::Bound(offsets.into()))
    }

    /// Each declaration that the property may turn out to have.
    pub(super) fn declarations_of(&self, access: &Access) -> Vec<PropertyId> {
        let model = &self.model;
        match access {
            Access::Fixed(slot) => vec![model[*slot].property],
            Access::Bound(offsets) => {
                offsets.iter().map(|&(ty, offset)| model[ty].properties[offset as usize]).collect()
            }
        }
    }

    /// Has `read` make an expression for each of those declarations, with the access that has just that one.
    pub(super) fn for_each_type(
        &mut self,
        access: &Access,
        read: &dyn Fn(&mut Self, PropertyId, Access) -> Loaded<Expr>,
    ) -> Loaded<Expr> {
        let offsets = match access {
            Access::Fixed(slot) => return read(self, self.model[*slot].property, access.clone()),
            Access::Bound(offsets) => offsets,
        };
        let mut alternatives = Vec::with_capacity(offsets.len());
        for &(ty, offset) in offsets {
            let property = self.model[ty].properties[offset as usize];
            alternatives.push((ty, read(self, property, Access::Bound(Box::new([(ty, offset)])))?));
        }
        if alternatives.len() == 1 {
            return Ok(alternatives.swap_remove(0).1);
        }
        Ok(Expr::ByType(alternatives.into()))
    }

    /// Checks what a turn does not: that each kind of value goes to its like, and only a place to a container.
    pub(super) fn admit(&mut self, property: PropertyId, value: &Expr) -> Loaded {
        let model = &self.model;
        let kind = &model[property].kind;
        let mut sources = Vec::new();
        if let Expr::Property(access) = value {
            sources.extend(self.declarations_of(access).into_iter().map(|id| &model[id].kind));
        }
        let is_place = |kind: &&Kind| matches!(kind, Kind::Container | Kind::Ref(_));
        let is_taken = match (value, kind) {
            (Expr::Property(_), Kind::Container) => sources.iter().all(is_place),
            (Expr::Property(_), _) => !sources.contains(&&Kind::Container),
            (Expr::Ask(_), _) => *kind != Kind::Container,
            (Expr::Join(_), _) => matches!(kind, Kind::Text | Kind::Loose),
            (Expr::Holds(_), _) => matches!(kind, Kind::Bool | Kind::Loose),
            _ => kind.may_be_number(),
        };
        if !is_taken {
            let name = &model[property].name;
            return Err(LoadError::new(format!("'{name}' takes {}", kind.describe())));
        }
        if *kind == Kind::Loose && sources.iter().any(is_place) {
            self.intern_entity_names(property)?;
        }
        Ok(())
    }

    /// An undeclared player holds an entity by its name. A copy of a property gives only constants, so each name must be one.
    fn intern_entity_names(&mut self, loose: PropertyId) -> Loaded {
        if self.has_entity_names {
            return Ok(());
        }
        self.has_entity_names = true;
        for entity in EntityId::all(&self.model) {
            self.constant(loose, &Value::Text(self.model[entity].name.to_string()))?;
        }
        Ok(())
    }
}

/// The value or the name that an expression is, if it is only that.
pub(super) fn written_out(expr: &full::Expr) -> Option<Value> {
    match expr {
        full::Expr::Value(value) => Some(value.clone()),
        full::Expr::Entity(name) => Some(Value::Text(name.to_string())),
        _ => None,
    }
}

fn as_expr(subject: Subject) -> Expr {
    match subject {
        Subject::Entity(entity) => Expr::Constant(Cell::Entity(entity)),
        Subject::Bound => Expr::Bound,
    }
}
