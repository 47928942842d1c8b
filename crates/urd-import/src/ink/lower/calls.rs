//! Lowers calls: of the story's functions, of the game's, and of ink's own.

use std::mem;

use super::{Cursor, Lowerer, Scope, Typed, Use};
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
            self.warn("This function does not always return a value. If it has none, Urd shows the one before.");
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
        let mut values = Vec::new();
        for (value, &slot) in self
            .in_order(arguments)?
            .into_iter()
            .zip(&self.symbols.external_signatures[external].parameters)
        {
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
                self.originals.warn(
                    self.source.flows[flow].place,
                    "A function that calls itself is not carried.",
                );
                unsupported("A function that calls itself is not carried.")
            }
            Form::Expression(value) => {
                self.with_arguments(flow, arguments, |this| this.expr(value).map(Some))
            }
            Form::Words(items) => self.with_arguments(flow, arguments, |this| {
                this.span(items, Use::Line).0.into_iter().for_each(|piece| this.push_piece(piece));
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
                let (references, passed) = self.sort_arguments(flow, arguments)?;
                self.set_parameters(passed)?;
                let section = self.section_of_function(flow, references);
                self.push(StepKind::Call(section, function.call_kind));
                let result = self.symbols.flow_signatures[flow].result;
                Ok((self.types.of(result).ty != Ty::Unknown).then(|| self.slot(result)))
            }
        }
    }

    /// The variable for each `ref` parameter, and the value for each other one.
    #[expect(clippy::type_complexity, reason = "the comment names both lists")]
    fn sort_arguments(
        &mut self,
        flow: usize,
        arguments: &'s [ast::Expr],
    ) -> Carried<(Vec<VariableId>, Vec<(Slot, Typed)>)> {
        let declared = &self.source.flows[flow];
        if declared.parameters.len() != arguments.len() {
            return self.refuse(format!(
                "'{}' takes {} values.",
                declared.name,
                declared.parameters.len()
            ));
        }
        let by_value =
            declared.parameters.iter().zip(arguments).filter(|(parameter, _)| !parameter.is_ref);
        let mut values = self.in_order(by_value.map(|(_, argument)| argument))?.into_iter();
        let mut references = Vec::new();
        let mut passed = Vec::new();
        for ((parameter, &slot), argument) in declared
            .parameters
            .iter()
            .zip(&self.symbols.flow_signatures[flow].parameters)
            .zip(arguments)
        {
            if !parameter.is_ref {
                passed.extend(values.next().map(|value| (slot, value)));
            } else if let Expr::Variable(variable) = self.expr(argument)?.expr {
                references.push(variable);
            } else {
                return unsupported("Only a variable can be given to a 'ref' parameter.");
            }
        }
        Ok((references, passed))
    }

    fn bind_references(&self, flow: usize, references: &[VariableId]) -> Vec<(Slot, Typed)> {
        let parameters = self.source.flows[flow]
            .parameters
            .iter()
            .zip(&self.symbols.flow_signatures[flow].parameters);
        let slots = parameters.filter(|(parameter, _)| parameter.is_ref).map(|(_, &slot)| slot);
        slots
            .zip(references)
            .map(|(slot, &variable)| {
                (slot, Typed::new(Expr::Variable(variable), self.types.of(slot).ty))
            })
            .collect()
    }

    /// Lowers a part of a function in place of its call, with each parameter standing for what it is given.
    fn with_arguments<T>(
        &mut self,
        flow: usize,
        arguments: &'s [ast::Expr],
        lower: impl FnOnce(&mut Self) -> Carried<T>,
    ) -> Carried<T> {
        /// A value with more parts than this is not repeated for each use of its parameter.
        const MAX_REPEATED: usize = 8;
        let (references, passed) = self.sort_arguments(flow, arguments)?;
        let mut bound = self.bind_references(flow, &references);
        let mut assignments = 0;
        walk_items(&self.source.flows[flow].items, &mut |item| {
            assignments += usize::from(matches!(item.kind, ast::ItemKind::Assign { .. }))
        });
        for (slot, mut value) in passed {
            let mut parts = 0;
            value.expr.walk_mut(&mut |_| parts += 1);
            let may_change = assignments > 1 && !value.expr.is_literal();
            let needs_variable = value.expr.has_effect()
                || parts > MAX_REPEATED
                || may_change
                || self.types.of(slot).is_assigned;
            bound.push((
                slot,
                if needs_variable {
                    self.spill(&self.symbols.slots[slot.0].name, value)
                } else {
                    value
                },
            ));
        }
        let outer = mem::replace(&mut self.scope, Scope { flow, bound });
        let result = lower(self);
        self.scope = outer;
        result
    }

    /// A function has a section for each list of variables that its `ref` parameters are given.
    pub(super) fn section_of_function(
        &mut self,
        flow: usize,
        references: Vec<VariableId>,
    ) -> NodeId {
        if let Some(&node) = self.sections_of_functions.get(&(flow, references.clone())) {
            return node;
        }
        let declared = &self.source.flows[flow];
        let names = references
            .iter()
            .map(|variable| self.story.declared.variables[variable.0].name.as_str());
        let name = [declared.name.as_str()].into_iter().chain(names).collect::<Vec<_>>().join("_");
        let node = self.story.add_section(&name, declared.place);
        self.story[node].comments.clone_from(&declared.comments);
        self.sections_of_functions.insert((flow, references.clone()), node);
        self.waiting_functions.push((flow, references, node));
        node
    }

    pub(super) fn function_body(&mut self, flow: usize, references: &[VariableId], node: NodeId) {
        self.scope = Scope { flow, bound: self.bind_references(flow, references) };
        self.cursor = Cursor::new(node);
        self.weave(&self.source.flows[flow].items, None);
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
