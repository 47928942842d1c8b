//! Gives the lines of one body their shape: gates, branches and steps.
//!
//! First each *run* of `?` lines gets its *block*, the lines that it governs. Then each run
//! becomes a gate or a branch. "Gates and branches" in `docs/language.md` has the rules.

use std::vec;

use rustc_hash::FxHashSet;
use urd_db::{Code, Diagnostic};
use urd_syntax::{MAX_NESTING, TextRange};

use super::Lowering;
use crate::ast::{Block, Body, Branch, ChoiceId, Gate, Requirement, Step, Test};

pub(super) struct Item {
    pub(super) indent: usize,
    pub(super) kind: ItemKind,
}

pub(super) enum ItemKind {
    /// Without a requirement if the line has an error.
    Test(Option<Requirement>, TextRange),
    Step(Step),
    Choice(ChoiceId),
}

impl Item {
    fn is_test(&self) -> bool {
        matches!(self.kind, ItemKind::Test(..))
    }

    /// Whether this ends the block of a run at `indent`.
    fn ends_block(&self, indent: usize) -> bool {
        !matches!(self.kind, ItemKind::Step(_)) && self.indent <= indent
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Location,
    Section,
    Other,
}

enum Part {
    Step(Step),
    Choice(ChoiceId),
    Run(Run),
}

struct Run {
    gate: Gate,
    indent: usize,
    range: TextRange,
    block: Vec<Part>,
    follower: Follower,
}

/// What comes directly after a run's last `?` line.
#[derive(Clone, Copy)]
enum Follower {
    Choice,
    Nothing,
    Other,
}

impl Lowering {
    /// The body, and for a section the steps after its last choice.
    pub(super) fn shape(&mut self, items: Vec<Item>, owner: Owner) -> (Body, Vec<Step>) {
        let mut body = Body::default();
        let mut items = items.into_iter();
        // The usual body has one run at most, at its start, which can then only be its gate.
        let run = items.as_slice().iter().take_while(|item| item.is_test()).count();
        if owner != Owner::Location
            && items.as_slice()[run..].iter().all(|item| matches!(item.kind, ItemKind::Step(_)))
        {
            body.gate = requirements(&mut items, run);
            body.steps = Vec::with_capacity(items.len());
            body.steps.extend(items.filter_map(|item| {
                if let ItemKind::Step(step) = item.kind { Some(step) } else { None }
            }));
            return (body, Vec::new());
        }
        let mut parts = self.parts(&mut items, None, 0);
        if let [Part::Run(first), rest @ ..] = &mut parts[..]
            && owner != Owner::Location
        {
            if has_alternative(&self.block, first, rest) {
                // A run over nothing but choices gates just those, and leaves the owner alone.
                body.alternatives = first.block.iter().any(|part| !matches!(part, Part::Choice(_)));
            } else {
                body.gate = std::mem::take(&mut first.gate);
                let block = std::mem::take(&mut first.block);
                parts.splice(..1, block);
            }
        }
        let mut shaper = Shaper {
            block: &mut self.block,
            owner,
            body,
            around: Gate::new(),
            before: Gate::new(),
        };
        let (mut steps, mut opening_len) = (Vec::new(), None);
        for part in parts {
            let choices = shaper.body.choices.len();
            shaper.place(part, &mut steps);
            if shaper.body.choices.len() > choices && owner == Owner::Section {
                opening_len = Some(steps.len());
            }
        }
        let exhausted = opening_len.map_or(Vec::new(), |len| steps.split_off(len));
        (Body { steps, ..shaper.body }, exhausted)
    }

    /// The block of the run at indentation `within`, or else the whole body.
    fn parts(
        &mut self,
        items: &mut vec::IntoIter<Item>,
        within: Option<usize>,
        depth: usize,
    ) -> Vec<Part> {
        let mut parts = Vec::with_capacity(items.len().min(8));
        while items
            .as_slice()
            .first()
            .is_some_and(|next| !within.is_some_and(|indent| next.ends_block(indent)))
            && let Some(Item { indent, kind }) = items.next()
        {
            parts.push(match kind {
                ItemKind::Step(step) => Part::Step(step),
                ItemKind::Choice(choice) => Part::Choice(choice),
                ItemKind::Test(_, range) if depth == MAX_NESTING => {
                    let message =
                        format!("Conditions are nested more than {MAX_NESTING} levels deep.");
                    self.report(Diagnostic::new(Code::BodyLine, range, message));
                    Part::Step(Step::Damaged)
                }
                ItemKind::Test(first, range) => {
                    let len = rest_of_run(items.as_slice(), indent, within);
                    let gate = first.into_iter().chain(requirements(items, len)).collect();
                    let follower = match items.as_slice().first().map(|item| &item.kind) {
                        Some(ItemKind::Choice(_)) => Follower::Choice,
                        Some(_) => Follower::Other,
                        None => Follower::Nothing,
                    };
                    Part::Run(Run {
                        gate,
                        indent,
                        range,
                        follower,
                        block: self.parts(items, Some(indent), depth + 1),
                    })
                }
            });
            if within.is_some() && ends_in_jump(&parts) {
                break;
            }
        }
        parts
    }
}

/// Takes `count` items, which are `?` lines.
fn requirements(items: &mut vec::IntoIter<Item>, count: usize) -> Gate {
    let mut gate = Gate::with_capacity(count);
    gate.extend(
        items
            .take(count)
            .filter_map(|item| if let ItemKind::Test(test, _) = item.kind { test } else { None }),
    );
    gate
}

/// How many of `items` go on with a run that began at `indent`.
fn rest_of_run(items: &[Item], indent: usize, within: Option<usize>) -> usize {
    let len = items.iter().take_while(|item| item.is_test() && Some(item.indent) > within).count();
    // A deeper `?` line is part of the run, unless it is the first of several nested runs.
    let nests =
        || items[len..].iter().take_while(|item| !item.ends_block(indent)).any(Item::is_test);
    items[..len].iter().position(|item| item.indent > indent).filter(|_| nests()).unwrap_or(len)
}

fn ends_in_jump(parts: &[Part]) -> bool {
    matches!(parts.last(), Some(Part::Step(Step::Jump { .. })))
}

fn has_alternative(block: &Block, first: &Run, rest: &[Part]) -> bool {
    let second = rest.iter().find_map(|part| match part {
        Part::Run(run) if run.indent == first.indent && !run.block.is_empty() => Some(run),
        _ => None,
    });
    let Some(second) = second.filter(|_| !first.block.is_empty()) else { return false };
    let tested: FxHashSet<_> = tested_things(block, &first.gate).collect();
    // A run whose only line has an error might have tested anything.
    let is_damaged = first.gate.is_empty() || second.gate.is_empty();
    ends_in_jump(&first.block)
        || is_damaged
        || tested_things(block, &second.gate).any(|it| tested.contains(&it))
}

/// Each subject with its property, or with none for where it is.
fn tested_things<'a>(
    block: &'a Block,
    gate: &'a Gate,
) -> impl Iterator<Item = (&'a str, Option<&'a str>)> {
    gate.iter().flat_map(|requirement| requirement.conditions()).filter_map(|id| {
        match &block[id].test {
            Test::Compare { access, .. } => Some((
                block[access.subject].name.as_str(),
                access.property.map(|it| block[it].name.as_str()),
            )),
            Test::Exhausted(_) => None,
        }
    })
}

struct Shaper<'a> {
    block: &'a mut Block,
    owner: Owner,
    body: Body,
    /// The runs of the branches that are open. Choices are no steps, so one in a branch takes these.
    around: Gate,
    /// The run directly before the next choice.
    before: Gate,
}

impl Shaper<'_> {
    fn place(&mut self, part: Part, steps: &mut Vec<Step>) {
        match part {
            Part::Step(step) => steps.push(step),
            Part::Choice(choice) => {
                if !self.around.is_empty() || !self.before.is_empty() {
                    let gate = &mut self.block.choices[choice.0 as usize].body.gate;
                    gate.splice(..0, self.around.iter().copied().chain(self.before.drain(..)));
                }
                self.body.choices.push(choice);
            }
            Part::Run(run) if run.block.is_empty() => match (run.follower, self.owner) {
                (Follower::Choice, Owner::Section) if self.body.choices.is_empty() => {
                    self.body.gate.extend(run.gate)
                }
                (Follower::Choice, _) => self.before = run.gate,
                (Follower::Nothing, Owner::Section | Owner::Other) => {
                    self.body.gate.extend(run.gate)
                }
                _ => self.branch(run, steps),
            },
            Part::Run(run) => self.branch(run, steps),
        }
    }

    fn branch(&mut self, Run { gate, range, block, .. }: Run, steps: &mut Vec<Step>) {
        let (outer, choices) = (self.around.len(), self.body.choices.len());
        self.around.extend(&gate);
        let mut inner = Vec::new();
        block.into_iter().for_each(|part| self.place(part, &mut inner));
        self.around.truncate(outer);
        let only_gates_choices = inner.is_empty() && self.body.choices.len() > choices;
        if !only_gates_choices || (self.body.alternatives && outer == 0) {
            steps.push(Step::Branch(Box::new(Branch { gate, range, steps: inner })));
        }
    }
}
