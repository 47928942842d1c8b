//! Which items may come next, given all that is possible so far.

use urd_engine::{
    Bound, Cell, ChoiceId, ExitId, LocationId, Model, Onward, PhaseId, RuleId, SectionId,
    SequenceId, SlotId, Target, TriggerId,
};

use super::{Pass, Runs, Segment};
use crate::{
    explore::prove::{demands::Demand, possible::NOTHING_EXACT},
    items::Item,
};

impl<'m> Pass<'_, 'm> {
    pub(super) fn model(&self) -> &'m Model {
        self.found.demands.model
    }

    pub(super) fn run(&mut self) {
        let model = self.model();
        self.start();
        for &rule in &model.always {
            self.call(Item::Rule(rule));
        }
        for location in self.found.possible.locations_of(model.player()) {
            self.reach(Item::Location(location), None);
        }
        for &section in &model.wandering {
            if self.may_meet_speaker(section) {
                self.call(Item::Section(section));
            }
        }
        for id in LocationId::all(model) {
            self.location(id);
        }
        for id in SectionId::all(model) {
            self.section(id);
        }
        // A jump can take an exit of a location that is never entered. The others have had their turn.
        for id in ExitId::all(model) {
            if !self.found.possible.has(Item::Location(model[id].from)) {
                self.exit(id);
            }
        }
        for id in RuleId::all(model) {
            self.rule(id);
        }
    }

    fn start(&mut self) {
        if let Some(sequence) = self.model().entry {
            self.sequence(sequence);
        }
        if let Some(section) = self.model().starting_section {
            self.call(Item::Section(section));
        }
        for &section in &self.model().hosted_talks {
            self.call(Item::Section(section));
        }
        for slot in SlotId::all(self.model()) {
            if self.model().is_hosted_slot(slot) {
                self.open(slot);
            }
        }
    }

    fn may_meet_speaker(&self, section: SectionId) -> bool {
        let possible = &self.found.possible;
        let Some(speaker) = self.model()[section].first_speaker else { return false };
        possible.locations_of(speaker).any(|location| possible.has(Item::Location(location)))
    }

    pub(super) fn call(&mut self, item: Item) {
        self.has_grown |= self.found.called.insert(self.model(), item);
    }

    pub(super) fn raise(&mut self, trigger: Option<TriggerId>) {
        for &rule in self.model().rules_of(trigger) {
            self.call(Item::Rule(rule));
        }
    }

    /// Returns whether the item is possible with this binding, given that its turn can come.
    pub(super) fn reach(&mut self, item: Item, bound: Bound) -> bool {
        let (model, found) = (self.model(), &mut *self.found);
        if self.ruled_out.contains(model, item)
            || !found.possible.may_meet_all(&found.demands[item], bound, NOTHING_EXACT)
        {
            return false;
        }
        if found.possible.items.insert(model, item) {
            found.order.push(item);
            self.has_grown = true;
        }
        true
    }

    /// For the first steps of an item.
    pub(super) fn segment_of(&self, item: Item, bound: Bound, runs: Runs) -> Segment<'m> {
        Segment { demands: &self.found.demands[item], ..Segment::undemanding(bound, runs) }
    }

    fn location(&mut self, id: LocationId) {
        let (item, location) = (Item::Location(id), &self.model()[id]);
        if !self.found.possible.has(item) {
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
            self.exit(exit);
        }
    }

    fn exit(&mut self, id: ExitId) {
        let (item, exit) = (Item::Exit(id), &self.model()[id]);
        if !self.found.is_called(item) || !self.reach(item, None) {
            return;
        }
        let mut segment = self.segment_of(item, None, Runs::Repeatedly);
        for effect in &exit.effects {
            self.effect(effect, &mut segment);
        }
        segment.arrival = Some(exit.to);
        self.cut(&mut segment);
        self.put(self.model().player(), Cell::Location(exit.to));
        self.reach(Item::Location(exit.to), None);
    }

    fn section(&mut self, id: SectionId) {
        let (item, section) = (Item::Section(id), &self.model()[id]);
        let opens_menu = self.found.is_called(item)
            && self.reach(item, None)
            && self.steps(&section.body.steps, self.segment_of(item, None, Runs::Repeatedly));
        if !opens_menu && !self.found.returned_to.has(id.index()) {
            return;
        }
        self.choices(&section.body.choices, None);
        if self.found.possible.may_be_exhausted(id, NOTHING_EXACT)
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
        let may_be_skipped =
            self.found.possible.may_meet(Demand::fails(&phase.body.gate), None, NOTHING_EXACT);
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
        may_be_skipped
            || choices.iter().any(|&choice| self.found.possible.has(Item::Choice(choice)))
    }

    fn rule(&mut self, id: RuleId) {
        let item = Item::Rule(id);
        if !self.found.is_called(item) {
            return;
        }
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
            for bound in self.listings(id, outer) {
                self.choice(id, bound);
            }
        }
    }

    /// What `target` may stand for when the choice is listed.
    fn listings(&self, id: ChoiceId, outer: Bound) -> Vec<Bound> {
        match self.model()[id].target {
            None => vec![outer],
            Some(Target::Entity(entity)) => vec![Some(entity)],
            Some(Target::Type(ty)) => {
                let entities = self.model()[ty].entities.iter().copied();
                entities
                    .filter(|&entity| self.found.possible.may_be_at_hand(entity))
                    .map(Some)
                    .collect()
            }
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
        if self.found.possible.may_run_out(&choice.body.choices, bound, NOTHING_EXACT) {
            self.go_on(choice.onward);
        }
    }

    fn go_on(&mut self, onward: Option<Onward>) {
        match onward {
            Some(Onward::Gather(gather)) => self.call(Item::Section(gather)),
            Some(Onward::Menu(section)) => {
                self.has_grown |= self.found.returned_to.set(section.index(), true)
            }
            None => {}
        }
    }
}
