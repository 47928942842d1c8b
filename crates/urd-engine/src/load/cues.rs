//! The cues that a world declares, and the effects that give them.

use urd_schema::full::{self, FullWorld, Members};

use super::{Loaded, Loader, declare, each_member, find, logic::Binding};
use crate::{
    error::LoadError,
    formula::Formula,
    ids::CueId,
    logic::Effect,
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
            let id = CueId::push(
                &mut self.model,
                Cue { name: name.into(), parameters: parameters.into() },
            );
            declare(&mut self.model.cue_names, name, id)
        })
    }

    fn parameter(&mut self, name: &str, declared: &full::Property) -> Loaded<Parameter> {
        let kind = self.kind(declared)?;
        let property = self.add_property(Property::untyped(name, kind));
        let default = declared
            .default
            .as_ref()
            .map(|value| self.operand(property, value, &Binding::default()));
        Ok(Parameter { property, default: default.transpose()?.map(Formula::Operand) })
    }

    /// The values must come in the order in which they are declared.
    pub(super) fn cue(
        &mut self,
        name: &str,
        with: &Members<full::Formula>,
        scope: &Binding<'_>,
    ) -> Loaded<Effect> {
        let id = find(&self.model.cue_names, "cue", name)?;
        self.count_copy(self.model[id].parameters.len() * size_of::<Formula>())?;
        let (mut values, mut given) = (Vec::new(), with.iter().peekable());
        for index in 0..self.model[id].parameters.len() {
            let Parameter { property, ref default } = self.model[id].parameters[index];
            let own = &*self.model[property].name;
            values.push(match (given.next_if(|(name, _)| *name == own), default) {
                (Some((_, terms)), _) => self.formula_for(property, terms, scope)?,
                (None, Some(default)) => default.clone(),
                (None, None) => {
                    return Err(LoadError::new(format!(
                        "the cue '{name}' lacks a value for '{own}'"
                    )));
                }
            });
        }
        match given.next() {
            Some((other, _)) => {
                Err(LoadError::new(format!("the cue '{name}' takes no value '{other}' there")))
            }
            None => Ok(Effect::Cue(id, values.into())),
        }
    }
}
