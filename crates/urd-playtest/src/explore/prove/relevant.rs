//! The parts of a state that tell it from others: all that anything can read.

use urd_engine::{
    Amount, Bits, Bound, ChoiceId, Condition, Counted, CounterId, Effect, ExitId, Formula, Jump,
    Kind, LocationId, Model, Owner, Read, Relation, RuleId, SectionId, SlotId, Step, Term,
    walk_steps,
};

use super::demands::Demands;
use crate::items::Item;

pub struct Relevant {
    slots: Bits,
    /// Those of which it matters whether they are used.
    choices: Bits,
    /// By counter: the count from which on all are alike.
    ceilings: Vec<u32>,
}

impl Relevant {
    /// Leaves out the properties that nothing reads, and the one-shot choices that change nothing.
    pub fn new(demands: &Demands<'_>) -> Self {
        let model = demands.model;
        let mut relevant = Self {
            slots: Bits::new(model.slots.len()),
            choices: Bits::new(model.choices.len()),
            ceilings: vec![0; model.initial.visits.len()],
        };
        relevant.add_watched(model);
        relevant.add_tested(demands);
        relevant.add_operands(demands);
        for id in ChoiceId::all(model) {
            let matters = !relevant.is_idle_choice(model, id);
            relevant.choices.set(id.index(), matters);
        }
        relevant
    }

    pub(super) fn has_slot(&self, slot: SlotId) -> bool {
        self.slots.has(slot.index())
    }

    pub(super) fn has_choice(&self, choice: ChoiceId) -> bool {
        self.choices.has(choice.index())
    }

    /// A count as far as anything can tell it from others.
    pub(super) fn visits(&self, counter: CounterId, count: u32) -> u32 {
        count.min(self.ceilings[counter.index()])
    }

    fn is_counted(&self, model: &Model, owner: Owner) -> bool {
        model.counter(owner).is_some_and(|counter| self.ceilings[counter.index()] > 0)
    }

    fn add_count(&mut self, model: &Model, counted: Counted, ceiling: u32) {
        let counters: Vec<_> = match counted {
            Counted::One(counter) => vec![counter],
            Counted::Here => {
                LocationId::all(model).filter_map(|id| model.counter(Owner::Location(id))).collect()
            }
        };
        for counter in counters {
            self.ceilings[counter.index()] = ceiling.max(self.ceilings[counter.index()]);
        }
    }

    fn add_condition(&mut self, model: &Model, condition: &Condition, bound: Bound) {
        match condition {
            Condition::Any(gates) => {
                for inner in gates.iter().flatten() {
                    self.add_condition(model, inner, bound);
                }
            }
            Condition::Not(gate) => {
                for inner in gate {
                    self.add_condition(model, inner, bound);
                }
            }
            Condition::Relation(relation)
                if let Some((counted, ceiling)) = count_against_number(relation) =>
            {
                self.add_count(model, counted, ceiling)
            }
            Condition::Compare { .. } | Condition::Exhausted(_) | Condition::Relation(_) => {
                condition.reads(model, bound, &mut |read| self.add(model, read))
            }
        }
    }

    fn add(&mut self, model: &Model, read: Read) {
        match read {
            Read::Slot(slot) => _ = self.slots.set(slot.index(), true),
            // The gates of its choices are demands too, and no idle choice can exhaust a section.
            Read::Exhaustion(_) => {}
            Read::Visits(counted) => self.add_count(model, counted, u32::MAX),
        }
    }

    /// The engine itself reads where things are, and whether a change raises a trigger.
    fn add_watched(&mut self, model: &Model) {
        for slot in SlotId::all(model) {
            if *model.kind(slot) == Kind::Container || model.change_triggers(slot) != [None; 2] {
                self.add(model, Read::Slot(slot));
            }
        }
    }

    fn add_tested(&mut self, demands: &Demands<'_>) {
        for item in Item::all(demands.model) {
            for bound in demands.bounds(item) {
                for condition in demands[item].iter().flat_map(|demand| demand.gate) {
                    self.add_condition(demands.model, condition, bound);
                }
            }
        }
    }

    fn add_operands(&mut self, demands: &Demands<'_>) {
        let model = demands.model;
        let mut add = |effect: &Effect, bounds: &[Bound]| {
            for &bound in bounds {
                effect.reads(model, bound, &mut |read| self.add(model, read));
            }
        };
        for owner in model.owners() {
            let bounds = demands.bounds_in(owner);
            for steps in model.steps_of(owner) {
                walk_steps(steps, &mut |step| match step {
                    Step::Effect(effect) => add(effect, &bounds),
                    Step::Line(_) | Step::Decision(_) | Step::Jump(_) => {}
                });
            }
        }
        for effect in ExitId::all(model).flat_map(|id| &model[id].effects) {
            add(effect, &[None]);
        }
        for id in RuleId::all(model) {
            let bounds = demands.bounds(Item::Rule(id));
            for effect in &model[id].effects {
                add(effect, &bounds);
            }
        }
    }

    /// Whether to pick it leads back to the same state, in which its absence is all that differs.
    fn is_idle_choice(&self, model: &Model, id: ChoiceId) -> bool {
        let choice = &model[id];
        let sets_nothing_off = model.always.is_empty()
            && choice.triggers == [None; 2]
            && choice.body.choices.is_empty()
            && choice.onward.is_none()
            && !self.is_counted(model, Owner::Choice(id));
        let steps = match choice.parent {
            Owner::Location(_) => &choice.body.steps,
            Owner::Section(id) if has_lasting_choice(model, id) => {
                self.without_idle_return(model, id, &choice.body.steps)
            }
            Owner::Section(_) | Owner::Sequence(_) | Owner::Phase(_) | Owner::Choice(_) => {
                return false;
            }
        };
        sets_nothing_off && self.are_idle(model, steps)
    }

    /// Leaves off a last jump back to `section`, if to begin that again changes nothing.
    fn without_idle_return<'a>(
        &self,
        model: &Model,
        section: SectionId,
        steps: &'a [Step],
    ) -> &'a [Step] {
        let body = &model[section].body;
        match steps {
            [before @ .., Step::Jump(Jump::Section(to))]
                if *to == section
                    && !self.is_counted(model, Owner::Section(section))
                    && body.gate.is_empty()
                    && self.are_idle(model, &body.steps) =>
            {
                before
            }
            _ => steps,
        }
    }

    fn are_idle(&self, model: &Model, steps: &[Step]) -> bool {
        steps.iter().all(|step| match step {
            Step::Line(_) | Step::Effect(Effect::Reveal(_) | Effect::Cue(..)) => true,
            // With nothing bound, only a write to a fixed slot is known.
            Step::Effect(effect) => {
                effect.writes(model, None).is_some_and(|write| !self.has_slot(write.slot))
            }
            Step::Decision(_) | Step::Jump(_) => false,
        })
    }
}

/// Whether the section can never be exhausted.
fn has_lasting_choice(model: &Model, section: SectionId) -> bool {
    let mut choices = model[section].body.choices.iter().map(|&id| &model[id]);
    choices.any(|choice| choice.is_sticky && choice.body.gate.is_empty() && choice.target.is_none())
}

/// For a comparison of a count with a fixed number: the count, and the first one above that number.
fn count_against_number(relation: &Relation) -> Option<(Counted, u32)> {
    let (Formula::Sum(left), Formula::Sum(right)) = (&relation.left, &relation.right) else {
        return None;
    };
    let (
        [Term { is_minus: false, amount: Amount::Visits(counted) }],
        [Term { is_minus: false, amount: Amount::Fixed(number) }],
    ) = (&**left, &**right)
    else {
        return None;
    };
    Some((*counted, (number.as_f64().ceil() as u32).saturating_add(1)))
}
