//! Where the things that a player can reach stand in the sources. This is for `urd-playtest`
//! alone: any release may change it.

use urd_link::{LinkedBlock, linked_file, linked_files};
use urd_model::{BlockKind, Branch, Loc, Step, join_id};

use crate::{Spans, World, span::Span};

/// A thing of the compiled world, by its ID there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Landmark {
    Location(String),
    Exit(String),
    Section(String),
    Choice(String),
    Phase(String),
    Rule(String),
    /// By its owner, and its ordinal among that owner's branches.
    Branch(Box<Landmark>, u32),
}

#[derive(Clone, Debug)]
pub struct Placed {
    pub landmark: Landmark,
    /// Its name, or the first line of a branch.
    pub span: Span,
    pub last_line: u32,
}

impl World<'_> {
    #[doc(hidden)]
    pub fn landmarks(&self) -> Vec<Placed> {
        let mut placed = Vec::new();
        for file in linked_files(self.db, self.world) {
            let spans = Spans::new(self.db, self.world, file);
            for block in linked_file(self.db, self.world, file).blocks() {
                find_in(&block, &mut |landmark, name, extent| {
                    let last_line = spans.of(block.range(extent)).end_line;
                    placed.push(Placed { landmark, span: spans.of(block.range(name)), last_line });
                });
            }
        }
        placed
    }
}

/// Calls `found` with each landmark, the place of its name, and a place that ends with its last line.
fn find_in(block: &LinkedBlock<'_>, found: &mut impl FnMut(Landmark, Loc, Loc)) {
    let id = block.owner_id();
    let head = match block.kind {
        _ if !block.is_live() => None,
        BlockKind::Location => Some(Landmark::Location(id.clone())),
        BlockKind::Section => Some(Landmark::Section(id.clone())),
        BlockKind::Phase => Some(Landmark::Phase(id.clone())),
        _ => None,
    };
    if let Some(head) = head {
        found(head.clone(), block.head.title.loc, block.loc);
        let mut count = 0;
        for steps in [&block.body.steps, &block.exhausted] {
            branches(block, &head, steps, &mut count, found);
        }
        for choice in block.owned_choices().map(|choice| &block[choice]) {
            let landmark = Landmark::Choice(choice.id(&id));
            found(landmark.clone(), choice.label, choice.loc);
            branches(block, &landmark, &choice.body.steps, &mut 0, found);
        }
    }
    if let Some(location) = block.location_id().filter(|_| block.has_live_location()) {
        for exit in &block.exits {
            found(Landmark::Exit(join_id(location, &exit.name.text)), exit.name.loc, exit.loc);
        }
    }
    for rule in block.rules.iter().filter(|rule| block.is_live_rule(rule)) {
        found(Landmark::Rule(rule.name.text.to_string()), rule.name.loc, rule.loc);
    }
}

fn branches(
    block: &LinkedBlock<'_>,
    owner: &Landmark,
    steps: &[Step],
    count: &mut u32,
    found: &mut impl FnMut(Landmark, Loc, Loc),
) {
    for branch in steps.iter().flat_map(Step::branches) {
        found(
            Landmark::Branch(Box::new(owner.clone()), *count),
            branch.loc,
            last_line(block, branch),
        );
        *count += 1;
        branches(block, owner, &branch.steps, count, found);
    }
}

fn last_line(block: &LinkedBlock<'_>, branch: &Branch) -> Loc {
    let Some(last) = branch.steps.last() else { return branch.loc };
    match last.branches().next_back() {
        Some(inner) => last_line(block, inner),
        None => last.loc(block).unwrap_or(branch.loc),
    }
}
