//! Declares the variables and the cues of a Yarn story.

use super::Lowerer;
use crate::{
    story::{Cue, CueId, Expr, Parameter, Type},
    yarn::types::{Callable, Ty, Variable},
};

impl<'s> Lowerer<'s, '_, '_> {
    pub(super) fn declare_all(&mut self) {
        let types = self.types;
        for (&name, variable) in &types.variables {
            // A smart variable is worked out wherever it is read.
            if variable.smart_value().is_none() {
                self.declare_variable(name, variable);
            }
        }
        for (&name, command) in &types.commands {
            let cue = self.declare_cue(name, command);
            self.commands.insert(name, cue);
        }
        for (&name, function) in &types.functions {
            let cue = self.declare_cue(name, function);
            self.functions.insert(name, cue);
        }
    }

    fn urd_type(&self, ty: Ty) -> Type {
        match ty {
            Ty::Bool => Type::Bool,
            Ty::Int => Type::Int,
            Ty::Num => Type::Num,
            Ty::Enum(index) => {
                let cases = self.types.enums[index].cases;
                Type::Enum(cases.iter().map(|case| case.name.clone()).collect())
            }
            Ty::Unknown | Ty::Text => Type::String,
        }
    }

    fn declare_variable(&mut self, name: &'s str, variable: &Variable<'s>) {
        self.place = variable.place;
        let ty = self.urd_type(variable.ty);
        let initial = match (variable.declared_value, &ty) {
            (Some(value), _) if let Ok(value) = self.expr(value, variable.ty) => Some(value.expr),
            (_, Type::Enum(cases)) => Some(Expr::Word(cases[0].clone())),
            _ => ty.zero(),
        };
        let id = self.story.declared.add_variable(name, ty, variable.place);
        let declared = &mut self.story.declared.variables[id.0];
        declared.initial = initial;
        // A Yarn game may set any variable, and the story does not say which ones it does.
        declared.is_hosted = true;
        declared.comments = variable.comments.to_vec();
        self.variables.insert(name, id);
    }

    fn declare_cue(&mut self, name: &str, callable: &Callable) -> CueId {
        let mut parameters = Vec::new();
        for (index, &ty) in callable.parameters.iter().enumerate() {
            let name = match callable.parameters.len() {
                1 => "value".to_owned(),
                _ => format!("value{}", index + 1),
            };
            let is_optional = index >= callable.required;
            parameters.push(Parameter { name, ty: self.urd_type(ty), is_optional });
        }
        let result = callable.result.map(|ty| self.urd_type(ty));
        self.story.declared.add_cue(Cue {
            name: name.to_owned(),
            parameters,
            result,
            place: callable.place,
            ..Cue::default()
        })
    }
}
