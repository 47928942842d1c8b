//! Where the items and lines of a loaded world stand in its sources.
//!
//! A map is made after each edit, and a stage then asks it for a few dozen places. So it looks each one up when it
//! is asked, in tables that the compiler remembers for each file.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use urd_engine::{
    CueCallId, Effect, Engine, ExitId, Item, LineId, Model, Owner, SequenceId, Statement,
};
use urd_explore::Goal;
use urd_ide::Span;
use urd_syntax::is_indent;
use urd_workspace::{FileItems, ItemKey, ItemSpan, LinkedWorld, item_spans};

pub struct SourceMap {
    model: Arc<Model>,
    files: Vec<Arc<FileItems>>,
    /// The index in `files` of each item that is a part of no other.
    file_of: FxHashMap<ItemKey, usize>,
    /// For each line, what has it, and its index among the [`ItemSpan::texts`] of that.
    lines: Vec<Option<(Holder, usize)>>,
    /// The same for each effect that gives a cue, and [`ItemSpan::cues`]. It is made when it is first needed.
    cues: OnceLock<FxHashMap<CueCallId, (Holder, usize)>>,
}

/// Something that has lines of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Body(Owner),
    /// An exit or a rule.
    Item(Item),
}

impl SourceMap {
    /// `model` must have been loaded from `world`.
    pub fn new(world: LinkedWorld<'_>, model: &Arc<Model>) -> Self {
        let files = item_spans(world);
        let mut file_of = FxHashMap::default();
        file_of.reserve(files.iter().map(|file| file.outermost.len()).sum());
        for (index, file) in files.iter().enumerate() {
            for key in &file.outermost {
                file_of.insert(key.clone(), index);
            }
        }
        Self {
            model: model.clone(),
            files,
            file_of,
            lines: holders_of_lines(model),
            cues: OnceLock::new(),
        }
    }

    pub fn span(&self, item: Item) -> Option<&Span> {
        self.placed(item).map(|placed| &placed.span)
    }

    pub fn line_span(&self, line: LineId) -> Option<&Span> {
        let (holder, index) = (*self.lines.get(line.index())?)?;
        self.placed_holder(holder)?.texts.get(index)
    }

    pub(crate) fn cue_span(&self, call: CueCallId) -> Option<&Span> {
        let &(holder, index) = self.cues.get_or_init(|| holders_of_cues(&self.model)).get(&call)?;
        self.placed_holder(holder)?.cues.get(index)
    }

    fn placed_holder(&self, holder: Holder) -> Option<&ItemSpan> {
        match holder {
            Holder::Body(owner) => self.file_with(owner)?.spans.get(&owner_key(&self.model, owner)),
            Holder::Item(item) => self.placed(item),
        }
    }

    fn placed(&self, item: Item) -> Option<&ItemSpan> {
        let model = &*self.model;
        let key = item_key(model, item);
        let file = match item {
            Item::Choice(choice) => self.file_with(Owner::Choice(choice))?,
            Item::Branch(branch) => self.file_with(model[branch].owner)?,
            Item::Closing(closing) => self.file_with(Owner::Section(model[closing]))?,
            Item::Location(_)
            | Item::Exit(_)
            | Item::Section(_)
            | Item::Phase(_)
            | Item::Rule(_) => &self.files[*self.file_of.get(&key)?],
        };
        file.spans.get(&key)
    }

    fn file_with(&self, owner: Owner) -> Option<&FileItems> {
        let outermost = owner_key(&self.model, self.model.outermost(owner));
        Some(&self.files[*self.file_of.get(&outermost)?])
    }

    /// What it takes for a line of a source to play. The line has this number and text, and `is_file` gets paths as
    /// a span has them. An error goes on from "this line".
    pub fn goal_at(
        &self,
        is_file: impl Fn(&str) -> bool,
        line: u32,
        text: &str,
    ) -> Result<Goal, &'static str> {
        if let Some(item) = self.item_at(&is_file, line) {
            return Ok(self.goal_of_line(item, line, text));
        }
        let model = &self.model;
        let sequence = SequenceId::all(model).find_map(|sequence| {
            let placed = self.placed_holder(Holder::Body(Owner::Sequence(sequence)))?;
            has_line(placed, &is_file, line).then_some((sequence, &placed.span.file))
        });
        let Some((sequence, file)) = sequence else {
            return Err("is in no location, exit, section, choice, sequence, phase or rule");
        };
        if model.entry != Some(sequence) {
            return Err(
                "is in a sequence that is not the world's 'entry', so only the game's code can start it",
            );
        }
        // The lines of the entry play in the first turn. A sequence is no item, so another of that turn stands in.
        let game =
            Engine::started(model, 0).map_err(|_| "is in a first turn that cannot be played")?;
        let item = game.trace().iter().find_map(|step| step.item());
        let item = item.ok_or("plays as the game starts, and nothing comes after it")?;
        Ok(self.text_at(file, line).map_or(Goal::Reach(item), |id| Goal::Line(item, id)))
    }

    /// The innermost item that a line belongs to.
    fn item_at(&self, is_file: &impl Fn(&str) -> bool, line: u32) -> Option<Item> {
        let all = Item::all(&self.model).filter_map(|item| Some((item, self.placed(item)?)));
        let around = all.filter(|(_, placed)| has_line(placed, is_file, line));
        // Closing lines may start with a branch, which is then the inner one.
        let depth = |item: &Item, placed: &ItemSpan| {
            (placed.span.start_line, matches!(item, Item::Branch(_)))
        };
        around.max_by_key(|(item, placed)| depth(item, placed)).map(|(item, _)| item)
    }

    fn goal_of_line(&self, item: Item, line: u32, text: &str) -> Goal {
        if text.trim_start_matches(is_indent).starts_with('!')
            && item.blocked_message(&self.model).is_some()
        {
            return Goal::Refusal(item);
        }
        let found = self.span(item).and_then(|span| self.text_at(&span.file, line));
        found.map_or(Goal::Reach(item), |id| Goal::Line(item, id))
    }

    /// The text that stands on this line of a file.
    fn text_at(&self, file: &str, line: u32) -> Option<LineId> {
        let is_there = |span: &Span| span.start_line == line && span.file == file;
        LineId::all(&self.model).find(|&id| self.line_span(id).is_some_and(is_there))
    }
}

fn has_line(placed: &ItemSpan, is_file: &impl Fn(&str) -> bool, line: u32) -> bool {
    (placed.span.start_line..=placed.last_line).contains(&line) && is_file(&placed.span.file)
}

/// Numbers the cues of each body, exit and rule as they are written.
fn holders_of_cues(model: &Model) -> FxHashMap<CueCallId, (Holder, usize)> {
    let mut holders = FxHashMap::default();
    let mut counts = FxHashMap::<Holder, usize>::default();
    for block in &model.blocks {
        let Some(holder) = block.owner.map(Holder::Body).or(block.item.map(Holder::Item)) else {
            continue;
        };
        for statement in model.statements(block) {
            if let Statement::Effect(Effect::Cue(call)) = statement {
                let count = counts.entry(holder).or_default();
                holders.insert(call.id, (holder, *count));
                *count += 1;
            }
        }
    }
    holders
}

/// Numbers the lines of each body as [`ItemSpan::texts`] does: first its `!` message, and then as they are written.
fn holders_of_lines(model: &Model) -> Vec<Option<(Holder, usize)>> {
    let mut holders = vec![None; model.lines.len()];
    for exit in ExitId::all(model) {
        if let Some(message) = model[exit].blocked {
            holders[message.index()] = Some((Holder::Item(Item::Exit(exit)), 0));
        }
    }
    let mut counts = FxHashMap::<Owner, usize>::default();
    counts.reserve(model.sections.len() + model.choices.len());
    let mut add = |owner: Owner, line: LineId| {
        let count = counts.entry(owner).or_default();
        holders[line.index()] = Some((Holder::Body(owner), *count));
        *count += 1;
    };
    for owner in model.owners() {
        if let Some(message) = Item::of_owner(owner).and_then(|item| item.blocked_message(model)) {
            add(owner, message);
        }
    }
    for block in &model.blocks {
        let Some(owner) = block.owner else { continue };
        for statement in model.statements(block) {
            if let Statement::Say(line) = *statement {
                add(owner, line);
            }
        }
    }
    holders
}

fn owner_key(model: &Model, owner: Owner) -> ItemKey {
    match Item::of_owner(owner) {
        Some(item) => item_key(model, item),
        None => ItemKey::Sequence(model.id_of(owner).into()),
    }
}

fn item_key(model: &Model, item: Item) -> ItemKey {
    let id = item.id(model).unwrap_or_default().into();
    match item {
        Item::Location(_) => ItemKey::Location(id),
        Item::Exit(_) => ItemKey::Exit(id),
        Item::Section(_) => ItemKey::Section(id),
        Item::Choice(_) => ItemKey::Choice(id),
        Item::Closing(closing) => ItemKey::Closing(model[model[closing]].id.clone()),
        Item::Phase(_) => ItemKey::Phase(id),
        Item::Rule(_) => ItemKey::Rule(id),
        Item::Branch(id) => {
            ItemKey::Branch(Box::new(owner_key(model, model[id].owner)), model[id].ordinal)
        }
    }
}
