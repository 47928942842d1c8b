//! What the run that opens a body is: a gate, the first of some alternatives, or a plain branch.

use rustc_hash::FxHashSet;

use super::runs::{BodyPart, Layout, Run};
use crate::blocks::{Block, BranchKind, Gate, Step, Test};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BodyOwner {
    Location,
    Section,
    Phase,
    Choice,
}

pub(super) enum Opening {
    Gate,
    /// The owner is offered whenever one of its outermost branches holds.
    Alternatives,
    Branch,
}

/// `rest` are the parts of the body after `first`.
pub(super) fn opening(block: &Block, owner: BodyOwner, first: &Run, rest: &[BodyPart]) -> Opening {
    let is_else = |part: &BodyPart| part.as_run().is_some_and(|run| run.kind == BranchKind::Else);
    let is_plain = match first.layout {
        Layout::Indented => first.has_else || rest.iter().any(|part| plays_outside(part, owner)),
        _ => rest.first().is_some_and(is_else),
    };
    if is_plain || owner == BodyOwner::Location {
        return Opening::Branch;
    }
    if !has_alternative(block, first, rest) {
        return Opening::Gate;
    }
    // A run over nothing but choices gates just those, and leaves the owner alone.
    let only_choices = first.block.iter().all(|part| matches!(part, BodyPart::Choice { .. }));
    if only_choices || rest.iter().any(is_else) { Opening::Branch } else { Opening::Alternatives }
}

/// Whether this gives the owner something to do when the opening run fails.
fn plays_outside(part: &BodyPart, owner: BodyOwner) -> bool {
    match part {
        BodyPart::Run(_) | BodyPart::Step(Step::Jump { .. }, _) => false,
        // The message of a choice is for a gate that fails.
        BodyPart::Step(Step::Blocked(_), _) => owner != BodyOwner::Choice,
        BodyPart::Step(..) | BodyPart::Choice { .. } => true,
    }
}

fn has_alternative(block: &Block, first: &Run, rest: &[BodyPart]) -> bool {
    let mut runs = rest.iter().filter_map(BodyPart::as_run);
    let second = runs.find(|run| run.indent == first.indent && !run.block.is_empty());
    let Some(second) = second.filter(|_| !first.block.is_empty()) else { return false };
    let tested: FxHashSet<_> = tested_things(block, &first.gate).collect();
    // A run whose only line has an error might have tested anything.
    let is_damaged = first.gate.is_empty() || second.gate.is_empty();
    first.ends_in_jump()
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
