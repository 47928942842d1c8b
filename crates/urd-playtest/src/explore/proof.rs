//! Proves *never* by a fixed point over what each property and container may hold.
//!
//! It lets everything that could happen at all happen in any order, and never forgets a value. What
//! even that does not reach, no player can.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use urd_engine::*;
use urd_schema::Number;

use super::{
    board::Board,
    plan::{Bound, Plan, Test, exits_named, slot_of},
    values::Values,
};
use crate::{Item, ItemSet};

/// Effects that run one after the other, with no condition tested between them.
pub(super) struct Segment<'m> {
    /// These hold when it begins.
    pub(super) tests: &'m [Test<'m>],
    pub(super) bound: Bound,
    pub(super) effects: Vec<&'m Effect>,
    /// Where it puts the player after the effects.
    pub(super) arrival: Option<LocationId>,
    /// It runs at most once in a game.
    pub(super) is_once: bool,
}

pub(super) struct Proof<'m> {
    pub(super) plan: &'m Plan<'m>,
    model: &'m Model,
    pub(super) values: Vec<Values>,
    possible: ItemSet,
    /// The possible items, each after one that leads to it.
    pub(super) order: Vec<Item>,
    /// All that are possible.
    pub(super) segments: Vec<Segment<'m>>,
    /// The sections, exits and rules that something asks for.
    called: ItemSet,
    has_grown: bool,
}

/// The values that are known exactly.
pub(super) type Exact<'a> = &'a dyn Fn(SlotId) -> Option<Cell>;

const NOTHING_EXACT: Exact<'static> = &|_| None;

impl<'m> Proof<'m> {
    /// Tells the board of all that is impossible. Nothing if time runs out first.
    pub(super) fn new(plan: &'m Plan<'m>, board: &Board<'_>) -> Option<Self> {
        let model = plan.model;
        let values = model.initial.cells.iter().copied().map(Values::new).collect();
        let (possible, called) = (ItemSet::new(model), ItemSet::new(model));
        let mut proof = Self {
            plan,
            model,
            values,
            possible,
            called,
            order: Vec::new(),
            segments: Vec::new(),
            has_grown: true,
        };
        while std::mem::take(&mut proof.has_grown) {
            if board.is_out_of_time() {
                return None;
            }
            proof.segments.clear();
            Pass { proof: &mut proof, board }.run();
        }
        Item::all(model)
            .filter(|&item| !proof.is_possible(item))
            .for_each(|item| board.rule_out(item));
        Some(proof)
    }

    pub(super) fn is_possible(&self, item: Item) -> bool {
        self.possible.contains(self.model, item)
    }

    pub(super) fn is_called(&self, item: Item) -> bool {
        self.called.contains(self.model, item)
    }

    pub(super) fn may_pass(&self, tests: &[Test<'_>], bound: Bound, exact: Exact<'_>) -> bool {
        tests.iter().all(|&(gate, wanted)| self.may_be(gate, wanted, bound, exact))
    }

    fn may_be(&self, gate: &[Condition], wanted: bool, bound: Bound, exact: Exact<'_>) -> bool {
        let may = |condition| self.condition_may_be(condition, wanted, bound, exact);
        if wanted { gate.iter().all(may) } else { gate.iter().any(may) }
    }

    fn condition_may_be(
        &self,
        condition: &Condition,
        wanted: bool,
        bound: Bound,
        exact: Exact<'_>,
    ) -> bool {
        match condition {
            Condition::Compare { access, op } => {
                let Some((slot, &operand)) = slot_of(self.model, access, bound) else {
                    return !wanted;
                };
                let gives = |own, other| self.model.kind(slot).passes(own, *op, other) == wanted;
                self.operands(operand, bound, exact).any(|other| match exact(slot) {
                    Some(own) => gives(own, other),
                    None => self.values[slot.index()].samples(other).any(|own| gives(own, other)),
                })
            }
            Condition::Any(gates) if wanted => {
                gates.iter().any(|gate| self.may_be(gate, true, bound, exact))
            }
            Condition::Any(gates) => {
                gates.iter().all(|gate| self.may_be(gate, false, bound, exact))
            }
            Condition::Exhausted(section) => !wanted || self.may_be_exhausted(*section, exact),
        }
    }

    fn may_be_exhausted(&self, section: SectionId, exact: Exact<'_>) -> bool {
        self.model[section].body.choices.iter().all(|&id| {
            let choice = &self.model[id];
            let may_be_used = !choice.is_sticky && self.is_possible(Item::Choice(id));
            may_be_used
                || choice.target.is_some()
                || self.may_be(&choice.body.gate, false, None, exact)
        })
    }

    pub(super) fn operands(
        &self,
        operand: Operand,
        bound: Bound,
        exact: Exact<'_>,
    ) -> impl Iterator<Item = Cell> {
        let here = self.model[self.model.player()].container;
        let one = match operand {
            Operand::Fixed(cell) => Some(cell),
            Operand::Bound => Some(bound.map_or(Cell::Unset, Cell::Entity)),
            Operand::Here => exact(here),
        };
        let many = one.is_none().then(|| &self.values[here.index()].cells);
        one.into_iter().chain(many.into_iter().flatten().copied())
    }

    fn containers(&self, entity: EntityId) -> &BTreeSet<Cell> {
        &self.values[self.model[entity].container.index()].cells
    }

    /// All that an entity may be in, at any depth.
    fn holders(&self, entity: EntityId) -> Vec<Cell> {
        let (mut found, mut seen, mut open) =
            (Vec::new(), FxHashSet::from_iter([entity]), vec![entity]);
        while let Some(inner) = open.pop() {
            for &cell in self.containers(inner) {
                found.push(cell);
                if let Cell::Entity(outer) = cell {
                    open.extend(seen.insert(outer).then_some(outer));
                }
            }
        }
        found
    }

    /// Whether `inner` may be `outer`, or inside it.
    pub(super) fn may_hold(&self, outer: EntityId, inner: EntityId) -> bool {
        // Entities sort before locations, of which a player may have thousands.
        let entities = |of| {
            self.containers(of).range(Cell::Entity(EntityId(0))..Cell::Location(LocationId(0)))
        };
        outer == inner
            || (entities(inner).next().is_some()
                && self.holders(inner).contains(&Cell::Entity(outer)))
    }
}

/// Goes through the world once, and adds what can happen now.
struct Pass<'a, 'm> {
    proof: &'a mut Proof<'m>,
    board: &'a Board<'a>,
}

impl<'m> Pass<'_, 'm> {
    fn run(&mut self) {
        let model = self.proof.model;
        match model.entry {
            Some(sequence) => self.sequence(sequence),
            None if model.locations.is_empty() && !model.sections.is_empty() => {
                self.call(Item::Section(SectionId(0)))
            }
            None => {}
        }
        model.always.iter().for_each(|&rule| self.call(Item::Rule(rule)));
        for cell in self.proof.holders(model.player()) {
            if let Cell::Location(location) = cell {
                self.reach(Item::Location(location), None);
            }
        }
        for &section in &model.wandering {
            let places =
                model[section].first_speaker.map(|it| self.proof.holders(it)).unwrap_or_default();
            if places.iter().any(|&it| matches!(it, Cell::Location(id) if self.proof.is_possible(Item::Location(id)))) {
                self.call(Item::Section(section));
            }
        }
        LocationId::all(model).for_each(|id| self.location(id));
        SectionId::all(model).for_each(|id| self.section(id));
        // Those of a location that is reached have had their turn.
        for id in ExitId::all(model) {
            if !self.proof.is_possible(Item::Location(model[id].from)) {
                self.exit(id);
            }
        }
        RuleId::all(model).for_each(|id| self.rule(id));
    }

    fn call(&mut self, item: Item) {
        self.proof.has_grown |= self.proof.called.insert(self.proof.model, item);
    }

    /// Returns whether the item is possible with this binding, given that its turn can come.
    fn reach(&mut self, item: Item, bound: Bound) -> bool {
        let proof = &mut *self.proof;
        if self.board.is_ruled_out(item)
            || !proof.may_pass(&proof.plan[item].tests, bound, NOTHING_EXACT)
        {
            return false;
        }
        if proof.possible.insert(proof.model, item) {
            proof.order.push(item);
            proof.has_grown = true;
        }
        true
    }

    fn raise(&mut self, trigger: Option<TriggerId>) {
        let model = self.proof.model;
        trigger.into_iter().flat_map(|it| &model[it]).for_each(|&rule| self.call(Item::Rule(rule)));
    }

    fn location(&mut self, id: LocationId) {
        let (item, location) = (Item::Location(id), &self.proof.model[id]);
        if !self.proof.is_possible(item) {
            return;
        }
        self.raise(location.trigger);
        self.steps(&location.body.steps, self.segment(item, None, false));
        self.choices(&location.body.choices, None);
        location.talks.iter().for_each(|&section| self.call(Item::Section(section)));
        for &(_, exit) in &location.exits {
            self.call(Item::Exit(exit));
            self.exit(exit);
        }
    }

    fn exit(&mut self, id: ExitId) {
        let (item, exit) = (Item::Exit(id), &self.proof.model[id]);
        if self.proof.is_called(item) && self.reach(item, None) {
            let mut segment = self.segment(item, None, false);
            exit.effects.iter().for_each(|effect| self.effect(effect, &mut segment));
            segment.arrival = Some(exit.to);
            self.cut(&mut segment);
            self.put(self.proof.model.player(), Cell::Location(exit.to));
            self.reach(Item::Location(exit.to), None);
        }
    }

    fn section(&mut self, id: SectionId) {
        let (item, section) = (Item::Section(id), &self.proof.model[id]);
        if !self.proof.is_called(item)
            || !self.reach(item, None)
            || !self.steps(&section.body.steps, self.segment(item, None, false))
        {
            return;
        }
        self.choices(&section.body.choices, None);
        if self.proof.may_be_exhausted(id, NOTHING_EXACT) {
            self.steps(
                &section.exhausted,
                Segment { tests: &[], ..self.segment(item, None, false) },
            );
        }
    }

    fn sequence(&mut self, id: SequenceId) {
        let model = self.proof.model;
        self.steps(
            &model[id].body.steps,
            Segment { tests: &[], bound: None, effects: Vec::new(), arrival: None, is_once: true },
        );
        for &id in &model[id].phases {
            let (item, phase) = (Item::Phase(id), &model[id]);
            self.call(item);
            let mut may_end = self.proof.may_be(&phase.body.gate, false, None, NOTHING_EXACT);
            if self.reach(item, None) {
                self.raise(phase.trigger);
                self.steps(&phase.body.steps, self.segment(item, None, true));
                if !phase.is_auto {
                    self.choices(&phase.body.choices, None);
                }
                let choices = &phase.body.choices;
                may_end |= phase.is_auto
                    || choices.is_empty()
                    || choices.iter().any(|&it| self.proof.is_possible(Item::Choice(it)));
            }
            if !may_end {
                return;
            }
        }
    }

    fn rule(&mut self, id: RuleId) {
        let item = Item::Rule(id);
        for bound in self.proof.plan.bounds(item) {
            if self.proof.is_called(item) && self.reach(item, bound) {
                let mut segment = self.segment(item, bound, false);
                self.proof.model[id]
                    .effects
                    .iter()
                    .for_each(|effect| self.effect(effect, &mut segment));
                self.cut(&mut segment);
            }
        }
    }

    fn choices(&mut self, choices: &[ChoiceId], outer: Bound) {
        let model = self.proof.model;
        for &id in choices {
            let (item, choice) = (Item::Choice(id), &model[id]);
            self.call(item);
            let bounds = match choice.target {
                None => vec![outer],
                Some(Target::Entity(entity)) => vec![Some(entity)],
                Some(Target::Type(ty)) => model[ty]
                    .entities
                    .iter()
                    .copied()
                    .filter(|&it| self.may_be_at_hand(it))
                    .map(Some)
                    .collect(),
            };
            for bound in bounds {
                if !self.reach(item, bound) {
                    continue;
                }
                choice.triggers.into_iter().for_each(|trigger| self.raise(trigger));
                if self.steps(&choice.body.steps, self.segment(item, bound, !choice.is_sticky)) {
                    self.choices(&choice.body.choices, bound);
                }
            }
        }
    }

    fn may_be_at_hand(&self, entity: EntityId) -> bool {
        let player = self.proof.model.player();
        self.proof
            .containers(entity)
            .iter()
            .any(|it| *it == Cell::Entity(player) || self.proof.containers(player).contains(it))
    }

    fn segment(&self, item: Item, bound: Bound, is_once: bool) -> Segment<'m> {
        Segment {
            tests: &self.proof.plan[item].tests,
            bound,
            effects: Vec::new(),
            arrival: None,
            is_once,
        }
    }

    /// Ends a segment. Nothing is known to hold when the next begins.
    fn cut(&mut self, segment: &mut Segment<'m>) {
        let next = Segment { tests: &[], effects: Vec::new(), arrival: None, ..*segment };
        let done = std::mem::replace(segment, next);
        if !done.effects.is_empty() || done.arrival.is_some() {
            self.proof.segments.push(done);
        }
    }

    /// Returns whether they may run to their end without a jump.
    fn steps(&mut self, steps: &'m [Step], mut segment: Segment<'m>) -> bool {
        let (bound, is_once) = (segment.bound, segment.is_once);
        for step in steps {
            match *step {
                Step::Line(_) => {}
                Step::Effect(ref effect) => self.effect(effect, &mut segment),
                Step::If { id, ref steps, .. } | Step::Else { id, ref steps } => {
                    self.cut(&mut segment);
                    let branch = Item::Branch(id);
                    self.call(branch);
                    let jumps = self.reach(branch, bound)
                        && !self.steps(steps, self.segment(branch, bound, is_once));
                    if jumps
                        && matches!(step, Step::If { gate, .. } if !self.proof.may_be(gate, false, bound, NOTHING_EXACT))
                    {
                        return false;
                    }
                }
                Step::Jump(jump) => {
                    self.cut(&mut segment);
                    match jump {
                        Jump::Section(section) => self.call(Item::Section(section)),
                        Jump::Exit { name, owner } => {
                            for exit in exits_named(self.proof.model, name, owner) {
                                if owner.is_some()
                                    || self
                                        .proof
                                        .is_possible(Item::Location(self.proof.model[exit].from))
                                {
                                    self.call(Item::Exit(exit));
                                }
                            }
                        }
                        Jump::End => {}
                    }
                    return false;
                }
            }
        }
        self.cut(&mut segment);
        true
    }

    fn effect(&mut self, effect: &'m Effect, segment: &mut Segment<'m>) {
        let (model, bound) = (self.proof.model, segment.bound);
        segment.effects.push(effect);
        match *effect {
            Effect::Write(ref access) => {
                if let Some((slot, &change)) = slot_of(model, access, bound) {
                    self.write(slot, change, bound);
                }
            }
            Effect::Move { thing, to } => {
                let Some(thing) = Query::subject(thing, bound) else { return };
                let places: Vec<_> = self.proof.operands(to, bound, NOTHING_EXACT).collect();
                places.into_iter().for_each(|place| {
                    self.put(thing, if place == Cell::Destroyed { Cell::Unset } else { place })
                });
                // The player may arrive somewhere, and a whole body run, before the next effect.
                if self.proof.may_hold(thing, model.player()) {
                    self.cut(segment);
                }
            }
            Effect::Destroy(thing) => Query::subject(thing, bound)
                .into_iter()
                .for_each(|it| self.store(model[it].container, Cell::Destroyed)),
            Effect::Reveal(_) => {}
        }
    }

    fn write(&mut self, slot: SlotId, change: Change, bound: Bound) {
        let kind = self.proof.model.kind(slot);
        let (amount, adds) = match change {
            Change::Set(operand) => {
                let cells: Vec<_> = self.proof.operands(operand, bound, NOTHING_EXACT).collect();
                return cells.into_iter().for_each(|cell| self.store(slot, kind.clamp(cell)));
            }
            Change::Add(amount) => (amount, true),
            Change::Subtract(amount) => (amount, false),
        };
        let is_negative = amount.number().map(Number::as_f64).is_some_and(|it| it < 0.0);
        self.proof.has_grown |= self.proof.values[slot.index()].widen(kind, adds != is_negative);
        self.changed(slot);
    }

    fn put(&mut self, thing: EntityId, place: Cell) {
        let model = self.proof.model;
        self.store(model[thing].container, place);
        if let Cell::Location(location) = place {
            let rules = model[location].trigger.into_iter().flat_map(|it| &model[it]);
            rules
                .filter(|&&rule| model[rule].actor == Some(thing))
                .for_each(|&rule| self.call(Item::Rule(rule)));
        }
    }

    fn store(&mut self, slot: SlotId, cell: Cell) {
        self.proof.has_grown |= self.proof.values[slot.index()].cells.insert(cell);
        self.changed(slot);
    }

    fn changed(&mut self, slot: SlotId) {
        let model = self.proof.model;
        if self.proof.values[slot.index()].can_change() {
            self.raise(model[slot].trigger);
            self.raise(model[model[slot].property].trigger);
        }
    }
}
