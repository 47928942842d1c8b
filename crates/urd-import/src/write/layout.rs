//! Decides where each node is written: below its choice, as a gather, or as a section of its own.
//!
//! ```text
//! * Tea          Each body ends in a jump to the gather.
//! * Coffee       Urd goes on there by itself,
//! ==>            so those jumps are taken out.
//! ```

use std::mem;

use super::{files::Files, simplify::tidy_branches, uses::Uses};
use crate::story::{Decision, NodeId, Picks, Role, Step, StepKind, Story, each_list};

/// Urd warns of a choice that stands deeper than this.
const MAX_DEPTH: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placement {
    /// Its steps have gone elsewhere, or it has not been placed yet.
    Nowhere,
    Section,
    /// It follows the node that has it as its `gather`.
    Gather,
    BelowChoice,
}

pub(super) struct Layout {
    pub(super) placements: Vec<Placement>,
    /// For each source, the nodes that are written as sections, in their order.
    pub(super) sections: Vec<Vec<NodeId>>,
}

struct Placer<'s> {
    story: &'s mut Story,
    uses: Vec<Uses>,
    /// A count of another file can only be that of a section.
    is_counted_from_afar: Vec<bool>,
    is_in_call: Vec<bool>,
    placements: Vec<Placement>,
}

impl Layout {
    /// This takes out of the story each jump that the layout implies, and each `gather` that is not written as one.
    pub(super) fn new(story: &mut Story, files: &Files) -> Self {
        let mut is_counted_from_afar = vec![false; story.nodes.len()];
        let mut inside = vec![Vec::new(); story.nodes.len()];
        for id in story.ids() {
            inside[story[id].section.0].push(id);
            story[id].each_count(&mut |counted| {
                is_counted_from_afar[counted.0] |= files.of(counted) != files.of(id);
            });
        }
        let mut placer = Placer {
            uses: Uses::of_each(story),
            is_counted_from_afar,
            is_in_call: story.reached_from(story.called(|_| true), Picks::Followed),
            placements: vec![Placement::Nowhere; story.nodes.len()],
            story,
        };
        let mut sections = Vec::new();
        for source in &files.sources {
            let mut of_source = Vec::new();
            for &section in &source.sections {
                let mut nodes = mem::take(&mut inside[section.0]);
                nodes.sort_by_key(|&id| (id != section, placer.story[id].place));
                for id in nodes {
                    if placer.placements[id.0] == Placement::Nowhere && placer.is_needed(id) {
                        placer.place_chain(id, Placement::Section, 0, None);
                        of_source.push(id);
                    }
                }
            }
            sections.push(of_source);
        }
        Self { placements: placer.placements, sections }
    }
}

impl Placer<'_> {
    fn is_needed(&self, id: NodeId) -> bool {
        let node = &self.story[id];
        let Uses { jumps, choices, is_counted } = self.uses[id.0];
        let has_own_lines = node
            .steps
            .iter()
            .any(|step| !matches!(step.kind, StepKind::Jump(_) | StepKind::RunOut | StepKind::End));
        node.role == Role::Section
            || jumps + choices > 0
            || is_counted
            || has_own_lines
            || !node.choices.is_empty()
    }

    /// Places a node and the gathers that follow it. `depth` counts the choices around them, and `outer` is the gather
    /// at which the ends of those go on.
    fn place_chain(
        &mut self,
        first: NodeId,
        placement: Placement,
        depth: usize,
        outer: Option<NodeId>,
    ) {
        self.placements[first.0] = placement;
        let mut next = Some(first);
        while let Some(id) = next {
            next = self.next_gather(id, depth);
            self.story[id].gather = next;
            if let Some(gather) = next {
                self.placements[gather.0] = Placement::Gather;
            }
            let goes_on_at = next.or(outer);
            for index in 0..self.story[id].choices.len() {
                let body = self.story[id].choices[index].body;
                if self.fits_below_choice(body, depth + 1, goes_on_at) {
                    self.place_chain(body, Placement::BelowChoice, depth + 1, goes_on_at);
                }
            }
            self.drop_implied_ends(id, depth, goes_on_at);
        }
    }

    /// An inner gather needs choices above it.
    fn next_gather(&self, id: NodeId, depth: usize) -> Option<NodeId> {
        let gather = self.story[id].gather.filter(|&gather| {
            self.placements[gather.0] == Placement::Nowhere && self.is_needed(gather)
        })?;
        let fits = depth == 0
            || (!self.story[id].choices.is_empty() && self.story[gather].otherwise.is_empty());
        fits.then_some(gather)
    }

    fn fits_below_choice(&self, body: NodeId, depth: usize, goes_on_at: Option<NodeId>) -> bool {
        let node = &self.story[body];
        let is_only_way = self.uses[body.0].is_only_picked() && !self.is_counted_from_afar[body.0];
        // An inner menu has no closing lines. When it is empty, play goes on at the next gather.
        let closes_as_urd_does = match node.otherwise[..] {
            [] => true,
            [Step { kind: StepKind::Jump(to), .. }] => {
                Some(to) == self.next_gather(body, depth).or(goes_on_at)
            }
            _ => false,
        };
        is_only_way
            && self.placements[body.0] == Placement::Nowhere
            && (node.choices.is_empty() || (depth < MAX_DEPTH && closes_as_urd_does))
    }

    fn drop_implied_ends(&mut self, id: NodeId, depth: usize, goes_on_at: Option<NodeId>) {
        // A section that has no gather after it ends the conversation, or else the call that it plays in.
        let runs_off = depth == 0 && goes_on_at.is_none();
        let is_in_call = self.is_in_call[id.0];
        let is_section = self.placements[id.0] != Placement::BelowChoice;
        // A `<>` does not reach back past the end of a section that has no choices.
        let is_jump_needed = is_section
            && self.story[id].choices.is_empty()
            && goes_on_at.is_some_and(|to| may_join_back(&self.story[to].steps));
        let is_hosted = self.story.is_hosted;
        let is_implied = |kind: &StepKind| match *kind {
            StepKind::Jump(to) => Some(to) == goes_on_at && !is_jump_needed,
            StepKind::RunOut => runs_off && !is_in_call,
            StepKind::End => runs_off && !is_in_call && is_hosted,
            StepKind::Return => runs_off && is_hosted,
            _ => false,
        };
        let node = &mut self.story[id];
        let last_steps =
            if node.choices.is_empty() { &mut node.steps } else { &mut node.otherwise };
        drop_last(last_steps, &is_implied);
        each_list(last_steps, &mut tidy_branches);
    }
}

fn drop_last(steps: &mut Vec<Step>, is_implied: &dyn Fn(&StepKind) -> bool) {
    let Some(last) = steps.iter().rposition(|step| !step.is_remark()) else { return };
    if is_implied(&steps[last].kind) {
        steps.remove(last);
    } else if let StepKind::Decide(Decision::If, arms) = &mut steps[last].kind {
        for arm in arms {
            drop_last(&mut arm.steps, is_implied);
        }
    }
}

/// Whether the first text that these steps lead to may be joined to the one before it.
fn may_join_back(steps: &[Step]) -> bool {
    for step in steps {
        match &step.kind {
            StepKind::Say(line) if line.joins_previous => return true,
            StepKind::Say(line) if line.text.always_shows() => return false,
            StepKind::Glue { .. } | StepKind::Jump(_) | StepKind::Call(..) | StepKind::Return => {
                return true;
            }
            _ if step.arms().iter().any(|arm| may_join_back(&arm.steps)) => return true,
            _ => {}
        }
    }
    false
}
