//! Conditions and effects, from the strings that the output has them in.

use urd_schema::{HERE, Number, SpeltTest, Value, full};

use super::{Loaded, Loader, each, find};
use crate::{
    cell::{Cell, Kind},
    error::LoadError,
    formula::{Access, ByType, Operand, Subject},
    ids::{PropertyId, TypeId},
    logic::{Change, Condition, Effect, Gate},
};

/// What is bound where a line stands.
#[derive(Clone, Default)]
pub(super) struct Binding<'a> {
    /// `target`, or a select variable.
    pub(super) variable: Option<&'a str>,
    /// The types that it may have, sorted.
    pub(super) types: Vec<TypeId>,
}

impl Loader {
    pub(super) fn gate(
        &mut self,
        key: &str,
        gate: &[full::GateItem],
        scope: &Binding<'_>,
    ) -> Loaded<Gate> {
        each(key, gate, |item| self.gate_item(item, scope))
    }

    pub(super) fn gate_item(
        &mut self,
        item: &full::GateItem,
        scope: &Binding<'_>,
    ) -> Loaded<Condition> {
        match item {
            full::GateItem::One(text) => self.condition(text, scope),
            full::GateItem::Any { any } => {
                let gates = any.iter().map(|gate| self.gate("any", gate, scope));
                gates.collect::<Loaded<_>>().map(Condition::Any)
            }
            full::GateItem::Not { not } => self.gate("not", not, scope).map(Condition::Not),
            full::GateItem::Compare { compare, op, with } => {
                Ok(Condition::Relation(Box::new(self.relation(compare, op, with, scope)?)))
            }
        }
    }

    fn condition(&mut self, text: &str, scope: &Binding<'_>) -> Loaded<Condition> {
        match SpeltTest::parse(text, |id| self.model.section_ids.contains_key(id)) {
            Some(test) => self.test(&test, scope),
            None => Err(LoadError::new(format!("'{text}' is no condition"))),
        }
    }

    fn test(&mut self, test: &SpeltTest, scope: &Binding<'_>) -> Loaded<Condition> {
        match test {
            SpeltTest::Exhausted(id) => {
                find(&self.model.section_ids, "section", id).map(Condition::Exhausted)
            }
            SpeltTest::Compare { subject, property: name, op, operand } => {
                let access = self.access((subject, name), scope, |loader, property| {
                    if op.is_ordering() && !loader.model[property].kind.may_be_number() {
                        let op = op.spelling();
                        return Err(LoadError::new(format!(
                            "'{op}' compares numbers, and '{subject}.{name}' is none"
                        )));
                    }
                    loader.compared(property, operand, scope)
                })?;
                Ok(Condition::Compare { access, op: *op })
            }
        }
    }

    /// The text after a comparison's operator.
    fn compared(
        &mut self,
        property: PropertyId,
        text: &str,
        scope: &Binding<'_>,
    ) -> Loaded<Operand> {
        let value = match &self.model[property].kind {
            Kind::Container | Kind::Ref(_) => Value::Text(text.to_owned()),
            kind => kind.read(text),
        };
        self.operand(property, &value, scope)
    }

    pub(super) fn operand(
        &mut self,
        property: PropertyId,
        value: &Value,
        scope: &Binding<'_>,
    ) -> Loaded<Operand> {
        match (&self.model[property].kind, value) {
            (Kind::Container, Value::Text(place)) => self.place(place, scope),
            (Kind::Ref(_), Value::Text(name)) => self.subject(name, scope).map(as_operand),
            _ => self.constant(property, value).map(Operand::Fixed),
        }
    }

    pub(super) fn subject(&self, name: &str, scope: &Binding<'_>) -> Loaded<Subject> {
        if scope.variable == Some(name) {
            return Ok(Subject::Bound);
        }
        find(&self.model.entity_names, "entity", name.strip_prefix('@').unwrap_or(name))
            .map(Subject::Entity)
    }

    pub(super) fn place(&self, name: &str, scope: &Binding<'_>) -> Loaded<Operand> {
        let location = |id, noun| {
            find(&self.model.location_ids, noun, id).map(|it| Operand::Fixed(Cell::Location(it)))
        };
        match name.strip_prefix('#') {
            _ if name == HERE => Ok(Operand::Here),
            Some(id) => location(id, "location"),
            None => self
                .subject(name, scope)
                .map(as_operand)
                .or_else(|_| location(name, "entity or location")),
        }
    }

    /// `read` is called for each declaration that `subject.property` may turn out to have.
    pub(super) fn access<T>(
        &mut self,
        (subject, name): (&str, &str),
        scope: &Binding<'_>,
        read: impl Fn(&mut Self, PropertyId) -> Loaded<T>,
    ) -> Loaded<Access<T>> {
        let missing = || LoadError::new(format!("'{subject}' has no property '{name}'"));
        if let Subject::Entity(entity) = self.subject(subject, scope)? {
            let slot = match (self.model.slot(entity, name), self.loose_type) {
                (Some(slot), _) => slot,
                (None, Some(ty)) if self.model[entity].ty == ty => {
                    self.add_loose_property(ty, name)?
                }
                (None, _) => return Err(missing()),
            };
            return Ok(Access::Fixed(slot, read(self, self.model[slot].property)?));
        }
        self.count_copy(scope.types.len().saturating_sub(1) * size_of::<ByType<T>>())?;
        let mut by_type = Vec::new();
        for &ty in &scope.types {
            let Some(&offset) = self.model[ty].offsets.get(name) else { continue };
            by_type.push(ByType {
                ty,
                offset,
                with: read(self, self.model[ty].properties[offset as usize])?,
            });
        }
        // A run about an outer choice's target can stand over an inner choice that has its own.
        if by_type.is_empty() && !self.model.properties.iter().any(|it| &*it.name == name) {
            return Err(missing());
        }
        Ok(Access::Bound(by_type.into()))
    }

    pub(super) fn effects(
        &mut self,
        effects: &[full::Effect],
        scope: &Binding<'_>,
    ) -> Loaded<Box<[Effect]>> {
        each("effects", effects, |effect| self.effect(effect, scope))
    }

    pub(super) fn effect(&mut self, effect: &full::Effect, scope: &Binding<'_>) -> Loaded<Effect> {
        let move_to = |thing: &str, to: &str| {
            Ok(Effect::Move { thing: self.subject(thing, scope)?, to: self.place(to, scope)? })
        };
        match effect {
            full::Effect::Move { r#move: thing, to } => move_to(thing, to),
            full::Effect::Set { set: path, to: value } => {
                match (path.strip_suffix(".container"), value) {
                    (Some(thing), Value::Text(to)) => move_to(thing, to),
                    _ => self
                        .access(split_path(path)?, scope, |loader, property| {
                            loader.change(path, property, value, scope)
                        })
                        .map(Effect::Write),
                }
            }
            full::Effect::Compute { set: path, from } => self.compute(path, from, scope),
            full::Effect::Cue { cue, with } => self.cue(cue, with, scope),
            full::Effect::Reveal { reveal: path } => {
                self.access(split_path(path)?, scope, |_, _| Ok(())).map(Effect::Reveal)
            }
            full::Effect::Destroy { destroy: thing } => {
                self.subject(thing, scope).map(Effect::Destroy)
            }
        }
    }

    fn change(
        &mut self,
        path: &str,
        property: PropertyId,
        value: &Value,
        scope: &Binding<'_>,
    ) -> Loaded<Change> {
        let kind = &self.model[property].kind;
        let arithmetic = match value {
            Value::Text(text) if kind.may_be_number() => {
                text.strip_prefix(path).and_then(|it| it.split_at_checked(3))
            }
            _ => None,
        };
        match arithmetic.and_then(|(sign, amount)| Some((sign, Number::parse(amount)?.to_value())))
        {
            Some((" + ", amount)) => self.constant(property, &amount).map(Change::Add),
            Some((" - ", amount)) => self.constant(property, &amount).map(Change::Subtract),
            _ => self.operand(property, value, scope).map(Change::Set),
        }
    }
}

fn as_operand(subject: Subject) -> Operand {
    match subject {
        Subject::Entity(entity) => Operand::Fixed(Cell::Entity(entity)),
        Subject::Bound => Operand::Bound,
    }
}

pub(super) fn split_path(path: &str) -> Loaded<(&str, &str)> {
    path.split_once('.').ok_or_else(|| LoadError::new(format!("'{path}' names no property")))
}
