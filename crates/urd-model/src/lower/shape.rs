//! Gives the lines of one body their shape: gates, branches and steps.
//!
//! "Gates and branches" in `docs/language.md` has the rules.

use std::sync::Arc;

use urd_db::{Code, Diagnostic};
use urd_syntax::{TextRange, TextSize};

use super::{
    Lowering,
    opening::{BodyOwner, Opening, opening},
    runs::{AfterRun, BodyItem, BodyItemKind, BodyPart, Layout, Run, requirements},
};
use crate::blocks::{BlockKind, Body, Branch, BranchKind, ChoiceId, Gate, Requirement, Role, Step};

impl Lowering<'_> {
    /// The body, and for a section the steps after its last choice. `last` is the jump on a
    /// choice's own line.
    pub(super) fn shape(
        &mut self,
        items: Vec<BodyItem>,
        owner: BodyOwner,
        last: Option<Step>,
    ) -> (Body, Vec<Step>) {
        let run = items.iter().take_while(|item| item.is_test()).count();
        let is_usual = owner != BodyOwner::Location
            && items[run..].iter().all(BodyItem::is_step)
            && items.iter().all(|item| item.indent == items[0].indent);
        if is_usual {
            return (usual_body(items, run, last), Vec::new());
        }
        let (mut parts, mut body) = (self.parts(items), Body::default());
        if let [BodyPart::Run(first), rest @ ..] = &mut parts[..] {
            match opening(&self.block, owner, first, rest) {
                Opening::Branch => {}
                Opening::Alternatives => body.alternatives = true,
                Opening::Gate => {
                    body.gate = std::mem::take(&mut first.gate);
                    let block = std::mem::take(&mut first.block);
                    parts.splice(..1, block);
                }
            }
        }
        if last.is_none() {
            self.share_last_jump(&mut parts, owner);
        }
        let shaper = Shaper {
            lowering: self,
            owner,
            body,
            around: Vec::new(),
            before: Gate::new(),
            has_steps: false,
            last_choice: None,
            strays: None,
        };
        let (mut body, exhausted) = shaper.finish(parts);
        body.steps.extend(last);
        (body, exhausted)
    }

    /// After flat branches, no indentation shows whether a last jump is meant for all of them.
    fn share_last_jump(&mut self, parts: &mut Vec<BodyPart>, owner: BodyOwner) {
        let mut flat = parts
            .iter()
            .rev()
            .map_while(BodyPart::as_run)
            .take_while(|run| run.layout == Layout::Flat);
        let Some(&BodyPart::Step(Step::Jump { name, loc }, _)) =
            flat.next().and_then(|last| last.block.last())
        else {
            return;
        };
        if flat.clone().next().is_none() || flat.any(Run::ends_in_jump) {
            return;
        }
        let (block, jump) = (&self.block, &self.block[name]);
        let in_section = block.kind == BlockKind::Section && jump.role == Role::Jump;
        let is_end = jump.name == "end";
        if in_section && is_end && block.choices.is_empty() {
            return;
        }
        if !(in_section && !is_end && owner == BodyOwner::Choice && jump.name == block.head.id) {
            let range = self.range(loc);
            return self.report(unshared_jump(range, &self.source[range]));
        }
        if let Some(BodyPart::Run(last)) = parts.last_mut() {
            let jump = last.block.pop();
            parts.extend(jump);
        }
    }
}

/// Most bodies are `run` conditions and then steps, all at one depth, so the run is their gate.
fn usual_body(items: Vec<BodyItem>, run: usize, last: Option<Step>) -> Body {
    let mut items = items.into_iter();
    let gate = requirements(&mut items, run);
    let mut steps = Vec::with_capacity(items.len() + usize::from(last.is_some()));
    steps.extend(items.filter_map(|item| {
        if let BodyItemKind::Step(step) = item.kind { Some(step) } else { None }
    }));
    steps.extend(last);
    Body { gate, steps, ..Body::default() }
}

struct Shaper<'a, 't> {
    lowering: &'a mut Lowering<'t>,
    owner: BodyOwner,
    body: Body,
    /// The runs of the branches that are open. Choices are no steps, so one in a branch takes these.
    around: Vec<OpenRun>,
    /// The run directly before the next choice.
    before: Gate,
    has_steps: bool,
    last_choice: Option<LastChoice>,
    /// The steps since the last choice.
    strays: Option<Strays>,
}

struct OpenRun {
    gate: Arc<[Requirement]>,
    range: TextRange,
}

#[derive(Clone, Copy)]
struct LastChoice {
    indent: usize,
    end: TextSize,
}

#[derive(Clone, Copy)]
struct Strays {
    first_line: TextRange,
    end: TextSize,
}

impl Shaper<'_, '_> {
    fn finish(mut self, parts: Vec<BodyPart>) -> (Body, Vec<Step>) {
        let (mut steps, mut opening_len) = (Vec::new(), None);
        // Branches that end in `? else` are one decision, and must stay in one list of steps.
        let mut awaits_else = false;
        for part in parts {
            let (choices, has_else) =
                (self.body.choices.len(), part.as_run().is_some_and(|run| run.has_else));
            self.place(part, &mut steps);
            if self.body.choices.len() > choices || awaits_else {
                (opening_len, awaits_else) = (Some(steps.len()), has_else);
            }
        }
        if self.owner == BodyOwner::Choice {
            self.report_strays();
        }
        let exhausted = match (self.owner, opening_len) {
            (BodyOwner::Section, Some(len)) => steps.split_off(len),
            _ => Vec::new(),
        };
        (Body { steps, ..self.body }, exhausted)
    }

    fn place(&mut self, part: BodyPart, steps: &mut Vec<Step>) {
        match part {
            BodyPart::Step(step, range) => {
                self.note_step(&step, range);
                steps.push(step);
            }
            BodyPart::Choice { id, indent } => self.choice(id, indent),
            BodyPart::Run(run) if run.has_else || run.kind == BranchKind::Else => {
                self.branch(run, steps)
            }
            BodyPart::Run(run) => match (run.layout, self.owner) {
                (Layout::Before(AfterRun::Choice), BodyOwner::Section)
                    if self.body.choices.is_empty() =>
                {
                    if self.has_steps && !run.gate.is_empty() {
                        self.lowering.report(section_gate(run.range));
                    }
                    self.body.gate.extend(run.gate);
                }
                (Layout::Before(AfterRun::Choice), _) => self.before = run.gate,
                (Layout::Before(AfterRun::Nothing), owner) if owner != BodyOwner::Location => {
                    self.body.gate.extend(run.gate)
                }
                _ => self.branch(run, steps),
            },
        }
    }

    fn choice(&mut self, id: ChoiceId, indent: usize) {
        self.report_strays();
        let end = self.lowering.range(self.lowering.block[id].loc).end();
        let choice = &mut self.lowering.block.choices[id.index()];
        choice.around = self.around.iter().map(|run| run.gate.clone()).collect();
        choice.body.gate.splice(..0, self.before.drain(..));
        self.last_choice = Some(LastChoice { indent, end });
        self.body.choices.push(id);
    }

    fn branch(
        &mut self,
        Run { kind, gate, range, block, has_else, .. }: Run,
        steps: &mut Vec<Step>,
    ) {
        let (choices, mut inner) = (self.body.choices.len(), Vec::new());
        self.around.push(OpenRun { gate: gate.as_slice().into(), range });
        block.into_iter().for_each(|part| self.place(part, &mut inner));
        self.around.pop();
        let only_gates_choices = inner.is_empty() && self.body.choices.len() > choices;
        if !only_gates_choices || has_else || (self.body.alternatives && self.around.is_empty()) {
            let loc = self.lowering.loc(range);
            steps.push(Step::Branch(Box::new(Branch { kind, gate, loc, steps: inner })));
        }
    }

    fn note_step(&mut self, step: &Step, range: TextRange) {
        let is_message = matches!(step, Step::Blocked(_))
            && self.owner == BodyOwner::Choice
            && self.around.is_empty();
        if is_message || *step == Step::Damaged {
            return;
        }
        self.has_steps = true;
        let Some(choice) = self.last_choice else { return };
        let mut runs = self.around.iter().map(|run| run.range);
        let first_line = runs.find(|run| run.start() > choice.end).unwrap_or(range);
        self.strays.get_or_insert(Strays { first_line, end: range.end() }).end = range.end();
    }

    fn report_strays(&mut self) {
        let (Some(strays), Some(choice)) = (self.strays.take(), self.last_choice) else { return };
        let message = "This stands below a choice but is no part of it, so it plays before the choices are offered.";
        let mut warning = Diagnostic::new(Code::EarlyStep, strays.first_line, message)
            .help("If it is that choice's reply, indent it below the choice. If not, move it above the first choice.");
        // To indent a run would tear it from the choice that it also holds.
        if self.around.last().is_none_or(|run| run.range.start() < choice.end) {
            let lines = TextRange::new(strays.first_line.start(), strays.end);
            let (range, text) = indented(self.lowering.source, lines, choice.indent + 2);
            warning = warning.fix("Indent it below the choice", range, text);
        }
        self.lowering.report(warning);
    }
}

/// The edit that moves the lines of `range` so far right that the first is `indent` deep.
fn indented(source: &str, range: TextRange, indent: usize) -> (TextRange, String) {
    let start = source[..range.start().into()].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let more =
        " ".repeat(indent.saturating_sub(source[start..range.start().into()].chars().count()));
    let range = TextRange::new(TextSize::new(start as u32), range.end());
    let text = source[range].replace("\r\n", "\n");
    let lines = text.split(['\n', '\r']).map(|line| match line.trim() {
        "" => String::new(),
        _ => format!("{more}{line}"),
    });
    (range, lines.collect::<Vec<_>>().join("\n"))
}

fn unshared_jump(range: TextRange, jump: &str) -> Diagnostic {
    Diagnostic::new(Code::UnsharedJump, range, "Only the last branch takes this jump.").help(format!(
        "Indent each branch's lines below its '?'. Then leave '{jump}' as deep as the '?' lines for every branch to take it, or indent it too for the last branch alone."
    ))
}

fn section_gate(range: TextRange) -> Diagnostic {
    let message = "This condition gates the whole section, its text and all of its choices.";
    Diagnostic::new(Code::SectionGate, range, message).help(
        "To gate only the choice, indent the condition below the choice's label. To gate the section, put it directly below the '==' line.",
    )
}
