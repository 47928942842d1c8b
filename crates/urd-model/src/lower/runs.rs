//! Groups the lines of a body into *runs*. A run is some `?` lines in a row, with its *block*: the lines
//! that play if they hold.
//!
//! ```text
//! ? @ada.is_in       a run with an indented block, which ends where the indentation does
//!   Ada waves.
//! ? @bo.is_in        a run with a flat block, which ends at the next `?` or choice, or after a jump
//! Bo nods.
//! ```
//!
//! "Gates and branches" in `docs/language.md` has the rules.

mod chains;

use std::vec;

use urd_db::{Code, Diagnostic};
use urd_syntax::{MAX_NESTING, MAX_VARIANT_NESTING, TextRange, TextSize, ast::Branching};

use self::chains::{ArmLine, open_chain};
use super::{Lowering, logic::Tested};
use crate::blocks::{ChoiceId, Gate, Loc, Step};

/// One line of a body, with the lines that are its children.
pub(super) struct BodyItem {
    pub(super) indent: usize,
    pub(super) range: TextRange,
    /// An exit, a list of entities or a rule stands directly before it, and is no deeper.
    pub(super) is_set_apart: bool,
    pub(super) kind: BodyItemKind,
}

pub(super) enum BodyItemKind {
    /// A plain `?` line. It holds `None` if the line has an error.
    Test(Option<Tested>),
    /// A `? if`, `? else if` or `? once:` line. It holds `None` if the line has no condition, or an error.
    Arm(Branching, Option<Tested>),
    Else,
    Step(Step),
    Choice(ChoiceId),
}

impl BodyItem {
    pub(super) fn is_test(&self) -> bool {
        matches!(self.kind, BodyItemKind::Test(_))
    }

    pub(super) fn is_step(&self) -> bool {
        matches!(self.kind, BodyItemKind::Step(_))
    }
}

/// A line of a body, or a run with all the lines that it governs.
pub(super) enum BodyPart {
    Step(Step, TextRange),
    Choice {
        id: ChoiceId,
        indent: usize,
    },
    /// A run of plain `?` lines. Where it stands decides whether it is a gate or a branch.
    Run(Run),
    /// Runs with the `? else` that stands against them. A `? else` with an error is one more arm.
    Decision {
        arms: Vec<Run>,
        otherwise: Option<Run>,
    },
    /// `? if`, with each `? else if` and the `? else`. No rule for plain runs looks at it.
    Chain {
        arms: Vec<Run>,
        otherwise: Option<Run>,
    },
}

impl BodyPart {
    /// The runs inside it, in source order. A step, a choice and a chain have none.
    pub(super) fn runs(&self) -> impl DoubleEndedIterator<Item = &Run> + Clone {
        let (arms, otherwise) = match self {
            Self::Step(..) | Self::Choice { .. } | Self::Chain { .. } => (&[][..], None),
            Self::Run(run) => (std::slice::from_ref(run), None),
            Self::Decision { arms, otherwise } => (arms.as_slice(), otherwise.as_ref()),
        };
        arms.iter().chain(otherwise)
    }

    pub(super) fn step(&self) -> Option<&Step> {
        if let Self::Step(step, _) = self { Some(step) } else { None }
    }

    pub(super) fn last_run_mut(&mut self) -> Option<&mut Run> {
        match self {
            Self::Step(..) | Self::Choice { .. } | Self::Chain { .. } => None,
            Self::Run(run) => Some(run),
            Self::Decision { arms, otherwise } => otherwise.as_mut().or(arms.last_mut()),
        }
    }

    fn has_choice(&self) -> bool {
        match self {
            Self::Choice { .. } => true,
            Self::Chain { arms, otherwise } => arms.iter().chain(otherwise).any(Run::has_choice),
            Self::Step(..) | Self::Run(_) | Self::Decision { .. } => {
                self.runs().any(Run::has_choice)
            }
        }
    }
}

pub(super) struct Run {
    pub(super) gate: Gate,
    pub(super) indent: usize,
    /// The range of its first line.
    pub(super) range: TextRange,
    pub(super) layout: Layout,
    /// Its first line is `? once:`.
    pub(super) is_once: bool,
    /// See [`BodyItem::is_set_apart`].
    is_set_apart: bool,
    pub(super) block: Vec<BodyPart>,
}

impl Run {
    pub(super) fn has_choice(&self) -> bool {
        self.block.iter().any(BodyPart::has_choice)
    }

    pub(super) fn ends_in_jump(&self) -> bool {
        self.block.last().and_then(BodyPart::step).is_some_and(Step::is_jump)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// The block's first line is deeper than the run.
    Indented,
    /// The block is as deep as the run.
    Flat,
    /// There is no block.
    Before(AfterRun),
}

/// What comes directly after a run's last `?` line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AfterRun {
    Choice,
    Test,
    Chain,
    Nothing,
    Other,
}

/// Where the block that is being read ends.
#[derive(Clone, Copy, Default)]
struct BlockEnd {
    /// The indentation of the innermost run with an indented block. No line that is no deeper is inside.
    indented: Option<usize>,
    /// The indentation of the block's own run, if the block is flat.
    flat: Option<usize>,
    depth: usize,
}

impl BlockEnd {
    /// Whether `item` is still inside the block.
    fn holds(self, item: &BodyItem) -> bool {
        let is_deeper = |run: Option<usize>| run.is_none_or(|run| item.indent > run);
        is_deeper(self.indented) && (item.is_step() || is_deeper(self.flat))
    }
}

/// Some `?` lines in a row, which may be several runs. It is worked out once for all of them.
#[derive(Clone, Copy)]
struct Stretch {
    /// How many items of the body come after it.
    items_after: usize,
    /// How deep the lines are that follow the block of the stretch's last `?` line, if another `?` line comes
    /// after them. A run that is less deep than that has those lines in its block too.
    goes_on_at: Option<usize>,
}

impl Stretch {
    /// The stretch that `items` start with.
    fn new(items: &[BodyItem], bounds: BlockEnd) -> Self {
        let len = items.iter().take_while(|item| item.is_test() && bounds.holds(item)).count();
        let last = items[len - 1].indent;
        let after = &items[len..];
        let is_indented = after.first().is_some_and(|first| first.indent > last);
        let ends_last_block = |item: &BodyItem| match item.kind {
            BodyItemKind::Test(_) | BodyItemKind::Arm(..) | BodyItemKind::Else => true,
            _ => is_indented && item.indent <= last,
        };
        let goes_on_at = after
            .iter()
            .position(ends_last_block)
            .and_then(|end| after[..=end].iter().map(|item| item.indent).min());
        Self { items_after: after.len(), goes_on_at }
    }

    /// How many of `items`, which start inside the stretch, are the next run. A deeper `?` line is
    /// a part of the run, unless the run's block goes on after that line's own.
    fn run_len(self, items: &[BodyItem]) -> usize {
        let indent = items[0].indent;
        let tests = &items[..items.len() - self.items_after];
        match self.goes_on_at {
            Some(later) if later > indent => {
                tests.iter().position(|item| item.indent > indent).unwrap_or(tests.len())
            }
            _ => tests.len(),
        }
    }
}

impl Lowering<'_> {
    /// Where an item ends, with the lines that are its children.
    pub(super) fn end_of(&self, item: &BodyItem) -> TextSize {
        let last_child = match &item.kind {
            BodyItemKind::Choice(id) => Some(self.block[*id].loc),
            BodyItemKind::Test(tested) => tested.map(|tested| self.block[tested.last()].loc),
            BodyItemKind::Step(step) => self.last_line_in(step),
            BodyItemKind::Arm(..) | BodyItemKind::Else => None,
        };
        last_child.map_or(item.range, |loc| self.range(loc)).end()
    }

    /// The place of the last line inside a step.
    fn last_line_in(&self, step: &Step) -> Option<Loc> {
        let last = step.branches().next_back()?.steps.last()?;
        self.last_line_in(last).or_else(|| last.loc(&self.block))
    }

    pub(super) fn parts(&mut self, items: Vec<BodyItem>) -> Vec<BodyPart> {
        self.parts_within(&mut items.into_iter(), BlockEnd::default())
    }

    fn parts_within(
        &mut self,
        items: &mut vec::IntoIter<BodyItem>,
        bounds: BlockEnd,
    ) -> Vec<BodyPart> {
        let mut parts = Vec::with_capacity(items.len().min(8));
        let mut stretch: Option<Stretch> = None;
        let max_depth = if self.is_in_variant { MAX_VARIANT_NESTING } else { MAX_NESTING };
        while let Some(next) = items.as_slice().first().filter(|next| bounds.holds(next)) {
            let &BodyItem { indent, range, is_set_apart, .. } = next;
            if next.is_test() && bounds.depth < max_depth {
                let known = stretch.filter(|stretch| stretch.items_after < items.len());
                let known = known.unwrap_or_else(|| Stretch::new(items.as_slice(), bounds));
                stretch = Some(known);
                let gate = requirements(items, known.run_len(items.as_slice()));
                let run = self.run(indent, range, items, bounds);
                parts.push(BodyPart::Run(Run { gate, is_set_apart, ..run }));
                continue;
            }
            let Some(item) = items.next() else { break };
            let ends_block = bounds.flat.is_some()
                && matches!(&item.kind, BodyItemKind::Step(step) if step.is_jump());
            let part = match item.kind {
                BodyItemKind::Step(step) => BodyPart::Step(step, range),
                BodyItemKind::Choice(id) => BodyPart::Choice { id, indent },
                BodyItemKind::Arm(branching, tested) if bounds.depth < max_depth => {
                    self.arm(
                        ArmLine { branching, tested, indent, range },
                        items,
                        bounds,
                        &mut parts,
                    );
                    continue;
                }
                BodyItemKind::Else if let Some((_, otherwise)) = open_chain(&mut parts, indent) => {
                    *otherwise = Some(self.indented_run(indent, range, items, bounds, true));
                    continue;
                }
                BodyItemKind::Else if bounds.depth < max_depth => {
                    let run = self.run(indent, range, items, bounds);
                    self.attach_else(run, &mut parts)
                }
                BodyItemKind::Test(_) | BodyItemKind::Arm(..) | BodyItemKind::Else => {
                    let message =
                        format!("Conditions are nested more than {max_depth} levels deep.");
                    self.report(Diagnostic::new(Code::BodyLine, range, message));
                    BodyPart::Step(Step::Damaged, range)
                }
            };
            parts.push(part);
            if ends_block {
                break;
            }
        }
        parts
    }

    /// Reads the block of a run whose own lines have been taken.
    fn run(
        &mut self,
        indent: usize,
        range: TextRange,
        items: &mut vec::IntoIter<BodyItem>,
        outer: BlockEnd,
    ) -> Run {
        let depth = outer.depth + 1;
        let flat = BlockEnd { flat: Some(indent), depth, ..outer };
        let (layout, bounds) = match items.as_slice().first() {
            Some(next) if next.indent > indent => {
                (Layout::Indented, BlockEnd { indented: Some(indent), flat: None, depth })
            }
            Some(next) if flat.holds(next) => (Layout::Flat, flat),
            Some(BodyItem { kind: BodyItemKind::Choice(_), .. }) => {
                (Layout::Before(AfterRun::Choice), flat)
            }
            Some(BodyItem { kind: BodyItemKind::Test(_), .. }) => {
                (Layout::Before(AfterRun::Test), flat)
            }
            Some(BodyItem { kind: BodyItemKind::Arm(..), .. }) => {
                (Layout::Before(AfterRun::Chain), flat)
            }
            Some(_) => (Layout::Before(AfterRun::Other), flat),
            None => (Layout::Before(AfterRun::Nothing), flat),
        };
        let block = self.parts_within(items, bounds);
        Run { gate: Gate::new(), indent, range, layout, is_once: false, is_set_apart: false, block }
    }

    /// Makes a decision of a `? else` and the branches that `earlier` ends in. No other code decides which
    /// branches a `? else` stands against.
    fn attach_else(&mut self, run: Run, earlier: &mut Vec<BodyPart>) -> BodyPart {
        let is_arm =
            |part: &mut BodyPart| matches!(part, BodyPart::Run(arm) if arm.indent == run.indent);
        let mut arms = Vec::new();
        while let Some(BodyPart::Run(arm)) = earlier.pop_if(is_arm) {
            let is_first = arm.is_set_apart;
            arms.push(arm);
            if is_first {
                break;
            }
        }
        arms.reverse();
        let has_choice = run.layout == Layout::Before(AfterRun::Choice) || run.has_choice();
        let (message, help) = match run.layout {
            _ if arms.is_empty() => (
                "'? else' has no branch directly before it.",
                "Put it right after the lines of a '?' branch, indented as far as that '?'.",
            ),
            _ if has_choice => (
                "After a plain '?', '? else' cannot stand over a choice.",
                "Start the branch before it with '? if'.",
            ),
            Layout::Before(AfterRun::Test | AfterRun::Chain) => (
                "'? else' has no lines of its own.",
                "For a further test, write '? if' and '? else if'.",
            ),
            _ => return BodyPart::Decision { arms, otherwise: Some(run) },
        };
        let error = Diagnostic::new(Code::BodyLine, run.range, message).help(help);
        self.report(match &arms[..] {
            [only] if has_choice => self.offer_if(error, only, "Write '? if' there"),
            _ => error,
        });
        // It goes on as a branch whose test has an error, so that it causes no more errors.
        self.has_broken_test = true;
        if arms.is_empty() {
            return BodyPart::Run(run);
        }
        arms.push(run);
        BodyPart::Decision { arms, otherwise: None }
    }
}

/// Takes `count` items, which must be `?` lines, and makes a gate of them.
pub(super) fn requirements(items: &mut vec::IntoIter<BodyItem>, count: usize) -> Gate {
    let mut gate = Gate::with_capacity(count);
    for item in items.take(count) {
        if let BodyItemKind::Test(Some(tested)) = item.kind {
            tested.add_to(&mut gate);
        }
    }
    gate
}
