//! Looks up the names in conditions and effects.

use urd_schema::{Arithmetic, CONTAINER, CompareOp, Number, SpeltTest, Value, full};

use super::{Loaded, Loader, binding::Binding, each, exprs::written_out, find, released};
use crate::{
    cell::Kind,
    effect::Effect,
    error::LoadError,
    expr::{Access, Condition, Expr, Gate, gate_asks, gate_draws, gate_has},
    ids::PropertyId,
};

/// Makes sure that a gate comes out the same however often it is tested in one state.
pub(super) fn steady(gate: Gate) -> Loaded<Gate> {
    if gate_asks(&gate) {
        return Err(LoadError::new("this condition cannot ask a question"));
    }
    steady_in_menu(gate)
}

/// Does what [`steady`] does, but allows the questions whose answers a menu keeps.
fn steady_in_menu(gate: Gate) -> Loaded<Gate> {
    if gate_draws(&gate) {
        Err(LoadError::new("this condition cannot draw a random number"))
    } else if gate_has(&gate, |expr| matches!(expr, Expr::Ask(ask) if !ask.is_for_menu)) {
        Err(LoadError::new("a question in this condition must be 'for_menu'"))
    } else {
        Ok(gate)
    }
}

impl Loader {
    /// Reads a gate that may be tested any number of times.
    pub(super) fn gate(
        &mut self,
        key: &str,
        gate: &[full::GateItem],
        scope: &Binding<'_>,
    ) -> Loaded<Gate> {
        steady(self.gate_with_chance(key, gate, scope)?).map_err(|error| error.within(key))
    }

    /// Reads the gate of a section's choice.
    pub(super) fn gate_in_menu(
        &mut self,
        gate: &[full::GateItem],
        scope: &Binding<'_>,
    ) -> Loaded<Gate> {
        steady_in_menu(self.gate_with_chance("gate", gate, scope)?)
            .map_err(|error| error.within("gate"))
    }

    /// Reads a gate that is tested once each time that play gets to it, and so may draw.
    pub(super) fn gate_with_chance(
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
                let gates = any.iter().map(|gate| self.gate_with_chance("any", gate, scope));
                gates.collect::<Loaded<_>>().map(Condition::Any)
            }
            full::GateItem::Not { not } => {
                self.gate_with_chance("not", not, scope).map(Condition::Not)
            }
            full::GateItem::Compare { compare, op, with } => {
                let left = self.expr(compare, scope)?;
                let op = CompareOp::parse(op)
                    .ok_or_else(|| LoadError::new(format!("'{op}' is no comparison")))?;
                let right = self.compared_with(&left, with, scope)?;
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
        let access = self.property_access((subject, name), scope)?;
        let right = self.for_each_type(&access, &|loader, property, _| {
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
                let property = self.access(path, scope)?;
                let value = self.for_each_type(&property, &|loader, declared, own| {
                    loader.value_of_set(path, (declared, own), to, scope)
                })?;
                (path, property, value)
            }
            full::Effect::Compute { set: path, from } => {
                let property = self.access(path, scope)?;
                let value = self.computed_value(&property, from, scope)?;
                (path, property, value)
            }
            full::Effect::Move { r#move: thing, to } => {
                let thing = self.subject(thing, scope)?;
                return Ok(Effect::Move { thing, to: self.place(to, scope)? });
            }
            full::Effect::Cue { cue, with } => return self.cue_effect(cue, with, scope),
            full::Effect::Reveal { reveal: path } => {
                return self.access(path, scope).map(Effect::Reveal);
            }
            full::Effect::Destroy { destroy: thing } => {
                return self.subject(thing, scope).map(Effect::Destroy);
            }
        };
        // To set a container is to move.
        match path.split_once('.') {
            Some((thing, CONTAINER)) => {
                Ok(Effect::Move { thing: self.subject(thing, scope)?, to: value })
            }
            _ => Ok(Effect::Set { property, value }),
        }
    }

    /// Reads the `from` of a `set`, which each declaration of the property must take.
    fn computed_value(
        &mut self,
        property: &Access,
        from: &full::Expr,
        scope: &Binding<'_>,
    ) -> Loaded<Expr> {
        if let Some(value) = written_out(from).filter(|value| Number::of(value).is_none()) {
            return self.for_each_type(property, &|loader, declared, _| {
                loader.value_for(declared, &value, scope)
            });
        }
        let value = self.expr(from, scope)?;
        for declared in self.declarations_of(property) {
            self.admit(declared, &value)?;
        }
        Ok(value)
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
