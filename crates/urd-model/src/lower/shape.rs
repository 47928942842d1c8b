//! Gives the lines of one body their shape: gates, branches and steps.
//!
//! "Gates and branches" in `docs/language.md` has the rules.

use std::sync::Arc;

use urd_db::{Code, Diagnostic};
use urd_schema::{DecisionKind, VariantKind};
use urd_syntax::{TextRange, TextSize};

use super::{
    JumpWarning, Lowering,
    opening::{BodyOwner, Opening, opening},
    reindent::indented,
    runs::{AfterRun, BodyItem, BodyItemKind, BodyPart, Layout, Run, requirements},
};
use crate::blocks::{
    BlockKind, Body, Branch, ChoiceId, Decision, EarlierArms, Gate, Loc, RefId, Requirement, Role,
    Step,
};

impl Lowering<'_> {
    /// Makes a body of its lines. For a section, it also returns the steps after the last choice. `last` is the
    /// jump on a choice's own line.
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
        let layout = self.body_layout(&items).filter(|_| owner != BodyOwner::Location);
        let mut parts = self.parts(items);
        let mut body = Body::default();
        let opening = opening(&self.block, owner, &parts);
        match (&opening, layout, parts.first().and_then(|first| first.runs().next())) {
            (Opening::Gate, Some(layout), _) => {
                self.warn_of_jump_outside_gate(&parts, owner, last.as_ref(), layout)
            }
            (_, Some(layout), Some(first)) => self.warn_of_split_branch(first, layout),
            _ => {}
        }
        match opening {
            Opening::Plain => {}
            Opening::Alternatives => body.alternatives = true,
            Opening::Gate => body.gate = take_gate(&mut parts),
        }
        if last.is_none() {
            self.share_last_jump(&mut parts, owner);
        }
        let shaper = Shaper {
            lowering: self,
            owner,
            body,
            around: Vec::new(),
            unless: Vec::new(),
            before: Gate::new(),
            has_steps: false,
            last_choice: None,
            strays: None,
        };
        let (mut body, exhausted) = shaper.finish(parts);
        body.steps.extend(last);
        (body, exhausted)
    }

    /// After flat branches, no indentation shows whether a last jump is meant for all of them. A choice's jump
    /// back to its own section is taken to be for all. Any other gets a warning, unless it makes no difference.
    fn share_last_jump(&mut self, parts: &mut Vec<BodyPart>, owner: BodyOwner) {
        let Some((name, loc)) = doubtful_jump(parts) else { return };
        let block = &self.block;
        let jump = &self.block[name];
        let in_section = block.kind == BlockKind::Section && jump.role == Role::Jump;
        let is_end = jump.name == "end";
        if in_section && is_end && block.choices.is_empty() {
            return;
        }
        if !(in_section && !is_end && owner == BodyOwner::Choice && jump.name == block.head.id) {
            let range = self.range(loc);
            return self.report(unshared_jump(range, &self.source[range]));
        }
        let jump = parts.last_mut().and_then(|last| last.last_run_mut()?.block.pop());
        parts.extend(jump);
    }
}

/// The jump that ends the last of several flat branches, if none of the others ends in one.
fn doubtful_jump(parts: &[BodyPart]) -> Option<(RefId, Loc)> {
    let last_parts = parts.iter().rev().take_while(|part| part.runs().next().is_some());
    let runs = last_parts.flat_map(|part| part.runs().rev());
    let mut flat = runs.take_while(|run| run.layout == Layout::Flat).peekable();
    let &BodyPart::Step(Step::Jump { name, loc }, _) = flat.next()?.block.last()? else {
        return None;
    };
    (flat.peek().is_some() && !flat.any(Run::ends_in_jump)).then_some((name, loc))
}

/// Takes the first run out, and leaves its block in its place.
fn take_gate(parts: &mut Vec<BodyPart>) -> Gate {
    let (run, rest) = match parts.remove(0) {
        BodyPart::Run(run) => (run, None),
        BodyPart::Decision { mut arms, otherwise } => {
            (arms.remove(0), Some(BodyPart::Decision { arms, otherwise }))
        }
        BodyPart::Step(..) | BodyPart::Choice { .. } | BodyPart::Chain { .. } => {
            unreachable!("a gate is a run")
        }
    };
    parts.splice(..0, run.block.into_iter().chain(rest));
    run.gate
}

/// The quick way for the most common body: `run` conditions and then steps, all at one depth. The conditions
/// are its gate.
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

/// Sorts the parts of one body into its steps and its choices.
struct Shaper<'a, 't> {
    lowering: &'a mut Lowering<'t>,
    owner: BodyOwner,
    body: Body,
    /// The conditions of the branches that are open. A choice is no step, so one in a branch gets these as a
    /// gate.
    around: Vec<OpenRun>,
    /// For each chain that is open, the arms before the current one.
    unless: Vec<EarlierArms>,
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

/// Steps that stand below a choice, but are not indented as a part of it.
#[derive(Clone, Copy)]
struct Strays {
    first_line: TextRange,
    end: TextSize,
}

impl Shaper<'_, '_> {
    fn finish(mut self, parts: Vec<BodyPart>) -> (Body, Vec<Step>) {
        let mut steps = Vec::new();
        let mut opening_len = None;
        for part in parts {
            let choices = self.body.choices.len();
            self.place(part, &mut steps);
            if self.body.choices.len() > choices {
                opening_len = Some(steps.len());
            }
        }
        if self.owner == BodyOwner::Choice {
            self.report_strays();
        }
        let exhausted = match (self.owner, opening_len) {
            (BodyOwner::Section, Some(len)) => steps.split_off(len),
            _ => Vec::new(),
        };
        if !exhausted.is_empty() {
            self.report_unplayed_ending();
        }
        (Body { steps, ..self.body }, exhausted)
    }

    fn place(&mut self, part: BodyPart, steps: &mut Vec<Step>) {
        match part {
            BodyPart::Step(step, range) => {
                self.note_step(&step, range);
                steps.push(step);
            }
            BodyPart::Choice { id, indent } => self.choice(id, indent),
            BodyPart::Decision { arms, otherwise } => {
                let arms: Vec<_> = arms.into_iter().map(|arm| self.branch(arm)).collect();
                let otherwise = otherwise.map(|run| self.branch(run));
                steps.push(decision(DecisionKind::Each, arms, otherwise));
            }
            BodyPart::Chain { arms, otherwise } => steps.extend(self.chain(arms, otherwise)),
            BodyPart::Run(run) => match (run.layout, self.owner) {
                (Layout::Before(AfterRun::Choice), BodyOwner::Section)
                    if self.body.choices.is_empty() && self.unless.is_empty() =>
                {
                    if self.has_steps && !run.gate.is_empty() {
                        self.lowering.report(section_gate(run.range));
                    }
                    self.body.gate.extend(run.gate);
                }
                (Layout::Before(AfterRun::Choice), _) => self.before = run.gate,
                (Layout::Before(after), _)
                    if after == AfterRun::Chain || !self.unless.is_empty() =>
                {
                    if !run.gate.is_empty() {
                        self.lowering.diagnostics.push(idle_run(run.range));
                    }
                }
                (Layout::Before(AfterRun::Nothing), owner) if owner != BodyOwner::Location => {
                    self.body.gate.extend(run.gate)
                }
                _ => steps.extend(self.lone_branch(run)),
            },
        }
    }

    fn choice(&mut self, id: ChoiceId, indent: usize) {
        self.report_strays();
        let end = self.lowering.range(self.lowering.block[id].loc).end();
        let choice = &mut self.lowering.block.choices[id.index()];
        choice.around = self.around.iter().map(|run| run.gate.clone()).collect();
        choice.unless = self.unless.iter().copied().filter(|rivals| rivals.count > 0).collect();
        choice.body.gate.splice(..0, self.before.drain(..));
        self.last_choice = Some(LastChoice { indent, end });
        self.body.choices.push(id);
    }

    fn branch(&mut self, Run { gate, range, block, .. }: Run) -> Branch {
        let mut steps = Vec::new();
        self.around.push(OpenRun { gate: gate.as_slice().into(), range });
        for part in block {
            self.place(part, &mut steps);
        }
        self.around.pop();
        Branch { gate, loc: self.lowering.loc(range), steps }
    }

    /// Makes a step of a run that has no `? else`. Returns `None` if the run only gates choices, which have a
    /// copy of it.
    fn lone_branch(&mut self, run: Run) -> Option<Step> {
        let choices = self.body.choices.len();
        let branch = self.branch(run);
        let only_gates_choices = branch.steps.is_empty() && self.body.choices.len() > choices;
        let is_alternative = self.body.alternatives && self.around.is_empty();
        (!only_gates_choices || is_alternative)
            .then(|| decision(DecisionKind::Each, vec![branch], None))
    }

    /// Makes a step of a chain. Returns `None` if the chain only gates choices.
    fn chain(&mut self, arms: Vec<Run>, otherwise: Option<Run>) -> Option<Step> {
        if arms[0].is_once {
            return Some(self.once(arms, otherwise));
        }
        let chains = &mut self.lowering.block.chains;
        let chain = chains.len() as u32;
        let has_else = otherwise.is_some();
        let has_choices = arms.iter().chain(&otherwise).any(Run::has_choice);
        if has_choices {
            chains.push(arms.iter().map(|arm| arm.gate.clone()).collect());
        }
        // A line stands below no choice of another arm, since only one arm plays.
        let before = self.last_choice;
        let mut last = self.last_choice;
        let mut branches = Vec::new();
        for (count, run) in (0..).zip(arms.into_iter().chain(otherwise)) {
            let choices = self.body.choices.len();
            self.last_choice = before;
            self.unless.push(EarlierArms { chain, count });
            branches.push(self.branch(run));
            self.unless.pop();
            if has_choices {
                self.report_strays();
            }
            if self.body.choices.len() > choices {
                last = self.last_choice;
            }
        }
        self.last_choice = last;
        let has_steps = branches.iter().any(|branch| !branch.steps.is_empty());
        let otherwise = branches.pop_if(|_| has_else);
        has_steps.then(|| decision(DecisionKind::First, branches, otherwise))
    }

    /// Makes a step of a chain that starts with `? once:`. The rest of the chain plays whenever that does not.
    fn once(&mut self, mut arms: Vec<Run>, otherwise: Option<Run>) -> Step {
        if let Some(run) = arms.iter().chain(&otherwise).find(|run| run.has_choice()) {
            self.lowering.report(choice_in_once(run.range));
        }
        let first = self.branch(arms.remove(0));
        self.lowering.note_new_form(first.loc);
        let rest = match arms.first() {
            None => otherwise.map(|run| self.branch(run)),
            Some(second) => {
                let loc = self.lowering.loc(second.range);
                Some(Branch {
                    gate: Gate::new(),
                    loc,
                    steps: Vec::from_iter(self.chain(arms, otherwise)),
                })
            }
        };
        decision(DecisionKind::Variants(VariantKind::Once), vec![first], rest)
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
        let warning = Diagnostic::new(Code::EarlyStep, strays.first_line, message)
            .help("If it is that choice's reply, indent it below the choice. If not, move it above the first choice.");
        let warning = self.offer_to_indent(warning, strays, choice);
        self.lowering.report(warning);
    }

    /// The lines below a section's last choice play only when no choice is left. A choice that is
    /// always offered keeps that from ever happening.
    fn report_unplayed_ending(&mut self) {
        let (Some(strays), Some(last)) = (self.strays.take(), self.last_choice) else { return };
        let block = &self.lowering.block;
        let is_target = |name: RefId| !matches!(block[name].role, Role::ChoiceTail(_));
        let choices = self.body.choices.iter().map(|&id| &block[id]);
        let lasting = choices
            .filter(|choice| {
                choice.sticky && !choice.is_gated() && !choice.target.is_some_and(is_target)
            })
            .min_by_key(|choice| choice.target.is_some());
        // A `?` line with an error may be the gate that the choice seems to lack.
        let Some(lasting) = lasting.filter(|_| !self.lowering.has_broken_test) else { return };

        let message = "This can never play. Lines below the last choice play when no choice is left, and one choice is always offered.";
        let warning = Diagnostic::new(Code::UnplayedEnding, strays.first_line, message)
            .related(self.lowering.range(lasting.label), "this is always offered")
            .help("If it is the last choice's reply, indent it below that choice. If it should follow every choice, put a gather, '==>', above it.");
        let gather = format!("==>\n{}", " ".repeat(last.indent));
        let warning = self.offer_to_indent(warning, strays, last).fix(
            "Have it follow every choice",
            TextRange::empty(strays.first_line.start()),
            gather,
        );
        match lasting.target {
            // The name after the arrow may be an entity, and the choice then goes when that is destroyed.
            Some(jump) => self.lowering.jump_warnings.push(JumpWarning {
                block: self.lowering.index,
                jump,
                warning,
            }),
            None => self.lowering.report(warning),
        }
    }

    fn offer_to_indent(
        &self,
        warning: Diagnostic,
        strays: Strays,
        choice: LastChoice,
    ) -> Diagnostic {
        // To indent a run would tear it from the choice that it also holds.
        if self.around.last().is_some_and(|run| run.range.start() >= choice.end) {
            return warning;
        }
        let lines = TextRange::new(strays.first_line.start(), strays.end);
        let (range, text) = indented(self.lowering.source, lines, choice.indent + 2);
        warning.fix("Indent it below the choice", range, text)
    }
}

/// `arms` must not be empty.
fn decision(kind: DecisionKind, arms: Vec<Branch>, otherwise: Option<Branch>) -> Step {
    Step::Decision(Box::new(Decision { kind, loc: arms[0].loc, arms, otherwise }))
}

fn choice_in_once(range: TextRange) -> Diagnostic {
    Diagnostic::new(Code::BodyLine, range, "'? once:' and the branches after it hold no choice.")
        .help("A choice that starts with '*' is picked only once. To offer one only at the first visit, give it a gate such as '? door.visits == 1'.")
}

fn idle_run(range: TextRange) -> Diagnostic {
    Diagnostic::new(Code::BodyLine, range, "This condition has no lines of its own.")
        .help("To add it to a '? if', put it directly below that line, or join the two with 'and'.")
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
