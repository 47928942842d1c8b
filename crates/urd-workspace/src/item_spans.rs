//! Where the things that a player can reach stand in the sources.

use urd_ide::{Span, Spans};
use urd_link::{LinkedBlock, linked_file, linked_files};
use urd_model::{BlockKind, Branch, Loc, Step, TextLine, join_id, walk_steps};

use crate::world::LinkedWorld;

/// A thing of the compiled world, by its ID there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ItemKey {
    Location(String),
    Exit(String),
    Section(String),
    Choice(String),
    Sequence(String),
    Phase(String),
    Rule(String),
    /// A branch, by its owner and its ordinal among that owner's branches.
    Branch(Box<ItemKey>, u32),
    /// The closing lines of the section with this ID.
    Closing(String),
}

#[derive(Clone, Debug)]
pub struct ItemSpan {
    pub key: ItemKey,
    /// The place of the item's name, or the first line of a branch or of closing lines.
    pub span: Span,
    pub last_line: u32,
    /// The places of the item's `!` message, and then of the texts of its steps. The texts of a branch and of closing
    /// lines are listed with their owner.
    pub texts: Vec<Span>,
}

pub fn item_spans(world: LinkedWorld<'_>) -> Vec<ItemSpan> {
    let db = &world.sources.db;
    let mut all = Vec::new();
    for file in linked_files(db, world.id) {
        let spans = Spans::new(db, world.id, file);
        for block in linked_file(db, world.id, file).blocks() {
            find_in(&block, &mut |key, name, extent, texts| {
                let texts = texts.into_iter().map(|text| spans.of(block.range(text))).collect();
                let last_line = spans.of(block.range(extent)).end_line;
                all.push(ItemSpan { key, span: spans.of(block.range(name)), last_line, texts });
            });
        }
    }
    all
}

/// Calls `found` with each item, the place of its name, a place that ends with its last line, and its texts.
fn find_in(block: &LinkedBlock<'_>, found: &mut impl FnMut(ItemKey, Loc, Loc, Vec<Loc>)) {
    let id = block.owner_id();
    let head = match block.kind {
        _ if !block.is_live() => None,
        BlockKind::Location => Some(ItemKey::Location(id.clone())),
        BlockKind::Section => Some(ItemKey::Section(id.clone())),
        BlockKind::Sequence => Some(ItemKey::Sequence(id.clone())),
        BlockKind::Phase => Some(ItemKey::Phase(id.clone())),
        _ => None,
    };
    if let Some(head) = head {
        found(
            head.clone(),
            block.head.title.loc,
            block.loc,
            texts(None, &[&block.body.steps, &block.exhausted]),
        );
        if let Some(first) = block.exhausted.first().and_then(|step| first_line(block, step)) {
            let last = last_line(block, &block.exhausted).unwrap_or(first);
            found(ItemKey::Closing(id.clone()), first, last, Vec::new());
        }
        let mut count = 0;
        for steps in [&block.body.steps, &block.exhausted] {
            branches(block, &head, steps, &mut count, found);
        }
        for choice in block.owned_choices().map(|choice| &block[choice]) {
            let key = ItemKey::Choice(choice.id(&id));
            found(
                key.clone(),
                choice.label,
                choice.loc,
                texts(choice.blocked.as_ref(), &[&choice.body.steps]),
            );
            branches(block, &key, &choice.body.steps, &mut 0, found);
        }
    }
    if let Some(location) = block.location_id().filter(|_| block.has_live_location()) {
        for exit in &block.exits {
            found(
                ItemKey::Exit(join_id(location, &exit.name.text)),
                exit.name.loc,
                exit.loc,
                texts(exit.blocked.as_ref(), &[]),
            );
        }
    }
    for rule in block.rules.iter().filter(|rule| block.is_live_rule(rule)) {
        found(ItemKey::Rule(rule.name.text.to_string()), rule.name.loc, rule.loc, Vec::new());
    }
}

fn texts(message: Option<&TextLine>, lists: &[&[Step]]) -> Vec<Loc> {
    let mut all = Vec::from_iter(message.map(|line| line.loc));
    for steps in lists {
        walk_steps(steps, &mut |step| {
            if let Step::Text(line) | Step::Blocked(line) = step {
                all.push(line.loc);
            }
        });
    }
    all
}

/// Calls `found` with each branch among `steps`, at any depth. `count` numbers the branches of one owner.
fn branches(
    block: &LinkedBlock<'_>,
    owner: &ItemKey,
    steps: &[Step],
    count: &mut u32,
    found: &mut impl FnMut(ItemKey, Loc, Loc, Vec<Loc>),
) {
    // The engine makes no branch of a `? else` without lines.
    let is_item = |branch: &&Branch| !(branch.gate.is_empty() && branch.steps.is_empty());
    for branch in steps.iter().flat_map(Step::branches).filter(is_item) {
        found(
            ItemKey::Branch(Box::new(owner.clone()), *count),
            branch.loc,
            last_line(block, &branch.steps).unwrap_or(branch.loc),
            Vec::new(),
        );
        *count += 1;
        branches(block, owner, &branch.steps, count, found);
    }
}

fn first_line(block: &LinkedBlock<'_>, step: &Step) -> Option<Loc> {
    step.branches().next().map(|branch| branch.loc).or_else(|| step.loc(block))
}

fn last_line(block: &LinkedBlock<'_>, steps: &[Step]) -> Option<Loc> {
    let last = steps.last()?;
    match last.branches().next_back() {
        Some(inner) => last_line(block, &inner.steps).or(Some(inner.loc)),
        None => last.loc(block),
    }
}
