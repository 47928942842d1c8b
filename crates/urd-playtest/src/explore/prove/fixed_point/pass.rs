//! Which items may come next, given all that is possible so far.

use urd_engine::{
    Bound, Cell, ChoiceId, Condition, Counted, ExitId, LocationId, Model, Onward, PhaseId, Read,
    RuleId, SectionId, SequenceId, SlotId, TriggerId,
};

use super::{
    Pass, Runs, Segment,
    worklist::{Growth, Task},
};
use crate::{
    explore::prove::{AnyMoment, Demand},
    items::Item,
};

impl<'m> Pass<'_, 'm> {
    pub(super) fn model(&self) -> &'m Model {
        self.found.demands.model
    }

    pub(super) fn run(&mut self, task: Task) {
        match task {
            Task::Start => self.start(),
            Task::Location(id) => self.location(id),
            Task::Exit(id) => self.exit(id),
            Task::Section(id) => self.section(id),
            Task::Menu(id) => self.menu(id),
            Task::Listing(id, outer) => {
                for bound in self.found.possible.listings(id, outer, &AnyMoment) {
                    self.work.add(Task::Choice(id, bound));
                }
            }
            Task::Choice(id, bound) => self.choice(id, bound),
            Task::Rule(id) => self.rule(id),
        }
    }

    fn start(&mut self) {
        let model = self.model();
        for slot in SlotId::all(model).filter(|&slot| model.is_hosted_slot(slot)) {
            if slot != model[model.player()].container {
                self.open(slot);
                continue;
            }
            for place in self.hosted.values_of(slot) {
                self.put(model.player(), *place);
            }
        }
        for location in self.found.possible.locations_of(model.player()) {
            self.call(Item::Location(location));
        }
        if let Some(sequence) = model.entry {
            self.sequence(sequence);
        }
        for &section in model.starting_section.iter().chain(&model.hosted_talks) {
            self.call(Item::Section(section));
        }
        for &section in &model.wandering {
            if self.may_meet_speaker(section) {
                self.call(Item::Section(section));
            }
        }
        for &rule in &model.always {
            self.call(Item::Rule(rule));
        }
    }

    fn may_meet_speaker(&self, section: SectionId) -> bool {
        let possible = &self.found.possible;
        let Some(speaker) = self.model()[section].first_speaker else { return false };
        possible.locations_of(speaker).any(|location| possible.has(Item::Location(location)))
    }

    pub(super) fn call(&mut self, item: Item) {
        self.work.has_grown |= self.found.called.insert(self.model(), item);
        match item {
            Item::Location(id) => self.work.add(Task::Location(id)),
            Item::Exit(id) => self.work.add(Task::Exit(id)),
            Item::Section(id) => self.work.add(Task::Section(id)),
            Item::Rule(id) => self.work.add(Task::Rule(id)),
            // What is around these runs them.
            Item::Choice(_) | Item::Branch(_) | Item::Phase(_) => {}
        }
    }

    pub(super) fn raise(&mut self, trigger: Option<TriggerId>) {
        for &rule in self.model().rules_of(trigger) {
            self.call(Item::Rule(rule));
        }
    }

    /// If not, the task waits for what could change that.
    pub(super) fn may_meet(&mut self, demand: Demand<'_>, bound: Bound) -> bool {
        let may_meet = self.found.possible.may_meet(demand, bound, &AnyMoment);
        if !may_meet {
            self.wait_for_gate(demand.gate, bound);
        }
        may_meet
    }

    fn may_run_out(&mut self, choices: &[ChoiceId], bound: Bound) -> bool {
        let may_run_out = self.found.possible.may_run_out(choices, bound, &AnyMoment);
        for &id in choices.iter().filter(|_| !may_run_out) {
            self.work.wait_for(Growth::Item(Item::Choice(id)));
            self.wait_for_gate(&self.model()[id].body.gate, None);
        }
        may_run_out
    }

    fn wait_for_gate(&mut self, gate: &[Condition], bound: Bound) {
        for condition in gate {
            condition.reads(self.model(), bound, &mut |read| self.wait_for(read));
        }
    }

    pub(super) fn wait_for(&mut self, read: Read) {
        let model = self.model();
        match read {
            Read::Slot(slot) => self.work.wait_for(Growth::Slot(slot)),
            Read::Exhaustion(section) => {
                for &id in &model[section].body.choices {
                    self.work.wait_for(Growth::Item(Item::Choice(id)));
                }
            }
            Read::Visits(Counted::One(counter)) => {
                if let Some(item) = Item::of_owner(model.counted_by(counter)) {
                    self.work.wait_for(Growth::Item(item));
                }
            }
            Read::Visits(Counted::Here) => {}
        }
    }

    /// Returns whether the item is possible with this binding, given that its turn can come.
    pub(super) fn reach(&mut self, item: Item, bound: Bound) -> bool {
        let (model, demands) = (self.model(), &self.found.demands[item]);
        if self.ruled_out.contains(model, item)
            || !demands.iter().all(|&demand| self.may_meet(demand, bound))
        {
            return false;
        }
        if self.found.possible.items.insert(model, item) {
            self.work.note(Growth::Item(item));
        }
        true
    }

    /// For the first steps of an item.
    pub(super) fn segment_of(&self, item: Item, bound: Bound, runs: Runs) -> Segment<'m> {
        Segment { demands: &self.found.demands[item], ..Segment::undemanding(bound, runs) }
    }

    fn location(&mut self, id: LocationId) {
        let (item, location) = (Item::Location(id), &self.model()[id]);
        if !self.reach(item, None) {
            return;
        }
        self.raise(location.trigger);
        self.steps(&location.body.steps, self.segment_of(item, None, Runs::Repeatedly));
        self.choices(&location.body.choices, None);
        for &section in &location.talks {
            self.call(Item::Section(section));
        }
        for &(_, exit) in &location.exits {
            self.call(Item::Exit(exit));
        }
    }

    fn exit(&mut self, id: ExitId) {
        let (item, exit) = (Item::Exit(id), &self.model()[id]);
        if !self.reach(item, None) {
            return;
        }
        let mut segment = self.segment_of(item, None, Runs::Repeatedly);
        for effect in &exit.effects {
            self.effect(effect, &mut segment);
        }
        segment.arrival = Some(exit.to);
        self.cut(&mut segment);
        self.put(self.model().player(), Cell::Location(exit.to));
    }

    fn section(&mut self, id: SectionId) {
        let item = Item::Section(id);
        if self.reach(item, None)
            && self
                .steps(&self.model()[id].body.steps, self.segment_of(item, None, Runs::Repeatedly))
        {
            self.work.add(Task::Menu(id));
        }
    }

    fn menu(&mut self, id: SectionId) {
        let section = &self.model()[id];
        self.choices(&section.body.choices, None);
        if self.may_run_out(&section.body.choices, None)
            && self.steps(&section.exhausted, Segment::undemanding(None, Runs::Repeatedly))
        {
            self.go_on(section.onward);
        }
    }

    fn sequence(&mut self, id: SequenceId) {
        let sequence = &self.model()[id];
        self.steps(&sequence.body.steps, Segment::undemanding(None, Runs::AtMostOnce));
        for &phase in &sequence.phases {
            if !self.phase(phase) {
                return;
            }
        }
    }

    /// Returns whether it may end, or be skipped.
    fn phase(&mut self, id: PhaseId) -> bool {
        let (item, phase) = (Item::Phase(id), &self.model()[id]);
        self.call(item);
        let may_be_skipped = self.may_meet(Demand::fails(&phase.body.gate), None);
        if !self.reach(item, None) {
            return may_be_skipped;
        }
        self.raise(phase.trigger);
        self.steps(&phase.body.steps, self.segment_of(item, None, Runs::AtMostOnce));
        let choices = &phase.body.choices;
        if phase.is_auto || choices.is_empty() {
            return true;
        }
        self.choices(choices, None);
        let may_end = choices.iter().any(|&choice| self.found.possible.has(Item::Choice(choice)));
        for &choice in choices.iter().filter(|_| !may_end) {
            self.work.wait_for(Growth::Item(Item::Choice(choice)));
        }
        may_be_skipped || may_end
    }

    fn rule(&mut self, id: RuleId) {
        let item = Item::Rule(id);
        for bound in self.found.demands.bounds(item) {
            if self.reach(item, bound) {
                let mut segment = self.segment_of(item, bound, Runs::Repeatedly);
                for effect in &self.model()[id].effects {
                    self.effect(effect, &mut segment);
                }
                self.cut(&mut segment);
            }
        }
    }

    fn choices(&mut self, choices: &[ChoiceId], outer: Bound) {
        for &id in choices {
            self.call(Item::Choice(id));
            self.work.add(Task::Listing(id, outer.filter(|_| self.model()[id].target.is_none())));
        }
    }

    fn choice(&mut self, id: ChoiceId, bound: Bound) {
        let (item, choice) = (Item::Choice(id), &self.model()[id]);
        if !self.reach(item, bound) {
            return;
        }
        for trigger in choice.triggers {
            self.raise(trigger);
        }
        let runs = if choice.is_sticky { Runs::Repeatedly } else { Runs::AtMostOnce };
        if !self.steps(&choice.body.steps, self.segment_of(item, bound, runs)) {
            return;
        }
        self.choices(&choice.body.choices, bound);
        if self.may_run_out(&choice.body.choices, bound) {
            self.go_on(choice.onward);
        }
    }

    fn go_on(&mut self, onward: Option<Onward>) {
        match onward {
            Some(Onward::Gather(gather)) => self.call(Item::Section(gather)),
            Some(Onward::Menu(section)) => self.work.add(Task::Menu(section)),
            None => {}
        }
    }
}
