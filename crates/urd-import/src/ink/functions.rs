//! What each function of an ink story is like, and so which form it gets in Urd.

use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};

use super::{
    ast::{Ending, Expr, Item, ItemKind, Source, walk_exprs, walk_items},
    symbols::Symbols,
};
use crate::story::CallKind;

#[derive(Clone, Copy)]
pub(super) enum Form<'s> {
    /// It only returns this, which takes the place of each call.
    Expression(&'s Expr),
    /// It only prints these words, which take the place of each call.
    Words(&'s [Item]),
    /// It only changes the variables that it is given, which each call then does by itself.
    Effects,
    /// It becomes a section that is called.
    Section,
    /// It calls itself, perhaps by way of others.
    Recursive,
}

#[derive(Clone, Copy)]
pub(super) struct Function<'s> {
    pub(super) form: Form<'s>,
    pub(super) call_kind: CallKind,
    /// How many parts it adds where it takes the place of a call.
    size: usize,
}

pub(super) struct Functions<'s> {
    symbols: &'s Symbols<'s>,
    /// There is an entry for each flow. Those of knots mean nothing.
    by_flow: Vec<Function<'s>>,
}

/// A function with more parts than this is called, and not repeated.
const MAX_REPEATED: usize = 40;

/// Urd takes spans twice as deep, which leaves room for those of a function.
const MAX_SPAN_DEPTH: usize = 6;

impl<'s> Functions<'s> {
    pub(super) fn new(source: &'s Source, symbols: &'s Symbols<'s>) -> Self {
        let unknown = Function { form: Form::Recursive, call_kind: CallKind::MayPrint, size: 0 };
        let mut functions = Self { symbols, by_flow: vec![unknown; source.flows.len()] };
        let mut calls = DiGraphMap::<usize, ()>::new();
        for (index, flow) in source.flows.iter().enumerate().filter(|(_, flow)| flow.is_function) {
            calls.add_node(index);
            walk_exprs(&flow.items, &mut |expr| {
                if let Some(callee) =
                    functions.callee(expr).filter(|&callee| source.flows[callee].is_function)
                {
                    calls.add_edge(index, callee, ());
                }
            });
        }
        // Each function comes after all that it calls.
        for group in kosaraju_scc(&calls) {
            if let [index] = group[..]
                && !calls.contains_edge(index, index)
            {
                let has_ref =
                    source.flows[index].parameters.iter().any(|parameter| parameter.is_ref);
                functions.by_flow[index] = functions.describe(&source.flows[index].items, has_ref);
            }
        }
        functions
    }

    pub(super) fn of(&self, flow: usize) -> Function<'s> {
        self.by_flow[flow]
    }

    /// The flow that an expression calls, unless the game has a function of that name.
    pub(super) fn callee(&self, expr: &Expr) -> Option<usize> {
        let Expr::Call(name, _) = expr else { return None };
        self.symbols.function(name).filter(|_| !self.symbols.externals.contains_key(name.as_str()))
    }

    fn called_by(&self, expr: &Expr) -> Option<Function<'s>> {
        self.callee(expr).map(|callee| self.by_flow[callee])
    }

    fn describe(&self, items: &'s [Item], has_ref: bool) -> Function<'s> {
        let mut size = 0;
        walk_items(items, &mut |_| size += 1);
        walk_exprs(items, &mut |expr| {
            size += 1 + self.called_by(expr).map_or(0, |callee| callee.size);
        });
        let body = without_remarks_at_ends(items);
        let mut has_sequence = false;
        walk_items(body, &mut |item| has_sequence |= matches!(item.kind, ItemKind::Sequence(_)));
        let only_assigns = body.iter().all(|item| {
            is_remark(item) || matches!(item.kind, ItemKind::Assign { is_temp: false, .. })
        });
        let form = match body {
            _ if size > MAX_REPEATED || has_sequence => Form::Section,
            [Item { kind: ItemKind::Return(Some(value)), .. }] if self.is_plain(value) => {
                Form::Expression(value)
            }
            _ if only_assigns && has_ref => Form::Effects,
            [_, ..] if self.is_span(body) => Form::Words(body),
            _ => Form::Section,
        };
        let size = if matches!(form, Form::Section) { 0 } else { size };
        Function { form, call_kind: self.printing(items), size }
    }

    /// Whether it can be worked out inside a line, with no step before that.
    pub(super) fn is_plain(&self, expr: &Expr) -> bool {
        let mut is_plain = true;
        expr.walk(&mut |part| {
            if let Some(callee) = self.called_by(part) {
                is_plain &= matches!(callee.form, Form::Expression(_));
            }
        });
        is_plain
    }

    /// Whether these items can be a part of a span.
    pub(super) fn is_span(&self, items: &[Item]) -> bool {
        self.is_span_within(items, MAX_SPAN_DEPTH)
    }

    fn is_span_within(&self, items: &[Item], depth: usize) -> bool {
        items.iter().all(|item| self.fits_into_span(item, depth))
    }

    /// `depth` says how many more spans may stand inside each other.
    fn fits_into_span(&self, item: &Item, depth: usize) -> bool {
        let has_own_form = match &item.kind {
            ItemKind::Text(_) | ItemKind::Tag(_) => return true,
            ItemKind::Print(call @ Expr::Call(_, arguments))
                if let Some(Function { form: Form::Words(_), .. }) = self.called_by(call) =>
            {
                return arguments.iter().all(|argument| self.is_plain(argument));
            }
            ItemKind::Print(_) => true,
            ItemKind::Conditional(conditional) => !conditional.is_chain(),
            ItemKind::Sequence(sequence) => sequence.has_variation(),
            _ => false,
        };
        has_own_form
            && depth > 0
            && item.exprs().into_iter().all(|expr| self.is_plain(expr))
            && item.inner().into_iter().all(|inner| self.is_span_within(inner, depth - 1))
    }

    fn printing(&self, items: &[Item]) -> CallKind {
        let mut may_print = false;
        walk_exprs(items, &mut |expr| {
            may_print |=
                self.called_by(expr).is_some_and(|callee| callee.call_kind != CallKind::Silent);
        });
        may_print |= self.may_print(items);
        if self.always_prints(items) {
            CallKind::Prints
        } else if may_print {
            CallKind::MayPrint
        } else {
            CallKind::Silent
        }
    }

    fn may_print(&self, items: &[Item]) -> bool {
        items.iter().any(|item| match &item.kind {
            ItemKind::Text(text) => !text.trim().is_empty(),
            ItemKind::Print(Expr::Call(name, _)) => {
                !self.symbols.externals.contains_key(name.as_str())
            }
            ItemKind::Print(_) => true,
            ItemKind::Tag(_) => false,
            _ => item.inner().into_iter().any(|inner| self.may_print(inner)),
        })
    }

    fn always_prints(&self, items: &[Item]) -> bool {
        for item in items {
            let prints = match &item.kind {
                ItemKind::Text(text) => !text.trim().is_empty(),
                ItemKind::Print(call @ Expr::Call(..)) | ItemKind::Run(call) => {
                    self.called_by(call).is_some_and(|callee| callee.call_kind == CallKind::Prints)
                }
                ItemKind::Print(_) => true,
                _ => {
                    is_exhaustive(item)
                        && item.inner().into_iter().all(|inner| self.always_prints(inner))
                }
            };
            let mut may_return = false;
            walk_items(std::slice::from_ref(item), &mut |inner| {
                may_return |= matches!(inner.kind, ItemKind::Return(_))
            });
            if prints || may_return {
                return prints;
            }
        }
        false
    }
}

fn is_remark(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Comment(_) | ItemKind::Newline)
}

fn without_remarks_at_ends(items: &[Item]) -> &[Item] {
    let Some(first) = items.iter().position(|item| !is_remark(item)) else { return &[] };
    let last = items.iter().rposition(|item| !is_remark(item)).unwrap_or(first);
    &items[first..=last]
}

/// Whether it is a conditional or a sequence of which one part plays each time.
fn is_exhaustive(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Conditional(conditional) => {
            conditional.branches.iter().any(|branch| branch.test.is_none())
        }
        ItemKind::Sequence(sequence) => sequence.ending != Ending::GivesNothing,
        _ => false,
    }
}

/// Whether each way through these items ends in a `return` with a value.
pub(super) fn always_returns(items: &[Item]) -> bool {
    items.iter().any(|item| {
        matches!(item.kind, ItemKind::Return(Some(_)))
            || (is_exhaustive(item) && item.inner().into_iter().all(always_returns))
    })
}
