//! Decides what the `?` lines at the top of a body are: a gate, the first of some alternatives, or a plain branch.
//!
//! "Gates and branches" in `docs/language.md` has the rules, with an example of each.

use rustc_hash::FxHashSet;

use super::runs::{BodyPart, Layout, Run};
use crate::blocks::{Block, Gate, Read, RefId, Step};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BodyOwner {
    Location,
    Section,
    Phase,
    Choice,
}

impl BodyOwner {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Location => "location",
            Self::Section => "section",
            Self::Phase => "phase",
            Self::Choice => "choice",
        }
    }
}

pub(super) enum Opening {
    /// The owner is offered only if the conditions hold.
    Gate,
    /// The owner is offered whenever one of its outermost branches holds.
    Alternatives,
    /// A branch like any other, or no run at all.
    Plain,
}

pub(super) fn opening(block: &Block, owner: BodyOwner, parts: &[BodyPart]) -> Opening {
    let mut runs = parts.iter().flat_map(BodyPart::runs);
    let (first, is_plain) = match parts {
        [BodyPart::Run(first), rest @ ..] => {
            let has_more = || rest.iter().any(|part| plays_outside(part, owner));
            (first, first.layout == Layout::Indented && has_more())
        }
        [BodyPart::Decision { arms, .. }, ..] => {
            (&arms[0], arms[0].layout == Layout::Indented || arms.len() == 1)
        }
        [] | [BodyPart::Step(..) | BodyPart::Choice { .. } | BodyPart::Chain { .. }, ..] => {
            return Opening::Plain;
        }
    };
    if is_plain || owner == BodyOwner::Location {
        return Opening::Plain;
    }
    runs.next();
    let second = runs.find(|run| run.indent == first.indent && !run.block.is_empty());
    if !second.is_some_and(|second| are_alternatives(block, first, second)) {
        return Opening::Gate;
    }
    // A run over nothing but choices gates just those, and leaves the owner alone.
    let only_choices = first.block.iter().all(|part| matches!(part, BodyPart::Choice { .. }));
    let has_else =
        parts.iter().any(|part| matches!(part, BodyPart::Decision { otherwise: Some(_), .. }));
    if only_choices || has_else { Opening::Plain } else { Opening::Alternatives }
}

/// Whether this gives the owner something to do when the opening run fails.
fn plays_outside(part: &BodyPart, owner: BodyOwner) -> bool {
    match part {
        BodyPart::Run(_)
        | BodyPart::Decision { .. }
        | BodyPart::Chain { .. }
        | BodyPart::Step(Step::Jump { .. } | Step::Return(_), _) => false,
        // The message of a choice is for a gate that fails.
        BodyPart::Step(Step::Blocked(_), _) => owner != BodyOwner::Choice,
        BodyPart::Step(..) | BodyPart::Choice { .. } => true,
    }
}

/// Whether two runs exclude each other: the first ends in a jump, or both test the same property.
fn are_alternatives(block: &Block, first: &Run, second: &Run) -> bool {
    // A run whose only line has an error might have tested anything.
    let is_damaged = first.gate.is_empty() || second.gate.is_empty();
    let test_alike = || !tested(block, &first.gate).is_disjoint(&tested(block, &second.gate));
    !first.block.is_empty() && (first.ends_in_jump() || is_damaged || test_alike())
}

/// What a gate tests, as pairs of a subject and a property. The property is `None` for the subject's place.
fn tested<'a>(block: &'a Block, gate: &Gate) -> FxHashSet<(&'a str, Option<&'a str>)> {
    let name = |id: RefId| block[id].name.as_str();
    let mut tested = FxHashSet::default();
    for id in gate.iter().flat_map(|requirement| requirement.conditions()) {
        block[id].test.reads(&mut |read| match read {
            Read::Compared { subject, property, .. } => {
                _ = tested.insert((name(subject), Some(name(property))))
            }
            Read::Container(subject) => _ = tested.insert((name(subject), None)),
            Read::Visits(counted) => _ = tested.insert((name(counted), Some("visits"))),
            Read::Taken(_) | Read::Here | Read::Exhaustion(_) => {}
        });
    }
    tested
}
