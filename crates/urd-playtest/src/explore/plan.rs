//! What leads to each item, what it tests, and what changes each property: all read off the model.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use urd_engine::*;
use urd_schema::CompareOp;

use super::walker::Relevant;
use crate::Item;

/// What `target` or a select variable stands for.
pub(super) type Bound = Option<EntityId>;

/// A gate, and whether it must hold or fail.
pub(super) type Test<'m> = (&'m [Condition], bool);

#[derive(Default)]
pub(super) struct Entry<'m> {
    /// One of these comes directly before it, unless it is there from the start.
    pub(super) sources: Vec<Item>,
    /// All at one moment, just before it is reached.
    pub(super) tests: Vec<Test<'m>>,
}

pub(super) struct Plan<'m> {
    pub(super) model: &'m Model,
    entries: Vec<Entry<'m>>,
    /// With the value that it gives, if that is a fixed one.
    writers: FxHashMap<SlotId, Vec<(Item, Option<Cell>)>>,
    relevant: OnceLock<Relevant>,
}

impl<'m> std::ops::Index<Item> for Plan<'m> {
    type Output = Entry<'m>;

    fn index(&self, item: Item) -> &Entry<'m> {
        &self.entries[item.index(self.model)]
    }
}

impl<'m> Plan<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        let entries = Item::all(model).map(|_| Entry::default()).collect();
        let mut plan =
            Self { model, entries, writers: FxHashMap::default(), relevant: OnceLock::new() };
        for owner in model.owners() {
            let (item, body) = (Item::of_owner(owner), model.body(owner));
            plan.steps(item, &body.steps);
            let Some(item) = item else { continue };
            plan.entry(item).tests.push((&body.gate, true));
            body.choices.iter().for_each(|&choice| plan.leads(item, Item::Choice(choice)));
            plan.beside_the_body(owner, item);
        }
        for id in ExitId::all(model) {
            let (item, exit) = (Item::Exit(id), &model[id]);
            plan.entry(item).tests.push((&exit.gate, true));
            plan.leads(Item::Location(exit.from), item);
            plan.leads(item, Item::Location(exit.to));
            plan.writes(item, model[model.player()].container, Some(Cell::Location(exit.to)));
            exit.effects.iter().for_each(|effect| plan.effect(item, effect));
        }
        for id in RuleId::all(model) {
            let (item, rule) = (Item::Rule(id), &model[id]);
            plan.entry(item).tests.push((&rule.conditions, true));
            plan.entry(item)
                .tests
                .extend(rule.select.as_ref().map(|select| (&*select.filters, true)));
            rule.effects.iter().for_each(|effect| plan.effect(item, effect));
        }
        plan
    }

    pub(super) fn relevant(&self) -> &Relevant {
        self.relevant.get_or_init(|| Relevant::of(self))
    }

    fn writers(&self, slot: SlotId) -> &[(Item, Option<Cell>)] {
        self.writers.get(&slot).map_or(&[], Vec::as_slice)
    }

    /// The items whose effect could make a comparison of `slot` come out as `wanted`.
    pub(super) fn helpers(
        &self,
        slot: SlotId,
        op: CompareOp,
        operand: Operand,
        wanted: bool,
    ) -> impl Iterator<Item = Item> {
        let helps = move |value: Option<Cell>| match (value, operand) {
            (Some(value), Operand::Fixed(other)) => {
                self.model.kind(slot).passes(value, op, other) == wanted
            }
            _ => true,
        };
        self.writers(slot).iter().filter(move |&&(_, value)| helps(value)).map(|&(item, _)| item)
    }

    fn entry(&mut self, item: Item) -> &mut Entry<'m> {
        &mut self.entries[item.index(self.model)]
    }

    fn leads(&mut self, from: Item, to: Item) {
        let sources = &mut self.entry(to).sources;
        if sources.last() != Some(&from) {
            sources.push(from);
        }
    }

    fn raises(&mut self, from: Item, trigger: Option<TriggerId>) {
        let model = self.model;
        trigger
            .into_iter()
            .flat_map(|it| &model[it])
            .for_each(|&rule| self.leads(from, Item::Rule(rule)));
    }

    fn beside_the_body(&mut self, owner: Owner, item: Item) {
        let model = self.model;
        match owner {
            Owner::Location(id) => {
                self.raises(item, model[id].trigger);
                model[id]
                    .talks
                    .iter()
                    .for_each(|&section| self.leads(item, Item::Section(section)));
            }
            Owner::Section(id) => {
                self.steps(Some(item), &model[id].exhausted);
                let speaker = model[id]
                    .first_speaker
                    .filter(|_| model[id].is_opening && model[id].location.is_none());
                if let Some(home) = speaker.and_then(|it| model.initial.location_of(model, it)) {
                    self.leads(Item::Location(home), item);
                }
            }
            Owner::Phase(id) => {
                self.raises(item, model[id].trigger);
                if let Some(next) = model.next_phase(id) {
                    self.leads(item, Item::Phase(next));
                }
            }
            Owner::Choice(id) => {
                model[id].triggers.into_iter().for_each(|trigger| self.raises(item, trigger))
            }
            Owner::Sequence(_) => {}
        }
    }

    fn steps(&mut self, item: Option<Item>, steps: &'m [Step]) {
        let Some(item) = item else { return };
        let mut run: Vec<Test<'m>> = Vec::new();
        for step in steps {
            match step {
                Step::Line(_) | Step::Jump(Jump::End) => {}
                Step::Effect(effect) => self.effect(item, effect),
                Step::Jump(Jump::Section(section)) => self.leads(item, Item::Section(*section)),
                &Step::Jump(Jump::Exit { name, owner }) => {
                    exits_named(self.model, name, owner)
                        .for_each(|exit| self.leads(item, Item::Exit(exit)));
                }
                Step::If { id, steps, .. } | Step::Else { id, steps } => {
                    let branch = Item::Branch(*id);
                    self.entry(branch).tests = if let Step::If { gate, .. } = step {
                        vec![(gate, true)]
                    } else {
                        run.clone()
                    };
                    self.leads(item, branch);
                    self.steps(Some(branch), steps);
                }
            }
            match step {
                Step::If { gate, .. } => run.push((gate, false)),
                _ => run.clear(),
            }
        }
    }

    fn effect(&mut self, item: Item, effect: &Effect) {
        let model = self.model;
        let fixed = |operand| if let Operand::Fixed(cell) = operand { Some(cell) } else { None };
        match *effect {
            Effect::Write(ref access) => {
                for (slot, change) in all_slots(model, access) {
                    self.writes(
                        item,
                        slot,
                        if let Change::Set(operand) = *change { fixed(operand) } else { None },
                    );
                }
            }
            Effect::Move { thing, to } => {
                for thing in self.subjects(item, thing) {
                    self.writes(item, model[thing].container, fixed(to));
                    if let (true, Operand::Fixed(Cell::Location(location))) =
                        (thing == model.player(), to)
                    {
                        self.leads(item, Item::Location(location));
                    }
                }
            }
            Effect::Destroy(thing) => {
                self.subjects(item, thing)
                    .into_iter()
                    .for_each(|it| self.writes(item, model[it].container, Some(Cell::Destroyed)));
            }
            Effect::Reveal(_) => {}
        }
    }

    fn writes(&mut self, item: Item, slot: SlotId, value: Option<Cell>) {
        self.writers.entry(slot).or_default().push((item, value));
        self.raises(item, self.model[slot].trigger);
        self.raises(item, self.model[self.model[slot].property].trigger);
    }

    fn subjects(&self, item: Item, subject: Subject) -> Vec<EntityId> {
        match subject {
            Subject::Entity(entity) => vec![entity],
            Subject::Bound => self.bounds(item).into_iter().flatten().collect(),
        }
    }

    /// All that `target` or the select variable could stand for in an item.
    pub(super) fn bounds(&self, item: Item) -> Vec<Bound> {
        let model = self.model;
        let of_owner = |owner| Item::of_owner(owner).map_or(vec![None], |it| self.bounds(it));
        match item {
            Item::Branch(id) => of_owner(model[id].owner),
            Item::Choice(id) => match model[id].target {
                None => of_owner(model[id].parent),
                Some(Target::Entity(entity)) => vec![Some(entity)],
                Some(Target::Type(ty)) => model[ty].entities.iter().copied().map(Some).collect(),
            },
            Item::Rule(id) => model[id]
                .select
                .as_ref()
                .map_or(vec![None], |it| it.from.iter().copied().map(Some).collect()),
            _ => vec![None],
        }
    }
}

/// The exits that a jump may take.
pub(super) fn exits_named(
    model: &Model,
    name: ExitName,
    owner: Option<LocationId>,
) -> impl Iterator<Item = ExitId> {
    let locations = owner.map_or(0..model.locations.len(), |it| it.index()..it.index() + 1);
    model.locations[locations].iter().filter_map(move |it| find_exit(&it.exits, name))
}

/// The slots that an access may touch, whatever is bound.
pub(super) fn all_slots<'a, T>(model: &Model, access: &'a Access<T>) -> Vec<(SlotId, &'a T)> {
    match access {
        Access::Fixed(slot, with) => vec![(*slot, with)],
        Access::Bound(by_type) => {
            let slots = |it: &'a ByType<T>| {
                model[it.ty]
                    .entities
                    .iter()
                    .map(|&entity| (SlotId(model[entity].container.0 + it.offset), &it.with))
            };
            by_type.iter().flat_map(slots).collect()
        }
    }
}

/// Nothing if the bound entity lacks the property.
pub(super) fn slot_of<'a, T>(
    model: &Model,
    access: &'a Access<T>,
    bound: Bound,
) -> Option<(SlotId, &'a T)> {
    Query::new(model, &model.initial).slot(access, bound)
}

/// Calls `visit` with each comparison, in `? any:` too.
pub(super) fn comparisons<'m>(
    gate: &'m [Condition],
    visit: &mut impl FnMut(&'m Access<Operand>, CompareOp),
) {
    for condition in gate {
        match condition {
            Condition::Compare { access, op } => visit(access, *op),
            Condition::Any(gates) => gates.iter().for_each(|gate| comparisons(gate, visit)),
            Condition::Exhausted(_) => {}
        }
    }
}
