//! The branches that are spelt out: chains that start with `? if` or `? once:`.

use std::vec;

use urd_db::{Code, Diagnostic};
use urd_syntax::{TextRange, TextSize, ast::Branching, is_indent, is_marker_space};

use super::{BlockEnd, BodyItem, BodyPart, Layout, Run, requirements};
use crate::{
    blocks::Gate,
    lower::{Lowering, logic::Tested, reindent::indented},
};

/// The line that opens an arm of a chain.
pub(super) struct ArmLine {
    pub(super) branching: Branching,
    /// This is `None` if the line has an error.
    pub(super) tested: Option<Tested>,
    pub(super) indent: usize,
    pub(super) range: TextRange,
}

impl Lowering<'_> {
    /// Reads the rest of an arm, and adds it to `earlier`.
    pub(super) fn arm(
        &mut self,
        line: ArmLine,
        items: &mut vec::IntoIter<BodyItem>,
        bounds: BlockEnd,
        earlier: &mut Vec<BodyPart>,
    ) {
        let ArmLine { branching, tested, indent, range } = line;
        let mut gate = Gate::new();
        if let Some(tested) = tested {
            tested.add_to(&mut gate);
        }
        let more =
            items.as_slice().iter().take_while(|item| item.is_test() && item.indent == indent);
        gate.extend(requirements(items, more.count()));
        let is_lone = branching == Branching::ElseIf && open_chain(earlier, indent).is_none();
        let is_once = branching == Branching::Once;
        let reports = (tested.is_some() || is_once) && !is_lone;
        let run = Run { gate, is_once, ..self.indented_run(indent, range, items, bounds, reports) };
        if branching == Branching::ElseIf {
            if let Some((arms, _)) = open_chain(earlier, indent) {
                return arms.push(run);
            }
            let error = self.lone_else_if(range, earlier.last(), indent);
            self.report(error);
        }
        earlier.push(BodyPart::Chain { arms: vec![run], otherwise: None });
    }

    /// Reads the block of a chain's branch. If no line is indented below it, the block is empty. That is
    /// reported only if `reports` is set, since the branch's own line may have an error already.
    pub(super) fn indented_run(
        &mut self,
        indent: usize,
        range: TextRange,
        items: &mut vec::IntoIter<BodyItem>,
        bounds: BlockEnd,
        reports: bool,
    ) -> Run {
        let next = items.as_slice().first();
        if next.is_some_and(|next| next.indent > indent) {
            return self.run(indent, range, items, bounds);
        }
        if reports {
            let error = self.unindented(range, next.filter(|next| next.indent == indent));
            self.report(error);
        }
        self.has_broken_test = true;
        Run {
            gate: Gate::new(),
            indent,
            range,
            layout: Layout::Indented,
            is_once: false,
            is_set_apart: false,
            block: Vec::new(),
        }
    }

    fn unindented(&self, range: TextRange, next: Option<&BodyItem>) -> Diagnostic {
        let error = Diagnostic::new(Code::BodyLine, range, "This branch has no lines indented below it.")
            .help("Indent the lines that it plays. To say when a choice or section is offered at all, use a plain '?'.");
        match next.filter(|next| next.is_step()) {
            Some(next) => {
                let (range, text) = indented(
                    self.source,
                    TextRange::new(next.range.start(), self.end_of(next)),
                    next.indent + 2,
                );
                error.fix("Indent the next line", range, text)
            }
            None => error,
        }
    }

    fn lone_else_if(
        &self,
        range: TextRange,
        before: Option<&BodyPart>,
        indent: usize,
    ) -> Diagnostic {
        let error =
            Diagnostic::new(Code::BodyLine, range, "'? else if' has no '? if' directly before it.");
        match before {
            Some(BodyPart::Run(run)) if run.indent == indent => {
                let error = error
                    .related(run.range, "this is a plain '?'")
                    .help("Start the first branch with '? if'.");
                self.offer_if(error, run, "Write '? if' there")
            }
            Some(BodyPart::Chain { otherwise: Some(last), .. }) if last.indent == indent => {
                error.related(last.range, "this ends the chain").help("Move it above the '? else'.")
            }
            _ => error.help("Put it right after the lines of a '? if', indented as far as that."),
        }
    }

    /// Offers to make a chain of a plain run.
    pub(in crate::lower) fn offer_if(
        &self,
        diagnostic: Diagnostic,
        run: &Run,
        title: &str,
    ) -> Diagnostic {
        let test = self.source[run.range]
            .trim_start_matches(|c| c == '?' || is_indent(c) || is_marker_space(c));
        if test.strip_suffix(':').is_some_and(|word| word.trim_end() == "any") {
            return diagnostic;
        }
        diagnostic.fix(title, TextRange::empty(run.range.end() - TextSize::of(test)), "if ")
    }
}

/// The arms and the `? else` of the chain that `parts` end in, if a branch this deep can join it.
pub(super) fn open_chain(
    parts: &mut [BodyPart],
    indent: usize,
) -> Option<(&mut Vec<Run>, &mut Option<Run>)> {
    match parts.last_mut()? {
        BodyPart::Chain { arms, otherwise: otherwise @ None } if arms[0].indent == indent => {
            Some((arms, otherwise))
        }
        _ => None,
    }
}
