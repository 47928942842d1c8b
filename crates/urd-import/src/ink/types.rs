//! Gives each variable of an ink story one type, since Urd's have one.
//!
//! A variable's type is the widest of all that it is ever given. For one that holds a divert, this also finds each place
//! that it may lead to.

use std::collections::BTreeSet;

use super::{
    ast::{Conditional, Divert, Expr, Infix, Item, ItemKind, Source, walk_items},
    symbols::{Meaning, Signature, Slot, Symbols},
};
use crate::story::{NodeId, Operator};

/// Each type is wider than those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ty {
    #[default]
    Unknown,
    Bool,
    Int,
    Num,
    /// One item of the list that is the global with this index, or none.
    Item(usize),
    Text,
    Divert,
}

impl Ty {
    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Bool | Self::Int | Self::Num)
    }
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct SlotType {
    pub(super) ty: Ty,
    /// The narrowest type that it is given.
    pub(super) narrowest: Ty,
    pub(super) targets: BTreeSet<NodeId>,
    pub(super) is_assigned: bool,
}

pub(super) struct Types {
    slots: Vec<SlotType>,
    /// For each `EXTERNAL`, whether the story makes use of what it returns.
    pub(super) is_question: Vec<bool>,
}

/// A value reaches a variable by way of at most this many others that are written after it.
const MAX_ROUNDS: usize = 50;

impl Types {
    pub(super) fn infer(source: &Source, symbols: &Symbols<'_>) -> Self {
        let types = Self {
            slots: vec![SlotType::default(); symbols.slots.len()],
            is_question: vec![false; source.externals.len()],
        };
        let mut inference = Inference { source, symbols, types, flow: 0 };
        for _ in 0..MAX_ROUNDS {
            let before = inference.types.slots.clone();
            inference.round();
            if inference.types.slots == before {
                break;
            }
        }
        inference.types
    }

    pub(super) fn of(&self, slot: Slot) -> &SlotType {
        &self.slots[slot.0]
    }

    /// The places that an expression may lead to, if it is a divert.
    pub(super) fn targets(
        &self,
        symbols: &Symbols<'_>,
        flow: usize,
        expr: &Expr,
    ) -> BTreeSet<NodeId> {
        match expr {
            Expr::Target(path) | Expr::Path(path)
                if let [name] = &path[..]
                    && let Some(slot) = symbols.variable(flow, name) =>
            {
                self.of(slot).targets.clone()
            }
            Expr::Target(path) => symbols.target(flow, path).into_iter().collect(),
            Expr::Call(name, _) if let Some(function) = symbols.function(name) => {
                self.of(symbols.flow_signatures[function].result).targets.clone()
            }
            _ => BTreeSet::new(),
        }
    }
}

struct Inference<'s> {
    source: &'s Source,
    symbols: &'s Symbols<'s>,
    types: Types,
    flow: usize,
}

impl Inference<'_> {
    fn round(&mut self) {
        let source = self.source;
        self.flow = 0;
        for (index, global) in source.globals.iter().enumerate() {
            if !global.list_items.is_empty() {
                self.widen(Slot(index), Ty::Item(index));
            }
            self.give(Slot(index), &global.initial);
        }
        for (index, flow) in source.flows.iter().enumerate() {
            self.flow = index;
            walk_items(&flow.items, &mut |item| self.item(item));
        }
    }

    fn widen(&mut self, slot: Slot, ty: Ty) {
        let own = &mut self.types.slots[slot.0];
        own.ty = own.ty.max(ty);
        if ty != Ty::Unknown && (own.narrowest == Ty::Unknown || ty < own.narrowest) {
            own.narrowest = ty;
        }
    }

    fn give(&mut self, slot: Slot, value: &Expr) {
        let ty = self.expr(value, self.types.of(slot).ty);
        self.widen(slot, ty);
        let targets = self.types.targets(self.symbols, self.flow, value);
        self.types.slots[slot.0].targets.extend(targets);
    }

    fn item(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Assign { name, value, .. } => {
                if let Some(slot) = self.symbols.variable(self.flow, name) {
                    self.give(slot, value);
                    self.types.slots[slot.0].is_assigned = true;
                }
            }
            ItemKind::Return(Some(value)) => {
                self.give(self.symbols.flow_signatures[self.flow].result, value)
            }
            // What a function of the game returns is of no use here, so it stays a cue.
            ItemKind::Print(Expr::Call(name, arguments))
            | ItemKind::Run(Expr::Call(name, arguments))
                if let Some(&external) = self.symbols.externals.get(name.as_str()) =>
            {
                self.pass(&self.symbols.external_signatures[external], arguments);
            }
            ItemKind::Print(value) | ItemKind::Run(value) => _ = self.expr(value, Ty::Unknown),
            ItemKind::Divert(_, divert) | ItemKind::TunnelReturn(Some(divert)) => {
                self.divert(divert)
            }
            ItemKind::Conditional(Conditional { subject: Some(subject), branches }) => {
                for test in branches.iter().flat_map(|branch| &branch.test) {
                    let ty = self.expr(test, Ty::Unknown);
                    self.expr(subject, ty);
                }
            }
            _ => {
                for test in item.exprs() {
                    self.expr(test, Ty::Bool);
                }
            }
        }
    }

    fn divert(&mut self, divert: &Divert) {
        for target in
            self.types.targets(self.symbols, self.flow, &Expr::Target(divert.path.clone()))
        {
            if let Some(flow) = self.symbols.as_flow(target) {
                self.call(flow, &divert.arguments);
            }
        }
    }

    fn pass(&mut self, signature: &Signature, arguments: &[Expr]) {
        for (&parameter, argument) in signature.parameters.iter().zip(arguments) {
            self.give(parameter, argument);
        }
    }

    fn call(&mut self, flow: usize, arguments: &[Expr]) {
        let signature = &self.symbols.flow_signatures[flow];
        self.pass(signature, arguments);
        // What is given to a `ref` parameter is given to the variable that it stands for.
        for ((parameter, slot), argument) in self.symbols.parameters(flow).zip(arguments) {
            if parameter.is_ref
                && let Expr::Path(path) = argument
                && let Some(Meaning::Slot(outer)) = self.symbols.meaning(self.flow, path)
            {
                let inner = self.types.of(slot).clone();
                self.widen(outer, inner.ty);
                self.types.slots[outer.0].targets.extend(inner.targets);
                self.types.slots[outer.0].is_assigned = true;
            }
        }
    }

    /// `wanted` is what the place of the expression suggests. Only the answer to a question takes that as its type.
    fn expr(&mut self, expr: &Expr, wanted: Ty) -> Ty {
        match expr {
            Expr::Bool(_) => Ty::Bool,
            Expr::Int(_) => Ty::Int,
            Expr::Float(_) => Ty::Num,
            Expr::Text(_) => Ty::Text,
            Expr::Target(_) => Ty::Divert,
            Expr::Path(path) => self.path(path),
            Expr::List(items) => items.first().map_or(Ty::Unknown, |item| self.path(item)),
            Expr::Call(name, arguments) => self.function(name, arguments, wanted),
            Expr::Not(inner) => {
                self.expr(inner, Ty::Bool);
                Ty::Bool
            }
            Expr::Negate(inner) => self.expr(inner, Ty::Int).max(Ty::Int),
            Expr::Binary(Infix::Plain(Operator::And | Operator::Or), left, right) => {
                self.expr(left, Ty::Bool);
                self.expr(right, Ty::Bool);
                Ty::Bool
            }
            Expr::Binary(infix, left, right) => {
                // Each side suggests a type for the other, and the one that is no call knows better.
                let (first, second) =
                    if matches!(**left, Expr::Call(..)) { (right, left) } else { (left, right) };
                let first = self.expr(first, Ty::Unknown);
                let wider = first.max(self.expr(second, first));
                match infix {
                    Infix::Plain(operator) if !operator.is_comparison() => wider.max(Ty::Int),
                    Infix::Intersect => wider,
                    _ => Ty::Bool,
                }
            }
        }
    }

    fn path(&self, path: &[String]) -> Ty {
        match self.symbols.meaning(self.flow, path) {
            Some(Meaning::Slot(slot)) => self.types.of(slot).ty,
            Some(Meaning::Item(list, _)) => Ty::Item(list),
            Some(Meaning::Count(_)) => Ty::Int,
            None => Ty::Unknown,
        }
    }

    fn function(&mut self, name: &str, arguments: &[Expr], wanted: Ty) -> Ty {
        let symbols = self.symbols;
        if let Some(&external) = symbols.externals.get(name) {
            let signature = &symbols.external_signatures[external];
            self.pass(signature, arguments);
            self.types.is_question[external] = true;
            self.widen(signature.result, wanted.min(Ty::Text));
            return self.types.of(signature.result).ty;
        }
        if let Some(flow) = symbols.function(name) {
            self.call(flow, arguments);
            return self.types.of(symbols.flow_signatures[flow].result).ty;
        }
        let mut widest = Ty::Unknown;
        for argument in arguments {
            widest = widest.max(self.expr(argument, Ty::Int));
        }
        match name {
            "FLOAT" => Ty::Num,
            "MIN" | "MAX" | "POW" | "FLOOR" | "CEILING" => widest.max(Ty::Int),
            "LIST_ALL" | "LIST_MIN" | "LIST_MAX" | "LIST_RANDOM" | "LIST_RANGE" | "LIST_INVERT" => {
                widest
            }
            _ => Ty::Int,
        }
    }
}
