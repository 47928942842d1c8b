//! Where the items and lines of a loaded world stand in its sources.

use rustc_hash::FxHashMap;
use urd_compiler::span::Span;
use urd_engine::{ExitId, Item, LineId, Model, Owner, Statement};
use urd_explore::Goal;
use urd_syntax::is_indent;
use urd_workspace::{ItemKey, ItemSpan, WorldInside, item_spans};

pub struct SourceMap {
    items: FxHashMap<Item, ItemSpan>,
    lines: FxHashMap<LineId, Span>,
}

impl SourceMap {
    /// Matches the items of `model` with their places. `model` must have been loaded from `world`.
    pub fn new(world: &urd_compiler::World<'_>, model: &Model) -> Self {
        let mut placed: FxHashMap<_, _> = item_spans(world.linked())
            .into_iter()
            .map(|placed| (placed.key.clone(), placed))
            .collect();
        let mut lines = FxHashMap::default();
        let mut place_lines = |key: ItemKey, ids: Vec<LineId>| {
            if let Some(placed) = placed.get_mut(&key) {
                lines.extend(ids.into_iter().zip(std::mem::take(&mut placed.texts)));
            }
        };
        for (owner, lines) in lines_by_owner(model) {
            place_lines(owner_key(model, owner), lines);
        }
        for id in ExitId::all(model) {
            place_lines(item_key(model, Item::Exit(id)), Vec::from_iter(model[id].blocked));
        }
        let items = Item::all(model)
            .filter_map(|item| Some((item, placed.remove(&item_key(model, item))?)));
        Self { items: items.collect(), lines }
    }

    pub fn span(&self, item: Item) -> Option<&Span> {
        self.items.get(&item).map(|placed| &placed.span)
    }

    pub fn line_span(&self, line: LineId) -> Option<&Span> {
        self.lines.get(&line)
    }

    /// The innermost item that a line belongs to. `is_file` gets paths as a span has them.
    pub fn item_at(&self, is_file: impl Fn(&str) -> bool, line: u32) -> Option<Item> {
        let around = self.items.iter().filter(|(_, placed)| {
            (placed.span.start_line..=placed.last_line).contains(&line)
                && is_file(&placed.span.file)
        });
        // Closing lines may start with a branch, which is then the inner one.
        let depth = |item: &Item, placed: &ItemSpan| {
            (placed.span.start_line, matches!(item, Item::Branch(_)))
        };
        around.max_by_key(|(item, placed)| depth(item, placed)).map(|(&item, _)| item)
    }

    /// The goal that a search must reach for a line of a source to play. The line has this number and text, and
    /// is in `item`.
    pub fn goal_of_line(&self, model: &Model, item: Item, line: u32, text: &str) -> Goal {
        if text.trim_start_matches(is_indent).starts_with('!')
            && item.blocked_message(model).is_some()
        {
            return Goal::Refusal(item);
        }
        self.text_at(item, line).map_or(Goal::Reach(item), |id| Goal::Line(item, id))
    }

    /// The text on this line of the item's file.
    fn text_at(&self, item: Item, line: u32) -> Option<LineId> {
        let file = &self.span(item)?.file;
        self.lines
            .iter()
            .find(|(_, span)| span.start_line == line && span.file == *file)
            .map(|(&id, _)| id)
    }
}

/// The lines of each body, in the order of [`ItemSpan::texts`]: its `!` message, and then as they are written.
fn lines_by_owner(model: &Model) -> FxHashMap<Owner, Vec<LineId>> {
    let mut lines = FxHashMap::<_, Vec<_>>::default();
    for owner in model.owners() {
        let message = Item::of_owner(owner).and_then(|item| item.blocked_message(model));
        lines.entry(owner).or_default().extend(message);
    }
    for block in &model.blocks {
        let Some(owner) = block.owner else { continue };
        for statement in model.statements(block) {
            if let Statement::Say(line) = *statement {
                lines.entry(owner).or_default().push(line);
            }
        }
    }
    lines
}

fn owner_key(model: &Model, owner: Owner) -> ItemKey {
    match Item::of_owner(owner) {
        Some(item) => item_key(model, item),
        None => ItemKey::Sequence(model.id_of(owner).to_owned()),
    }
}

fn item_key(model: &Model, item: Item) -> ItemKey {
    let id = item.id(model).unwrap_or_default();
    match item {
        Item::Location(_) => ItemKey::Location(id),
        Item::Exit(_) => ItemKey::Exit(id),
        Item::Section(_) => ItemKey::Section(id),
        Item::Choice(_) => ItemKey::Choice(id),
        Item::Closing(closing) => ItemKey::Closing(model[model[closing]].id.to_string()),
        Item::Phase(_) => ItemKey::Phase(id),
        Item::Rule(_) => ItemKey::Rule(id),
        Item::Branch(id) => {
            ItemKey::Branch(Box::new(owner_key(model, model[id].owner)), model[id].ordinal)
        }
    }
}
