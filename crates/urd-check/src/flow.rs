//! Works out where play goes, as far as one block shows.

use smol_str::SmolStr;
use urd_link::LinkedBlock;
use urd_model::{BlockKind, ChoiceId, Loc, Onward, Step, walk_steps};

/// If every way through `steps` takes a jump, this gives the place of one of those jumps.
pub(crate) fn certain_jump(block: &LinkedBlock<'_>, steps: &[Step]) -> Option<Loc> {
    steps.iter().find_map(|step| match step {
        Step::Jump { name, loc } => block.jump(*name).map(|_| *loc),
        Step::Return(line) => Some(line.loc),
        Step::Decision(decision) if decision.always_plays() => {
            let mut last = None;
            for branch in decision.branches() {
                last = Some(certain_jump(block, &branch.steps)?);
            }
            last
        }
        Step::Text(_)
        | Step::Effect(_)
        | Step::Call { .. }
        | Step::Blocked(_)
        | Step::Decision(_)
        | Step::Damaged => None,
    })
}

/// Whether the block is a section with only one-shot choices, and nothing to say after them.
#[inline]
pub(crate) fn may_run_dry(block: &LinkedBlock<'_>) -> bool {
    block.kind == BlockKind::Section
        && !block.head.damaged
        && block.onward().is_none()
        && !block.body.choices.is_empty()
        && block.body.choices.iter().all(|&choice| !block[choice].sticky)
        && !says_something(&block.exhausted)
}

/// Whether one of these choices is offered whatever the state is, so that their menu is never empty.
pub(crate) fn always_offers(block: &LinkedBlock<'_>, choices: &[ChoiceId]) -> bool {
    choices.iter().map(|&id| &block[id]).any(|choice| {
        // A choice with a target goes when that does.
        let has_target = choice.target.is_some_and(|name| block.jump(name).is_none());
        choice.sticky && !choice.is_gated() && !has_target
    })
}

fn says_something(steps: &[Step]) -> bool {
    let mut says = false;
    walk_steps(steps, &mut |step| match step {
        Step::Text(_) | Step::Jump { .. } | Step::Call { .. } | Step::Return(_) | Step::Damaged => {
            says = true
        }
        Step::Decision(_) | Step::Effect(_) | Step::Blocked(_) => {}
    });
    says
}

/// Lists where play may go on from a block without a jump. Each way is taken after a choice, or has `None` if
/// it is taken when the block's own menu is empty.
pub fn gather_ways<'db>(
    block: &LinkedBlock<'db>,
) -> impl Iterator<Item = (Option<ChoiceId>, Onward<&'db SmolStr>)> {
    let runs_out = |steps: &[Step]| certain_jump(block, steps).is_none();
    let mut ways = Vec::new();
    for id in block.owned_choices() {
        let choice = &block[id];
        if choice.body.choices.is_empty()
            && let Some(onward) = block.onward_from(choice)
            && runs_out(&choice.body.steps)
        {
            ways.push((Some(id), onward));
        }
    }
    if let Some(onward) = block.onward()
        && runs_out(&block.body.steps)
        && runs_out(&block.exhausted)
    {
        ways.push((None, onward));
    }
    ways.into_iter()
}
