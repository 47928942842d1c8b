//! What the steps of a possible item make possible.

use std::mem;

use urd_engine::{
    Arm, Bound, Cell, Change, Decision, Effect, EntityId, Formula, Jump, Kind, LocationId, SlotId,
    Step,
};
use urd_schema::DecisionKind;

use super::{Pass, Runs, Segment, worklist::Growth};
use crate::{
    explore::prove::{
        AnyMoment, Demand,
        possible::Outcomes,
        values::{Drift, Span},
    },
    items::Item,
};

impl<'m> Pass<'_, 'm> {
    /// Ends a segment. Nothing is known to hold when the next begins.
    pub(super) fn cut(&mut self, segment: &mut Segment<'m>) {
        let done = mem::replace(segment, Segment::undemanding(segment.bound, segment.runs));
        if !done.effects.is_empty() || done.arrival.is_some() {
            self.found.segments.push(done);
        }
    }

    /// Returns whether they may run to their end without a jump.
    pub(super) fn steps(&mut self, steps: &'m [Step], mut segment: Segment<'m>) -> bool {
        for step in steps {
            match step {
                Step::Line(_) => {}
                Step::Effect(effect) => self.effect(effect, &mut segment),
                Step::Decision(decision) => {
                    self.cut(&mut segment);
                    if !self.decision(decision, segment.bound, segment.runs) {
                        return false;
                    }
                }
                Step::Jump(jump) => {
                    self.cut(&mut segment);
                    self.jump(*jump);
                    return false;
                }
            }
        }
        self.cut(&mut segment);
        true
    }

    /// Returns whether play may go on after it.
    fn decision(&mut self, decision: &'m Decision, bound: Bound, runs: Runs) -> bool {
        // An arm that ends may have been the decision's only one to play.
        let mut may_have_ended = false;
        for arm in &decision.arms {
            let outcome = self.arm(arm, bound, runs);
            may_have_ended |= outcome == Some(true);
            let must_play = !self.may_meet(Demand::fails(&arm.gate), bound);
            match decision.kind {
                DecisionKind::Each if outcome == Some(false) && must_play => return false,
                DecisionKind::First if must_play => return may_have_ended,
                DecisionKind::Each | DecisionKind::First | DecisionKind::Drawn => {}
            }
        }
        let otherwise = decision.otherwise.as_ref().map(|arm| self.arm(arm, bound, runs));
        match (decision.kind, otherwise) {
            (DecisionKind::Drawn, _) => may_have_ended || decision.arms.is_empty(),
            (_, None) => true,
            (_, Some(outcome)) => may_have_ended || outcome == Some(true),
        }
    }

    /// Nothing if it cannot play, and else whether it may run to its end.
    fn arm(&mut self, arm: &'m Arm, bound: Bound, runs: Runs) -> Option<bool> {
        let item = Item::Branch(arm.id);
        self.call(item);
        self.reach(item, bound).then(|| self.steps(&arm.steps, self.segment_of(item, bound, runs)))
    }

    fn jump(&mut self, jump: Jump) {
        let model = self.model();
        match jump {
            Jump::Section(section) => self.call(Item::Section(section)),
            Jump::Exit { name, owner } => {
                for exit in model.exits_named(name, owner) {
                    if owner.is_some() || self.found.possible.has(Item::Location(model[exit].from))
                    {
                        self.call(Item::Exit(exit));
                    }
                }
            }
            Jump::End => {}
        }
    }

    pub(super) fn effect(&mut self, effect: &'m Effect, segment: &mut Segment<'m>) {
        let (model, bound) = (self.model(), segment.bound);
        segment.effects.push(effect);
        effect.reads(model, bound, &mut |read| self.wait_for(read));
        match effect {
            Effect::Write(access) => {
                if let Some((slot, &change)) = access.slot(model, bound) {
                    self.write(slot, change, bound);
                }
            }
            Effect::Move { thing, to } => {
                let Some(thing) = thing.entity(bound) else { return };
                for place in self.found.possible.destinations(*to, bound, &AnyMoment) {
                    self.put(thing, place);
                }
                // The player may arrive somewhere, and a whole body run, before the next effect.
                if self.found.possible.may_hold(thing, model.player()) {
                    self.cut(segment);
                }
            }
            Effect::Destroy(thing) => {
                if let Some(thing) = thing.entity(bound) {
                    self.store(model[thing].container, Cell::Destroyed);
                }
            }
            Effect::Compute(access, formula) => {
                let Some((slot, ())) = access.slot(model, bound) else { return };
                self.compute(slot, formula, bound);
                if *model.kind(slot) == Kind::Container
                    && self.found.possible.may_hold(model[slot].entity, model.player())
                {
                    self.cut(segment);
                }
            }
            Effect::Reveal(_) | Effect::Cue(..) => {}
        }
    }

    fn write(&mut self, slot: SlotId, change: Change, bound: Bound) {
        let kind = self.model().kind(slot);
        let is_negative = |amount: Cell| amount.amount().as_f64() < 0.0;
        let drift = match change {
            Change::Set(operand) => {
                for cell in self.found.possible.operands(operand, bound, &AnyMoment) {
                    self.store(slot, kind.clamp(cell));
                }
                return;
            }
            Change::Add(amount) if is_negative(amount) => Drift::Down,
            Change::Subtract(amount) if !is_negative(amount) => Drift::Down,
            Change::Add(_) | Change::Subtract(_) => Drift::Up,
        };
        let has_grown = self.found.possible.values[slot.index()].widen(kind, drift);
        self.note_write(slot, has_grown);
    }

    fn compute(&mut self, slot: SlotId, formula: &Formula, bound: Bound) {
        let (model, kind) = (self.model(), self.model().kind(slot));
        match self.found.possible.outcomes(formula, bound, &AnyMoment) {
            Outcomes::None => {}
            Outcomes::Listed(from, cells) => {
                for cell in cells.into_iter().filter_map(|cell| model.carry_cell(from, cell, kind))
                {
                    if *kind == Kind::Container {
                        self.put(model[slot].entity, cell)
                    } else {
                        self.store(slot, cell)
                    }
                }
            }
            Outcomes::Numbers(span) => self.add_span(slot, span.clamped(kind)),
            Outcomes::Any => self.open(slot),
        }
    }

    /// A sum that feeds itself would add a few numbers each time, so it is soon taken to the limit.
    fn add_span(&mut self, slot: SlotId, span: Span) {
        const MAX_GROWTHS: u8 = 4;
        let (kind, values) =
            (self.model().kind(slot), &mut self.found.possible.values[slot.index()]);
        let before = values.span;
        values.absorb(&span.into());
        if let Some(before) = before.filter(|&before| !before.covers(span)) {
            let growths = &mut self.growths[slot.index()];
            *growths = growths.saturating_add(1);
            for (has_drifted, drift) in [
                (span.low.is_below(before.low), Drift::Down),
                (before.high.is_below(span.high), Drift::Up),
            ] {
                if has_drifted && *growths > MAX_GROWTHS {
                    values.widen(kind, drift);
                }
            }
        }
        let has_grown = values.span != before;
        self.note_write(slot, has_grown);
    }

    /// Lets a slot be given anything.
    pub(super) fn open(&mut self, slot: SlotId) {
        let (model, kind) = (self.model(), self.model().kind(slot));
        if !self.found.possible.values[slot.index()].open(kind) {
            return;
        }
        self.note_write(slot, true);
        for location in LocationId::all(model).filter(|_| *kind == Kind::Container) {
            self.raise_entry(model[slot].entity, location);
        }
    }

    pub(super) fn put(&mut self, thing: EntityId, place: Cell) {
        self.store(self.model()[thing].container, place);
        if let Some(location) = place.location() {
            self.raise_entry(thing, location);
            if thing == self.model().player() {
                self.call(Item::Location(location));
            }
        }
    }

    fn raise_entry(&mut self, thing: EntityId, location: LocationId) {
        let model = self.model();
        for &rule in model.rules_of(model[location].trigger) {
            if model[rule].actor == Some(thing) {
                self.call(Item::Rule(rule));
            }
        }
    }

    fn store(&mut self, slot: SlotId, cell: Cell) {
        let is_new = self.found.possible.values[slot.index()].cells.insert(cell);
        self.note_write(slot, is_new);
    }

    fn note_write(&mut self, slot: SlotId, has_grown: bool) {
        if has_grown {
            self.work.note(Growth::Slot(slot));
        }
        if self.found.possible.values[slot.index()].can_change() {
            for trigger in self.model().change_triggers(slot) {
                self.raise(trigger);
            }
        }
    }
}
