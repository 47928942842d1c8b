//! Looks up the names in conditions and effects.

use urd_schema::{Arithmetic, CONTAINER, CompareOp, SpeltTest, Value, full};

use super::{Loaded, Loader, binding::Binding, each, exprs::split_path, find, released};
use crate::{
    cell::Kind,
    error::LoadError,
    expr::{Access, Expr},
    ids::PropertyId,
    logic::{Condition, Effect, Gate},
};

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
            full::GateItem::One(text) => {
                let test = released::test(text, |id| self.model.section_ids.contains_key(id))?;
                self.test(&test, scope)
            }
            full::GateItem::Any { any } => {
                let gates = any.iter().map(|gate| self.gate("any", gate, scope));
                gates.collect::<Loaded<_>>().map(Condition::Any)
            }
            full::GateItem::Not { not } => self.gate("not", not, scope).map(Condition::Not),
            full::GateItem::Compare { compare, op, with } => {
                let left = self.expr(compare, scope)?;
                let op = CompareOp::parse(op)
                    .ok_or_else(|| LoadError::new(format!("'{op}' is no comparison")))?;
                let right = self.expr(with, scope)?;
                if left.draws() || right.draws() {
                    return Err(LoadError::new("a condition cannot draw a random number"));
                }
                Ok(Condition::Compare { left, op, right })
            }
        }
    }

    fn test(&mut self, test: &SpeltTest, scope: &Binding<'_>) -> Loaded<Condition> {
        let (subject, name, op, operand) = match test {
            SpeltTest::Exhausted(id) => {
                return find(&self.model.section_ids, "section", id).map(Condition::Exhausted);
            }
            SpeltTest::Compare { subject, property, op, operand } => {
                (subject, property, *op, operand)
            }
        };
        let access = self.access((subject, name), scope)?;
        let right = self.for_each_type(&access, |loader, property, _| {
            let kind = &loader.model[property].kind;
            if op.is_ordering() && !kind.may_be_number() {
                let op = op.spelling();
                let message = format!("'{op}' compares numbers, and '{subject}.{name}' is none");
                return Err(LoadError::new(message));
            }
            let value = match kind {
                Kind::Container | Kind::Ref(_) => Value::Text(operand.to_string()),
                kind => kind.read(operand),
            };
            loader.value_for(property, &value, scope)
        })?;
        Ok(Condition::Compare { left: Expr::Property(access), op, right })
    }

    pub(super) fn effects(
        &mut self,
        effects: &[full::Effect],
        scope: &Binding<'_>,
    ) -> Loaded<Box<[Effect]>> {
        each("effects", effects, |effect| self.effect(effect, scope))
    }

    pub(super) fn effect(&mut self, effect: &full::Effect, scope: &Binding<'_>) -> Loaded<Effect> {
        let (path, property, value) = match effect {
            full::Effect::Set { set: path, to } => {
                let property = self.access(split_path(path)?, scope)?;
                let value = self.for_each_type(&property, |loader, declared, own| {
                    loader.value_of_set(path, (declared, own), to, scope)
                })?;
                (path, property, value)
            }
            full::Effect::Compute { set: path, from } => {
                let value = self.expr(from, scope)?;
                let property = self.access(split_path(path)?, scope)?;
                for declared in self.declarations_of(&property) {
                    self.admit(declared, &value)?;
                }
                (path, property, value)
            }
            full::Effect::Move { r#move: thing, to } => {
                let thing = self.subject(thing, scope)?;
                return Ok(Effect::Move { thing, to: self.place(to, scope)? });
            }
            full::Effect::Cue { cue, with } => return self.cue(cue, with, scope),
            full::Effect::Reveal { reveal: path } => {
                return self.access(split_path(path)?, scope).map(Effect::Reveal);
            }
            full::Effect::Destroy { destroy: thing } => {
                return self.subject(thing, scope).map(Effect::Destroy);
            }
        };
        // To set a container is to move.
        match split_path(path)? {
            (thing, CONTAINER) => {
                Ok(Effect::Move { thing: self.subject(thing, scope)?, to: value })
            }
            _ => Ok(Effect::Set { property, value }),
        }
    }

    /// Reads the `to` of a `set` for one declaration of the property, which `access` names.
    fn value_of_set(
        &mut self,
        path: &str,
        (property, access): (PropertyId, Access),
        value: &Value,
        scope: &Binding<'_>,
    ) -> Loaded<Expr> {
        match released::increment(path, value) {
            Some((op, amount)) if self.model[property].kind.may_be_number() => {
                let amount = Expr::Constant(self.constant(property, &amount.to_value())?);
                let first = Expr::Property(access);
                Ok(Expr::Arithmetic(Box::new(Arithmetic { first, rest: Box::new([(op, amount)]) })))
            }
            _ => self.value_for(property, value, scope),
        }
    }
}
