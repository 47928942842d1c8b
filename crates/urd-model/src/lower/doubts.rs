//! Warns where the `?` lines at the top of a body could be meant as a gate or as a branch.
//!
//! ```text
//! == bar
//! ? @ada.is_in       This is a gate, so if Ada is out, the jump is not taken either.
//!   Ada waves.       The writer may have meant a branch.
//! -> street
//! ```
//!
//! Such lines keep their meaning, and the warning has a fix for each reading.

use urd_db::{Code, Diagnostic};
use urd_syntax::{TextRange, TextSize};

use super::{
    Lowering,
    opening::BodyOwner,
    reindent::{indent_of, indented, line_end, line_start},
    runs::{BodyItem, BodyPart, Layout, Run},
};
use crate::blocks::{BlockKind, RefId, Role, Step};

/// A warning that holds only if `jump` does not turn out to be its choice's target.
#[derive(Debug)]
pub struct JumpWarning {
    /// An index into the piece's blocks.
    pub block: usize,
    pub jump: RefId,
    pub warning: Diagnostic,
}

/// What the warnings need to know of a body's lines, and its parts no longer show.
#[derive(Clone, Copy)]
pub(super) struct BodyLayout {
    /// The first of the opening `?` lines that has a blank line above it, with its index among them.
    after_blank: Option<(usize, TextRange)>,
    /// The first line after the opening `?` lines that is indented no deeper than they are.
    after_block: Option<TextRange>,
    end: TextSize,
}

impl Lowering<'_> {
    /// Returns `None` if the body does not open with a `?` line.
    pub(super) fn body_layout(&self, items: &[BodyItem]) -> Option<BodyLayout> {
        let first = items.first().filter(|first| first.is_test())?;
        let (tests, rest) = items.split_at(items.iter().take_while(|item| item.is_test()).count());
        let mut later_tests = tests.iter().map(|test| test.range).enumerate().skip(1);
        let outside = rest.iter().find(|item| item.indent <= first.indent);
        Some(BodyLayout {
            after_blank: later_tests.find(|&(_, line)| self.blank_above(line).is_some()),
            after_block: outside.map(|item| item.range),
            end: self.end_of(items.last()?),
        })
    }

    /// The blank lines directly above a line.
    fn blank_above(&self, line: TextRange) -> Option<TextRange> {
        let start = line_start(self.source, line.start());
        let text_end = TextSize::of(self.source[..start.into()].trim_end());
        let ending = &self.source[line_end(self.source, text_end).into()..start.into()];
        let blank = ending.strip_prefix("\r\n").or_else(|| ending.get(1..))?;
        (!blank.is_empty()).then(|| TextRange::new(start - TextSize::of(blank), start))
    }

    /// Warns if a blank line splits `run`, which opens its body and is a branch. Its first part then looks like
    /// a gate.
    pub(super) fn warn_of_split_branch(&mut self, run: &Run, layout: BodyLayout) {
        let Some((_, second)) =
            layout.after_blank.filter(|&(before, _)| before < self.lines_in(run))
        else {
            return;
        };
        let message = "These conditions make one branch, in spite of the blank line. So the first is no gate.";
        let mut warning = Diagnostic::new(Code::DoubtfulRun, run.range, message)
            .related(second, "a part of the same branch")
            .help("If all must hold for the branch, remove the blank line. If the first is the gate, indent all that follows below it.");
        if let Some(blank) = self.blank_above(second) {
            warning = warning.fix("Keep them as one branch", blank, "");
        }
        let (range, text) =
            indented(self.source, TextRange::new(second.start(), layout.end), run.indent + 2);
        self.report(warning.fix("Make the first a gate", range, text));
    }

    /// How many `?` lines a run has.
    fn lines_in(&self, run: &Run) -> usize {
        run.gate.iter().filter(|requirement| !self.block[requirement.first()].is_conjunct).count()
    }

    /// Warns if `parts` open with a gate that has indented lines, and a jump stands outside those. `tail` is
    /// the jump on a choice's own line.
    pub(super) fn warn_of_jump_outside_gate(
        &mut self,
        parts: &[BodyPart],
        owner: BodyOwner,
        tail: Option<&Step>,
        layout: BodyLayout,
    ) {
        let [BodyPart::Run(run), outside @ ..] = parts else { return };
        let steps = outside.iter().filter_map(BodyPart::step);
        // A `!` message is only for a gate, so the writer has said which is meant.
        if run.layout != Layout::Indented
            || run.gate.is_empty()
            || steps.clone().any(|step| matches!(step, Step::Blocked(_)))
        {
            return;
        }
        let Some(&Step::Jump { name, loc }) = steps.chain(tail).next() else { return };
        if self.leads_back(name, owner) {
            return;
        }
        let jump = self.range(loc);
        let message = format!(
            "This is the gate of the whole {}: if it fails, the player does not get to '{}' either.",
            owner.noun(),
            &self.source[jump]
        );
        let mut warning = Diagnostic::new(Code::DoubtfulRun, run.range, message)
            .related(jump, "this stands outside the indented lines")
            .help("For a gate, indent the jump with the other lines. For a branch, write '? if'.");
        let (range, text) = self.all_inside(run, jump, layout);
        warning = warning.fix("Keep it as a gate", range, text);
        warning = self.offer_if(warning, run, "Make it a branch");
        self.jump_warnings.push(JumpWarning { block: self.index, jump: name, warning });
    }

    /// Whether a choice's jump only goes back to its own section. If such a choice is not offered, the player
    /// loses nothing.
    fn leads_back(&self, name: RefId, owner: BodyOwner) -> bool {
        let block = &self.block;
        let jump = &self.block[name];
        owner == BodyOwner::Choice
            && block.kind == BlockKind::Section
            && jump.role != Role::ExitJump
            && jump.name == block.head.id
    }

    /// The edit that moves the jump, and all else that is outside the run's block, into it.
    fn all_inside(&self, run: &Run, jump: TextRange, layout: BodyLayout) -> (TextRange, String) {
        let source = self.source;
        let end = line_end(self.source, layout.end);
        let last_inside = layout.after_block.map_or(end, TextRange::start);
        let depth = block_indent(source, run, last_inside);
        let (mut range, mut text) = match layout.after_block {
            Some(first) => indented(source, TextRange::new(first.start(), end), depth),
            None => (TextRange::empty(end), String::new()),
        };
        if jump.start() < run.range.start() {
            let between = source[TextRange::new(jump.end(), range.start())]
                .replace("\r\n", "\n")
                .replace('\r', "\n");
            text = format!("{between}{text}\n{:depth$}{}", "", &source[jump]);
            range = TextRange::new(TextSize::of(source[..jump.start().into()].trim_end()), end);
        }
        (range, text)
    }
}

/// How deep the outermost lines of a run's block are. The block ends before `end`.
fn block_indent(source: &str, run: &Run, end: TextSize) -> usize {
    let lines = source[TextRange::new(run.range.end(), end)].split(['\n', '\r']).skip(1);
    let filled = lines.filter(|line| !line.trim().is_empty() && !line.trim().starts_with("//"));
    filled.map(indent_of).filter(|&indent| indent > run.indent).min().unwrap_or(run.indent + 2)
}
