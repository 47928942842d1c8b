//! Lowers diverts, tunnels and threads. A divert in a variable becomes a branch for each place that it may lead to.

use super::{Lowerer, Typed};
use crate::{
    ink::{
        ast::{self, Divert, DivertKind},
        symbols::Slot,
    },
    originals::{Carried, unsupported},
    story::{Arm, CallKind, Decision, Expr, NodeId, Operator, StepKind},
};

impl<'s> Lowerer<'s, '_, '_> {
    /// What a variable holds while it leads to a node: its whole path in ink.
    pub(super) fn name_of_target(&self, node: NodeId) -> Expr {
        let section = self.story[node].section;
        let mut path = Vec::new();
        path.extend(self.symbols.knot_of(section));
        // The lines before the first knot have no name in ink.
        if section != node && section != NodeId(0) {
            path.push(section);
        }
        path.push(node);
        let names: Vec<_> =
            path.iter().filter_map(|&part| self.story[part].name.as_deref()).collect();
        Expr::Text(names.join("."))
    }

    pub(super) fn divert(&mut self, kind: DivertKind, divert: &'s Divert) {
        self.flush();
        let lowered = match &divert.path[..] {
            [name] if name == "END" => return self.push(StepKind::End),
            [name] if name == "DONE" => return self.push(StepKind::Done),
            [name] if let Some(slot) = self.symbols.variable(self.scope.flow, name) => self
                .for_each_target(slot, |this, node| this.divert_to(node, kind, &divert.arguments)),
            path if let Some(node) = self.symbols.target(self.scope.flow, path) => {
                self.divert_to(node, kind, &divert.arguments)
            }
            path => self.refuse_target(path),
        };
        if self.carried(lowered).is_none() && kind == DivertKind::Jump {
            self.push(StepKind::End);
        }
    }

    fn divert_to(
        &mut self,
        node: NodeId,
        kind: DivertKind,
        arguments: &'s [ast::Expr],
    ) -> Carried<()> {
        if let Some(flow) = self.symbols.as_flow(node) {
            if self.source.flows[flow].is_function {
                return unsupported("A divert cannot lead to a function.");
            }
            if kind == DivertKind::Tunnel && flow == self.scope.flow && !arguments.is_empty() {
                self.warn(
                    "This tunnel calls itself. In Urd, all its calls share one variable for each parameter.",
                );
            }
            let passed = self.pass_to_knot(flow, arguments);
            self.carried(passed);
        }
        self.push(match kind {
            DivertKind::Jump => StepKind::Jump(node),
            DivertKind::Tunnel => StepKind::Call(node, CallKind::Tunnel),
            DivertKind::Thread => StepKind::Call(node, CallKind::Thread),
        });
        Ok(())
    }

    /// A knot has one variable for each parameter. For a `ref`, that is the variable which it is first given.
    fn pass_to_knot(&mut self, flow: usize, arguments: &'s [ast::Expr]) -> Carried<()> {
        let values = self.in_order(arguments)?;
        let mut passed = Vec::new();
        for ((parameter, slot), value) in self.symbols.parameters(flow).zip(values) {
            if parameter.is_ref
                && let Expr::Variable(given) = value.expr
            {
                if *self.variables.entry(slot).or_insert(given) == given {
                    continue;
                }
                self.warn("The knot gets only the value of this variable, and cannot change it.");
            }
            passed.push((slot, value));
        }
        self.set_parameters(passed)
    }

    /// Sets them all as if at once.
    pub(super) fn set_parameters(&mut self, passed: Vec<(Slot, Typed)>) -> Carried<()> {
        let variables: Vec<_> = passed.iter().map(|&(slot, _)| self.variable(slot)).collect();
        // A value may read a parameter that is set before its own.
        let mut is_tangled = false;
        for (index, (_, value)) in passed.iter().enumerate() {
            let earlier = &variables[..index];
            is_tangled |= value
                .expr
                .any(&|part| matches!(part, Expr::Variable(read) if earlier.contains(read)));
        }
        let mut values = Vec::new();
        for (slot, value) in passed {
            let value = if is_tangled { self.keep("passed", value) } else { value };
            values.push(self.convert(value, self.types.of(slot).ty)?);
        }
        for (variable, value) in variables.into_iter().zip(values) {
            if value != Expr::Variable(variable) {
                self.push(StepKind::Set(variable, value));
            }
        }
        Ok(())
    }

    /// Adds a branch for each place that a variable may lead to.
    pub(super) fn for_each_target(
        &mut self,
        slot: Slot,
        mut lower: impl FnMut(&mut Self, NodeId) -> Carried<()>,
    ) -> Carried<()> {
        let held = self.slot(slot).expr;
        let mut arms = Vec::new();
        for &node in &self.types.of(slot).targets {
            let condition = Expr::binary(Operator::Equal, held.clone(), self.name_of_target(node));
            let (steps, lowered) = self.capture(|this| lower(this, node));
            lowered?;
            arms.push(Arm { place: self.place, condition: Some(condition), steps });
        }
        let Some(last) = arms.last_mut() else {
            return unsupported("The story never gives this variable a place to lead to.");
        };
        last.condition = None;
        self.push(StepKind::Decide(Decision::If, arms));
        Ok(())
    }

    pub(super) fn tunnel_return(&mut self, onwards: Option<&'s Divert>) {
        let Some(divert) = onwards else { return self.push(StepKind::Return) };
        self.push(StepKind::LeaveTunnel);
        self.divert(DivertKind::Jump, divert);
    }
}
