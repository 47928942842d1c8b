//! Where the things that a player can reach stand in the sources.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_ide::{Span, Spans};
use urd_link::{LinkedBlock, linked_file, linked_files};
use urd_model::{BlockKind, Branch, Change, EffectId, Loc, Step, TextLine, join_id, walk_steps};

use crate::world::LinkedWorld;

/// A thing of the compiled world, by its ID there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ItemKey {
    Location(SmolStr),
    Exit(SmolStr),
    Section(SmolStr),
    Choice(SmolStr),
    Sequence(SmolStr),
    Phase(SmolStr),
    Rule(SmolStr),
    /// A branch, by its owner and its ordinal among that owner's branches.
    Branch(Box<ItemKey>, u32),
    /// The closing lines of the section with this ID.
    Closing(SmolStr),
}

#[derive(Clone, Debug)]
pub struct ItemSpan {
    /// The place of the item's name, or the first line of a branch or of closing lines.
    pub span: Span,
    pub last_line: u32,
    /// The places of the item's `!` message, and then of the texts of its steps. The texts of a branch and of closing
    /// lines are listed with their owner.
    pub texts: Vec<Span>,
    /// The places of the effects that give a cue, which are listed with the same item as the texts are.
    pub cues: Vec<Span>,
}

/// The lines of an item that a stage shows, as an [`ItemSpan`] lists them.
#[derive(Default)]
struct ShownLines {
    texts: Vec<Loc>,
    cues: Vec<Loc>,
}

/// The items that stand in one file.
#[derive(Default)]
pub struct FileItems {
    pub spans: FxHashMap<ItemKey, ItemSpan>,
    /// The items that are a part of no other. A choice, a branch and closing lines are in the file of their owner.
    pub outermost: Vec<ItemKey>,
}

/// The items of each file of a world. Only the files that an edit has touched are gone through again.
pub fn item_spans(world: LinkedWorld<'_>) -> Vec<Arc<FileItems>> {
    let db = &world.sources.db;
    linked_files(db, world.id).map(|file| file_items(db, world.id, file).clone()).collect()
}

#[salsa::tracked(no_eq)]
fn file_items(db: &dyn Db, world: WorldId, file: SourceFile) -> Arc<FileItems> {
    let spans = Spans::new(db, world, file);
    let mut items = FileItems::default();
    for block in linked_file(db, world, file).blocks() {
        find_in(&block, &mut |key, name, extent, shown| {
            if !matches!(key, ItemKey::Choice(_) | ItemKey::Branch(..) | ItemKey::Closing(_)) {
                items.outermost.push(key.clone());
            }
            let span_of = |loc: Loc| spans.of(block.range(loc));
            let placed = ItemSpan {
                span: span_of(name),
                last_line: span_of(extent).end_line,
                texts: shown.texts.into_iter().map(span_of).collect(),
                cues: shown.cues.into_iter().map(span_of).collect(),
            };
            items.spans.insert(key, placed);
        });
    }
    Arc::new(items)
}

/// Calls `found` with each item, the place of its name, a place that ends with its last line, and its shown lines.
fn find_in(block: &LinkedBlock<'_>, found: &mut impl FnMut(ItemKey, Loc, Loc, ShownLines)) {
    let id = SmolStr::from(block.owner_id());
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
            ShownLines::of_body(block, None, &[&block.body.steps, &block.exhausted]),
        );
        if let Some(first) = block.exhausted.first().and_then(|step| first_line(block, step)) {
            let last = last_line(block, &block.exhausted).unwrap_or(first);
            found(ItemKey::Closing(id.clone()), first, last, ShownLines::default());
        }
        let mut count = 0;
        for steps in [&block.body.steps, &block.exhausted] {
            branches(block, &head, steps, &mut count, found);
        }
        for choice in block.owned_choices().map(|choice| &block[choice]) {
            let key = ItemKey::Choice(choice.id(&id).into());
            found(
                key.clone(),
                choice.label,
                choice.loc,
                ShownLines::of_body(block, choice.blocked.as_ref(), &[&choice.body.steps]),
            );
            branches(block, &key, &choice.body.steps, &mut 0, found);
        }
    }
    if let Some(location) = block.location_id().filter(|_| block.has_live_location()) {
        for exit in &block.exits {
            found(
                ItemKey::Exit(join_id(location, &exit.name.text).into()),
                exit.name.loc,
                exit.loc,
                ShownLines::of_effects(block, exit.blocked.as_ref(), &exit.effects),
            );
        }
    }
    for rule in block.rules.iter().filter(|rule| block.is_live_rule(rule)) {
        found(
            ItemKey::Rule(rule.name.text.clone()),
            rule.name.loc,
            rule.loc,
            ShownLines::of_effects(block, None, &rule.effects),
        );
    }
}

impl ShownLines {
    fn of_body(block: &LinkedBlock<'_>, message: Option<&TextLine>, lists: &[&[Step]]) -> Self {
        let mut shown = Self::of_effects(block, message, &[]);
        for steps in lists {
            walk_steps(steps, &mut |step| match step {
                Step::Text(line) | Step::Blocked(line) => shown.texts.push(line.loc),
                Step::Effect(effect) => shown.add_if_cue(block, *effect),
                _ => {}
            });
        }
        shown
    }

    fn of_effects(
        block: &LinkedBlock<'_>,
        message: Option<&TextLine>,
        effects: &[EffectId],
    ) -> Self {
        let mut shown = Self::default();
        shown.texts.extend(message.map(|line| line.loc));
        for &effect in effects {
            shown.add_if_cue(block, effect);
        }
        shown
    }

    /// An effect that asks a question only waits for the game, and is not shown as a cue.
    fn add_if_cue(&mut self, block: &LinkedBlock<'_>, effect: EffectId) {
        if let Change::Cue { cue, .. } = block[effect].change
            && block.types(cue).iter().all(|declared| declared.result.is_none())
        {
            self.cues.push(block[effect].loc);
        }
    }
}

/// Calls `found` with each branch among `steps`, at any depth. `count` numbers the branches of one owner.
fn branches(
    block: &LinkedBlock<'_>,
    owner: &ItemKey,
    steps: &[Step],
    count: &mut u32,
    found: &mut impl FnMut(ItemKey, Loc, Loc, ShownLines),
) {
    // The engine makes no branch of a `? else` without lines.
    let is_item = |branch: &&Branch| !(branch.gate.is_empty() && branch.steps.is_empty());
    for branch in steps.iter().flat_map(Step::branches).filter(is_item) {
        found(
            ItemKey::Branch(Box::new(owner.clone()), *count),
            branch.loc,
            last_line(block, &branch.steps).unwrap_or(branch.loc),
            ShownLines::default(),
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
