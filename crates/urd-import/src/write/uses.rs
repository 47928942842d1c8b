//! Counts the ways to each node.

use crate::story::{StepKind, Story};

/// How a node is got to.
#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    /// How many jumps and calls lead to it.
    pub(super) jumps: usize,
    /// How many choices have it as their body.
    pub(super) choices: usize,
    /// Some expression reads how often it has played.
    pub(super) is_counted: bool,
}

impl Uses {
    pub(super) fn of_each(story: &mut Story) -> Vec<Self> {
        let mut uses = vec![Self::default(); story.nodes.len()];
        for node in &mut story.nodes {
            node.walk(&mut |step| {
                if let StepKind::Jump(to) | StepKind::Call(to, _) = step.kind {
                    uses[to.0].jumps += 1;
                }
            });
            for choice in &node.choices {
                uses[choice.body.0].choices += 1;
            }
            node.each_count(&mut |counted| uses[counted.0].is_counted = true);
        }
        uses
    }

    /// Whether one choice is the only way to it.
    pub(super) fn is_only_picked(self) -> bool {
        self.jumps == 0 && self.choices == 1
    }

    pub(super) fn has_one_jump_only(self) -> bool {
        self.jumps == 1 && self.choices == 0
    }
}
