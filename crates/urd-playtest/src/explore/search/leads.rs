//! What seems to lead to each item, and what changes each slot.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use urd_engine::{
    Amount, Bound, Cell, Condition, Counted, Effect, ExitId, Formula, Jump, Model, Onward, Owner,
    PropertyId, Read, RuleId, SlotId, Step, TriggerId, TypeId, Write,
};
use urd_schema::DecisionKind;

use crate::{
    explore::prove::{Demand, Demands, Truth},
    items::Item,
};

pub(crate) struct Leads<'m> {
    model: &'m Model,
    /// By item: one of these comes directly before it, unless it is there from the start.
    sources: Vec<Vec<Item>>,
    /// With the value that each gives, if that is a fixed one.
    writers: FxHashMap<Written, Vec<(Item, Option<Cell>)>>,
    /// Those that a game can have without any other item before them.
    first: FxHashSet<Item>,
    /// Some line draws.
    pub(crate) has_chance: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Written {
    Slot(SlotId),
    /// Of whichever entity of the type is bound.
    Property(TypeId, PropertyId),
}

impl Written {
    fn property_of(model: &Model, slot: SlotId) -> Self {
        Self::Property(model[model[slot].entity].ty, model[slot].property)
    }
}

/// Where more entities than this may be bound, one of each type stands for the others.
const MAX_BOUNDS: usize = 64;

impl<'m> Leads<'m> {
    pub(crate) fn new(demands: &Demands<'m>) -> Self {
        let model = demands.model;
        let mut leads = Self {
            model,
            sources: vec![Vec::new(); Item::count(model)],
            writers: FxHashMap::default(),
            first: first_items(model),
            has_chance: model.rules.iter().any(|rule| rule.select.is_some()),
        };
        for owner in model.owners() {
            if let Some(item) = Item::of_owner(owner) {
                leads.add_owner(owner, item, &demands.bounds(item));
            }
        }
        for id in ExitId::all(model) {
            let (item, exit) = (Item::Exit(id), &model[id]);
            leads.add(Item::Location(exit.from), item);
            leads.add_write(
                item,
                Written::Slot(model[model.player()].container),
                Write {
                    slot: model[model.player()].container,
                    value: Some(Cell::Location(exit.to)),
                },
            );
            leads.add_effects(item, &exit.effects, &[None]);
        }
        for id in RuleId::all(model) {
            leads.add_effects(Item::Rule(id), &model[id].effects, &demands.bounds(Item::Rule(id)));
        }
        leads
    }

    pub(crate) fn sources(&self, item: Item) -> &[Item] {
        &self.sources[item.index(self.model)]
    }

    pub(crate) fn is_first(&self, item: Item) -> bool {
        self.first.contains(&item)
    }

    /// For each item among `wanted`, under each that leads to it.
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
        let (all, followers) = (Item::all(self.model), self.followers(Item::all(self.model)));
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

    /// The items that could make a demand be met.
    pub(crate) fn helpers(&self, demand: Demand<'_>, bound: Bound) -> Vec<Item> {
        let mut found = Vec::new();
        for condition in demand.gate {
            self.add_helpers(condition, demand.truth, bound, &mut found);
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
                let may_help = |value: Option<Cell>| {
                    value
                        .and_then(|value| self.outcome(condition, bound, value))
                        .is_none_or(|it| it == truth)
                };
                found.extend(writers.filter(|&&(_, value)| may_help(value)).map(|&(item, _)| item));
            }
            Read::Exhaustion(section) => {
                found.extend(self.model[section].body.choices.iter().copied().map(Item::Choice))
            }
        });
    }

    /// How a comparison with a fixed value comes out once its slot has been given `value`.
    fn outcome(&self, condition: &Condition, bound: Bound, value: Cell) -> Option<Truth> {
        let Condition::Compare { access, op } = condition else { return None };
        let (slot, operand) = access.slot(self.model, bound)?;
        Some(Truth::of(self.model.kind(slot).passes(value, *op, operand.fixed(bound)?)))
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

    fn add_onward(&mut self, from: Item, onward: Option<Onward>) {
        if let Some(Onward::Gather(gather)) = onward {
            self.add(from, Item::Section(gather));
        }
    }

    fn add_owner(&mut self, owner: Owner, item: Item, bounds: &[Bound]) {
        let model = self.model;
        for steps in model.steps_of(owner) {
            self.add_steps(item, steps, bounds);
        }
        for &choice in &model.body(owner).choices {
            self.add(item, Item::Choice(choice));
        }
        match owner {
            Owner::Location(id) => {
                self.add_trigger(item, model[id].trigger);
                for &section in &model[id].talks {
                    self.add(item, Item::Section(section));
                }
            }
            Owner::Section(id) => {
                self.add_onward(item, model[id].onward);
                let wanders = model[id].is_opening && model[id].location.is_none();
                let speaker = model[id].first_speaker.filter(|_| wanders);
                if let Some(home) =
                    speaker.and_then(|speaker| model.initial.location_of(model, speaker))
                {
                    self.add(Item::Location(home), item);
                }
            }
            Owner::Phase(id) => {
                self.add_trigger(item, model[id].trigger);
                if let Some(next) = model.next_phase(id) {
                    self.add(item, Item::Phase(next));
                }
            }
            Owner::Choice(id) => {
                self.add_onward(item, model[id].onward);
                for trigger in model[id].triggers {
                    self.add_trigger(item, trigger);
                }
            }
            Owner::Sequence(_) => {}
        }
    }

    fn add_steps(&mut self, item: Item, steps: &[Step], bounds: &[Bound]) {
        for step in steps {
            match *step {
                Step::Line(_) | Step::Jump(Jump::End) => {}
                Step::Effect(ref effect) => {
                    self.add_effects(item, std::slice::from_ref(effect), bounds)
                }
                Step::Jump(Jump::Section(section)) => self.add(item, Item::Section(section)),
                Step::Jump(Jump::Exit { name, owner }) => {
                    for exit in self.model.exits_named(name, owner) {
                        self.add(item, Item::Exit(exit));
                    }
                }
                Step::Decision(ref decision) => {
                    self.has_chance |= decision.kind == DecisionKind::Drawn;
                    for arm in step.arms() {
                        self.add(item, Item::Branch(arm.id));
                        self.add_steps(Item::Branch(arm.id), &arm.steps, bounds);
                    }
                }
            }
        }
    }

    fn add_effects(&mut self, item: Item, effects: &[Effect], bounds: &[Bound]) {
        let (model, is_many) = (self.model, bounds.len() > MAX_BOUNDS);
        let mut types = FxHashSet::default();
        let stands_for_others = |bound: &&Bound| {
            !is_many
                || bound
                    .is_none_or(|entity| types.insert(model[entity].ty) || entity == model.player())
        };
        for &bound in bounds.iter().filter(stands_for_others) {
            for effect in effects {
                self.has_chance |= matches!(effect, Effect::Compute(_, Formula::Sum(terms)) if terms.iter().any(|term| matches!(term.amount, Amount::Random { .. })));
                let Some(Write { slot, value }) = effect.writes(model, bound) else { continue };
                let key = if is_many && bound == Some(model[slot].entity) {
                    Written::property_of(model, slot)
                } else {
                    Written::Slot(slot)
                };
                let value = value.filter(|&cell| !is_many || Some(cell) != bound.map(Cell::Entity));
                self.add_write(item, key, Write { slot, value });
            }
        }
    }

    fn add_write(&mut self, item: Item, key: Written, Write { slot, value }: Write) {
        let writers = self.writers.entry(key).or_default();
        if writers.last() != Some(&(item, value)) {
            writers.push((item, value));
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
