//! The cues that a world declares, the effects that give them, and the expressions that ask them.

use std::cmp::Ordering;

use urd_schema::{
    Value,
    full::{self, FullWorld, Members},
};

use super::{Loaded, Loader, binding::Binding, declare, each_member, find};
use crate::{
    cell::Kind,
    effect::Effect,
    error::LoadError,
    expr::{Argument, Ask, CueCall, Expr, Inner, TextPart, Worded},
    ids::{CueCallId, CueId, PropertyId},
    model::{Cue, Parameter, Property},
};

impl Loader {
    pub(super) fn cues(&mut self, document: &FullWorld) -> Loaded {
        each_member("cues", &document.cues, |_, name, cue| {
            let mut parameters = Vec::new();
            each_member("properties", &cue.properties, |_, name, declared| {
                parameters.push(self.parameter(name, declared)?);
                Ok(())
            })?;
            let parameter_names = cue.properties.iter().map(|(name, _)| name.clone()).collect();
            let result = cue.result.as_ref().map(|result| self.result(name, result));
            let result = result.transpose().map_err(|error| error.within("result"))?;
            let cue =
                Cue { name: name.clone(), parameters: parameters.into(), parameter_names, result };
            let id = CueId::push(&mut self.model, cue);
            declare(&mut self.model.cue_names, name, id)
        })
    }

    fn result(&mut self, question: &str, declared: &full::Property) -> Loaded<PropertyId> {
        let kind = self.kind(declared)?;
        if !matches!(kind, Kind::Bool | Kind::Number(_) | Kind::Enum(_) | Kind::Text) {
            return Err(LoadError::new("an answer cannot have this type"));
        }
        let property = self.add_property(Property::untyped(question, kind));
        self.intern_host_values(property, declared)?;
        Ok(property)
    }

    /// Reads a question, as an expression asks it.
    pub(super) fn ask(&mut self, ask: &full::Ask, scope: &Binding<'_>) -> Loaded<Expr> {
        let call = self.cue(&ask.question, &ask.with, scope)?;
        if self.model[call.cue].result.is_none() {
            return Err(LoadError::new(format!("the cue '{}' has no result", ask.question)));
        }
        // A line is worked out again after each answer, so what it shows before that must leave no memory.
        if call.has(|inner| matches!(inner, Inner::Part(TextPart::Variants(..)))) {
            return Err(LoadError::new("the text of a question can have no variants"));
        }
        Ok(Expr::Ask(Box::new(Ask { call, is_for_menu: ask.for_menu })))
    }

    /// Reads an effect that gives a cue. If that is a question, the effect waits for the answer.
    pub(super) fn cue_effect(
        &mut self,
        name: &str,
        with: &Members<full::Expr>,
        scope: &Binding<'_>,
    ) -> Loaded<Effect> {
        if self.model[find(&self.model.cue_names, "cue", name)?].result.is_none() {
            return self.cue(name, with, scope).map(Effect::Cue);
        }
        let ask = full::Ask { question: name.into(), with: with.clone(), for_menu: false };
        self.ask(&ask, scope).map(Effect::Wait)
    }

    /// The cue that a test expects, with the first of its values as an event would have them.
    pub fn outside_cue(
        &mut self,
        name: &str,
        with: &Members<full::Expr>,
    ) -> Loaded<(CueId, Vec<Value>)> {
        let id = find(&self.model.cue_names, "cue", name)?;
        let mut values = Vec::new();
        for (index, (_, given_value)) in with.iter().enumerate() {
            let parameter = self.model[id].parameters.get(index);
            let property = parameter
                .ok_or_else(|| LoadError::new(format!("the cue '{name}' takes fewer values")))?
                .property;
            let Expr::Constant(cell) = self.expr_for(property, given_value, &Binding::default())?
            else {
                return Err(LoadError::new(
                    "the values of a cue that is expected must be written out",
                ));
            };
            let kind = &self.model[property].kind;
            let in_form = Some(kind.clamp(cell))
                .filter(|clamped| clamped.compare(cell).is_some_and(Ordering::is_eq));
            values.push(self.model.value(in_form.unwrap_or(cell)));
        }
        Ok((id, values))
    }

    fn parameter(&mut self, name: &str, declared: &full::Property) -> Loaded<Parameter> {
        let kind = self.kind(declared)?;
        let property = self.add_property(Property::untyped(name, kind));
        let default = declared
            .default
            .as_ref()
            .map(|value| self.value_for(property, value, &Binding::default()));
        Ok(Parameter { property, default: default.transpose()? })
    }

    /// Reads a cue as an effect or a text gives it. Its values must come in the order in which they are declared.
    pub(super) fn cue(
        &mut self,
        name: &str,
        with: &Members<full::Expr>,
        scope: &Binding<'_>,
    ) -> Loaded<CueCall> {
        let id = find(&self.model.cue_names, "cue", name)?;
        self.count_copy(self.model[id].parameters.len() * size_of::<Argument>())?;
        let mut values = Vec::new();
        let mut given = with.iter().peekable();
        for index in 0..self.model[id].parameters.len() {
            let Parameter { property, ref default } = self.model[id].parameters[index];
            let expected = &*self.model[property].name;
            values.push(match (given.next_if(|(name, _)| *name == expected), default) {
                (Some((_, given_value)), _) => self.argument(property, given_value, scope)?,
                (None, Some(default)) => Argument::Value(default.clone()),
                (None, None) => {
                    return Err(LoadError::new(format!(
                        "the cue '{name}' lacks a value for '{expected}'"
                    )));
                }
            });
        }
        match given.next() {
            Some((other, _)) => {
                Err(LoadError::new(format!("the cue '{name}' takes no value '{other}' there")))
            }
            None => {
                let call = CueCallId(self.model.cue_call_count);
                self.model.cue_call_count += 1;
                Ok(CueCall { id: call, cue: id, arguments: values.into() })
            }
        }
    }

    fn argument(
        &mut self,
        parameter: PropertyId,
        given: &full::Expr,
        scope: &Binding<'_>,
    ) -> Loaded<Argument> {
        match given {
            full::Expr::Line(line) if self.model[parameter].kind == Kind::Text => {
                Ok(Argument::Line(self.text(&line.text, scope)?, line.line.clone()))
            }
            _ => self.expr_for(parameter, given, scope).map(Argument::Value),
        }
    }
}
