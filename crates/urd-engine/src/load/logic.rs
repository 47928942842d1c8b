//! Conditions and effects, from the strings that the output has them in.

use super::{Loaded, Loader, document, each, find, literal};
use crate::{
    LoadError, Value,
    ids::{PropertyId, TypeId},
    logic::{Access, ByType, Change, Comparison, Condition, Effect, Gate, Operand, Subject},
    value::{Cell, Kind},
};

/// What is bound where a line stands.
#[derive(Clone, Default)]
pub(super) struct Scope<'a> {
    /// `target`, or a select variable.
    pub(super) variable: Option<&'a str>,
    /// The types that it may have, sorted.
    pub(super) types: Vec<TypeId>,
}

impl Loader {
    pub(super) fn gate(
        &mut self,
        key: &str,
        gate: &[document::GateItem<'_>],
        scope: &Scope<'_>,
    ) -> Loaded<Gate> {
        each(key, gate, |item| match item {
            document::GateItem::One(text) => self.comparison(text, scope),
            document::GateItem::Any { any } => {
                let gates = any.iter().map(|gate| self.gate("any", gate, scope));
                gates.collect::<Loaded<_>>().map(Condition::Any)
            }
        })
    }

    pub(super) fn comparison(&mut self, text: &str, scope: &Scope<'_>) -> Loaded<Condition> {
        let section = text.strip_suffix(".exhausted");
        if let Some(&section) = section.and_then(|id| self.model.section_ids.get(id)) {
            return Ok(Condition::Exhausted(section));
        }
        let parts = text.split_once(' ').and_then(|(path, rest)| {
            let (op, value) = rest.split_once(' ')?;
            Some((path, Comparison::ALL.into_iter().find(|it| it.spelling() == op)?, value))
        });
        let Some((path, op, value)) = parts else {
            return Err(LoadError::new(match section {
                Some(id) => format!("the world has no section '{id}'"),
                None => format!("'{text}' is no condition"),
            }));
        };
        let access = self.access(path, scope, |loader, property| {
            let kind = &loader.model[property].kind;
            if !matches!(op, Comparison::Eq | Comparison::Ne)
                && !kind.is_numeric()
                && *kind != Kind::Loose
            {
                return Err(LoadError::new(format!(
                    "'{}' compares numbers, and '{path}' is none",
                    op.spelling()
                )));
            }
            match kind {
                Kind::Container | Kind::Ref(_) => {
                    loader.operand(property, &Value::Text(value.to_owned()), scope)
                }
                _ => loader.operand(property, &literal::read(kind, value), scope),
            }
        })?;
        Ok(Condition::Compare { access, op })
    }

    fn operand(
        &mut self,
        property: PropertyId,
        value: &Value,
        scope: &Scope<'_>,
    ) -> Loaded<Operand> {
        match (&self.model[property].kind, value) {
            (Kind::Container, Value::Text(place)) => self.place(place, scope),
            (Kind::Ref(_), Value::Text(name)) => self.subject(name, scope).map(as_operand),
            _ => self.constant(property, value).map(Operand::Fixed),
        }
    }

    fn subject(&self, name: &str, scope: &Scope<'_>) -> Loaded<Subject> {
        if scope.variable == Some(name) {
            return Ok(Subject::Bound);
        }
        find(&self.model.entity_names, "entity", name.strip_prefix('@').unwrap_or(name))
            .map(Subject::Entity)
    }

    pub(super) fn place(&self, name: &str, scope: &Scope<'_>) -> Loaded<Operand> {
        let location = |id, noun| {
            find(&self.model.location_ids, noun, id).map(|it| Operand::Fixed(Cell::Location(it)))
        };
        match name.strip_prefix('#') {
            _ if name == "player.container" => Ok(Operand::Here),
            Some(id) => location(id, "location"),
            None => self
                .subject(name, scope)
                .map(as_operand)
                .or_else(|_| location(name, "entity or location")),
        }
    }

    /// `read` is called for each declaration that `subject.property` may turn out to have.
    fn access<T>(
        &mut self,
        path: &str,
        scope: &Scope<'_>,
        read: impl Fn(&mut Self, PropertyId) -> Loaded<T>,
    ) -> Loaded<Access<T>> {
        let (subject, name) = path
            .split_once('.')
            .ok_or_else(|| LoadError::new(format!("'{path}' names no property")))?;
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
        steps: &[document::Step<'_>],
        scope: &Scope<'_>,
    ) -> Loaded<Box<[Effect]>> {
        each("effects", steps, |step| match step {
            document::Step::Effect(effect) => self.effect(effect, scope),
            _ => Err(LoadError::new("this step is no effect")),
        })
    }

    pub(super) fn effect(
        &mut self,
        effect: &document::Effect<'_>,
        scope: &Scope<'_>,
    ) -> Loaded<Effect> {
        let move_to = |thing, to| {
            Ok(Effect::Move { thing: self.subject(thing, scope)?, to: self.place(to, scope)? })
        };
        match effect {
            document::Effect::Move(thing, to) => move_to(thing, to),
            document::Effect::Set(path, value) => match (path.strip_suffix(".container"), value) {
                (Some(thing), Value::Text(to)) => move_to(thing, to),
                _ => self
                    .access(path, scope, |loader, property| {
                        loader.change(path, property, value, scope)
                    })
                    .map(Effect::Write),
            },
            document::Effect::Reveal(path) => {
                self.access(path, scope, |_, _| Ok(())).map(Effect::Reveal)
            }
            document::Effect::Destroy(thing) => self.subject(thing, scope).map(Effect::Destroy),
        }
    }

    fn change(
        &mut self,
        path: &str,
        property: PropertyId,
        value: &Value,
        scope: &Scope<'_>,
    ) -> Loaded<Change> {
        let kind = &self.model[property].kind;
        let arithmetic = match value {
            Value::Text(text) if kind.is_numeric() || *kind == Kind::Loose => {
                text.strip_prefix(path).and_then(|it| it.split_at_checked(3))
            }
            _ => None,
        };
        match arithmetic.and_then(|(sign, amount)| Some((sign, literal::number(amount)?))) {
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
