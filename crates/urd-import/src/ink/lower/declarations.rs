//! Declares the variables and the cues of an ink story.

use super::{Lowerer, Typed};
use crate::{
    ink::{
        ast::{self, Global},
        symbols::{Meaning, Slot},
        types::Ty,
    },
    originals::{Carried, unsupported},
    story::{Cue, Expr, Parameter, Type, VariableId},
};

impl<'s> Lowerer<'s, '_, '_> {
    pub(super) fn declare_all(&mut self) {
        let source = self.source;
        for (index, global) in source.globals.iter().enumerate() {
            // A constant may be declared again with the same value.
            if self.symbols.variable(0, &global.name) == Some(Slot(index)) {
                self.variable(Slot(index));
            }
        }
        for index in 0..source.externals.len() {
            self.declare_cue(index);
        }
        for (index, global) in source.globals.iter().enumerate() {
            let Some(&variable) = self.variables.get(&Slot(index)) else { continue };
            self.place = global.place;
            let ty = self.types.of(Slot(index)).ty;
            let initial =
                self.initial_value(&global.initial, 0).and_then(|value| self.convert(value, ty));
            let declared = &mut self.story.declared.variables[variable.0];
            declared.comments.clone_from(&global.comments);
            match initial {
                Ok(value) if value.is_literal() => declared.initial = Some(value),
                _ if matches!(&global.initial, ast::Expr::List(items) if items.is_empty()) => {}
                _ => self.warn(
                    "Its first value is not carried. A list is carried only if it holds one item at a time.",
                ),
            }
        }
    }

    /// A first value may name a constant, which may name another.
    fn initial_value(&mut self, expr: &'s ast::Expr, depth: usize) -> Carried<Typed> {
        const MAX_DEPTH: usize = 16;
        if let ast::Expr::Path(path) = expr
            && let Some(Meaning::Slot(slot)) = self.symbols.meaning(0, path)
        {
            return match self.source.globals.get(slot.0) {
                Some(Global { initial, .. }) if depth < MAX_DEPTH => {
                    self.initial_value(initial, depth + 1)
                }
                _ => unsupported("Its constants stand for each other."),
            };
        }
        self.capture(|this| this.expr(expr)).1
    }

    pub(super) fn urd_type(&self, ty: Ty) -> Type {
        match ty {
            Ty::Bool => Type::Bool,
            Ty::Unknown | Ty::Int => Type::Int,
            Ty::Num => Type::Num,
            Ty::Item(list) => Type::Enum(self.source.globals[list].list_items.clone()),
            Ty::Text | Ty::Divert => Type::String,
        }
    }

    /// Urd has only global variables. A local one has the name of its knot before its own, if another has that name.
    pub(super) fn variable(&mut self, slot: Slot) -> VariableId {
        if let Some(&variable) = self.variables.get(&slot) {
            return variable;
        }
        let info = &self.symbols.slots[slot.0];
        let name = match info.flow {
            Some(flow) if flow > 0 && self.story.declared.has_value_named(&info.name) => {
                format!("{}_{}", self.source.flows[flow].name, info.name)
            }
            _ => info.name.clone(),
        };
        let own = self.types.of(slot);
        if own.narrowest != own.ty && !own.ty.is_number() {
            let reason = format!(
                "'{}' is given values of several types. In Urd it has one, so it may show and compare otherwise.",
                info.name
            );
            self.originals.warn(info.place, reason);
        }
        let ty = self.urd_type(own.ty);
        let variable = self.story.declared.add_variable(&name, ty, info.place);
        self.variables.insert(slot, variable);
        variable
    }

    /// A new variable for a value that has to be worked out before the line that uses it.
    pub(super) fn helper(&mut self, name: &str, ty: Ty) -> VariableId {
        let ty = self.urd_type(ty);
        self.story.declared.add_variable(name, ty, self.place)
    }

    /// What stands in place of a condition that was not carried.
    pub(super) fn never(&mut self) -> Expr {
        self.story.declared.never(self.place)
    }

    fn declare_cue(&mut self, index: usize) {
        let external = &self.source.externals[index];
        let signature = &self.symbols.external_signatures[index];
        let mut parameters = Vec::new();
        for (parameter, &slot) in external.parameters.iter().zip(&signature.parameters) {
            let ty = self.types.of(slot).ty;
            parameters.push(Parameter {
                name: parameter.name.clone(),
                ty: if ty == Ty::Unknown { Type::String } else { self.urd_type(ty) },
                is_optional: false,
            });
        }
        let result = self.types.is_question[index]
            .then(|| self.urd_type(self.types.of(signature.result).ty));
        if result.is_some() {
            self.originals.warn(
                external.place,
                "This becomes a question, which the game must always answer. \
                 The type of its answer is a guess, and no fallback function is carried.",
            );
        }
        let cue = Cue {
            name: external.name.clone(),
            parameters,
            result,
            is_tag: false,
            comments: external.comments.clone(),
            place: external.place,
        };
        self.cues.push(self.story.declared.add_cue(cue));
    }
}
