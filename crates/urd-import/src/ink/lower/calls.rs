//! Lowers calls: of the story's functions, of the game's, and of ink's own.

use std::mem;

use super::{Cursor, Instance, Lowerer, Scope, Typed, Use};
use crate::{
    ink::{
        ast::{self, walk_items},
        functions::{Form, always_returns},
        symbols::Slot,
        types::Ty,
    },
    originals::{Carried, unsupported},
    story::{CallKind, CueCall, Expr, NodeId, Piece, StepKind, Text, VariableId},
};

/// A value with more parts than this is not repeated for each use of its parameter.
const MAX_REPEATED: usize = 8;

/// What a function is given.
struct Arguments {
    /// The variable for each `ref` parameter.
    references: Vec<VariableId>,
    /// The value for each other one.
    values: Vec<(Slot, Typed)>,
}

impl<'s> Lowerer<'s, '_, '_> {
    /// The function of the story that has this name, unless the game has one too.
    fn function_named(&self, name: &str) -> Option<usize> {
        self.symbols.function(name).filter(|&flow| {
            self.source.flows[flow].is_function && !self.symbols.externals.contains_key(name)
        })
    }

    /// A call on a `~` line.
    pub(super) fn run(&mut self, call: &'s ast::Expr) -> Carried<()> {
        self.flush();
        let ast::Expr::Call(name, arguments) = call else { return Ok(()) };
        if let Some(&external) = self.symbols.externals.get(name.as_str()) {
            let call = self.cue_call(external, arguments)?;
            self.push(StepKind::Cue(call));
            return Ok(());
        }
        let value = match self.function_named(name) {
            Some(flow) => self.call(flow, arguments)?,
            None => Some(self.value_of_call(name, arguments)?),
        };
        if let Some(value) = value.filter(|value| value.expr.has_effect()) {
            self.spill("unused", value);
        }
        Ok(())
    }

    /// The words of a call that stands alone in braces. Returns `None` for one of ink's own functions.
    pub(super) fn printed_call(
        &mut self,
        name: &str,
        arguments: &'s [ast::Expr],
        usage: Use,
    ) -> Carried<Option<Text>> {
        if let Some(&external) = self.symbols.externals.get(name) {
            let call = self.cue_call(external, arguments)?;
            if !self.types.is_question[external] {
                return Ok(Some(Text(vec![Piece::Cue(call)])));
            }
            return self.shown(self.answer(external, call), usage).map(Some);
        }
        let Some(flow) = self.function_named(name) else { return Ok(None) };
        let function = self.functions.of(flow);
        if let Form::Words(items) = function.form {
            return self.with_arguments(flow, arguments, |this| Ok(Some(this.span(items, usage))));
        }
        if usage == Use::Label && function.call_kind != CallKind::Silent {
            return unsupported(
                "In a label, a function is carried only if it prints one line with no sequence, or returns a value.",
            );
        }
        let Some(value) = self.call(flow, arguments)? else { return Ok(Some(Text::default())) };
        if !always_returns(&self.source.flows[flow].items) {
            self.warn(
                "This function does not always return a value. If it has none, Urd shows the one before.",
            );
        }
        let value = if usage == Use::Label && matches!(function.form, Form::Section) {
            self.spill("shown", value)
        } else {
            value
        };
        self.shown(value, usage).map(Some)
    }

    pub(super) fn value_of_call(
        &mut self,
        name: &str,
        arguments: &'s [ast::Expr],
    ) -> Carried<Typed> {
        if let Some(&external) = self.symbols.externals.get(name) {
            let call = self.cue_call(external, arguments)?;
            return Ok(self.answer(external, call));
        }
        let Some(flow) = self.function_named(name) else { return self.built_in(name, arguments) };
        let is_section = matches!(self.functions.of(flow).form, Form::Section);
        match self.call(flow, arguments)? {
            // The next call of the function would change its own variable, perhaps before this value is used.
            Some(value) if is_section => Ok(self.spill(&self.source.flows[flow].name, value)),
            Some(value) => Ok(value),
            None => unsupported("This function returns no value."),
        }
    }

    fn answer(&self, external: usize, call: CueCall) -> Typed {
        Typed::new(
            Expr::Ask(call),
            self.types.of(self.symbols.external_signatures[external].result).ty,
        )
    }

    fn cue_call(&mut self, external: usize, arguments: &'s [ast::Expr]) -> Carried<CueCall> {
        let slots = &self.symbols.external_signatures[external].parameters;
        let mut values = Vec::new();
        for (value, &slot) in self.in_order(arguments)?.into_iter().zip(slots) {
            values.push(match (self.types.of(slot).ty, value.expr.as_shown()) {
                (Ty::Text, Some(words)) => Expr::Text(words),
                (ty, _) => self.convert(value, ty)?,
            });
        }
        Ok(CueCall { cue: self.cues[external], values })
    }

    /// Adds the steps of a call, and gives its value if it has one.
    fn call(&mut self, flow: usize, arguments: &'s [ast::Expr]) -> Carried<Option<Typed>> {
        let function = self.functions.of(flow);
        match function.form {
            Form::Recursive => {
                let reason = "A function that calls itself is not carried.";
                self.originals.warn(self.source.flows[flow].place, reason);
                unsupported(reason)
            }
            Form::Expression(value) => {
                self.with_arguments(flow, arguments, |this| this.expr(value).map(Some))
            }
            Form::Words(items) => self.with_arguments(flow, arguments, |this| {
                let text = this.span(items, Use::Line);
                this.push_text(text);
                Ok(None)
            }),
            Form::Effects => self.with_arguments(flow, arguments, |this| {
                for item in &this.source.flows[flow].items {
                    if let ast::ItemKind::Assign { name, value, .. } = &item.kind {
                        this.assign(name, value)?;
                    }
                }
                Ok(None)
            }),
            Form::Section => {
                let Arguments { references, values } = self.sort_arguments(flow, arguments)?;
                self.set_parameters(values)?;
                let section = self.section_of_function(Instance { flow, references });
                self.push(StepKind::Call(section, function.call_kind));
                let result = self.symbols.flow_signatures[flow].result;
                Ok((self.types.of(result).ty != Ty::Unknown).then(|| self.slot(result)))
            }
        }
    }

    fn sort_arguments(&mut self, flow: usize, arguments: &'s [ast::Expr]) -> Carried<Arguments> {
        let ast::Flow { name, parameters, .. } = &self.source.flows[flow];
        if parameters.len() != arguments.len() {
            return self.refuse(format!("'{name}' takes {} values.", parameters.len()));
        }
        let mut references = Vec::new();
        let mut slots = Vec::new();
        let mut by_value = Vec::new();
        for ((parameter, slot), argument) in self.symbols.parameters(flow).zip(arguments) {
            if !parameter.is_ref {
                slots.push(slot);
                by_value.push(argument);
            } else if let Expr::Variable(variable) = self.expr(argument)?.expr {
                references.push(variable);
            } else {
                return unsupported("Only a variable can be given to a 'ref' parameter.");
            }
        }
        let values = slots.into_iter().zip(self.in_order(by_value)?).collect();
        Ok(Arguments { references, values })
    }

    /// The scope of a function in which each `ref` parameter stands for its variable.
    fn scope_of(&self, flow: usize, references: &[VariableId]) -> Scope {
        let by_reference = self.symbols.parameters(flow).filter(|(parameter, _)| parameter.is_ref);
        let mut bound = Vec::new();
        for ((_, slot), &variable) in by_reference.zip(references) {
            bound.push((slot, Typed::new(Expr::Variable(variable), self.types.of(slot).ty)));
        }
        Scope { flow, bound }
    }

    /// Lowers a part of a function in place of its call, with each parameter standing for what it is given.
    fn with_arguments<T>(
        &mut self,
        flow: usize,
        arguments: &'s [ast::Expr],
        lower: impl FnOnce(&mut Self) -> Carried<T>,
    ) -> Carried<T> {
        let Arguments { references, values } = self.sort_arguments(flow, arguments)?;
        let mut scope = self.scope_of(flow, &references);
        let mut assignments = 0;
        walk_items(&self.source.flows[flow].items, &mut |item| {
            assignments += usize::from(matches!(item.kind, ast::ItemKind::Assign { .. }));
        });
        for (slot, mut value) in values {
            let mut parts = 0;
            value.expr.walk_mut(&mut |_| parts += 1);
            let may_change = assignments > 1 && !value.expr.is_literal();
            let is_assigned = self.types.of(slot).is_assigned;
            if value.expr.has_effect() || parts > MAX_REPEATED || may_change || is_assigned {
                value = self.spill(&self.symbols.slots[slot.0].name, value);
            }
            scope.bound.push((slot, value));
        }
        let outer = mem::replace(&mut self.scope, scope);
        let result = lower(self);
        self.scope = outer;
        result
    }

    /// The section is named after the function, and after the variables that it is given by reference.
    pub(super) fn section_of_function(&mut self, instance: Instance) -> NodeId {
        if let Some(&node) = self.sections_of_functions.get(&instance) {
            return node;
        }
        let function = &self.source.flows[instance.flow];
        let mut name = function.name.clone();
        for variable in &instance.references {
            name += &format!("_{}", self.story.declared.variables[variable.0].name);
        }
        let node = self.story.add_section(&name, function.place);
        self.story[node].comments.clone_from(&function.comments);
        self.sections_of_functions.insert(instance.clone(), node);
        self.waiting_functions.push((instance, node));
        node
    }

    pub(super) fn function_body(&mut self, instance: &Instance, node: NodeId) {
        self.scope = self.scope_of(instance.flow, &instance.references);
        self.cursor = Cursor::new(node);
        self.weave(&self.source.flows[instance.flow].items, None);
        self.finish_node(StepKind::Return);
    }

    pub(super) fn function_return(&mut self, value: Option<&'s ast::Expr>) {
        self.flush();
        if let Some(value) = value {
            let result = self.symbols.flow_signatures[self.scope.flow].result;
            let set = self.expr(value).and_then(|value| self.set_parameters(vec![(result, value)]));
            self.carried(set);
        }
        self.push(StepKind::Return);
    }
}
