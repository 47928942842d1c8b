//! What may come directly before each item in the flow graph, and which items change each slot.
//!
//! The search steers by this, and the explanations follow it. No proof rests on it.

use std::cmp::Ordering;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use urd_engine::{
    Block, BlockId, Bound, Candidates, Cell, ClosingId, Condition, Counted, Effect, ExitId, Expr,
    Item, LocationId, Menu, Model, Owner, Progress, PropertyId, Read, SlotId, Statement,
    Terminator, TriggerId, TypeId, Write, gate_draws,
};
use urd_schema::{ArithmeticOp, Number};

use crate::prove::{Precondition, Preconditions, Truth};

pub(crate) struct Predecessors<'m> {
    model: &'m Model,
    /// For each item, the items of which one comes directly before it, unless it is there from the start.
    sources: Vec<Vec<Item>>,
    /// The items that write each slot, with what each does to it.
    writers: FxHashMap<Written, Vec<(Item, Change)>>,
    /// The items that a game can have without any other item before them.
    first: FxHashSet<Item>,
    /// Some line draws.
    pub(crate) has_chance: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Written {
    Slot(SlotId),
    /// The property of whichever entity of the type is bound.
    Property(TypeId, PropertyId),
}

/// What an effect does to its slot.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    To(Cell),
    /// It adds a fixed number, or takes one away. This says how the new value compares with the old.
    Step(Ordering),
    Unknown,
}

impl Change {
    fn of(effect: &Effect, write: &Write, model: &Model, bound: Bound) -> Self {
        if let Some(value) = write.value {
            return Self::To(value);
        }
        if let Some(Expr::Arithmetic(sum)) = effect.value()
            && matches!(&sum.first, Expr::Property(own) if own.slot(model, bound) == Some(write.slot))
            && let [(op, amount)] = &sum.rest[..]
            && let Some(amount) = amount.fixed(model, bound).and_then(Cell::number)
        {
            let sign = amount.compare(Number::Integer(0));
            match op {
                ArithmeticOp::Add => return Self::Step(sign),
                ArithmeticOp::Subtract => return Self::Step(sign.reverse()),
                ArithmeticOp::Multiply | ArithmeticOp::Divide | ArithmeticOp::Remainder => {}
            }
        }
        Self::Unknown
    }
}

/// The slot that a condition holds against a fixed number, and which way it must move for that to come out so.
/// There is none if either way could do.
pub(crate) fn needed_move(
    condition: &Condition,
    truth: Truth,
    model: &Model,
    bound: Bound,
) -> Option<(SlotId, Ordering)> {
    let (slot, op, _) = condition.against_fixed(model, bound)?;
    let is_met_by = |ordering| Truth::of(op.accepts(ordering)) == truth;
    match (is_met_by(Ordering::Less), is_met_by(Ordering::Greater)) {
        (true, false) => Some((slot, Ordering::Less)),
        (false, true) => Some((slot, Ordering::Greater)),
        _ => None,
    }
}

impl Written {
    fn property_of(model: &Model, slot: SlotId) -> Self {
        model[slot].entity.map_or(Self::Slot(slot), |entity| {
            Self::Property(model[entity].ty, model[slot].property)
        })
    }
}

/// Where more entities than this may be bound, one of each type stands for the others.
const MAX_BOUNDS: usize = 64;

impl<'m> Predecessors<'m> {
    pub(crate) fn new(preconditions: &Preconditions<'m>) -> Self {
        let model = preconditions.model;
        let mut predecessors = Self {
            model,
            sources: vec![Vec::new(); Item::count(model)],
            writers: FxHashMap::default(),
            first: first_items(model),
            has_chance: false,
        };
        for block in &model.blocks {
            predecessors.add_block(block, preconditions);
        }
        for owner in model.owners() {
            predecessors.add_options(owner);
        }
        for closing in ClosingId::all(model) {
            predecessors.add(Item::Section(model[closing]), Item::Closing(closing));
        }
        predecessors
    }

    pub(crate) fn sources(&self, item: Item) -> &[Item] {
        &self.sources[item.index(self.model)]
    }

    pub(crate) fn is_first(&self, item: Item) -> bool {
        self.first.contains(&item)
    }

    /// Lists each item among `wanted` under each item that leads to it.
    pub(crate) fn followers(
        &self,
        wanted: impl Iterator<Item = Item>,
    ) -> FxHashMap<Item, Vec<Item>> {
        let mut followers = FxHashMap::<_, Vec<_>>::default();
        for item in wanted {
            for &source in self.sources(item) {
                followers.entry(source).or_default().push(item);
            }
        }
        followers
    }

    /// All items, breadth first from those that come first.
    pub(crate) fn order(&self) -> Vec<Item> {
        let all = Item::all(self.model);
        let followers = self.followers(Item::all(self.model));
        let mut order: IndexSet<_, FxBuildHasher> =
            all.clone().filter(|&item| self.is_first(item)).collect();
        let mut rest = all;
        for next in 0.. {
            if next == order.len() && !rest.any(|item| order.insert(item)) {
                break;
            }
            order.extend(followers.get(&order[next]).into_iter().flatten().copied());
        }
        order.into_iter().collect()
    }

    /// The items that could make a precondition be met.
    pub(crate) fn helpers(&self, precondition: Precondition<'_>, bound: Bound) -> Vec<Item> {
        let mut found = Vec::new();
        for condition in precondition.gate {
            self.add_helpers(condition, precondition.truth, bound, &mut found);
        }
        found
    }

    fn add_helpers(
        &self,
        condition: &Condition,
        truth: Truth,
        bound: Bound,
        found: &mut Vec<Item>,
    ) {
        if let Condition::Any(gates) = condition {
            for inner in gates.iter().flatten() {
                self.add_helpers(inner, truth, bound, found);
            }
            return;
        }
        if let Condition::Not(gate) = condition {
            for inner in gate {
                self.add_helpers(inner, truth.opposite(), bound, found);
            }
            return;
        }
        condition.reads(self.model, bound, &mut |read| match read {
            Read::Visits(Counted::One(counter)) => {
                found.extend(Item::of_owner(self.model.counted_by(counter)))
            }
            Read::Visits(Counted::Here) => found.extend(ExitId::all(self.model).map(Item::Exit)),
            Read::Slot(slot) => {
                let keys = [Written::Slot(slot), Written::property_of(self.model, slot)];
                let writers = keys.iter().filter_map(|key| self.writers.get(key)).flatten();
                for &(item, change) in writers {
                    if self.may_help(change, condition, truth, bound) {
                        found.push(item);
                    }
                }
            }
            Read::Variant(_) => {}
            Read::Exhaustion(section) => {
                found.extend(self.model[section].body.choices.iter().copied().map(Item::Choice))
            }
        });
    }

    /// Whether a change to a slot that a condition reads may have that come out so.
    fn may_help(&self, change: Change, condition: &Condition, truth: Truth, bound: Bound) -> bool {
        let model = self.model;
        match change {
            Change::To(value) => {
                condition.against_fixed(model, bound).is_none_or(|(slot, op, other)| {
                    Truth::of(model.kind(slot).passes(value, op, other)) == truth
                })
            }
            Change::Step(way) => {
                needed_move(condition, truth, model, bound).is_none_or(|(_, needed)| way == needed)
            }
            Change::Unknown => true,
        }
    }

    fn add(&mut self, from: Item, to: Item) {
        let sources = &mut self.sources[to.index(self.model)];
        if sources.last() != Some(&from) {
            sources.push(from);
        }
    }

    fn add_trigger(&mut self, from: Item, trigger: Option<TriggerId>) {
        for &rule in self.model.rules_of(trigger) {
            self.add(from, Item::Rule(rule));
        }
    }

    /// Notes that `from` leads to the item whose routine, or whose branch, begins with this block.
    fn add_entry(&mut self, from: Item, block: BlockId) {
        if let Some(to) = self.model[block].item {
            self.add(from, to);
        }
    }

    fn add_block(&mut self, block: &Block, preconditions: &Preconditions<'_>) {
        let model = self.model;
        self.has_chance |= match block.terminator {
            Terminator::Draw(_) | Terminator::Variants(_) | Terminator::Select { .. } => true,
            Terminator::Branch { item, .. } => gate_draws(item.gate(model)),
            _ => false,
        };
        self.has_chance |= model.effects(block).any(Effect::draws);
        // The lines of a sequence belong to no item.
        let Some(item) = block.item else { return };
        for statement in model.statements(block) {
            match *statement {
                Statement::Reach(reached) => {
                    for trigger in reached.triggers(model) {
                        self.add_trigger(item, trigger);
                    }
                }
                Statement::SetProgress(progress) if matches!(item, Item::Phase(_)) => {
                    if let Some(next) = model.due_phase(progress) {
                        self.add_entry(item, next);
                    }
                }
                Statement::SetProgress(_)
                | Statement::Say(_)
                | Statement::Effect(_)
                | Statement::SetMenu(_)
                | Statement::OpenInnerMenu(_)
                | Statement::Note(_) => {}
            }
        }
        if model.effects(block).next().is_some() {
            self.add_effects(item, block, &preconditions.bounds(item));
        }
        match block.terminator {
            Terminator::Jump(jump) => {
                for landing in model.landings(jump, || LocationId::all(model)) {
                    self.add_entry(item, landing);
                }
            }
            Terminator::Call { section, .. } => self.add(item, Item::Section(section)),
            Terminator::Arrive { location, .. } => self.add(item, Item::Location(location)),
            Terminator::GoTo(_)
            | Terminator::Branch { .. }
            | Terminator::Draw(_)
            | Terminator::Variants(_)
            | Terminator::Select { .. }
            | Terminator::Move { .. }
            | Terminator::UnlessArrived(_)
            | Terminator::Return => {}
        }
        for next in block.terminator.successors() {
            if let [Statement::Reach(branch @ Item::Branch(_)), ..] =
                *model.statements(&model[next])
            {
                self.add(item, branch);
            }
        }
    }

    /// Notes that a body leads to the options that are offered after it.
    fn add_options(&mut self, owner: Owner) {
        let model = self.model;
        let (item, moment) = match owner {
            Owner::Location(id) => (Item::Location(id), (Menu::Closed, Progress::None, Some(id))),
            Owner::Phase(id) => (Item::Phase(id), (Menu::Closed, Progress::In(id), None)),
            Owner::Section(id) => (Item::Section(id), (Menu::Section(id), Progress::None, None)),
            Owner::Choice(id) => (Item::Choice(id), (Menu::Choice(id, None), Progress::None, None)),
            Owner::Sequence(_) => return,
        };
        model.each_candidates(moment, |candidates| match candidates {
            Candidates::Choices(choices, _) => {
                for &choice in choices {
                    self.add(item, Item::Choice(choice));
                }
            }
            Candidates::Talks { at_home, wandering: _ } => {
                for &section in at_home {
                    self.add(item, Item::Section(section));
                }
            }
            Candidates::Exits(exits) => {
                for &(_, exit) in exits {
                    self.add(item, Item::Exit(exit));
                }
            }
            Candidates::Always(_) | Candidates::HostedTalks(_) => {}
        });
        // A wandering conversation is looked for where its speaker starts.
        if let Owner::Section(id) = owner
            && model[id].is_opening
            && model[id].location.is_none()
            && let Some(speaker) = model[id].first_speaker
            && let Some(home) = model.initial.location_of(model, speaker)
        {
            self.add(Item::Location(home), item);
        }
    }

    fn add_effects(&mut self, item: Item, block: &Block, bounds: &[Bound]) {
        let model = self.model;
        let is_many = bounds.len() > MAX_BOUNDS;
        let mut types = FxHashSet::default();
        for &bound in bounds {
            let is_first_of_its_type = bound
                .is_none_or(|entity| types.insert(model[entity].ty) || entity == model.player());
            if is_many && !is_first_of_its_type {
                continue;
            }
            for effect in model.effects(block) {
                let Some(Write { slot, value }) = effect.writes(model, bound) else { continue };
                let key = if is_many && bound == model[slot].entity {
                    Written::property_of(model, slot)
                } else {
                    Written::Slot(slot)
                };
                let value = value.filter(|&cell| !is_many || Some(cell) != bound.map(Cell::Entity));
                let write = Write { slot, value };
                self.add_write(item, key, Change::of(effect, &write, model, bound), write);
            }
        }
    }

    fn add_write(
        &mut self,
        item: Item,
        key: Written,
        change: Change,
        Write { slot, value }: Write,
    ) {
        let writers = self.writers.entry(key).or_default();
        if writers.last() != Some(&(item, change)) {
            writers.push((item, change));
        }
        for trigger in self.model.change_triggers(slot) {
            self.add_trigger(item, trigger);
        }
        let moves_player = slot == self.model[self.model.player()].container;
        if let Some(location) = value.and_then(Cell::location).filter(|_| moves_player) {
            self.add(item, Item::Location(location));
        }
    }
}

fn first_items(model: &Model) -> FxHashSet<Item> {
    let sections =
        model.starting_section.iter().chain(&model.hosted_talks).copied().map(Item::Section);
    let mut first: FxHashSet<_> =
        sections.chain(model.always.iter().copied().map(Item::Rule)).collect();
    first.extend(model.initial.location_of(model, model.player()).map(Item::Location));
    first.extend(
        model.entry.and_then(|sequence| model[sequence].phases.first().copied()).map(Item::Phase),
    );
    first
}
