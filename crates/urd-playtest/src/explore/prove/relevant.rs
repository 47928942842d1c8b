//! The parts of a state that tell it from others: all that anything can read.

mod ceilings;

use rustc_hash::FxHashSet;
use urd_engine::{
    Bits, ChoiceId, Counted, CounterId, Effect, Jump, Kind, LocationId, Model, Owner, Read,
    SectionId, SlotId, Step,
};

use super::{Demands, GiveUp, demands::each_leaf};

/// What a turn can change, beside the menu and the phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum StatePart {
    Slot(SlotId),
    Used(ChoiceId),
    Count(CounterId),
}

pub struct Relevant {
    slots: Bits,
    /// Those of which it matters whether they are used.
    choices: Bits,
    /// By counter: the count from which on all are alike.
    ceilings: Vec<u32>,
    /// The ceiling that `here.visits` gives each location.
    ceiling_here: u32,
}

impl Relevant {
    /// Leaves out the properties that nothing reads, and the one-shot choices that change nothing.
    pub fn new(demands: &Demands<'_>, give_up: GiveUp<'_>) -> Option<Self> {
        let model = demands.model;
        let mut relevant = Self {
            slots: Bits::new(model.slots.len()),
            choices: Bits::new(model.choices.len()),
            ceilings: vec![0; model.initial.visits.len()],
            ceiling_here: 0,
        };
        relevant.add_watched(model);
        demands.each_condition(give_up, &mut |condition, bound| {
            each_leaf(condition, &mut |leaf| {
                leaf.reads(model, bound, &mut |read| {
                    relevant.add(read, ceilings::in_condition(model, leaf, bound))
                })
            })
        })?;
        demands.each_effect(give_up, &mut |effect, bound| {
            effect.reads(model, bound, &mut |read| {
                relevant.add(read, ceilings::in_effect(model, effect, bound))
            })
        })?;
        for counter in LocationId::all(model).filter_map(|id| model.counter(Owner::Location(id))) {
            relevant.add_count(Counted::One(counter), relevant.ceiling_here);
        }
        let lasting: FxHashSet<_> =
            model.owners().filter(|&owner| has_lasting_option(model, owner)).collect();
        for id in ChoiceId::all(model) {
            let is_idle = lasting.contains(&model[id].parent) && relevant.is_idle_choice(model, id);
            relevant.choices.set(id.index(), !is_idle && !model[id].is_sticky);
        }
        Some(relevant)
    }

    pub(super) fn has(&self, part: StatePart) -> bool {
        match part {
            StatePart::Slot(slot) => self.slots.has(slot.index()),
            StatePart::Used(choice) => self.choices.has(choice.index()),
            StatePart::Count(counter) => self.ceilings[counter.index()] > 0,
        }
    }

    /// A count as far as anything can tell it from others.
    pub(super) fn visits(&self, counter: CounterId, count: u32) -> u32 {
        count.min(self.ceilings[counter.index()])
    }

    fn is_counted(&self, model: &Model, owner: Owner) -> bool {
        model.counter(owner).is_some_and(|counter| self.ceilings[counter.index()] > 0)
    }

    fn add_count(&mut self, counted: Counted, ceiling: u32) {
        let known = match counted {
            Counted::One(counter) => &mut self.ceilings[counter.index()],
            Counted::Here => &mut self.ceiling_here,
        };
        *known = ceiling.max(*known);
    }

    /// `ceiling` is for a count that is among the reads.
    fn add(&mut self, read: Read, ceiling: u32) {
        match read {
            Read::Slot(slot) => _ = self.slots.set(slot.index(), true),
            // The gates of its choices are demands too, and no idle choice can exhaust a section.
            Read::Exhaustion(_) => {}
            Read::Visits(counted) => self.add_count(counted, ceiling),
        }
    }

    /// The engine itself reads where things are, and whether a change raises a trigger.
    fn add_watched(&mut self, model: &Model) {
        for slot in SlotId::all(model) {
            if *model.kind(slot) == Kind::Container || model.change_triggers(slot) != [None; 2] {
                self.slots.set(slot.index(), true);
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
            && choice.blocked.is_none()
            && !self.is_counted(model, Owner::Choice(id));
        let steps = match choice.parent {
            Owner::Location(_) => &choice.body.steps,
            Owner::Section(id) => self.without_idle_return(model, id, &choice.body.steps),
            Owner::Sequence(_) | Owner::Phase(_) | Owner::Choice(_) => {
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
            Step::Effect(effect) => effect
                .writes(model, None)
                .is_some_and(|write| !self.has(StatePart::Slot(write.slot))),
            Step::Decision(_) | Step::Jump(_) => false,
        })
    }
}

/// Whether it always has something to offer, so that no menu and no story ends for a used choice.
fn has_lasting_option(model: &Model, owner: Owner) -> bool {
    let mut choices = model.body(owner).choices.iter().map(|&id| &model[id]);
    let has_open_exit = matches!(owner, Owner::Location(id) if model[id].exits.iter().any(|&(_, exit)| model[exit].gate.is_empty()));
    has_open_exit
        || choices.any(|choice| {
            choice.is_sticky && choice.body.gate.is_empty() && choice.target.is_none()
        })
}
