//! Which routines may be entered, given all that is possible so far.

use urd_engine::{
    BlockId, Bound, Candidates, ChoiceId, Condition, Counted, Cursor, Item, LocationId, Menu,
    Model, Pick, Progress, Read, RuleId, SectionId, SlotId, TriggerId,
};

use super::{
    Pass,
    worklist::{Growth, Task},
};
use crate::prove::{AnyMoment, Precondition};

impl<'m> Pass<'_, 'm> {
    pub(super) fn model(&self) -> &'m Model {
        self.found.preconditions.model
    }

    pub(super) fn run(&mut self, task: Task) {
        match task {
            Task::Start => self.start(),
            Task::Block(block, bound, menu) => self.block(block, bound, menu),
            Task::Menu(menu) => self.menu(menu),
            Task::Place(location) => self.offer(Menu::Closed, Progress::None, Some(location)),
            Task::Progress(progress) => {
                if let Some(routine) = self.model().due_phase(progress) {
                    self.enter(routine);
                }
                self.offer(Menu::Closed, progress, None);
            }
            Task::Listing(id, outer) => {
                for bound in self.found.possible.listings(id, outer, &AnyMoment) {
                    self.pick(Pick::Choice(id, bound), Progress::None);
                }
            }
        }
    }

    fn start(&mut self) {
        let model = self.model();
        self.add_host_steps();
        self.enter(model.start);
        // The player also arrives when something that holds them is moved.
        for location in self.found.possible.locations_of(model.player()) {
            self.arrive(location);
        }
        for &section in &model.hosted_talks {
            self.pick(Pick::Talk(section), Progress::None);
        }
        for &section in &model.wandering {
            if self.may_meet_speaker(section) {
                self.pick(Pick::Talk(section), Progress::None);
            }
        }
        for &rule in &model.always {
            self.try_rule(rule);
        }
    }

    /// The game's code may give a hosted slot anything, except that the player goes only to real places.
    fn add_host_steps(&mut self) {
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
    }

    fn may_meet_speaker(&self, section: SectionId) -> bool {
        let possible = &self.found.possible;
        let Some(speaker) = self.model()[section].first_speaker else { return false };
        possible.locations_of(speaker).any(|location| possible.has(Item::Location(location)))
    }

    pub(super) fn enter(&mut self, routine: BlockId) {
        self.work.add(Task::Block(routine, None, Menu::Closed));
    }

    pub(super) fn arrive(&mut self, location: LocationId) {
        self.enter(self.model()[location].body.entry);
    }

    pub(super) fn try_rule(&mut self, rule: RuleId) {
        self.enter(self.model()[rule].entry);
    }

    pub(super) fn raise(&mut self, trigger: Option<TriggerId>) {
        for &rule in self.model().rules_of(trigger) {
            self.try_rule(rule);
        }
    }

    fn pick(&mut self, pick: Pick, progress: Progress) {
        let Cursor { block, statement: _, bound, has_arrived: _ } =
            self.model().start_of(pick, progress);
        self.work.add(Task::Block(block, bound, Menu::Closed));
    }

    fn menu(&mut self, menu: Menu) {
        let Some(open) = self.model().open_menu(menu) else { return };
        // Any location will do, since a menu asks only whether the player has one.
        let somewhere = LocationId::all(self.model()).next();
        self.offer(menu, Progress::None, somewhere);
        if self.may_run_out(open.choices, open.bound) {
            self.enter(open.when_empty);
        }
    }

    /// Has each option picked that may be offered. An item's gate is tested when its routine reaches it.
    fn offer(&mut self, menu: Menu, progress: Progress, here: Option<LocationId>) {
        let model = self.model();
        model.each_candidates((menu, progress, here), |candidates| match candidates {
            Candidates::Choices(choices, outer) => {
                for &id in choices {
                    self.call(Item::Choice(id));
                    self.work.add(Task::Listing(id, outer.filter(|_| model[id].target.is_none())));
                }
            }
            Candidates::Always(pick) => self.pick(pick, progress),
            // The conversations that have no one home are left to `start`, which takes each only once.
            Candidates::Talks { at_home, wandering: _ } => {
                for &section in at_home {
                    self.pick(Pick::Talk(section), progress);
                }
            }
            Candidates::HostedTalks(_) => {}
            Candidates::Exits(exits) => {
                for &(_, exit) in exits {
                    self.pick(Pick::Exit(exit), progress);
                }
            }
        });
    }

    /// Notes that play may come to the item.
    pub(super) fn call(&mut self, item: Item) {
        self.work.has_grown |= self.found.called.insert(self.model(), item);
    }

    /// If it cannot be met, the present task waits for what could change that.
    pub(super) fn may_meet(&mut self, precondition: Precondition<'_>, bound: Bound) -> bool {
        let may_meet = self.found.possible.may_meet(precondition, bound, &AnyMoment);
        if !may_meet {
            self.wait_for_gate(precondition.gate, bound);
        }
        may_meet
    }

    fn may_run_out(&mut self, choices: &[ChoiceId], bound: Bound) -> bool {
        if self.found.possible.may_run_out(choices, bound, &AnyMoment) {
            return true;
        }
        for &id in choices {
            self.work.wait_for(Growth::Item(Item::Choice(id)));
            self.wait_for_gate(&self.model()[id].body.gate, None);
        }
        false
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
            Read::Visits(Counted::Here) | Read::Variant(_) => {}
        }
    }
}
